"""Sectors that defeat one way of counting. Counts before symmetries are FIRE's, on the maximal cut."""

import pytest
from support import CASES, case, counts

import azurite
from azurite import limits
from azurite.basis.options import Options
from azurite.basis.sector_job import forms_of_point
from azurite.basis.sector_table import SectorTable
from azurite.basis.sweeps import point_of
from azurite.cli.main import main
from azurite.counting import bracket
from azurite.counting.critical_points import CriticalPoints
from azurite.representations.factors import split
from azurite.singular.session import Session


def points(family, lines):
    forms = forms_of_point(point_of(SectorTable(family), Options()))
    (factor,) = split(forms, lines)
    return CriticalPoints(factor, Session())


def count(family, lines=None):
    return azurite.analyze_sector(family, lines, symmetry=False).total


def test_a_critical_point_at_infinity():
    family, lines = case("single_top_planar"), (2, 3, 4, 7)
    found = points(family, lines)
    assert (found.count(), found.by_definition(), found.euler_characteristic()) == (1, 1, 2)
    assert count(family, lines) == 2


def test_the_euler_characteristic_decides_where_no_regulated_line_helps(monkeypatch):
    monkeypatch.setattr(bracket.Bracket, "_regulate", lambda self: False)
    assert count(case("single_top_planar"), (2, 3, 4, 7)) == 2


def test_critical_points_that_are_not_isolated():
    family, lines = case("top_pair_box"), (1, 2, 4, 5, 6, 7)
    found = points(family, lines)
    assert (found.count(), found.euler_characteristic()) == (None, 1)
    basis = azurite.analyze_sector(family, lines)
    assert basis.total == 2
    assert [(note.code, note.lines) for note in basis.notes] == [("non-isolated", lines)]


def test_the_non_isolated_note_is_given_once():
    assert [note.code for note in azurite.find_masters(case("top_pair_box")).notes] == ["non-isolated"]


def test_a_master_above_an_empty_degree():
    """At threshold, degree 1 is empty and degree 2 is not. The Euler characteristic is 1, and wrong too."""
    family = azurite.Family(
        loop_momenta=["a", "b", "c"],
        external_momenta=["p"],
        kinematics={"p^2": "4*m^2"},
        propagators=["a^2-m^2", "b^2-m^2", "c^2", "(a+c)^2", "(a+b-p)^2-m^2", "(b-c)^2", "(b-c-p)^2"],
    )
    assert count(family) == 2


def test_critical_points_that_are_not_isolated_at_infinity():
    """There is no critical point and the Euler characteristic is 0, but there is a master."""
    family = azurite.Family(
        loop_momenta=["a", "b", "c"],
        external_momenta=["p", "q", "r"],
        kinematics={"p^2": 0, "q^2": 0, "r^2": 0, "p*q": "s/2", "q*r": "t/2", "p*r": "-(s+t)/2"},
        propagators=["a^2-M", "(a+p)^2-M", "(a-b)^2", "b^2-M", "(b-c)^2", "c^2-M", "(c+p+q+r)^2-M"],
    )
    found = points(family, (1, 2, 3, 4, 5, 6, 7))
    assert (found.count(), found.euler_characteristic()) == (0, 0)
    assert count(family) == 1


@pytest.mark.parametrize("method", ["auto", "baikov"])
def test_a_light_like_leg_leaves_the_vacuum_integrals(method):
    """At p² = 0 the three-mass sunrise is the vacuum one: one master, and three products of tadpoles."""
    family = case("sunrise_three_masses").substitute({"s": 0})
    basis = azurite.find_masters(family, method=method)
    assert [len(sector.masters) for sector in basis.sectors] == [1, 1, 1, 1]
    assert "zero-gram" in [note.code for note in basis.notes]


def test_a_sector_that_cannot_be_settled_is_reported(monkeypatch, capsys):
    """With the degrees cut short, the bounds of this sector cannot meet."""
    monkeypatch.setattr(limits, "IDENTITY_DEGREE", 2)
    assert main(["masters", str(CASES / "top_pair_box.yaml"), "--sector", "1,2,4-7", "--only-top"]) == 4
    out, err = capsys.readouterr()
    assert "[unsettled]" in out
    assert "PARTIAL RESULT" in out
    assert "sector 1,2,4,5,6,7 is not settled" in err


def test_verify_names_a_sector_in_which_the_runs_differ(monkeypatch):
    """A fault is put into the first run only: it forgets the symmetries inside sectors."""
    from azurite.basis import one_sector

    honest = one_sector.choose_masters
    first = lambda space: space.field.prime == Options().prime  # noqa: E731
    monkeypatch.setattr(one_sector, "choose_masters", lambda s, g, *rest: honest(s, [] if first(s) else g, *rest))
    with pytest.warns(azurite.AzuriteWarning, match="PARTIAL"):
        basis = azurite.find_masters(case("sunrise_equal_mass"), verify=True, jobs=1)
    assert [(note.code, note.lines) for note in basis.notes] == [("verify-differs", (1, 2, 3))]
    assert not basis.run["verify"]["agreed"]


@pytest.mark.parametrize(
    ("loops", "propagators", "kinematics", "masters"),
    [
        ("l", ["l^2-m^2", "(l+p)^2", "l*n"], {"p^2": "m^2", "n*p": "y"}, {"1,2,3": 1, "1": 1}),
        ("kl", ["k^2-m^2", "l^2-m^2", "(k+l+p)^2-m^2", "k*n"], {"p^2": "s", "n*p": 0}, {"1,2,3": 2, "1,2": 1}),
    ],
)
def test_a_light_like_wilson_line_hides_no_subsector(loops, propagators, kinematics, masters):
    """Without that line these are the tadpole and the equal-mass sunrise."""
    family = azurite.Family(
        loop_momenta=list(loops),
        external_momenta=["p", "n"],
        kinematics=kinematics | {"n^2": 0},
        propagators=propagators,
    )
    assert counts(azurite.find_masters(family)) == masters


def test_two_cut_wilson_lines_leave_the_transverse_bubble():
    family = azurite.Family(
        loop_momenta=["l"],
        external_momenta=["q", "n", "b"],
        kinematics={"q^2": "t", "n^2": 0, "b^2": 0, "n*b": 2, "q*n": 0, "q*b": 0},
        propagators=["l^2", "(l+q)^2", "l*n", "l*b"],
        cut=[3, 4],
    )
    (coefficient,) = azurite.reduce_on_cut(family, [[2, 1, 1, 1]]).rules[2, 1, 1, 1]
    assert str(coefficient) == "-(d - 5)/t"
