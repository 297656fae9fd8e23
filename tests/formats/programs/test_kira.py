"""Reading Kira's and Reduze's files."""

import pytest
from support import INPUTS

import azurite
from azurite.errors import InputError
from azurite.formats.loading import load_all

FAMILIES = """\
integralfamilies:
  - name: bubble
    loop_momenta: [l]
    propagators:
      - [l, m^2]
      - [l+p, 0]
"""
KINEMATICS = """\
kinematics:
  incoming_momenta: [p]
  outgoing_momenta: [p]
  momentum_conservation: []
  kinematic_invariants: [[s, 2], [m, 1]]
  scalarproduct_rules:
    - [[p, p], s]
  symbol_to_replace_by_one: m
"""


@pytest.fixture
def kira(tmp_path):
    def load(old="", new=""):
        (tmp_path / "integralfamilies.yaml").write_text(FAMILIES.replace(old, new))
        (tmp_path / "kinematics.yaml").write_text(KINEMATICS.replace(old, new))
        return azurite.load(tmp_path)

    return load


@pytest.mark.parametrize("path", [".", "config", "config/kinematics.yaml", "config/integralfamilies.yaml"])
def test_either_file_or_either_folder(path):
    family = azurite.load(INPUTS / "kira_planar" / path, family="planar")
    assert (family.name, family.top_sectors) == ("planar", ((1, 2, 3, 4, 5, 6, 7),))
    assert family.propagators[4:] == ("(l2+p1+p2+p3)^2", "l2^2", "(l1-l2)^2", "l1*p3", "2*l2*p1")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        ("[l, m^2]", "[-l, m*m]"),
        ("[l, m^2]", "[l^2, m^2]"),
        ("[l, m^2]", "[l*l-m^2, 0]"),
        ("[l, m^2]", "[l^2+s, m^2+s]"),
        ("[l+p, 0]", "{bilinear: [[l, l+2*p], -s]}"),
        ("[[p, p], s]", "[[p, 2*p], 2*s]\n    - [[p-p, p], 0]"),
        ("[p]\n  momentum_conservation: []", "[q]\n  momentum_conservation: [q, p]"),
        ("[l]", "[l]\n    permutation: [2, 1]\n    magic_relations: true\n    permutation_symmetries: []"),
        ("integralfamilies", "IntegralFamilies"),
    ],
)
def test_forms(kira, bubble, old, new):
    family = kira(old, new)
    assert (family, family.notes) == (bubble, ())


def test_line_one_is_the_lowest_bit_and_the_leftmost_digit(kira):
    family = kira("[l]", "[l]\n    top_level_sectors: [2, b10, 3]\n    zero_sectors: [b01]\n    cut_propagators: [2]")
    assert (family.top_sectors, family.zero_sectors, family.cut) == (((2,), (1,), (1, 2)), ((2,),), (2,))


@pytest.mark.parametrize(("old", "new"), [("[m, 1]", "[m, 0]"), ("[l+p, 0]", "[l+p, 1]")])
def test_a_symbol_that_fixes_more_than_the_scale_is_set_to_one(kira, old, new):
    family = kira(old, new)
    assert (family.symbols, family.propagators[0]) == (("s",), "l^2-1")
    assert [note.code for note in family.notes] == ["set-to-one"]


def test_an_undeclared_symbol_is_pointed_out(kira):
    assert "does not list ms" in kira("[l+p, 0]", "[l+p, ms]").notes[0].message


