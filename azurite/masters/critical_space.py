"""The integrals of a sector as functions on its critical points, which is their limit at large d.

Integrals that are independent there are independent at generic d. So where the critical points give the full
count, masters can be named without a single identity. Such functions are the polynomials modulo the critical
equations. Singular gives the matrix by which each variable multiplies them, and an integral is a product of those
matrices applied to 1.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from typing import Any

from azurite.algebra import linear
from azurite.algebra.fields import Field, Monomial, NumberField
from azurite.algebra.linear import Vector, flint_matrix
from azurite.counting.critical_points import bilinear_solutions, has_short_gradient
from azurite.family.forms import Forms
from azurite.family.indices import Integral, Lines, integral_with
from azurite.representations.identities import critical_equations, parametric_critical_equations
from azurite.representations.lee_pomeransky import lee_pomeransky
from azurite.singular.computations import solutions
from azurite.singular.session import Session
from azurite.symmetry.sector_polynomials import Permutation

_MANY_POINTS = 20


class CriticalSpace:
    """The quotient ring of the critical equations: a numerator is its z, and a dot its Feynman parameter.

    The number of ``points`` that are expected only chooses the equations.
    """

    field: Field

    def __init__(self, forms: Forms, lines: Lines, session: Session, points: int) -> None:
        assert isinstance(forms.field, NumberField)
        self.field, self._lines, places = forms.field, lines, [line - 1 for line in lines]
        is_hard = points >= _MANY_POINTS
        parametric = is_hard and has_short_gradient(len(lines), len(forms.rows) - len(lines))
        if parametric:
            found = solutions(session, *parametric_critical_equations(forms, places, {}), True, "std")
        else:
            found = bilinear_solutions(session, *critical_equations(forms, places), is_hard, tables=True)
        self.size = found.count or 0
        matrices = [flint_matrix(forms.field, rows) for rows in found.matrices]
        self._matrix = _by_parameters(forms, lines, matrices) if parametric else matrices.__getitem__
        self._corner = integral_with(lines, len(forms.rows))
        self._known = {self._corner: flint_matrix(forms.field, [found.one])}

    def _row(self, integral: Integral) -> Any:
        if integral not in self._known:
            i = next(i for i, (index, plain) in enumerate(zip(integral, self._corner)) if index != plain)
            self._known[integral] = self._row(_changed(integral, i, -1 if self._corner[i] else 1)) * self._matrix(i)
        return self._known[integral]

    def vectors(self, integrals: Sequence[Integral]) -> list[Vector]:
        """The coordinates of integrals, each up to a factor that is not zero."""
        return [self._row(integral).entries() for integral in integrals]

    @cached_property
    def _dotted(self) -> list[Integral]:
        """A basis of the integrals with dots alone. Each degree is made from the independent ones of the last."""
        basis, newest = list[Integral](), [self._corner]
        while newest:
            tried = [*basis, *newest]
            kept = [tried[place] for place in linear.independent(self.field, self.vectors(tried))]
            newest = sorted({_changed(own, line - 1, 1) for own in kept[len(basis) :] for line in self._lines})
            basis = kept
        return basis

    def relations(self, permutation: Permutation) -> list[Vector]:
        """φ - σ(φ) for a spanning set of dotted integrals φ."""
        order = [permutation.get(line, line) - 1 for line in range(1, len(self._corner) + 1)]
        return [(self._row(own) - self._row(tuple(own[i] for i in order))).entries() for own in self._dotted]


def _by_parameters(forms: Forms, lines: Lines, matrices: Sequence[Any]) -> Callable[[int], Any]:
    """The matrix of each denominator's variable, from those of the lines' parameters and of 1/U.

    A numerator is a derivative by a parameter of its own. So on the critical points it is ∂G/∂x over U, at x = 0.
    """

    @cache
    def over_first(monomial: Monomial) -> Any:
        place = next((place for place, power in enumerate(monomial) if power), None)
        return matrices[-1] if place is None else over_first(_changed(monomial, place, -1)) * matrices[place]

    @cache
    def matrix(place: int) -> Any:
        if place + 1 in lines:
            return matrices[lines.index(place + 1)]
        ring, polynomial = lee_pomeransky(forms, [*lines, place + 1])
        terms = (over_first(powers[:-1]) * c for powers, c in ring.terms(polynomial).items() if powers[-1] == 1)
        return sum(terms, matrices[-1] * 0)

    return matrix


def _changed(integral: Integral, place: int, step: int) -> Integral:
    return (*integral[:place], integral[place] + step, *integral[place + 1 :])
