"""The exact relations, and the files that they are written to."""

import re

import pytest
import sympy
from plain_laporta import DIMENSION, PRIME, WholeFamily
from support import RELATED, case, run, run_json
from sympy import gamma, pi, sqrt

import azurite

ON_SHELL = RELATED / "on_shell_two_loop.yaml"
d, m, s, w = sympy.symbols("d m s w")


def test_a_relation_holds_among_closed_forms():
    """With Schwinger parameters, the integrals with the line 2 (k1 + k2)·p are Beta functions."""
    scalar = -sqrt(pi / s) / 2 * m ** (2 * d - 5) * gamma((5 - 2 * d) / 2) * sympy.beta((3 - d) / 2, d / 2 - 1)
    closed = {
        (0, 1, 0, 1, 1): scalar,
        (-1, 1, 0, 1, 1): m ** (2 * d - 4) * gamma(2 - d) * gamma(1 - d / 2) * gamma(d / 2) - w * scalar,
        (0, 0, 1, 1, 1): -(m ** (2 * d - 6)) * gamma(3 - d) * gamma(2 - d / 2) * gamma(d / 2 - 1) ** 2 / gamma(d / 2),
    }
    (relation,) = azurite.relations(azurite.load(RELATED / "linear_lines.yaml"))
    right = sum(c * closed[integral] for c, integral in zip(relation.coefficients, relation.integrals))
    point = {d: sympy.Rational(37, 11), m: 3, s: 5, w: 7}
    assert abs((right / closed[relation.integral]).subs(point).evalf(40) - 1) < 1e-30


def test_a_relation_follows_from_plain_identities_only_with_its_source():
    (relation,) = azurite.relations(azurite.load(ON_SHELL))
    assert (relation.in_masters, relation.dropped.integral) == (True, (-1, 1, 1, 1, 0))
    values = [c.subs({d: DIMENSION, m: 12345}) for c in relation.coefficients]
    terms = {i: int(c.p) * pow(int(c.q), -1, PRIME) for i, c in zip(relation.integrals, values)} | {
        relation.integral: -1
    }
    plain = [(1, 1, 0), (1, 1, 1), (1, 0, 0), (0, 1, 0), (1, 0, 1)], [0, 12345**2, 12345**2, 0, 0], [[12345**2]]
    assert not WholeFamily(*plain, 4, symmetry=True).reduced(terms)
    assert WholeFamily(*plain, 4, symmetry=True, most_lines=3).reduced(terms)


def test_every_format_has_the_same_relation():
    (relation,) = run_json("relations", ON_SHELL)["relations"]
    terms = {tuple(term["integral"]): sympy.sympify(term["coefficient"]) for term in relation["terms"]}
    assert relation["integral"] == relation["dropped"]["integral"] == [-1, 1, 1, 1, 0]

    def read(pairs):
        return {tuple(map(int, indices.split(","))): sympy.sympify(c) for indices, c in pairs}

    found = azurite.relations(azurite.load(ON_SHELL))
    kira = [
        re.fullmatch(r"on_shell_two_loop\[(.*)\]\*\((.*)\)", line).groups()
        for line in azurite.export(found, "kira").splitlines()
    ]
    assert read(kira) == terms | {(-1, 1, 1, 1, 0): -1}
    left, right = azurite.export(found, "mathematica").split("->")
    assert left.strip().endswith("Int[-1,1,1,1,0]")
    assert read(pair[::-1] for pair in re.findall(r"\(([^ ]*)\)\*Int\[([^]]*)\]", right)) == terms
    assert r"\frac{m^{2}}{3}\,I(1,0,1,1,0)" in azurite.export(found, "latex")
    with pytest.raises(azurite.InputError, match="no format 'fire'"):
        azurite.export(found, "fire")


def test_kira_gets_an_empty_line_between_relations_and_its_own_names():
    family = azurite.load(RELATED / "vertex_two_loop.yaml").substitute({"m": "Mt"})
    found = azurite.relations([family, azurite.load(ON_SHELL)])
    assert [relation.family for relation in found] == ["vertex_two_loop", "on_shell_two_loop"]
    first, second = azurite.export(found, "kira").split("\n\n")
    assert "(mt^2)" in first
    assert "(m^2)" in second
    with pytest.raises(azurite.InputError, match="new names clash"):
        azurite.export(azurite.relations([family.substitute({"Mt": "M"}), azurite.load(ON_SHELL)]), "kira")


def test_a_family_without_relations():
    found = azurite.relations(case("box"))
    assert (len(found), found.basis.minimal) == (0, True)
    done = run("relations", RELATED / "trap_cut.yaml")
    assert (done.returncode, "no relation; there may be more" in done.stdout, "cut lines" in done.stderr) == (
        0,
        True,
        True,
    )


def test_a_symbol_named_d_is_refused():
    with pytest.raises(azurite.InputError, match="clashes with the dimension"):
        azurite.relations(azurite.load(ON_SHELL).substitute({"m": "d"}))


def test_the_relation_of_the_top_pair_box_is_in_its_masters():
    found = azurite.relations(case("top_pair_box"))
    (relation,) = found
    assert relation.in_masters
    assert set(relation.integrals) <= set(found.basis.masters)