@pytest.mark.parametrize(
    ("old", "new", "place", "cause"),
    [
        ("[l+p, 0]", "[l+q, 0]", "integralfamilies.yaml, line 6", "if q is a momentum"),
        ("[l+p, 0]", "[l+p]", "integralfamilies.yaml, line 6", "squared mass"),
        ("[l+p, 0]", "['l)+(p', 0]", "integralfamilies.yaml, line 6", "out of place"),
        ("[l]", "[l]\n    top_level_sectors: [4]", "integralfamilies.yaml, line 4", "no propagator 3"),
        ("[l]", "[l]\n    top_level_sectors: [0x3]", "integralfamilies.yaml, line 4", "no sector"),
        (
            "[l]",
            "[l]\n    top_level_sector: [3]",
            "integralfamilies.yaml, line 4",
            "mean 'top_level_sectors'",
        ),
        ("[l]", "[l]\n    symbolic_ibp: [1]", "integralfamilies.yaml, line 4", "not supported"),
        ("[l]", "[l]\n    permute_propagators: [2, 1]", "integralfamilies.yaml, line 4", "unknown key"),
        ("integralfamilies", "integralfamily", "integralfamilies.yaml, line 1", "mean 'integralfamilies'"),
        ("[[p, p], s]", "[p, p, s]", "kinematics.yaml, line 7", "must have the form"),
        ("outgoing_momenta: [p]", "outgoing_momenta: [q]", "kinematics.yaml, line 7", "do not fix"),
        ("    - [[p, p], s]\n", "", "kinematics.yaml, line 2", "do not fix"),
        ("[m, 1]", "[m, one]", "kinematics.yaml, line 5", "whole number"),
    ],
)
def test_refusals_name_the_right_file(kira, old, new, place, cause):
    with pytest.raises(InputError, match=f"{place}: .*{cause}"):
        kira(old, new)


def test_one_file_alone(read, bubble):
    assert read(FAMILIES + KINEMATICS) == bubble
    with pytest.raises(InputError, match=r"kinematics\.yaml is missing"):
        read(FAMILIES)
    with pytest.raises(InputError, match=r"integralfamilies\.yaml is missing"):
        read(KINEMATICS)


def test_a_wrong_name_lists_the_families():
    with pytest.raises(InputError, match=r"no family 'box', only planar \(line 2\), crossed"):
        azurite.load(INPUTS / "kira_planar", family="box")


SECOND = FAMILIES.replace("integralfamilies:\n", "").replace("bubble", "other")


def run_folder(folder, settings, families=FAMILIES):
    job = f"jobs:\n  - reduce_sectors: {{{settings}}}\n  - kira2math: {{target: [[bubble, list]]}}"
    return folder({"config/integralfamilies.yaml": families, "config/kinematics.yaml": KINEMATICS, "job.yaml": job})


@pytest.mark.parametrize("given", [".", "config", "config/kinematics.yaml", "job.yaml"])
@pytest.mark.parametrize(
    ("settings", "tops"),
    [
        ("reduce: [{topologies: [bubble], sectors: [2], r: 2, s: 1}]", [(2,)]),
        ("reduce: [{sectors: [b10], r: 2, s: 1}, {sectors: [2], r: 2, s: 1}]", [(1,), (2,)]),
        ("sector_selection: {select_recursively: [[bubble, 1]]}", [(1,)]),
    ],
)
def test_the_job_states_the_sector(folder, notes, given, settings, tops):
    family = azurite.load(run_folder(folder, settings) / given)
    assert (family.top_sectors, family.known_as) == (tuple(tops), {"kira": "bubble"})
    assert "from job.yaml" in notes(family)["stated-top-sector"]


def test_a_job_without_sectors_means_the_top_level_sectors(folder):
    path = run_folder(folder, "reduce: [{r: 2, s: 1}]", FAMILIES + "    top_level_sectors: [1]\n")
    assert (azurite.load(path).top_sectors, azurite.load(path).notes) == (((1,),), ())


def test_families_that_the_job_passes_over(folder, notes):
    settings = "reduce: [{topologies: [bubble, bubblex12], sectors: [3]}], extra_relations: mine"
    path = run_folder(folder, settings, FAMILIES + SECOND)
    (family,) = load_all(path)
    assert "other" in notes(family)["left-out"]
    assert all(word in notes(family)["ignored-setting"] for word in ("extra_relations", "bubblex12"))
    assert azurite.load(path, "other").name == "other"
    path = run_folder(folder, settings, FAMILIES + SECOND + "    top_level_sectors: [1]\n")
    assert (len(load_all(path)), len(load_all(path / "job.yaml"))) == (2, 1)


@pytest.mark.parametrize("sector", ["b1", "b100"])
def test_b_notation_has_a_digit_for_each_propagator(kira, sector):
    with pytest.raises(InputError, match=f"line 4: {sector} has {len(sector) - 1} digits, but the family has 2"):
        kira("[l]", f"[l]\n    top_level_sectors: [{sector}]")
