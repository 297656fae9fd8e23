"""``azurite convert``."""

import shutil

import pytest
from support import CASES, INPUTS, ROOT, case, run

import azurite
from azurite.cli.main import main


def test_yaml_goes_to_standard_output_and_notes_to_standard_error(read):
    done = run("convert", INPUTS / "fire_kite.m", "--set", "m=0")
    assert done.returncode == 0
    assert read(done.stdout).symbols == ("qq",)
    assert "--sector" in done.stderr


@pytest.mark.parametrize(
    ("options", "written"),
    [
        (["-o", "a.wl"], "a.wl"),
        (["-o", "a.json"], "a.json"),
        (["-o", "a.yaml", "--format", "kira"], "a.yaml"),
        (["-o", "run", "--format", "kira"], "run/config/kinematics.yaml"),
        (["-o", "config", "--format", "kira"], "config/integralfamilies.yaml"),
    ],
)
def test_output_files(options, written, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["convert", str(CASES / "double_box.yaml"), *options]) == 0
    assert azurite.load(written) == case("double_box")


def test_sector_becomes_the_top_sector(read, capsys):
    assert main(["convert", str(INPUTS / "fire_kite.m"), "--sector", "1,3-4"]) == 0
    out, err = capsys.readouterr()
    assert (read(out).top_sectors, err) == (((1, 3, 4),), "")


@pytest.mark.parametrize(("sector", "cause"), [("1,5", "out of range"), ("2-4", "cut")])
def test_a_sector_that_does_not_fit(sector, cause, capsys):
    assert main(["convert", str(INPUTS / "amflow_phase_space.wls"), "--sector", sector]) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("source", [".", "config/integralfamilies.yaml"])
@pytest.mark.parametrize("output", [".", "config/kinematics.yaml"])
def test_a_kira_input_is_never_overwritten(source, output, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(INPUTS / "kira_planar", tmp_path / "run"))
    assert main(["convert", source, "--family", "planar", "--format", "kira", "-o", output]) == 2
    assert "would replace the input" in capsys.readouterr().err
    assert azurite.load(".", family="crossed").name == "crossed"


def test_the_examples():
    box = azurite.load(ROOT / "examples" / "kira")
    assert (box.propagators[3], box.notes) == ("(l+p1+p2+p3)^2-m^2", ())
    double_box = azurite.load(ROOT / "examples" / "double_box.wl")
    assert (double_box.top_sectors, double_box.notes) == (((1, 2, 3, 4, 5, 6, 7),), ())


@pytest.mark.parametrize("form", ["yaml", "json", "kira"])
def test_several_families_read_back(examples, tmp_path, form):
    files = [examples / "single_top.yaml", examples / "single_top_planar.yaml"]
    assert run("convert", *files, "--set", "m22=M_W^2", "--format", form, "-o", tmp_path / "out").returncode == 0
    expected = [family.substitute({"m22": "M_W^2"}) for family in azurite.load_all(files)]
    found = azurite.load_all(tmp_path / "out")
    assert (found, [family.name for family in found]) == (expected, ["single_top", "single_top_planar"])


def test_kira_takes_one_kinematics(examples, tmp_path):
    done = run("convert", examples / "double_box.yaml", examples / "box.yaml", "--format", "kira", "-o", tmp_path)
    assert (done.returncode, [*tmp_path.iterdir()]) == (2, [])
    assert "one kinematics" in done.stderr


def test_a_part_of_a_split_family_reaches_a_format_for_one_family(tmp_path, capsys):
    (tmp_path / "pair.yaml").write_text("loop_momenta: [l]\npropagators: [l^2-a, l^2-b]\n")
    words, parts = ["convert", str(tmp_path / "pair.yaml"), "--partial-fractions"], str(tmp_path / "parts.yaml")
    assert main([*words, "--format", "mathematica"]) == 2
    assert "convert to YAML first" in capsys.readouterr().err
    assert main([*words, "-o", parts]) == main(["convert", parts, "--family", "pair_2", "--format", "mathematica"]) == 0
    assert "l^2-b" in capsys.readouterr().out.replace(" ", "")


@pytest.mark.parametrize("format", ["yaml", "json", "kira"])
def test_export_takes_several_families(examples, tmp_path, format):
    families = azurite.load_all([examples / "single_top.yaml", examples / "single_top_planar.yaml"])
    (tmp_path / "both.yaml").write_text(azurite.export(families, format))
    found = azurite.load_all(tmp_path / "both.yaml")
    assert [(f.name, f.top_sectors) for f in found] == [(f.name, f.top_sectors) for f in families]
