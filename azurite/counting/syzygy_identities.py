"""Identities without dots, from syzygies: the recipe of the Azurite paper (arXiv:1612.04252).

A total derivative of the Baikov integrand on the cut, ∂_i (a_i f^γ), would shift the dimension, unless
a·∇f + b f = 0. Singular finds such syzygies (a, b), applies each to all monomials up to a degree, and eliminates.
The monomials that survive are masters, provided that the degree was high enough.
"""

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
from azurite.singular.computations import Quotient, quotient
from azurite.singular.session import Session

Kind = Literal["momentum", "baikov", "feynman"]
"""Syzygies of the linear tangent fields or of (∂f, f), both in numerators; or those of (∂G, G), in dots."""

_MOST_MONOMIALS = 12_000
_FEW_VARIABLES = 5
_STABLE_DEGREES = 4


def syzygy_operators(factor: Factor, dimension: Element, kind: Kind) -> Operators:
    """The operators of a factor whose syzygies give identities of one kind."""
    forms, lines = factor.forms, len(factor.lines)
    if kind == "momentum":
        return momentum_operators(forms, lines, dimension)
    if kind == "baikov":
        return polynomial_operators(*on_maximal_cut(forms, lines), (dimension - dimension_offset(forms)) / 2)
    return polynomial_operators(*lee_pomeransky(forms, range(1, lines + 1)), -dimension / 2)


class SyzygyIdentities:
    """The identities of one kind, up to any degree."""

    def __init__(self, factor: Factor, dimension: Element, kind: Kind, session: Session) -> None:
        self.session = session
        self.operators = syzygy_operators(factor, dimension, kind)
        self.size = self.operators.ring.size

    def eliminate(self, highest: int, reduced: int = -1) -> Quotient:
        """With identities up to a degree. With many variables, syzygies of high degree cost most, and are left out."""
        syzygy = highest if self.size <= _FEW_VARIABLES else max(min(highest, 2), highest - 2)
        return quotient(self.session, self.operators, syzygy, highest, reduced)

    def affordable(self, highest: int) -> bool:
        """Whether a degree is within the size up to which degrees are raised without being asked."""
        return highest <= limits.IDENTITY_DEGREE and comb(self.size + highest, highest) <= _MOST_MONOMIALS

    def basis(self, count: int, width: int) -> tuple[list[Monomial], int] | None:
        """The ``count`` survivors below ``width`` empty degrees, and the first degree of identities with such a gap.

        None if that degree is out of reach, or if a larger number stays for several degrees.
        """
        highest, counts = min(count, 2) or 1, list[int]()
        while self.affordable(highest) and not (
            len(counts) >= _STABLE_DEGREES and len(set(counts[-_STABLE_DEGREES:])) == 1
        ):
            left = self.eliminate(highest).monomials
            degrees = Counter(map(sum, left))
            gaps = [sum(sum(m) < degree for m in left) for degree in range(highest + 1) if not degrees[degree]]
            if gaps.count(count) >= width:
                return left[:count], highest
            counts += [size for size in gaps[-1:] if size > count]
            highest += 1
        return None
