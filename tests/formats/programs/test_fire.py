"""FIRE's and NeatIBP's runs: what the script states, and what the files beside it do."""

import pytest

import azurite
from azurite.errors import InputError

LINES = "Propagators = {l^2 - a, (l + p)^2 - b, (l - q)^2};\n"
RULES = "{p^2 -> 0, q^2 -> 0, p q -> s/2};\n"
FIRE = f"Internal = {{l}}; External = {{p, q}}; {LINES}Replacements = {RULES}"
NEATIBP = f"LoopMomenta = {{l}}; ExternalMomenta = {{p, q}}; {LINES}Kinematics = {RULES}"
CONFIG = "#variables d,s\n#start\n#folder examples/\n#problem 7 tri.start\n#integrals wanted.m\n"
WANTED = "{{7, {0, 1, 2}}, {7, {0, 1, -1}},\n {8, {1, 1, 1}}}"


@pytest.mark.parametrize(
    ("rest", "tops", "cut"),
    [
        ("RESTRICTIONS = {{1, 0, 0}}", [(2, 3)], ()),
        ("PrepareIBP[]; RESTRICTIONS = {{0, 1, 0}, {0, 0, -1}}; Prepare[]", [(1, 3)], (3,)),
        ("RESTRICTIONS = {{1, 1, 0}}", [(1, 3), (2, 3)], ()),
        ('RESTRICTIONS = {{1, 0, 0}}; PrepareIBP[]; Prepare["PositiveIndices" -> 2]', [(2,)], ()),
        ('CreateNewBasis[t, Directory -> dir <> "t"]; AnalyzeSectors[t, {_, 0, _}]', [(1, 3)], ()),
        ("CreateNewBasis[t]; AnalyzeSectors[t, {0, ___}, CutDs -> {0, 1}]", [(2, 3)], (2,)),
        ("CreateNewBasis[t]; AnalyzeSectors[t, Join[Table[_, {2}], {0}]]", [(1, 2)], ()),
        ("CreateNewBasis[t]; AnalyzeSectors[t, {1, __}]", [(1, 2, 3)], (1,)),
        ("PrepareIBP[]; Burn[]; F[{1, 0, 2}]", [(1, 3)], ()),
        ('PrepareIBP[]; EvaluateAndSave[{{1, {0, 1, 1}}}, "out"]', [(2, 3)], ()),
    ],
)
def test_statements_of_the_script(read, notes, rest, tops, cut):
    family = read(FIRE + rest)
    assert (family.top_sectors, family.cut) == (tuple(tops), cut)
    assert "assumed-top-sector" not in notes(family)


def test_settings_that_are_not_modelled(read, notes):
    assert "HeavyPoints on line 3" in notes(read(FIRE + "HeavyPoints = {1}"))["ignored-setting"]
    assert "ignored-setting" not in notes(read(FIRE + "RegLine = 0; SYMMETRIES = {}"))
    with pytest.raises(InputError, match="line 3: RegLine"):
        read(FIRE + "PrepareIBP[]; RegLine = 2; Prepare[]")


@pytest.mark.parametrize("save", ['SaveStart[dir <> "/tri"]', ""])
@pytest.mark.parametrize("given", ["make.m", ".", "run.config"])
def test_the_integrals_of_the_config(folder, notes, save, given):
    family = azurite.load(folder({"make.m": FIRE + save, "run.config": CONFIG, "wanted.m": WANTED}) / given)
    assert (family.top_sectors, family.known_as) == (((2, 3),), {"fire": "7"})
    assert "wanted.m, which run.config names" in notes(family)["stated-top-sector"]


def test_a_config_without_its_integrals_or_of_another_family(folder, notes):
    def load(config, save="tri"):
        return azurite.load(folder({"make.m": f'{FIRE}SaveStart["{save}"]', "run.config": config}) / "make.m")

    assert load(CONFIG.replace("7 ", "7 |2|")).top_sectors == ((1, 2),)
    assert load(CONFIG.replace("7 ", "7 |2,3| ")).top_sectors == ((2, 3),)
    assert "wanted.m, which is not beside it" in notes(load(CONFIG))["ignored-top-sector"]
    assert "s->0" in notes(load(CONFIG.replace("d,s", "d->5,s->0")))["ignored-setting"]
    assert set(notes(load(CONFIG, save="box"))) == {"assumed-top-sector"}


def test_the_steps_of_one_run_are_one_family(folder):
    steps = {"a.m": FIRE + "PrepareIBP[]", "b.m": FIRE + "CreateNewBasis[t]; AnalyzeSectors[t, {_, _, 0}]"}
    family = azurite.load(path := folder(steps))
    assert (family.name, family.top_sectors) == (path.name, ((1, 2),))


def test_a_start_file_names_the_script(folder):
    path = folder({"make.m": FIRE + 'SaveStart["tri"]', "tri.start": "Null\nExampleDimension[0] = 3\n"})
    with pytest.raises(InputError, match=r"start file of FIRE.*give make\.m"):
        azurite.load(path / "tri.start")


@pytest.mark.parametrize("given", [".", "kinematics.txt", "config.txt", "targetIntegrals.txt"])
def test_a_run_of_neatibp(folder, notes, given):
    config = "CutIndices = {2};\nNeedSymmetry = False;"
    path = folder({"kinematics.txt": NEATIBP, "config.txt": config, "targetIntegrals.txt": "{G[0,1,1], G[1,0,1]}"})
    family = azurite.load(path / given)
    assert (family.top_sectors, family.cut) == (((2, 3),), (2,))
    assert "targetIntegrals.txt" in notes(family)["stated-top-sector"]
    assert "config.txt" in notes(family)["stated-cut"]
    assert "NeedSymmetry" in notes(family)["ignored-setting"]


def test_neatibp_may_rename_its_files(folder):
    config = 'kinematicsFile = workingPath <> "k.txt"; targetIntegralsFile = "/far/away/t.txt"'
    path = folder({"k.txt": NEATIBP, "other.txt": NEATIBP, "config.txt": config, "t.txt": "{G[1,0,1]}"})
    assert azurite.load(path).top_sectors == ((1, 3),)
    assert azurite.load(path / "other.txt").top_sectors == ((1, 2, 3),)
