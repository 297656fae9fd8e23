"""Reducing one factor over Q(d, s, ...), along the steps that a numerical run found necessary."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Collection
from functools import partial

from azurite.algebra.fields import Element, Monomial
from azurite.algebra.linear import unit
from azurite.errors import UnsettledError
from azurite.execution.runner import Progress
from azurite.reduction import laporta
from azurite.reduction.laporta import Heartbeat, Solution, System
from azurite.reduction.reducers import Reducer
from azurite.representations.factors import Factor
from azurite.representations.identities import momentum_operators


class Meter:
    """Counts the exact steps. Their total grows as plans are made."""

    def __init__(self, progress: Progress | None) -> None:
        self._progress = progress
        self.done = self.total = 0

    def show(self) -> None:
        """Report, also while nothing countable happens."""
        if self._progress:
            self._progress(self.done, self.total)

    def step(self) -> None:
        """One more is done."""
        self.done += 1
        self.show()


def _has_no_dot(free: int, monomial: Monomial) -> bool:
    return not any(monomial[:free])


class _Reducer(ABC):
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


class ExactReducer(_Reducer):
    """``guide`` is the same factor at a random point modulo a prime."""

    def __init__(self, factor: Factor, dimension: Element, guide: Reducer, meter: Meter) -> None:
        super().__init__(factor, dimension, [m[len(factor.lines) :] for m in guide.basis], meter.show)
        self._guide = guide
        self._meter = meter

    def _solve(self, free: tuple[int, ...], targets: list[Monomial], is_final: Callable[[Monomial], bool]) -> Solution:
        plan = laporta.search(
            System(momentum_operators(self._guide.factor.forms, self.lines, self._guide.dimension, free), len(free)),
            targets,
            is_final,
            self.heartbeat,
        )
        self._meter.total += len(plan.tags) + len(plan.identities)
        system = self.system(free)
        laporta.replay(system, plan, self._meter.step)
        solution = system.solution(targets)
        if not all(is_final(monomial) for terms in solution.values() for monomial in terms):
            raise UnsettledError("the exact elimination ends with other integrals than the one modulo a prime")
        return solution
