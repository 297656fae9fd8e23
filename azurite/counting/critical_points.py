"""Counts of critical points of one factor: plain, with lines regulated, and summed to an Euler characteristic."""

from __future__ import annotations

import random
from itertools import combinations

from azurite.algebra.fields import NumberField
from azurite.family.indices import Lines
from azurite.family.points import random_element
from azurite.representations.factors import Factor
from azurite.representations.identities import critical_equations, polynomial_critical_equations
from azurite.representations.lee_pomeransky import lee_pomeransky
from azurite.singular.computations import solutions
from azurite.singular.session import Session
from azurite.symmetry.classes import nonzero_sectors
from azurite.symmetry.sector_polynomials import SectorPolynomial

_FEW_NUMERATORS = 4


class CriticalPoints:
    """Lines are numbered within the factor. A count is None where the points are not isolated."""

    def __init__(self, factor: Factor, session: Session) -> None:
        self.lines = tuple(range(1, len(factor.lines) + 1))
        self._forms = factor.forms
        self._session = session

    def count(self, regulated: Lines = (), lines: Lines | None = None) -> int | None:
        """Those of the factor, or of other ``lines``, where the ``regulated`` ones have generic powers."""
        field, rng = self._forms.field, random.Random(f"regulators {regulated}")
        assert isinstance(field, NumberField)
        regulators = {line - 1: random_element(field, rng) for line in regulated}
        positions = [line - 1 for line in lines or self.lines]
        return solutions(self._session, *critical_equations(self._forms, positions, regulators)).count

    def by_definition(self) -> int | None:
        """The plain count from ∇G = 0 and G ≠ 0, which is slower."""
        equations = polynomial_critical_equations(*lee_pomeransky(self._forms, self.lines))
        return solutions(self._session, *equations).count

    def euler_characteristic(self) -> int | None:
        """Of the complement of the zeros of the smaller polynomial, up to its sign.

        It is the alternating sum, over the variables set to zero, of the critical points with all other
        variables regulated.
        """
        size, everything = len(self.lines), tuple(range(1, len(self._forms.rows) + 1))
        numerators = everything[size:]
        if len(numerators) <= min(size - 2, _FEW_NUMERATORS):
            kept = (k for n in range(len(numerators) + 1) for k in combinations(numerators, n))
            terms = [(len(numerators) - len(k), self.count(k, everything)) for k in kept]
        else:
            ring, polynomial = lee_pomeransky(self._forms, self.lines)
            subsectors = nonzero_sectors(
                [SectorPolynomial.of(self.lines, dict.fromkeys(ring.terms(polynomial), 1), {})], ()
            )
            terms = [(size - len(k), self.count(k, k)) for k in subsectors]
        if any(points is None for _, points in terms):
            return None
        return sum(-points if dropped % 2 else points for dropped, points in terms if points)
