"""Upper bounds: the monomials that survive one kind of identities, as their degree is raised."""

from __future__ import annotations

from collections import Counter
from math import comb
from typing import Literal

from azurite.family.fields import Element, Monomial
from azurite.family.operators import Operators
from azurite.representations.baikov import dimension_offset, on_maximal_cut
from azurite.representations.factors import Factor
from azurite.representations.feynman import lee_pomeransky
from azurite.representations.identities import momentum_operators, polynomial_operators
from azurite.singular.algebra import Survivors, survivors
from azurite.singular.session import Session

Kind = Literal["momentum", "baikov", "feynman"]
"""Syzygies of the linear tangent fields or of (∂f, f), both in numerators; or those of (∂G, G), in dots."""

HIGHEST_DEGREE = 10
MOST_MONOMIALS = 12_000
_FEW_VARIABLES = 5


def _operators(factor: Factor, dimension: Element, kind: Kind) -> Operators:
    forms, lines = factor.forms, len(factor.lines)
    if kind == "momentum":
        return momentum_operators(forms, lines, dimension)
    if kind == "baikov":
        return polynomial_operators(*on_maximal_cut(forms, lines), (dimension - dimension_offset(forms)) / 2)
    return polynomial_operators(*lee_pomeransky(forms, range(1, lines + 1)), -dimension / 2)


class Kernel:
    """``basis`` holds the survivors below the first degree without any, or None if there is no such degree."""

    def __init__(self, factor: Factor, dimension: Element, kind: Kind, session: Session) -> None:
        self.kind = kind
        self.session = session
        self.operators = _operators(factor, dimension, kind)
        self.size = self.operators.ring.size
        self.highest = -1
        self.basis: list[Monomial] | None = None
        self._profile: list[int] = []
        self._counts: list[int | None] = []

    @property
    def count(self) -> int | None:
        """The upper bound."""
        return None if self.basis is None else len(self.basis)

    def run(self, highest: int, reduced: int = -1) -> Survivors:
        """Eliminate with identities up to a degree. With many variables, syzygies of high degree cost most."""
        syzygy = highest if self.size <= _FEW_VARIABLES else max(min(highest, 2), highest - 2)
        return survivors(self.session, self.operators, syzygy, highest, reduced)

    def affordable(self, highest: int) -> bool:
        """Whether a degree is within the size up to which degrees are raised without being asked."""
        return highest <= HIGHEST_DEGREE and comb(self.size + highest, highest) <= MOST_MONOMIALS

    def advance(self, lower: int) -> bool:
        """Go to the next degree, unless it is too large. No count below the ``lower`` bound is accepted."""
        highest = max(self.highest + 1, min(lower, 2 if lower > 1 and self.size else 1))
        if not self.affordable(highest):
            return False
        self.highest, found = highest, self.run(highest).monomials
        degrees = Counter(map(sum, found))
        self._profile = [degrees[degree] for degree in range(highest + 1)]
        self.basis = None
        for degree in range(highest + 1):
            # The corner integral alone can vanish by accident, so there the next degree must be empty too.
            empty = not degrees[degree] and (degree or not degrees[1])
            if empty and (size := sum(self._profile[:degree])) >= lower:
                self.basis = found[:size]
                break
        self._counts.append(self.count)
        return True

    def is_stable(self, steps: int) -> bool:
        """Whether the last steps all gave the same count."""
        return self.count is not None and self._counts[-steps:] == [self.count] * steps

    def describe(self) -> str:
        """The last step, for the log."""
        return f"{self.kind} identities to degree {self.highest} leave {'+'.join(map(str, self._profile))}"
