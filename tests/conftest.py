import pytest
from hypothesis import HealthCheck, settings
from support import ROOT

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture
def examples():
    return ROOT / "examples"
