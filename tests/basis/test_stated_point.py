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
