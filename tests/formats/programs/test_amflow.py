"""AMFlow's and Blade's scripts: the integrals that they ask for, their point, and families inside functions."""

import pickle
from fractions import Fraction

import pytest

import azurite
from azurite.errors import InputError
from azurite.formats.loading import load_all

FAMILY = """\
AMFlowInfo["Family"] = tri;
AMFlowInfo["Loop"] = {l};
AMFlowInfo["Leg"] = {p, q};
AMFlowInfo["Replacement"] = {p^2 -> 0, q^2 -> 0, p q -> s/2};
AMFlowInfo["Propagator"] = {l^2 - a, (l + p)^2 - b, (l - q)^2};
"""
BLADE = "BLFamilyDefine[tri, 4 - 2 eps, {l^2 - a, (l + p)^2 - b, (l - q)^2}, {l}, {p, q, r}, {r -> -p - q}, rules, "
BLADE = "rules = {p^2 -> 0, q^2 -> 0, r^2 -> s};\n" + BLADE


@pytest.mark.parametrize(
    ("rest", "tops"),
    [
        ("SolveIntegrals[{j[tri, 0, 2, 1]}, 10, 2]", [(2, 3)]),
        (
            "all = {j[tri, 1, 1, 1]}; mine = {j[tri, 1, -1, 1]}; {t, r} = Timing[BlackBoxAMFlow[mine, {1}]]",
            [(1, 3)],
        ),
        ("BlackBoxReduce[{j[tri, 1, 1, 0], j[tri, 0, 1, 1], j[tri, 0, 1, 0]}, {}]", [(1, 2), (2, 3)]),
        ("f = tri; SolveIntegrals[Table[j[f, n, 0, 1 - n], {n, 1, 3}], 10, 2]", [(1,)]),
        ("SolveIntegrals[j[tri, ##] & @@@ {{1, 0, 1}}, 10, 2]", [(1, 3)]),
        ("SolveIntegrals[{j[tri, 1, 0, 0]}, 9, 1]; AMFlow`SolveIntegrals[{j[tri, 0, 1, 0]}, 9, 1]", [(1,), (2,)]),
        ("SolveIntegrals[{j[tri, 1, 0, 0], j[box, 1, 1, 1, 1]}, 9, 1]", [(1,)]),
        ("SolveIntegrals[{j[tri, Sequence @@ {0, 1}, 0]}, 10, 2]", [(2,)]),
        ("target = {j[tri, 0, 1, 1]}", [(2, 3)]),
        ("SolveIntegrals[Union[{j[tri, 0, 1, 1]}], 9, 1]", [(2, 3)]),
        ('t = Get[FileNameJoin[{here, "list.m"}]]; SolveIntegrals[t, 9, 1]', [(1, 2)]),
        ("t = << list.m\nSolveIntegrals[t, 9, 1]", [(1, 2)]),
    ],
)
def test_the_integrals_state_the_sector(folder, notes, rest, tops):
    path = folder({"run.wl": FAMILY + rest, "list.m": "{j[tri, 2, 1, -1] (* j[tri, 1, 1, 1] *)}"})
    family = azurite.load(path / "run.wl")
    assert family.top_sectors == tuple(tops)
    assert "from the integrals" in notes(family)["stated-top-sector"]
    assert azurite.load(path) == family


def test_a_guess_is_the_last_resort_and_says_why(read, notes):
    found = notes(read(FAMILY + 'SolveIntegrals[Get["elsewhere"], 9, 1]'))
    assert "SolveIntegrals on line 6" in found["ignored-top-sector"]
    assert "no top sector could be read" in found["assumed-top-sector"]
    with pytest.raises(InputError, match=r"line 6: .* 2 indices for 3 propagators"):
        read(FAMILY + "SolveIntegrals[{j[tri, 1, 1]}, 9, 1]")


def test_the_point_is_kept_beside_the_symbols(read, notes):
    family = read(FAMILY + 'AMFlowInfo["Numeric"] = {s -> 4 a, a -> 0.25, b -> Sqrt[2], eps -> 1/9, a -> 7}')
    assert (family.symbols, family.numerics) == (("a", "b", "s"), {"a": Fraction(1, 4), "s": 1})
    assert "a=1/4, s=1" in notes(family)["stated-point"]
    assert "gives b no rational value" in notes(family)["ignored-sample-point"]
    copy = pickle.loads(pickle.dumps(family))
    assert (copy.numerics, copy.notes) == (family.numerics, family.notes)


