"""The mass dimensions of the kinematic symbols, when every momentum has dimension 1."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction

from azurite.algebra import linear
from azurite.algebra.rational_functions import ScalarField
from azurite.family.family import Family, forms_of


def _conditions(family: Family) -> Iterator[tuple[tuple[int, ...], int]]:
    """Exponents of the symbols, with the dimension that such a monomial must have."""
    forms = forms_of(family)
    scalars = [(entry, 2) for row in forms.gram for entry in row]
    scalars += [(entry, 2 * (place == len(forms.products))) for row in forms.rows for place, entry in enumerate(row)]
    for scalar, dimension in scalars:
        if scalar:
            lead = scalar.denominator.monomial(0)
            for part, total in ((scalar.numerator, dimension), (scalar.denominator, 0)):
                for exponents in part.monoms():
                    yield tuple(int(a - b) for a, b, _ in zip(exponents, lead, family.symbols)), total


def is_homogeneous(family: Family, dimensions: Mapping[str, int]) -> bool:
    """Whether every denominator and scalar product has dimension 2. A symbol left out has dimension 0."""
    weights = [dimensions.get(name, 0) for name in family.symbols]
    return all(sum(a * w for a, w in zip(row, weights)) == total for row, total in _conditions(family))


def mass_dimensions(family: Family) -> dict[str, int]:
    """Dimensions that meet as many conditions as they can, in order. Those left free are 0."""
    field, size = ScalarField(()), len(family.symbols)
    free = [(tuple(int(i == place) for i in range(size)), 0) for place in reversed(range(size))]
    span, totals = linear.Span(field), []
    for row, total in (*dict.fromkeys(_conditions(family)), *free):
        if len(span) < size and span.add([field(entry) for entry in row]):
            totals.append(field(total))
    solved = (linear.inner(field, span.express(linear.unit(field, size, i)) or [], totals) for i in range(size))
    return {name: round(value.number() or Fraction(0)) for name, value in zip(family.symbols, solved)}
