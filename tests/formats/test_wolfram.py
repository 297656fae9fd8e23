"""Azurite, NeatIBP, FIRE and AMFlow files."""

from fractions import Fraction

import pytest
import sympy
from support import INPUTS

import azurite
from azurite.errors import InputError

HEAD = "LoopMomenta = {l};\nExternalMomenta = {p};\nKinematics = {p^2 -> s};\n"
PLAIN = "Propagators = {l^2 - m^2, (l + p)^2};\n"


def codes(family):
    return [note.code for note in family.notes]


@pytest.mark.parametrize(
    "body",
    [
        "Propagators = {-m^2 + l l, l.l + 2 l.p + p**2,}",
        "Propagators = (#^2 & /@ {l, l + p}) - {m^2, 0}",
        "Propagators = #^2 & /@ {l, l + p} -\n {m, 0}^2",
        "Propagators = -(#1^2 - #2^2 & @@@ {{l, m}, {l + p, 0}}) (-1)",
        "Propagators = Map[Function[q, q^2], {l, l + p}] - m^2 {1, 0}",
        "Propagators = {l^2 - a, (l + p)^2 - b} /. a -> m^2 /. {b -> 0}",
        "Propagators = {l^2 - m^2 - a, (l + p)^2 - b}\n /. (# -> 0 & /@ {a, b})",
        "Propagators = {l^2 - a^2, (l + p)^2 - b} /. Thread[{a, b} -> {m, 0}]",
        "Propagators = {p^2 - m^2, (l + p)^2} /. {l -> p, p -> l}",
        "Propagators = {l^2 - a, (l + p)^2} //. {a -> b^2, b -> m}",
        "Propagators = Join[{l^2 - m^2}, {Nothing, mp2[l + p]}] // Expand",
        "Propagators = Flatten@{{l^2 - m^2}, {{(l + p)^2}}}",
        "all = {0, l^2 - m^2, (l + p)^2}; Propagators = all[[2 ;; -1]]",
        "q = l + i p; mass[0] = m; mass[1] = 0; Propagators = Table[q^2 - mass[i]^2, {i, 0, 1}]",
        "Propagators = {l^2 - m^2}; Propagators = Append[Propagators, (l + p)^2]",
        "Propagators = {l^2 - 2.5*^-1 4.`20 m^2, (l + p)^2}",
        "Propagators = {l² − m², (l + p) ^2} /. x - > 0",
        "Propagators = {l l - -(-m^2), (l - -p)^2} /. x → 0",
        "Propagators = {l^2 - m\n m, (l + p)^2}",
        "propagators = {l^2 - m^2, (l + p)^2}",
        "Global`Propagators = {l^2 - m^2, (* one (* two *) *) (l + p)^2}",
        "Propagators = {l^2 - msq, (l + p)^2}; msq = m^2",
        "msq = m^2; Propagators = {l^2 - msq, (l + p)^2}; msq = 7",
        "msq = 7; Propagators := {l^2 - msq, (l + p)^2}; msq = m^2",
        "a = b = 0; {c, e} = {m, 0}; Propagators = {l^2 - c^2 - a, (l + p)^2 - b - e}",
        f"m = 1; s = 2; Clear[m]; s =.\n{PLAIN}",
        f'm = 1; ClearAll["Global`*"]; {HEAD}{PLAIN}',
        f"{PLAIN}Preparation[]; m = 0",
        f"{PLAIN}Preparation[]; s = AbsoluteTime[]; FindAllMIs[{{1, 2}}]",
        f"A bubble, by Ren\ufffd\nDefinitions:\n{PLAIN}",
        f"{PLAIN}Exit[]\nm = 0",
        f"f[x_] := (m = x); Module[{{s = 1}}, s++]; Do[Print[m], {{m, 3}}]\n{PLAIN}",
        f'<< /opt/Azurite.wl\nPrint["Propagators = {{ (* \\" "]\nIf[a == b, Get["x"]]\n{PLAIN}',
    ],
)
def test_constructs(read, bubble, body):
    assert read(HEAD + body) == bubble


