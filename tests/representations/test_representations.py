"""The Baikov and Symanzik polynomials against textbook forms, and merged legs against unmerged ones."""

import random

import pytest
import sympy
from support import CASES, case, in_invariants, run_json

import azurite
from azurite.algebra import linear
from azurite.algebra.fields import NumberField
from azurite.algebra.monomials import monomials
from azurite.counting.problem import Problem
from azurite.counting.scheduler import settle
from azurite.family.family import forms_of
from azurite.family.forms import Forms
from azurite.family.indices import integral_with
from azurite.family.points import LARGEST_PRIME, random_forms
from azurite.masters.reducers import LaportaReducer
from azurite.masters.sector_space import SectorSpace
from azurite.representations.factors import Factor, split
from azurite.singular.session import Session

d, s, t = sympy.symbols("d s t")


@pytest.mark.parametrize("name", ["box", "kite", "mixed_linear"])
def test_the_baikov_polynomial_is_the_gram_determinant(name):
    family = case(name)
    momenta = sympy.symbols([*family.loop_momenta, *family.external_momenta])
    gram = sympy.Matrix([[p * q for p in momenta] for q in momenta]).applyfunc(lambda x: in_invariants(family, x))
    found = azurite.baikov(family)
    denominators = {f"z{i}": in_invariants(family, sympy.sympify(text)) for i, text in enumerate(family.propagators, 1)}
    loops = len(family.loop_momenta)
    assert sympy.expand(found.polynomial.subs(denominators) - gram.det()) == 0
    assert sympy.expand(found.gram - gram[loops:, loops:].det()) == 0


def test_the_double_box_on_its_maximal_cut():
    """The known polynomial of this cut, and the exponents of the Azurite paper's examples."""
    found = azurite.baikov(case("double_box"), "1-7")
    z8, z9 = sympy.symbols("z8 z9")
    assert sympy.factor(found.polynomial) == s * z8 * z9 * (z8 * z9 + s * z8 + s * z9 - s * t) / 16
    assert found.exponent == (d - 6) / 2
    assert azurite.baikov(case("triple_box"), "1-10").exponent == (d - 7) / 2


def test_the_symanzik_polynomials_of_the_sunrise():
    found = run_json("baikov", CASES / "sunrise_three_masses.yaml")
    first = sympy.sympify("x1*x2 + x1*x3 + x2*x3")
    assert sympy.sympify(found["U"]) == first
    assert sympy.sympify(found["F"]) == sympy.expand(
        first * sympy.sympify("m12*x1+m22*x2+m32*x3") - sympy.sympify("s*x1*x2*x3")
    )


def test_a_vanishing_gram_determinant_is_said_so():
    found = run_json("baikov", CASES / "zero_gram.yaml")
    assert (found["polynomial"], found["gram"], found["U"]) == (None, "0", "x1+x2")
    assert [note["code"] for note in found["notes"]] == ["zero-gram"]


def test_legs_at_one_vertex_are_merged():
    """The paper: ⟨145678⟩ is a three-point diagram with 7 scalar products."""
    (factor,) = split(forms_of(case("pentagon_box")), (1, 4, 5, 6, 7, 8))
    assert (len(factor.forms.gram), len(factor.forms.rows)) == (2, 7)


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("double_box", (1, 3, 4, 6)),
        ("double_box", (1, 3, 5, 7)),
        ("top_pair_box", (1, 4, 7)),
        ("top_pair_box", (1, 2, 3, 5, 6, 7)),
        ("vacuum_three_loop", (1, 2, 3)),
    ],
)
def test_tensor_reduction_agrees_with_integration_by_parts_in_the_whole_family(name, lines):
    field = NumberField(LARGEST_PRIME)
    forms = random_forms(forms_of(case(name)), field, random.Random(1))
    others = [line for line in range(1, len(forms.rows) + 1) if line not in lines]
    reordered = Forms(field, forms.loops, forms.gram, [forms.rows[line - 1] for line in (*lines, *others)])
    whole = Factor(lines, reordered, [forms.momentum(a) for a in range(forms.size)])
    powers = [p for degree in range(5) for p in monomials(len(others), degree)]
    integrals = [integral_with(lines, len(forms.rows), zip(others, p)) for p in powers]
    integrals.append(integral_with(lines, len(forms.rows), [(lines[0], 1), (others[-1], 2)]))

    def relations(factors):
        problems = [Problem(factor, field(123457), Session()) for factor in factors]
        reducers = [LaportaReducer.settled(problem, settle(problem)) for problem in problems]
        return linear.relations(field, SectorSpace(forms, reducers).vectors(integrals))

    adapted = relations(split(forms, lines))
    assert adapted == relations([whole])
    assert len(adapted) < len(integrals)
