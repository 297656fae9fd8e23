"""LiteRed's and LiteIBP's scripts."""

import pytest

import azurite
from azurite.errors import InputError
from azurite.formats.loading import load_all

HEAD = "SetDim[d]; Declare[{l, p, q, r}, Vector, {s, m}, Number];\n"
BASIS = "\nNewDsBasis[b, {sp[l] - m^2, l + p}, {l}]"


@pytest.mark.parametrize(
    "rules",
    [
        "sp[p, p] = s",
        "sp[p] = 1; sp[q] = sp[p] = s",
        "p /: sp[p, p] = s",
        "p·p = s",
        "q \\[CenterDot] q = p\\[CenterDot]p = s",
        "sp[p, p] = x; x = s",
        "SetConstraints[{p, q}, sp[p + q] = s + 2 t; sp[q] = 0; sp[p, q] = t;]",
    ],
)
def test_rules(read, bubble, rules):
    family = read(f"{HEAD}{rules}{BASIS}; sp[p, p] = 0")
    assert (family, family.name, family.notes) == (bubble, "b", ())


def test_a_product_without_a_rule_is_generic(read, notes):
    family = read(f"{HEAD}sp[p, p] = s; sp[p, p] =.{BASIS}")
    assert family.kinematics == {"p^2": "pp"}
    assert "p^2 as pp" in notes(family)["open-products"]


def test_append_completes_with_plain_products_in_alphabetical_order(read):
    text = "Declare[{r, l, p}, Vector]; sp[p] = s; NewBasis[b, {l, r, p - l - r}, {r, l}, Append -> True]"
    family = read(text + "; AnalyzeSectors[b]")
    assert (family.propagators[3:], family.top_sectors) == (("l*p", "l*r"), ((1, 2, 3),))
    assert read(text + "; AnalyzeSectors[b, {_, _, 0, _, 0}]").top_sectors == ((1, 2, 4),)


def test_each_basis_has_its_own_legs_sector_and_cut(folder):
    text = f"""{HEAD}sp[p] = s; sp[q] = t;
    NewDsBasis[a, {{l, l + p}}, {{l}}, SectorsPattern -> {{0, _}}];
    NewDsBasis[b, {{l, l + q}}, {{l}}, CutDs -> {{1}}];
    AnalyzeSectors[b, {{_, 0}}]"""
    found = [(f.name, f.kinematics, f.top_sectors, f.cut) for f in load_all(folder({"run.m": text}))]
    assert found == [("a", {"p^2": "s"}, ((2,),), ()), ("b", {"q^2": "t"}, ((1,),), (1,))]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEAD + BASIS.replace("{l}]", "{l}, PowerShifts -> {x, 0}]"), "PowerShifts"),
        (f"{HEAD}If[x, sp[p] = 0]{BASIS}", "line 2: this assignment to sp"),
        (f"{HEAD}{{sp[p], x}} = {{0, 1}}{BASIS}", "line 2: .*plainly"),
        (BASIS, "Declare"),
        (f"{HEAD}{BASIS}; AnalyzeSectors[b, {{_, _, _}}]", "each of the 2 propagators"),
    ],
)
def test_refusals(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_liteibp(folder, bubble):
    text = """Internal = {l}; External = {p, q}; MomentumConservation = {mm[q] -> -mm[p]};
    Replacements = {mmp2[p] -> s}; lines = {mmp2[l] - m^2, mp2[mm[l] - mm[q]]};
    LIBPFamilyLite[b, lines /. MomentumConservation /. Replacements, Internal, External, MomentumConservation,
      Replacements, {s -> mmp2[p]}]
    NewBasis[b, LIBPToLiteRed[lines], LIBPLoopMomenta[b], GenerateIBP -> True]
    AnalyzeSectors[b, {_, _}]"""
    assert azurite.load(folder({"run.wl": text})) == bubble
    assert azurite.load(folder({"run.wl": text.replace("{_, _}", "{0, _}")})).top_sectors == ((2,),)


def test_in_the_variant_of_blade_a_one_is_no_cut(read):
    text = 'NewBasis[b, {l^2 - m, (l + p)^2}, {l}, {p}, {}, {p^2 -> s}]; AnalyzeSectors[b, {1, 0}, "CutDs" -> {0, 0}]'
    assert (read(text).top_sectors, read(text).cut) == (((1,),), ())