@pytest.mark.parametrize(
    ("body", "line", "cause"),
    [
        ("Propagators = {l^2,\n (l + p)^2 - Sqrt[s]}", 5, r"Sqrt\[...\] cannot be read"),
        ("Propagators = {l^2 - N[1]}", 4, r"N\[...\] cannot be read"),
        ("Propagators = {l^2 - f[s]}", 4, r"f\[...\] cannot be read"),
        ('Propagators = Get["list.m"]', 4, r"Get\[...\] cannot be read"),
        ("Propagators = mine", 4, "mine has no value"),
        ("Propagators = {l^2,\n (l + q)^2}", 5, "if q is a momentum"),
        ("Propagators = {l^2 - m^2\n (l + p)^2}", 4, "comma"),
        ("Propagators = {l^2, (l + p)^2}\n - {m^2, 0}", 5, "new statement"),
        ("Propagators = {l^2, (l + p)^2} - {m^2}", 4, "lists of 1 and 2 entries"),
        ("Propagators = {l^2 - m^2} /. m^2 -> x", 4, "single names"),
        ("Propagators = {l^2 - m^2} /. x_Symbol -> 0", 4, "single names"),
        ("Propagators = {l^2 - m_t^2}", 4, "pattern"),
        ("Propagators = {l^2 - m[1] - m1}", 4, "would both be m1"),
        ("Propagators = {l^2 - 0/0}", 4, "division by zero"),
        ("Propagators = {l^2, (l + p^2}", 4, "never closed"),
        ("(* Propagators = {l^2}", 4, "comment is never closed"),
        ("Propogators = {l^2}", 4, "did you mean Propagators"),
        ("m[i_] := 0; Propagators = {l^2 - m[1]}", 4, "pattern"),
        (f"{PLAIN}If[heavy,\n m = 0]", 6, "m is changed inside If"),
        (f"{PLAIN}zero[] := (m = 0); run[] := zero[]; run[]", 5, "m is changed inside run"),
        (f"{PLAIN}AppendTo[Propagators, l p]", 5, "changed inside AppendTo"),
        (f"{PLAIN}Propagators[[1]] = l^2", 5, "part by part"),
        (f"{PLAIN}Propagators -= 1", 5, "changed in place"),
        (f"{PLAIN}m = m + 1", 5, "refers to itself"),
        (f"{PLAIN}m = (#[#] &)[#[#] &]", 5, "refers to itself"),
        (f"{PLAIN}m = Range[10^60]", 5, "steps"),
        (f"{PLAIN}m = {'(' * 999}1{')' * 999}", 5, "nesting"),
        (f"{PLAIN}FindAllMIs[{{1, 2, 3}}]", 5, "out of range"),
        (f"{PLAIN}Kinematics = {{p^2, s}}", 5, "must be a rule"),
    ],
    ids=lambda value: str(value)[-40:],
)
def test_refusals_name_the_line(read, body, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(HEAD + body)
    assert caught.value.line == line


def test_definitions_that_double_in_size_are_refused(read):
    doubling = "".join(f"a{i} = a{i - 1} + a{i - 1};" for i in range(1, 25))
    with pytest.raises(InputError, match="steps"):
        read(f"{HEAD}{PLAIN}{doubling} m = a24")


def test_nothing_is_run(read, bubble, tmp_path):
    assert read(f'Run["touch {tmp_path}/ran"]; Put[1, "{tmp_path}/ran"]; {HEAD}{PLAIN}') == bubble
    assert not (tmp_path / "ran").exists()


def test_indexed_and_greek_names(read):
    family = read(HEAD + r"Propagators = {l^2 - m[1]^2, (l + p)^2 - Subscript[m, 2] \[Mu] m[3]} /. m[3] -> 1")
    assert family.symbols == ("m1", "m2", "s", "μ")
    assert "m[1] as m1" in family.notes[-1].message


def test_the_last_definition_counts_and_a_note_says_so(read, bubble):
    family = read(f"{HEAD}Propagators = {{l^2}};\n{PLAIN}")
    assert family == bubble
    assert family.notes[-1].message == "Propagators on line 5 replaces that on line 4"


def test_a_script_that_uses_two_families(read, bubble):
    text = f"{HEAD}{PLAIN}Preparation[];\nPropagators = {{l^2, l p}};\nFindAllMIs[{{2}}]"
    with pytest.raises(InputError, match=r"--family: 1 \(line 4\), 2 \(line 6\)"):
        read(text)
    assert read(text, "1") == bubble
    assert (read(text, "2").propagators, read(text, "2").top_sectors) == (("l^2", "l*p"), ((2,),))


@pytest.mark.parametrize(
    ("name", "lines", "assumed"),
    [("azurite_triple_box.wl", 10, False), ("neatibp_double_box.txt", 7, True), ("fire_kite.m", 5, True)],
)
def test_top_sectors(name, lines, assumed, capsys):
    family = azurite.load(INPUTS / name)
    assert family.top_sectors == (tuple(range(1, lines + 1)),)
    assert codes(family) == ["assumed-top-sector"] * assumed
    assert capsys.readouterr() == ("", "")


def test_vacuum_families_have_three_lines_a_loop_less_three(read):
    assert read("Internal = {k}; Propagators = {k^2 - 1}").top_sectors == ((1,),)
    lines = "a, b, c, e, a-b, a-c, a-e, b-c, b-e, c-e"
    four_loops = read(f"Internal = {{a, b, c, e}}; External = {{}}; Propagators = {{{lines}}}^2 - 1")
    assert four_loops.top_sectors == (tuple(range(1, 10)),)


def test_what_cannot_be_read_but_is_not_needed_becomes_a_note(read, bubble):
    family = read(f"{HEAD}{PLAIN}Numerics = {{s -> RandomPrime[99]}}; FindAllMIs[lines]")
    assert family == bubble
    assert codes(family) == ["ignored-top-sector", "assumed-top-sector", "ignored-sample-point"]


def test_fire_restrictions_and_positive_indices(read):
    text = f"Internal = {{l}}; External = {{p}}; Replacements = {{p^2 -> s}}; {PLAIN}"
    family = read(f"{text}RESTRICTIONS = {{{{-1, 0}}}}; PrepareIBP[]; Prepare[PositiveIndices -> 1]")
    assert (family.cut, family.top_sectors, codes(family)) == ((1,), ((1,),), ["stated-cut", "stated-top-sector"])
    assert "ignored-restrictions" in codes(read(f"{text}RESTRICTIONS = {{{{-1, -1}}}}"))


def test_amflow(read):
    family = azurite.load(INPUTS / "amflow_phase_space.wls")
    assert (family.name, family.cut, family.external_momenta) == ("real", (1, 2), ("k", "p", "Q"))
    assert family.numerics == {"s": 10, "t": Fraction(-1, 4), "s4": 1}
    with pytest.raises(InputError, match=r"line 10: .* each of the 4 propagators"):
        read((INPUTS / "amflow_phase_space.wls").read_text().replace("{1, 1, 0, 0}", "{1, 2}"))


def test_helper_variables_do_not_make_a_second_family(read, bubble):
    keys = {"Loop": "LoopMomenta", "Leg": "{p}", "Replacement": "{p^2 -> s}", "Propagator": "Propagators"}
    amflow = "".join(f'AMFlowInfo["{key}"] = {value};' for key, value in keys.items())
    assert read(f"LoopMomenta = {{l}}; {PLAIN}{amflow}") == bubble


PENTAGON_BOX = """\
<< "/MyPathforAzurite/Azurite/code/Azurite.wl";
LoopMomenta = {l1, l2};
ExternalMomenta = {k1, k2, k3, k4};
Propagators = {l1^2, (l1 - k1)^2, (l1 - k1 - k2)^2, (l1 - k1 - k2 - k3)^2, (l2 + k1 + k2 + k3)^2,
  (l2 + k1 + k2 + k3 + k4)^2,  l2^2, (l1  + l2)^2, (l1 + k4)^2, (l2 + k1)^2, (l2 + k2)^2};
Kinematics = {k1^2 -> 0, k2^2 -> 0, k3^2 -> 0, k4^2 -> 0,  k1 k2 -> s12/2, k1 k3 -> s13/2, k1 k4 -> s14/2, k2
  k3 -> s23/2, k2 k4 -> s24/2, k3 k4 -> (-s12 - s13 - s14 - s23 - s24)/2};
Numerics = {s12 -> 1, s13 -> 7, s14 -> 5, s23 -> 17, s24 -> 23};
Preparation[]
DiagramAnalysis[{1,2,3,4,5,6,7,8}]
"""


def test_the_pentagon_box_of_the_paper(read):
    family = read(PENTAGON_BOX)
    s12, s13, s23, z1, z4, z9 = sympy.symbols("s12 s13 s23 z1 z4 z9")
    assert family.top_sectors == (tuple(range(1, 9)),)
    assert family.expand("mp2[-k1 - k2 - k3 - k4 + l1]") == z1 + z4 - z9 - s12 - s13 - s23


def test_the_mass_that_the_paper_sets_to_zero(read):
    text = (INPUTS / "azurite_triple_box.wl").read_text()
    rules = (
        "Kinematics={k1^2 -> m1^2, k2^2 -> 0, k4^2 -> 0, k1 k2 -> 1/2 (-m1^2 + s), "
        "k2 k4 -> 1/2 (m1^2 - s - t), k1 k4 -> 1/2 (-m1^2 + t)}"
    )
    assert read(text.replace("Symmetries = {}", f"{rules}/.m1->0")) == read(text)
    assert read(text.replace("Symmetries = {}", rules)).symbols == ("m1", "s", "t")
