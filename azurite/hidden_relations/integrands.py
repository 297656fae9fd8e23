"""An integral with dots as that of a monomial in the Feynman parameters times a power of G."""

from __future__ import annotations

from math import factorial, prod

from azurite.algebra.fields import Element, Monomial
from azurite.family.indices import Integral

ParametricIntegrand = dict[Monomial, int]
"""A polynomial in the Feynman parameters of a sector, by its coefficients modulo the prime."""

Boundary = list[ParametricIntegrand]
"""For each line of a sector, an integrand of the subsector without it. The line keeps its place, with power 0."""


def integrand(integral: Integral, loops: int, exponent: Element) -> ParametricIntegrand:
    """P such that an integral without numerators is Γ(d/2)/Γ((L+1) d/2) ∫ P G^s, with the ``exponent`` s = -d/2.

    In the Lee-Pomeransky representation a line with the index ν has the factor x^(ν-1)/Γ(ν).
    """
    return {tuple(index - 1 for index in integral if index): int(weight_of(integral, loops, exponent))}


def weight_of(integral: Integral, loops: int, exponent: Element) -> Element:
    """(-1)^ν Γ(a)/Γ(a - ν) over Γ of each line's index, where ν is the sum of all indices and a = (L+1) d/2."""
    total, argument = sum(integral), -(loops + 1) * exponent
    above = prod((step - argument for step in range(1, total + 1)), start=exponent**0)
    return above / prod(factorial(index - 1) for index in integral if index > 0)
