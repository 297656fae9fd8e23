"""Whether the dimension regulates a sector's integrals, read off the Newton polytope of G.

This is dimensional regularisation, and has nothing to do with the generic powers of `counting.regulated_lines`.

Each facet k·e ≥ c of the polytope is a way of scaling the Feynman parameters, in which ∫ P G^s goes with the
power c s plus an integer. If c is 0, no value of d makes the integral converge there, and a total derivative
can have a boundary term at infinity. Massless light-like linear lines do that. The facets x_i = 0 are harmless,
since their boundary terms are the subsectors.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd
from operator import mul

import flint

from azurite.algebra.fields import Monomial

_Facet = tuple[Monomial, int]
"""A normal vector, and a bit for each point on the facet."""


def is_regulated(exponents: Sequence[Monomial]) -> bool:
    """Whether the polytope has full dimension, and no facet through the origin but those x_i = 0.

    >>> is_regulated([(1, 0), (0, 1), (1, 1)]), is_regulated([(1, 0), (2, 0), (1, 1), (2, 2)])
    (True, False)
    """
    size = len(exponents[0])
    if _rank([(*point, 1) for point in exponents]) <= size:
        return False
    if _is_fully_massive(exponents):
        return True
    for normal, touching in _facets_of_cone(exponents):
        face = [(*point, 1) for place, point in enumerate(exponents) if touching >> place & 1]
        if min(normal) < 0 and _rank(face) == size:
            return False
    return True


def _is_fully_massive(exponents: Sequence[Monomial]) -> bool:
    """Whether each term of U times each parameter is in G, which spares the long search for the facets.

    A facet through the origin holds a term of U, as those of F all have one degree. If a step along each axis leads
    from there to another term, the facet's normal has no negative entry.
    """
    lowest = min(map(sum, exponents))
    trees = {point for point in exponents if sum(point) == lowest}
    steps = {(*tree[:i], power + 1, *tree[i + 1 :]) for tree in trees for i, power in enumerate(tree)}
    return steps <= set(exponents) and max(map(sum, exponents)) == lowest + 1


def _rank(vectors: Sequence[Monomial]) -> int:
    return int(flint.fmpz_mat([list(vector) for vector in vectors]).rank())


def _facets_of_cone(points: Sequence[Monomial]) -> list[_Facet]:
    """The facets of the cone that some points span, by the double description method (Motzkin et al., 1953).

    It starts with a simplicial cone. Each further point removes the facets that it lies beyond, and each ridge
    between one of those and one that stays gives a new facet through the point.
    """
    size = len(points[0])
    echelon = flint.fmpz_mat([list(point) for point in points]).transpose().rref()[0]
    first = [next(place for place in range(len(points)) if echelon[row, place]) for row in range(size)]
    inverse = flint.fmpq_mat([list(points[place]) for place in first]).inv().numer_denom()[0].transpose()
    corner = sum(1 << place for place in first)
    facets = [(tuple(map(int, row)), corner - (1 << place)) for row, place in zip(inverse.tolist(), first)]
    for place, point in enumerate(points):
        heights = [sum(map(mul, normal, point)) for normal, _ in facets]
        kept = [(n, on if height else on | 1 << place) for (n, on), height in zip(facets, heights) if height >= 0]
        for (outer, on_outer), depth in (pair for pair in zip(facets, heights) if pair[1] < 0):
            for (inner, on_inner), height in zip(facets, heights):
                ridge = on_outer & on_inner
                if height > 0 and ridge.bit_count() >= size - 2 and sum(ridge & on == ridge for _, on in facets) == 2:
                    normal = [height * a - depth * b for a, b in zip(outer, inner)]
                    kept.append((tuple(entry // gcd(*normal) for entry in normal), ridge | 1 << place))
        facets = kept
    return facets
