"""Small dense linear algebra over any field of `azurite.algebra.fields`, and determinants over rings."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations
from typing import Any

import flint

from azurite.algebra.fields import Element, Field, NumberField

Vector = Sequence[Element]
Matrix = Sequence[Vector]

_FEW_VECTORS = 3


class Span:
    """A growing linear span that can say how a vector is made of those added so far.

    It keeps the vectors in echelon form, each with its *recipe*: the combination of the original ones that it is.

    >>> field = NumberField(0)
    >>> span = Span(field)
    >>> [span.add([field(a), field(b)]) for a, b in [(1, 1), (2, 2), (1, 0)]], span.express([field(0), field(3)])
    ([True, False, True], [3, -3])
    """

    def __init__(self, field: Field) -> None:
        self.field = field
        self._rows: list[tuple[int, dict[int, Element], dict[int, Element]]] = []

    def __len__(self) -> int:
        return len(self._rows)

    def _reduce(self, vector: Vector) -> tuple[dict[int, Element], dict[int, Element]]:
        zero = self.field.zero
        rest = {i: entry for i, entry in enumerate(vector) if entry}
        used: dict[int, Element] = {}
        for pivot, row, recipe in self._rows:
            if factor := rest.get(pivot):
                for i, entry in row.items():
                    rest[i] = rest.get(i, zero) - factor * entry
                for i, entry in recipe.items():
                    used[i] = used.get(i, zero) + factor * entry
        return {i: entry for i, entry in rest.items() if entry}, used

    def add(self, vector: Vector) -> bool:
        """Add a vector if it is independent, and say whether it was."""
        rest, used = self._reduce(vector)
        if not rest:
            return False
        pivot = min(rest)
        scale = self.field.one / rest[pivot]
        recipe = {i: -entry * scale for i, entry in used.items() if entry} | {len(self): scale}
        self._rows.append((pivot, {i: entry * scale for i, entry in rest.items()}, recipe))
        return True

    def express(self, vector: Vector) -> list[Element] | None:
        """The coefficients on the vectors that `add` accepted, in order; None outside the span."""
        rest, used = self._reduce(vector)
        return None if rest else [used.get(i, self.field.zero) for i in range(len(self))]


def unit(field: Field, size: int, place: int) -> list[Element]:
    """A standard basis vector."""
    return [field.one if i == place else field.zero for i in range(size)]


def inner(field: Field, left: Vector, right: Vector) -> Element:
    """The sum of the products of entries."""
    return sum((a * b for a, b in zip(left, right) if a and b), field.zero)


def combine(field: Field, coefficients: Vector, vectors: Matrix) -> list[Element]:
    """A linear combination of one or more vectors."""
    total = [field.zero] * len(vectors[0])
    for coefficient, vector in zip(coefficients, vectors):
        if coefficient:
            total = [t + coefficient * v if v else t for t, v in zip(total, vector)]
    return total


def independent(field: Field, vectors: Matrix) -> list[int]:
    """The positions of the vectors that are independent of those before them."""
    if isinstance(field, NumberField) and len(vectors) > _FEW_VECTORS and vectors[0]:
        reduced, size = flint_matrix(field, vectors).transpose().rref()
        pivots: list[int] = []
        for column in range(len(vectors)):
            if len(pivots) < size and reduced[len(pivots), column]:
                pivots.append(column)
        return pivots
    span = Span(field)
    return [i for i, vector in enumerate(vectors) if span.add(vector)]


def flint_matrix(field: NumberField, rows: Matrix) -> Any:
    """FLINT's matrix, for arithmetic on many numbers at once."""
    return flint.nmod_mat(list(rows), field.prime) if field.prime else flint.fmpq_mat(list(rows))


def rank(field: Field, vectors: Matrix) -> int:
    """The dimension of their span. Over numbers FLINT finds it."""
    if isinstance(field, NumberField) and vectors:
        return int(flint_matrix(field, vectors).rank())
    return len(independent(field, vectors))


def coordinates(field: Field, basis: Matrix, vectors: Matrix) -> list[list[Element]]:
    """The coefficients of ``vectors`` on independent ones, in whose span they must lie."""
    if isinstance(field, NumberField):
        reduced = flint_matrix(field, [*basis, *vectors]).transpose().rref()[0].transpose().tolist()
        return [row[: len(basis)] for row in reduced[len(basis) :]]
    span = Span(field)
    for vector in basis:
        span.add(vector)
    return [span.express(vector) or [] for vector in vectors]


def relations(field: Field, vectors: Matrix) -> list[list[Element]]:
    """A basis of the coefficient lists that combine the vectors to zero."""
    span, kept, found = Span(field), [], []
    for i, vector in enumerate(vectors):
        if span.add(vector):
            kept.append(i)
            continue
        relation = unit(field, len(vectors), i)
        for j, coefficient in zip(kept, span.express(vector) or ()):
            relation[j] = -coefficient
        found.append(relation)
    return found


def inverse(field: Field, matrix: Matrix) -> list[list[Element]] | None:
    """The inverse of a square matrix, or None if it is singular."""
    if isinstance(field, NumberField) and matrix:
        with suppress(ZeroDivisionError):
            return list(flint_matrix(field, matrix).inv().tolist())
        return None
    span = Span(field)
    if not all(span.add(row) for row in matrix):
        return None
    return [span.express(unit(field, len(matrix), i)) or [] for i in range(len(matrix))]


def determinant(matrix: Matrix, one: Element) -> Element:
    """The determinant by minors, without a division, so that entries may be polynomials."""
    minors: dict[tuple[int, ...], Element] = {(): one}
    for size, row in enumerate(matrix, 1):
        larger = {}
        for columns in combinations(range(len(matrix)), size):
            total = one - one
            for place, column in enumerate(columns):
                if row[column]:
                    term = row[column] * minors[columns[:place] + columns[place + 1 :]]
                    total = total + term if (size - place) % 2 else total - term
            larger[columns] = total
        minors = larger
    return minors[tuple(range(len(matrix)))]
