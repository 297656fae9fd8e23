"""The mass dimensions of the kinematic symbols.

`mass_dimensions` are the physical ones, with every momentum of dimension 1, which other programs ask for.
Reconstruction only needs some scaling under which its functions are homogeneous: `scaling_weights` finds one for
normalised denominators, and `likely_dimensions` guesses one for several families at once.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import gcd

import flint

from azurite.algebra import linear
from azurite.algebra.rational_functions import Scalar, ScalarField
from azurite.family.family import Family, forms_of
from azurite.family.forms import Forms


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


def scaling_weights(forms: Forms) -> list[int]:
    """Weights for the symbols that make every denominator homogeneous, if there are any; else zeros.

    Each momentum and each denominator gets a weight too, and every term of the forms is a linear condition on these.
    A symbol that does not occur, such as the dimension, has the weight 0.

    >>> from azurite.family.family import Family, forms_of
    >>> scaling_weights(forms_of(Family(loop_momenta=["l"], external_momenta=["p"], kinematics={"p^2": "s"},
    ...                                 propagators=["l^2-m^2", "(l+p)^2"])))  # Of m and s.
    [1, 2]
    """
    assert isinstance(forms.field, ScalarField)
    symbols = len(forms.field.names)
    conditions: set[tuple[int, ...]] = {(0,) * (symbols + forms.size + len(forms.rows))}

    def require(entry: Scalar, gained: Sequence[int], lost: Sequence[int]) -> None:
        others = [gained.count(i) - lost.count(i) for i in range(forms.size + len(forms.rows))]
        for above in entry.numerator.monoms():
            for below in entry.denominator.monoms():
                conditions.add((*(int(a - b) for a, b in zip(above[:symbols], below)), *others))

    for a, row in enumerate(forms.gram, forms.loops):
        for b, entry in enumerate(row, forms.loops):
            require(entry, (), (a, b))
    for line, row in enumerate(forms.rows, forms.size):
        for pair, entry in zip([*forms.products, ()], row):
            require(entry, pair, (line,))
    absent = [i for i in range(symbols) if not any(condition[i] for condition in conditions)]
    conditions.update(tuple(int(i == j) for j in range(symbols + forms.size + len(forms.rows))) for i in absent)
    kernel, size = flint.fmpz_mat(sorted(conditions)).nullspace()
    solutions = ([int(kernel[i, k]) for i in range(symbols)] for k in range(size))
    weights = max(solutions, key=lambda weights: sum(map(bool, weights)), default=[0] * symbols)
    divisor = (gcd(*weights) or 1) * (-1 if sum(weights) < 0 else 1)
    return [weight // divisor for weight in weights]


def likely_dimensions(families: Iterable[Family], names: Sequence[str]) -> list[int]:
    """For each of some symbols, 1 if it only occurs squared, as a mass does, and 2 otherwise."""
    odd = set()
    for forms in map(forms_of, families):
        assert isinstance(forms.field, ScalarField)
        for entry in (entry for row in (*forms.gram, *forms.rows) for entry in row):
            odd |= {n for powers in entry.numerator.monoms() for n, e in zip(forms.field.names, powers) if e % 2}
    return [2 if name in odd else 1 for name in names]