@pytest.mark.parametrize(
    ("rest", "word"),
    [
        ('AMFlowInfo["Prescription"] = {1, -1}', "Prescription"),
        ('AMFlowInfo["Twist"] = 1', "Twist"),
        ('SolveIntegrals[{}]; AMFlowInfo["Numeric"] = {s -> 1}; SolveIntegrals[{}]', "Numeric"),
    ],
)
def test_settings_that_are_not_modelled_are_named(read, notes, rest, word):
    assert word in notes(read(FAMILY + rest))["ignored-setting"]
    assert "ignored-setting" not in notes(read(FAMILY + 'AMFlowInfo["Prescription"] = {1}; AMFlowInfo["NThread"] = 4'))


@pytest.mark.parametrize(
    "script",
    [
        "f[] := Module[{}, BODY]; f[]",
        "f[] := Module[{}, BODY]",
        "f[] := (BODY); g[] := Block[{}, f[]]; ClearAll[h]; g::usage = 1",
        "CheckAbort[BODY Exit[0], Print[1]]",
        "f[x_, y_Symbol:b] := Module[{t = x + y}, BODY]; r = f[c + a - c - b]".replace("BODY", "MASS"),
        "t = 5; Module[{t}, t = a; MASS]",
        "With[{t = a}, MASS]",
        "Module[{l, p, q}, BODY]",
    ],
)
def test_a_family_inside_a_function(read, script):
    text = script.replace("BODY", FAMILY).replace("MASS", FAMILY.replace("- a", "- t"))
    assert read(text) == read(FAMILY)


def test_functions_that_are_never_called_each_give_a_family(folder, notes):
    body = FAMILY.replace("tri", "name")
    text = f"define[name_, a_] := Module[{{}}, {body}];\nlight[] := define[one, 0];\nheavy[m_] := define[two, m^2]"
    one, two = load_all(folder({"run.wl": text}))
    assert [(f.name, f.symbols) for f in (one, two)] == [("one", ("b", "s")), ("two", ("b", "m", "s"))]
    assert "parameters m as generic" in notes(two)["never-called"]


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("f[] := (BODY); If[x, f[]]", "inside If"),
        ("BODY Do[a = i; SolveIntegrals[{j[tri, 1, 1, 1]}], {i, 2}]", "a is changed inside Do"),
        ("f[] := (BODY f[]); f[]", "nesting"),
        (
            "".join(f"f{n}[] := (f{n + 1}[]; f{n + 1}[]; AMFlowInfo);" for n in range(50)) + "f0[]; BODY",
            "above the limit",
        ),
    ],
    ids=["If", "Do", "recursion", "doubling"],
)
def test_what_may_or_may_not_run_is_refused(read, monkeypatch, script, cause):
    monkeypatch.setattr("azurite.limits.TOKENS", 20_000)
    with pytest.raises(InputError, match=cause):
        read(script.replace("BODY", FAMILY))


def test_blade(read, notes):
    family = read(BLADE + "{1, 1, 0}, {a -> 1}, {1, 0, 0}, {1, 1, -1}, ExtraIntDerivDen -> {}]")
    assert (family.name, family.top_sectors, family.cut, family.numerics) == ("tri", ((1, 2),), (1,), {"a": 1})
    assert family.kinematics == read(FAMILY).kinematics
    assert {"stated-cut", "stated-top-sector", "stated-point", "ignored-setting"} == set(notes(family))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (BLADE + "{1, 1}, {}]", "a 0 or a 1 for each of the 3"),
        (BLADE + "{1, 1, 0}, {}, {0, 0, 1}]", "every integral there vanishes"),
        (BLADE + "{1, 1, 1}, {}, ExtraIntDerivDen -> {x, 0, 0}]", "ExtraIntDerivDen"),
        ("\nBLFamilyDefine[tri, 4]", "must have the form"),
        ("Do[" + BLADE + "{1, 1, 1}, {}], {a, 2}]", "inside Do"),
    ],
)
def test_blade_refusals(read, text, cause):
    with pytest.raises(InputError, match=f"line 2: .*{cause}"):
        read(text)
