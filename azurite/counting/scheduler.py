"""Closing the bounds: of all steps that the sources offer, always take the cheapest.

Costs come from formulas, so the steps taken depend neither on the clock nor on the number of processes. The
formulas were fitted to timings of `benchmarks/random_families.py`. They only order the steps: a poor one costs time,
and cannot settle a count.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import TypeVar

from azurite.counting.bounds import Bounds, Finding, verdict
from azurite.counting.critical_points import offer_critical_points
from azurite.counting.problem import Problem, Source
from azurite.counting.proofs import offer_proofs
from azurite.counting.regulated_lines import offer_regulated_lines
from azurite.counting.survivors import offer_survivors
from azurite.execution.lookahead import Lookahead
from azurite.execution.memory import remembered
from azurite.representations.factors import Factor

Watcher = Callable[[Bounds, float], object]
"""Told the bounds before each step, and the cost of that step."""

_DEAREST_STEP = 600_000
_WORTH_A_THREAD = 100
_PLAIN_SOURCES: list[Source] = [offer_critical_points, offer_proofs, offer_survivors]
_NOTHING = Bounds()

T = TypeVar("T")


def _unwatched(bounds: Bounds, cost: float) -> None:
    """The watcher that does nothing."""


def settle(problem: Problem, watcher: Watcher = _unwatched) -> Bounds:
    """The bounds once `verdict` accepts them, or once no step is left."""
    sources: list[Source] = [*_PLAIN_SOURCES, partial(offer_regulated_lines, partial(_subsector_bounds, problem))]
    return once(problem, "count", lambda: take_steps(problem, sources, verdict, watcher))


def take_steps(
    problem: Problem,
    sources: Sequence[Source],
    is_done: Callable[[Bounds], object],
    watcher: Watcher = _unwatched,
    bounds: Bounds = _NOTHING,
) -> Bounds:
    """Take the cheapest step until the bounds are good enough, or the next step is out of reach.

    Idle cores run the next cheapest ahead.
    """
    with closing(Lookahead[Finding]()) as lookahead:
        while not is_done(bounds):
            offers = (step for source in sources for step in source(problem, bounds))
            steps = sorted(offers, key=lambda step: (not step.is_first, step.cost))
            if not steps or ((step := steps[0]).cost > _DEAREST_STEP and not step.is_first):
                break
            watcher(bounds, step.cost)
            likely = {s.key: s.run for s in steps[1:] if s.may_run_ahead and _WORTH_A_THREAD < s.cost < _DEAREST_STEP}
            finding = once(problem, step.key, partial(lookahead.result, step.key, step.run, likely))
            bounds = Bounds((*bounds.findings, finding))
    return bounds


def _subsector_bounds(parent: Problem, factor: Factor, with_upper: bool) -> Bounds:
    """For a factor of a subsector: its critical points, and an upper bound on request, which they need not meet."""
    problem = replace(parent, factor=factor, second_opinion=False)
    if with_upper:
        return take_steps(problem, _PLAIN_SOURCES, lambda found: found.safe_upper is not None)
    return take_steps(problem, [offer_critical_points], lambda found: found.findings)


def once(problem: Problem, purpose: Hashable, compute: Callable[[], T]) -> T:
    """Factors recur, in the sectors of a family and as subsectors of each other. So their work is `remembered`."""
    return compute() if problem.session.keeps_scripts else remembered((purpose, problem.key), compute)
