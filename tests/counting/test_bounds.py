"""The rule for a settled count, clause by clause, on findings written out here."""

import pytest

from azurite.counting.bounds import Bounds, CriticalCount, ProofAttempt, Survivors, verdict
from azurite.laporta.seeds import Seeds

TWO = CriticalCount((), 2, 2, isolated=True)
CURVE = CriticalCount((), None, 0, isolated=False)


def numerators(*profile):
    return Survivors("numerators", Seeds(0, len(profile) - 2), profile)


def dots(*profile):
    return Survivors("dots", Seeds(len(profile) - 2, 1), profile)


@pytest.mark.parametrize(
    ("findings", "expected"),
    [
        ([], None),
        ([TWO], None),
        ([TWO, ProofAttempt("momentum", 1, 2, 1)], "proven"),
        ([TWO, ProofAttempt("momentum", 1, 3, 1)], None),
        ([TWO, ProofAttempt("momentum", 1, 3, 1), numerators(1, 1, 5)], "proven"),
        ([TWO, ProofAttempt("feynman", 2, 3, 1), numerators(1, 1, 5)], None),
        ([TWO, ProofAttempt("momentum", 1, 4, 3), numerators(1, 1, 0)], None),
        ([TWO, numerators(1, 1, 0, 7)], None),
        ([TWO, numerators(1, 1, 0, 0, 7)], "bounds meet"),
        ([TWO, numerators(1, 1, 0, 7), dots(1, 1, 0, 7)], "bounds meet"),
        ([TWO, numerators(1, 1, 0, 0, 7), dots(1, 1, 1, 0, 7)], None),
        ([TWO, numerators(1, 1, 0, 1, 0, 0, 7)], None),
        ([TWO, numerators(1, 2, 0, 0, 7), numerators(1, 1, 6)], "bounds meet"),
        ([TWO, numerators(1, 2, 0, 0, 7), dots(1, 2, 0, 0, 7)], None),
        ([TWO, CriticalCount((1,), 4, 3, True), numerators(1, 2, 0, 0, 7)], "bounds meet"),
        ([CURVE, numerators(1, 0, 7), dots(1, 0, 7)], None),
        ([CURVE, numerators(1, 0, 0, 0, 0, 7)], None),
        ([CURVE, numerators(1, 1, 0, 7), dots(1, 1, 0, 7)], None),
        ([CURVE, numerators(1, 1, 0, 0, 7), dots(1, 1, 0, 7)], "two counts agree"),
        ([CURVE, numerators(1, 1, 0, 0, 7), dots(1, 2, 0, 0, 7)], None),
    ],
)
def test_verdicts(findings, expected):
    assert verdict(Bounds(tuple(findings))) == expected
