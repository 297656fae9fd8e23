"""Expressing the integrals of one factor by a basis of its numerators.

A monomial has an exponent for each of the factor's denominators; on a line, -k means k dots.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Collection
from functools import partial

from azurite import limits
from azurite.algebra.fields import Element, Monomial
from azurite.algebra.linear import unit
from azurite.counting.bracket import Bracket
from azurite.counting.syzygy_identities import Kind, SyzygyIdentities
from azurite.errors import UnsettledError
from azurite.reduction import laporta
from azurite.reduction.laporta import Heartbeat, Solution, System
from azurite.representations.factors import Factor
from azurite.representations.identities import momentum_operators


def _has_no_dot(free: int, monomial: Monomial) -> bool:
    return not any(monomial[:free])


class Reducer(ABC):
    """Dots are traded for numerators first, with only the dotted lines set free; then numerators reduce."""

    def __init__(self, factor: Factor, dimension: Element, basis: list[Monomial], heartbeat: Heartbeat) -> None:
        self.factor = factor
        self.dimension = dimension
        self.heartbeat = heartbeat
        self.lines = len(factor.lines)
        self.numerators = basis
        self.basis = [(0,) * self.lines + monomial for monomial in basis]
        field = factor.forms.field
        self._known = {monomial: unit(field, len(basis), i) for i, monomial in enumerate(self.basis)}

    def system(self, free: tuple[int, ...]) -> System:
        """An empty system of identities in which the lines at these positions may be raised."""
        return System(momentum_operators(self.factor.forms, self.lines, self.dimension, free), len(free))

    @abstractmethod
    def _solve(self, free: tuple[int, ...], targets: list[Monomial], is_final: Callable[[Monomial], bool]) -> Solution:
        """Express monomials in the free lines and the numerators by final ones."""

    def _reduce_numerators(self, targets: list[Monomial]) -> Solution:
        return self._solve((), targets, set(self.numerators).__contains__)

    def coordinates(self, monomials: Collection[Monomial]) -> dict[Monomial, list[Element]]:
        """A table that holds at least the coefficients of these monomials on the basis."""
        lines, field, known = self.lines, self.factor.forms.field, self._known
        groups = defaultdict(list)
        for monomial in sorted(set(monomials).difference(known)):
            groups[tuple(i for i in range(lines) if monomial[i])].append(monomial)
        plain = {monomial[lines:] for monomial in groups.pop((), ())}
        lowered: Solution = {}
        for free, group in groups.items():
            targets = [(*(m[i] for i in free), *m[lines:]) for m in group]
            solution = self._solve(free, targets, partial(_has_no_dot, len(free)))
            for monomial, target in zip(group, targets):
                lowered[monomial] = {(0,) * lines + m[len(free) :]: c for m, c in solution[target].items()}
        plain |= {m[lines:] for terms in lowered.values() for m in terms if m not in known}
        for monomial, terms in self._reduce_numerators(sorted(plain)).items() if plain else ():
            known[(0,) * lines + monomial] = [terms.get(m, field.zero) for m in self.numerators]
        for monomial, terms in lowered.items():
            places = range(len(self.basis))
            known[monomial] = [
                sum((c * known[m][i] for m, c in terms.items() if known[m][i]), field.zero) for i in places
            ]
        return known


class NumericReducer(Reducer):
    """At a numerical point. Singular reduces the numerators, with the kernel that found the basis."""

    def __init__(
        self, factor: Factor, dimension: Element, kernel: SyzygyIdentities, basis: list[Monomial], fixed: bool = False
    ) -> None:
        super().__init__(factor, dimension, basis, kernel.session.remaining)
        self.kernel = kernel
        self._fixed = fixed

    def _solve(self, free: tuple[int, ...], targets: list[Monomial], is_final: Callable[[Monomial], bool]) -> Solution:
        system = self.system(free)
        laporta.search(system, targets, is_final, self.heartbeat)
        return system.solution(targets)

    def _reduce_numerators(self, targets: list[Monomial]) -> Solution:
        kernel, degree, basis = self.kernel, max(map(sum, targets)), set(self.numerators)
        first = max(degree, kernel.highest)
        for highest in range(first, first + 1 if self._fixed else max(first + 4, limits.IDENTITY_DEGREE)):
            forms = kernel.run(highest, degree).normal_forms
            if all(basis.issuperset(forms[target]) for target in targets):
                return {monomial: terms for monomial, terms in forms.items() if basis.issuperset(terms)}
            if not kernel.affordable(highest - 2):
                break
        raise UnsettledError(f"numerators of degree {degree} do not reduce to the masters found")


def settled_reducer(bracket: Bracket, kinds: tuple[Kind, ...] = ("momentum", "baikov")) -> NumericReducer:
    """A reducer from the first kind of identities that can be brought down to the bracket's count."""
    count = bracket.upper or 0
    for kernel in map(bracket.kernel, kinds):
        while kernel.basis(count) is None and not kernel.is_stable(4) and kernel.advance(count):
            bracket.log.append(kernel.describe())
        if (basis := kernel.basis(count)) is not None:
            return NumericReducer(bracket.factor, bracket.dimension, kernel, basis)
    raise UnsettledError(f"no identities in numerators come down to the {count} masters counted")
