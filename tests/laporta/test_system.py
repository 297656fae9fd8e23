"""Plain identities against closed forms and against the syzygies of the Baikov polynomial."""

import random

import pytest
from support import case

from azurite.algebra.fields import NumberField
from azurite.algebra.monomials import monomials
from azurite.counting.syzygy_identities import SyzygyIdentities
from azurite.family.family import forms_of
from azurite.family.forms import Forms
from azurite.family.points import LARGEST_PRIME, random_forms
from azurite.laporta.seeds import Seeds
from azurite.laporta.system import PlainIdentities
from azurite.representations.factors import split
from azurite.singular.session import Session

FIELD = NumberField(LARGEST_PRIME)
D = FIELD(123456789)


def normal_form(identities, seeds, monomial):
    system = identities.solve(seeds, lambda: None)
    return system.reduce([{identities.columns(seeds).of(monomial): 1}])[0]


def test_the_tadpole_with_dots():
    """With z = l² - m², each dot multiplies I(a) by (d - 2a)/(2a m²)."""
    identities, expected = PlainIdentities(Forms(FIELD, 1, [], [[FIELD(1), FIELD(-5)]]), 1, D), FIELD.one
    for a in range(1, 6):
        expected *= (D - 2 * a) / (2 * a * 5)
        assert normal_form(identities, Seeds(5, 0), (-a,)) == {0: int(expected)}


@pytest.mark.parametrize(
    ("name", "lines"), [("double_box", (1, 2, 3, 4, 5, 6, 7)), ("sunrise_three_masses", (1, 2, 3))]
)
def test_numerators_reduce_as_by_the_recipe_of_the_paper(name, lines):
    (factor,) = split(random_forms(forms_of(case(name)), FIELD, random.Random(2)), lines)
    paper = SyzygyIdentities(factor, D, "baikov", Session()).eliminate(6, 3).normal_forms
    identities, seeds, corner = PlainIdentities(factor.forms, len(lines), D), Seeds(0, 5), (0,) * len(lines)
    system, columns = identities.solve(seeds, lambda: None), identities.columns(seeds)
    for target in monomials(2, 3):
        relation = {columns.of(corner + m): int(-c) for m, c in paper[target].items()}
        assert columns.of(corner + target) not in relation
        assert system.reduce([relation | {columns.of(corner + target): 1}]) == [{}]
