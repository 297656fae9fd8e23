"""The masters at the point of an AMFlow script. A bubble with one mass has two, and one on that mass's shell."""

import json
import pickle

import pytest
from support import INPUTS

import azurite
from azurite.cli.main import main

ON_SHELL = INPUTS.with_name("real_inputs") / "amflow_on_shell.wl"


def masters(capsys, *words):
    assert main(["masters", *map(str, words), "--format", "json", "--jobs", "1"]) == 0
    result = json.loads(capsys.readouterr().out)
    return result["total"], {note["code"]: note["message"] for note in result["notes"]}


def test_a_special_point_gets_its_own_count_and_a_note(capsys):
    total, notes = masters(capsys, ON_SHELL)
    assert total == 1
    assert "is 1 there, and 2 for generic values" in notes["special-point"]


@pytest.mark.parametrize(
    ("options", "total"),
    [("--generic", 2), ("--set ww=5", 2), ("--set ww=mu --generic", 1), ("--numeric", 1), ("--verify", 1)],
)
def test_options(capsys, options, total):
    found, notes = masters(capsys, ON_SHELL, *options.split())
    assert (found, "special-point" in notes) == (total, options in ("--numeric", "--verify"))


def test_an_ordinary_point_keeps_the_symbols(tmp_path):
    (tmp_path / "run.wl").write_text(ON_SHELL.read_text().replace("ww -> 4", "ww -> 3"))
    family = azurite.load(tmp_path / "run.wl")
    basis = azurite.find_masters(family, jobs=1)
    assert (basis.total, basis.family) == (2, family)
    assert "special-point" not in [note.code for note in basis.notes]


def test_the_point_survives_a_pickle_and_leaves_other_results_symbolic():
    family = pickle.loads(pickle.dumps(azurite.load(ON_SHELL)))
    assert azurite.find_masters(family, jobs=1).total == 1
    assert "ww" in str(azurite.differential_equations(family))


def test_two_scripts_must_agree_on_the_point(tmp_path, capsys):
    (tmp_path / "run.wl").write_text(ON_SHELL.read_text().replace("ww -> 4", "ww -> 3").replace("shell", "other"))
    assert main(["masters", str(ON_SHELL), str(tmp_path / "run.wl")]) == 2
    assert "ww is 4 for shell, but 3 for other" in capsys.readouterr().err
    assert masters(capsys, ON_SHELL, tmp_path / "run.wl", "--generic")[0] == 2


def script(folder, loops, propagators, point):
    """A self-energy with p² = s, and the sector of all its propagators."""
    lines = len(propagators.split(","))
    (folder / "run.wl").write_text(
        f'AMFlowInfo["Family"] = f; AMFlowInfo["Loop"] = {{{loops}}}; AMFlowInfo["Leg"] = {{p}};\n'
        f'AMFlowInfo["Replacement"] = {{p^2 -> s}}; AMFlowInfo["Propagator"] = {{{propagators}}};\n'
        f'AMFlowInfo["Numeric"] = {{{point}}};\n'
    )
    return azurite.load(folder / "run.wl"), range(1, lines + 1)


@pytest.mark.parametrize(("s", "top"), [(1, (1, 1)), (7, (2, 1))])
def test_preferred_masters_are_independent_at_the_point(tmp_path, s, top):
    """On its cut the bubble is λ(s, a, b)^((d-3)/2), so a dot on line 1 is proportional to a - b - s."""
    family, lines = script(tmp_path, "l", "l^2-a, (l+p)^2-b", f"s -> {s}, a -> 3, b -> 2")
    basis = azurite.find_masters(family, lines, prefer=[[2, 1]], jobs=1)
    assert basis.masters[0] == top
    assert ("special-point" in [note.code for note in basis.notes]) == (s == 1)
    assert azurite.check_basis(family, basis, lines, jobs=1).is_basis


def test_small_numbers_do_not_hide_bad_denominators(tmp_path):
    family, lines = script(tmp_path, "k, l", "k^2-m, l^2-m, (k+l+p)^2-m", "s -> 3, m -> 1")
    found = azurite.check_basis(family, [[1, 1, 1], [3, 1, 1], [1, 1, 0]], lines, jobs=1)
    assert found.is_basis
    assert [sector.lines for sector in found.bad_denominators] == [(1, 2, 3)]


def test_check_says_that_the_point_is_special():
    found = azurite.check_basis(family := azurite.load(ON_SHELL), azurite.find_masters(family, jobs=1), jobs=1)
    assert found.is_basis
    assert "special-point" in [note.code for note in found.notes]


@pytest.mark.parametrize(("mass", "special"), [("s", False), ("m", True)])
def test_relations_keep_the_symbols_unless_the_point_is_special(tmp_path, mass, special):
    propagators = f"(k+l)^2, (k+l+p)^2-{mass}, k^2-{mass}, l^2"
    found = azurite.relations(*script(tmp_path, "k, l", propagators, "s -> 6, m -> 6"), jobs=1)
    assert list(map(str, found[0].coefficients)) == (["6", "2", "1/3"] if special else ["s", "s/3", "1/3"])
    assert ("special-point" in [note.code for note in found.notes]) == special
