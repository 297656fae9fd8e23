import pytest

import azurite


@pytest.fixture
def read(tmp_path):
    """Load text or bytes from a file whose suffix says nothing."""

    def load(content, family=None, name="input"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return azurite.load(tmp_path / name, family=family)

    return load


@pytest.fixture(scope="session")
def bubble():
    """What most of the files in these tests spell."""
    return azurite.Family(
        loop_momenta=["l"],
        external_momenta=["p"],
        kinematics={"p^2": "s"},
        propagators=["l^2-m^2", "(l+p)^2"],
    )
