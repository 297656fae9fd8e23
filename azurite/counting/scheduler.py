"""Closing the bounds: of all steps that the sources offer, always take the cheapest.

Costs come from formulas, so the steps taken depend neither on the clock nor on the number of processes.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from azurite.counting.bounds import Bounds, verdict
from azurite.counting.critical_points import offer_critical_points
from azurite.counting.problem import Problem, Source
from azurite.counting.proofs import offer_proofs
from azurite.counting.regulated_lines import offer_regulated_lines
from azurite.counting.survivors import offer_survivors
from azurite.representations.factors import Factor

Watcher = Callable[[Bounds, float], object]
"""Told the bounds before each step, and the cost of that step."""

_DEAREST_STEP = 600_000
_REMEMBERED = 2000
_PLAIN_SOURCES: list[Source] = [offer_critical_points, offer_proofs, offer_survivors]
_known: dict[object, Bounds] = {}


def settle(problem: Problem, watcher: Watcher = lambda *_: None) -> Bounds:
    """The bounds once `verdict` accepts them, or once no step is left.

    Factors recur in the sectors of a family, so a process remembers them.
    """
    sources: list[Source] = [*_PLAIN_SOURCES, partial(offer_regulated_lines, partial(_upper_bound, problem))]
    return _remembered(problem, "count", lambda: take_steps(problem, sources, verdict, watcher))


def take_steps(
    problem: Problem, sources: Sequence[Source], is_done: Callable[[Bounds], object], watcher: Watcher
) -> Bounds:
    """Take the cheapest step until the bounds are good enough, or the next step is out of reach."""
    bounds = Bounds()
    while not is_done(bounds):
        offers = (step for source in sources for step in source(problem, bounds))
        step = min(offers, key=lambda step: step.cost, default=None)
        if step is None or step.cost > _DEAREST_STEP:
            break
        watcher(bounds, step.cost)
        bounds = Bounds((*bounds.findings, step.run()))
    return bounds


def _upper_bound(parent: Problem, factor: Factor) -> tuple[int | None, bool]:
    """For a factor of a subsector, whose own lower bound need not meet it."""

    def upper(bounds: Bounds) -> int | None:
        return bounds.confirmed_upper if bounds.proven_upper is None else bounds.proven_upper

    problem = replace(parent, factor=factor, second_opinion=False)
    bounds = _remembered(
        problem, "upper", lambda: take_steps(problem, _PLAIN_SOURCES, lambda b: upper(b) is not None, lambda *_: None)
    )
    return upper(bounds), bounds.isolated


def _remembered(problem: Problem, purpose: str, compute: Callable[[], Bounds]) -> Bounds:
    key = purpose, problem.key, problem.session.keeps_scripts and id(problem.session)
    if (bounds := _known.get(key)) is None:
        if len(_known) > _REMEMBERED:
            _known.clear()
        bounds = _known[key] = compute()
    return bounds
