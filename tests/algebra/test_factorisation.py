"""The short cuts give FLINT's factors."""

from math import prod

from hypothesis import given, settings
from hypothesis import strategies as st

from azurite.algebra.factorisation import irreducible_factors
from azurite.algebra.rational_functions import ScalarField

FIELD = ScalarField(["x", "y", "z"])
x, y, z = FIELD.context.gens()
FACTORS = [x, 2 - x, x * x + 1, y - 3 * z, x * y / 2 - z, (x + y + z) ** 4 / 3 - 5, -((x - 2 * y + z + 1) ** 5) + y]


@settings(max_examples=40)
@given(st.lists(st.sampled_from(FACTORS), min_size=1, max_size=5))
def test_any_product(factors):
    product = prod(factors)
    assert sorted(map(str, irreducible_factors(product))) == sorted(map(str, product.factor()[1]))
