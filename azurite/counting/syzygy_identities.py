"""Upper bounds: the monomials that survive one kind of identities, as their degree is raised."""

from __future__ import annotations

from collections import Counter
from math import comb
from typing import Literal

from azurite import limits
from azurite.algebra.fields import Element, Monomial
from azurite.algebra.operators import Operators
from azurite.representations.baikov import dimension_offset, on_maximal_cut
from azurite.representations.factors import Factor
from azurite.representations.identities import momentum_operators, polynomial_operators
from azurite.representations.lee_pomeransky import lee_pomeransky
from azurite.singular.computations import Survivors, survivors, symbol_bound
from azurite.singular.session import Session

Kind = Literal["momentum", "baikov", "feynman"]
"""Syzygies of the linear tangent fields or of (∂f, f), both in numerators; or those of (∂G, G), in dots."""

_MOST_MONOMIALS = 12_000
_FEW_VARIABLES = 5
_FEW_MONOMIALS = 400


def _operators(factor: Factor, dimension: Element, kind: Kind) -> Operators:
    forms, lines = factor.forms, len(factor.lines)
    if kind == "momentum":
        return momentum_operators(forms, lines, dimension)
    if kind == "baikov":
        return polynomial_operators(*on_maximal_cut(forms, lines), (dimension - dimension_offset(forms)) / 2)
    return polynomial_operators(*lee_pomeransky(forms, range(1, lines + 1)), -dimension / 2)


class SyzygyIdentities:
    """The survivors as the degree rises. Those of the highest degrees mostly just lack identities yet.

    So ``count`` takes those below the last degree without any, and is None while there is no such gap. One gap
    is evidence only: a symmetry z → -z leaves the odd degrees empty, with masters above them.
    """

    def __init__(self, factor: Factor, dimension: Element, kind: Kind, session: Session) -> None:
        self.kind = kind
        self.session = session
        self.operators = _operators(factor, dimension, kind)
        self.size = self.operators.ring.size
        self.highest = 0
        self.count: int | None = None
        self._survivors: list[Monomial] = []
        self._profile: list[int] = []
        self._counts: list[int | None] = []

    def proven_bound(self, syzygy: int) -> int | None:
        """An upper bound that holds for all degrees at once, if the syzygies up to this one give it."""
        return symbol_bound(self.session, self.operators, syzygy)

    def run(self, highest: int, reduced: int = -1) -> Survivors:
        """Eliminate with identities up to a degree. With many variables, syzygies of high degree cost most."""
        syzygy = highest if self.size <= _FEW_VARIABLES else max(min(highest, 2), highest - 2)
        return survivors(self.session, self.operators, syzygy, highest, reduced)

    def affordable(self, highest: int) -> bool:
        """Whether a degree is within the size up to which degrees are raised without being asked."""
        return highest <= limits.IDENTITY_DEGREE and comb(self.size + highest, highest) <= _MOST_MONOMIALS

    def is_small(self) -> bool:
        """Whether one more degree costs next to nothing."""
        return self.highest < limits.IDENTITY_DEGREE and comb(self.size + self.highest + 1, self.size) <= _FEW_MONOMIALS

    def advance(self, lower: int) -> bool:
        """Go to the next degree, unless it is too large. No count below the ``lower`` bound is accepted."""
        highest = max(self.highest + 1, min(lower, 2))
        if not self.affordable(highest):
            return False
        self.highest, self._survivors = highest, self.run(highest).monomials
        degrees = Counter(map(sum, self._survivors))
        self._profile = [degrees[degree] for degree in range(highest + 1)]
        self.count = max((size for size in self._below_gaps() if size >= lower), default=None)
        self._counts.append(self.count)
        return True

    def _below_gaps(self) -> list[int]:
        return [sum(self._profile[:degree]) for degree, found in enumerate(self._profile) if not found]

    def basis(self, count: int) -> list[Monomial] | None:
        """The survivors below a gap, if there is one with exactly so many."""
        return self._survivors[:count] if count in self._below_gaps() else None

    def has_wide_gap(self) -> bool:
        """Whether two degrees in a row are empty above those counted."""
        return self.count is not None and self._below_gaps().count(self.count) > 1

    def is_stable(self, steps: int) -> bool:
        """Whether the last steps all gave the same count."""
        return self.count is not None and self._counts[-steps:] == [self.count] * steps

    def describe(self) -> str:
        """The last step, for the log."""
        return f"{self.kind} identities to degree {self.highest} leave {'+'.join(map(str, self._profile))}"
