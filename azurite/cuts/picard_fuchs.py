"""The Picard-Fuchs operator of the first master, from the matrix A of ∂M = A M.

The k-th derivative of the first master is r_k M, with r_0 = (1, 0, ...) and r_(k+1) = ∂r_k + r_k A. The first linear
relation among these rows is the operator. With A = P/q for polynomials P and q, the rows q^k r_k are polynomials, and
Cramer's rule gives the relation without a division. A numerical point tells its order, and which columns to take.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import reduce
from math import lcm
from typing import Any

import flint

from azurite.algebra import linear
from azurite.algebra.fields import NumberField
from azurite.algebra.linear import Matrix
from azurite.algebra.rational_functions import Scalar
from azurite.algebra.reconstruction.rational import residue_at
from azurite.cuts.maximal_cut import WITHHELD, Cut
from azurite.cuts.samples import DIMENSION
from azurite.errors import UnsettledError
from azurite.family.points import LARGEST_PRIME, SECOND_PRIME


def picard_fuchs(cut: Cut, matrix: Matrix, symbol: str) -> list[Scalar]:
    """Its coefficients from order 0 up: polynomials without a common factor, at the cut's value of d if it has one."""
    field, place, rng = cut.field, cut.field.names.index(symbol), random.Random("operator")

    def at_random_point(prime: int) -> Any:
        point = [rng.randrange(1, prime) for _ in field.names]
        return lambda row: [flint.nmod(residue_at(Scalar(field, x), prime, point), prime) for x in row]

    q = reduce(lambda a, b: a * (b / a.gcd(b)), (entry.denominator for row in matrix for entry in row))
    columns = [[entry.numerator * (q / entry.denominator) for entry in column] for column in zip(*matrix)]
    numbers, residues = NumberField(LARGEST_PRIME), at_random_point(LARGEST_PRIME)
    rows, span = [[field.unit * int(i == 0) for i in range(len(matrix))]], linear.Span(numbers)
    while span.add(residues(last := rows[-1])):
        cut.heartbeat()
        slope = q.derivative(place) * (len(rows) - 1)
        moved = (sum(a * b for a, b in zip(last, column)) for column in columns)
        rows.append([q * x.derivative(place) - slope * x + y for x, y in zip(last, moved)])
    chosen = linear.independent(numbers, list(zip(*map(residues, rows[:-1]))))
    weights = _kernel([[row[i] for row in rows] for i in chosen], cut)
    numbers, residues = NumberField(SECOND_PRIME), at_random_point(SECOND_PRIME)
    if any(linear.combine(numbers, residues(weights), list(map(residues, rows)))):
        raise UnsettledError(WITHHELD)
    coefficients = [Scalar(field, x) for x in _coprime([weight * q**k for k, weight in enumerate(weights)])]
    if cut.finish.dimension is not None:
        given = [x.replaced(DIMENSION, field(cut.finish.dimension)).numerator for x in coefficients]
        while not given[-1]:
            given.pop()
        coefficients = [Scalar(field, x) for x in _coprime(given)]
    return coefficients


def _kernel(equations: list[list[Any]], cut: Cut) -> list[Any]:
    """A solution of n equations for n + 1 polynomials, whose first n columns are independent (Bareiss)."""
    size, previous = len(equations), cut.field.unit
    for k in range(size):
        best = min((i for i in range(k, size) if equations[i][k]), key=lambda i: len(equations[i][k]))
        equations[k], equations[best] = equations[best], equations[k]
        pivot = equations[k]
        for row in equations[k + 1 :]:
            cut.heartbeat()
            row[k + 1 :] = [(pivot[k] * x - row[k] * y) / previous for x, y in zip(row[k + 1 :], pivot[k + 1 :])]
        previous = pivot[k]
    solution = [previous]
    for k in reversed(range(size)):
        cut.heartbeat()
        solution.insert(0, -sum(x * y for x, y in zip(equations[k][k + 1 :], solution)) / equations[k][k])
    return solution


def _coprime(polynomials: Sequence[Any]) -> list[Any]:
    """Their multiple with integer coefficients and no common factor, in which the last has a positive first term."""
    common = reduce(lambda a, b: a.gcd(b), sorted(polynomials, key=len))
    common *= polynomials[-1].leading_coefficient() / common.leading_coefficient()
    reduced = [polynomial / common for polynomial in polynomials]
    scale = lcm(*(int(c.q) for polynomial in reduced for c in polynomial.coeffs()))
    return [polynomial * scale for polynomial in reduced]
