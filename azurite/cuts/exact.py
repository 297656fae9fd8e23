"""Reducing one factor over Q(d, s, ...), along the steps that a numerical run found necessary."""

from __future__ import annotations

from collections.abc import Callable

from azurite.algebra.fields import Element, Monomial
from azurite.errors import UnsettledError
from azurite.execution.runner import Progress
from azurite.reduction import laporta
from azurite.reduction.laporta import Solution
from azurite.reduction.reducers import Reducer
from azurite.representations.factors import Factor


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


class ExactReducer(Reducer):
    """``guide`` is the same factor at a random point modulo a prime."""

    def __init__(self, factor: Factor, dimension: Element, guide: Reducer, meter: Meter) -> None:
        super().__init__(factor, dimension, guide.numerators, meter.show)
        self._guide = guide
        self._meter = meter

    def _solve(self, free: tuple[int, ...], targets: list[Monomial], is_final: Callable[[Monomial], bool]) -> Solution:
        plan = laporta.search(self._guide.system(free), targets, is_final, self.heartbeat)
        self._meter.total += len(plan.tags) + len(plan.identities)
        system = self.system(free)
        laporta.replay(system, plan, self._meter.step)
        solution = system.solution(targets)
        if not all(is_final(monomial) for terms in solution.values() for monomial in terms):
            raise UnsettledError("the exact elimination ends with other integrals than the one modulo a prime")
        return solution
