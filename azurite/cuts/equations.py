"""Differential equations of the masters, and the Picard-Fuchs operator of the first."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from math import lcm

from azurite.algebra import linear
from azurite.algebra.elimination import clear_polynomials
from azurite.algebra.linear import Matrix, Vector
from azurite.algebra.rational_functions import Scalar
from azurite.cuts.finishing import Finish, Rows
from azurite.cuts.maximal_cut import Combination, Cut
from azurite.cuts.results import DifferentialEquations
from azurite.errors import InputError, shorten
from azurite.execution.runner import Progress
from azurite.expressions import syntax
from azurite.family.family import Family, sector_lines
from azurite.family.forms import Forms
from azurite.family.indices import Integral, Lines, lines_text, sector_of
from azurite.notes import Note


def _variations(forms: Forms, symbol: str) -> list[Vector]:
    """The derivative of each denominator at fixed loop momenta, expanded in the denominators.

    The external momenta move by δp = ½ (∂Gram) Gram⁻¹ p, which changes their Gram matrix by ∂Gram.
    """
    field, loops = forms.field, forms.loops
    inverse = linear.inverse(field, forms.gram) or []
    moves = [
        [field.zero] * loops + linear.combine(field, [entry.derivative(symbol) / 2 for entry in row], inverse)
        for row in forms.gram
    ]
    found: list[Vector] = []
    for row in forms.rows:
        moved = [
            (c, forms.dot(forms.momentum(a), moves[b - loops]))
            for (a, b), c in zip(forms.products, row)
            if c and b >= loops
        ]
        explicit = field.one, [entry.derivative(symbol) for entry in row]
        found.append(forms.expand(linear.combine(field, *zip(explicit, *moved))))
    return found


def _derivative(forms: Forms, variations: Matrix, integral: Integral, lines: Lines) -> Combination:
    """The product rule on Π D^-a. A term that loses a line vanishes on the cut."""
    total: dict[Integral, Scalar] = defaultdict(lambda: forms.field.zero)
    for i, index in enumerate(integral):
        for j, coefficient in enumerate(variations[i]) if index else ():
            term = tuple(a + (k == i) - (k == j) for k, a in enumerate(integral))
            if coefficient and sector_of(term) == lines:
                total[term] -= index * coefficient
    return total


def _operator(cut: Cut, matrix: Matrix, symbol: str) -> Vector:
    """The first linear relation among the derivatives of the first master, with coprime polynomials."""
    field, span = cut.field, linear.Span(cut.field)
    derivatives = [linear.unit(field, len(matrix), 0)]
    while span.add(last := derivatives[-1]):
        derivatives.append([x.derivative(symbol) + y for x, y in zip(last, linear.combine(field, last, matrix))])
    ratios = [*(-c for c in span.express(last) or ()), field.one]
    coefficients = _coprime(ratios)
    cut.check_combination(coefficients, derivatives, [field.zero] * len(matrix))
    return coefficients


def _coprime(ratios: Vector) -> list[Scalar]:
    """A multiple whose entries are polynomials with integer coefficients and no common factor."""
    for place in range(len(ratios)):
        denominator = Scalar(ratios[0].field, ratios[place].denominator)
        ratios = [ratio * denominator for ratio in ratios]
    field = ratios[0].field
    reduced = clear_polynomials({k: ratio.numerator for k, ratio in enumerate(ratios) if ratio}, {})
    scale = lcm(*(int(c.q) for polynomial in reduced.values() for c in polynomial.coeffs()))
    return [Scalar(field, reduced[k] * scale) if k in reduced else field.zero for k in range(len(ratios))]


def _finished_operator(cut: Cut, finish: Finish, matrix: Matrix, symbol: str) -> tuple[Scalar, ...]:
    """At a given d the order can drop, so d is put in first, unless the matrix has a pole there."""
    with suppress(ZeroDivisionError):
        matrix = finish.in_dimension(matrix)
    coefficients = _coprime(finish.in_dimension([_operator(cut, matrix, symbol)])[0])
    while not coefficients[-1]:
        coefficients.pop()
    return finish([coefficients])[0]


def differential_equations(
    family: Family,
    lines: object = None,
    *,
    operator: object = None,
    masters: Iterable[object] | None = None,
    symmetry: bool = True,
    numeric: bool = False,
    dimension: object = None,
    prime: int = 0,
    singular: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> DifferentialEquations:
    """The matrices A with ∂M/∂x = A_x · M on the maximal cut of ``lines``, for every symbol x of the family.

    With ``operator="s"``, only A_s is computed, and from it the Picard-Fuchs operator of the first master.

    >>> bubble = Family(loop_momenta=["l"], external_momenta=["p"], kinematics={"p^2": "s"},
    ...                 propagators=["l^2", "(l+p)^2"])
    >>> differential_equations(bubble).matrices
    {'s': Matrix([[(d - 4)/(2*s)]])}
    """
    sector, variable = sector_lines(family, lines), None if operator is None else str(operator).strip()
    variable = variable and syntax.normalise(variable)
    if not family.symbols:
        raise InputError("the family has no symbol to differentiate in")
    if variable is not None and variable not in family.symbols:
        raise InputError(f"{shorten(variable)} is no symbol of the family; its symbols are {', '.join(family.symbols)}")
    finish = Finish(family, numeric, dimension, prime, keep=variable)
    cut = Cut(
        family,
        sector,
        masters=masters,
        symmetry=symmetry,
        fixed=finish.fixed,
        singular=singular,
        progress=progress,
    )
    symbols, size = [variable] if variable else list(family.symbols), len(cut.masters)
    if variable and not size:
        raise InputError(f"sector {lines_text(sector)} has no master, and so no Picard-Fuchs operator")
    variations = [_variations(cut.forms, symbol) for symbol in symbols]
    rows = cut.reduce([_derivative(cut.forms, v, cut.padded(m), sector) for v in variations for m in cut.masters])
    matrices: dict[str, Rows] = {}
    notes = cut.notes
    try:
        matrices = {symbol: finish(rows[i * size : (i + 1) * size]) for i, symbol in enumerate(symbols)}
    except InputError as error:
        if not variable:
            raise
        notes += (Note("pole", f"only the operator is given, not the matrix: {error}", sector),)
    coefficients = _finished_operator(cut, finish, rows, variable) if variable else ()
    return DifferentialEquations(
        family, sector, cut.masters, finish.values, prime, notes, matrices, variable, coefficients
    )
