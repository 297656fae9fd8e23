"""Closing the bounds: of all steps that the sources offer, always take the cheapest.

Costs come from formulas, so the steps taken depend neither on the clock nor on the number of processes. The
formulas were fitted to timings of `benchmarks/random_families.py`. They only order the steps: a poor one costs time,
and cannot settle a count.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from azurite.counting.bounds import Bounds, last_gap, verdict
from azurite.counting.critical_points import offer_critical_points
from azurite.counting.problem import Problem, Source
from azurite.counting.proofs import offer_proofs
from azurite.counting.regulated_lines import offer_regulated_lines
from azurite.counting.survivors import offer_survivors
from azurite.errors import UnsettledError
from azurite.representations.factors import Factor

Watcher = Callable[[Bounds, float], object]
"""Told the bounds before each step, and the cost of that step."""

_DEAREST_STEP = 600_000
_REMEMBERED = 2000
_PLAIN_SOURCES: list[Source] = [offer_critical_points, offer_proofs, offer_survivors]
_NOTHING = Bounds()
_known: dict[object, Bounds] = {}


def _unwatched(bounds: Bounds, cost: float) -> None:
    """The watcher that does nothing."""


def settle(problem: Problem, watcher: Watcher = _unwatched) -> Bounds:
    """The bounds once `verdict` accepts them, or once no step is left.

    Factors recur in the sectors of a family, so a process remembers them.
    """
    sources: list[Source] = [*_PLAIN_SOURCES, partial(offer_regulated_lines, partial(_subsector_bounds, problem))]
    return _remembered(problem, "count", lambda: take_steps(problem, sources, verdict, watcher))


def locate_masters(problem: Problem, bounds: Bounds) -> Bounds:
    """Go on from a settled count until the side of the numerators shows in which degrees the masters lie.

    The right count below one empty degree does not show that. Where critical points lie at infinity, an identity can
    lose its leading term and relate lower monomials instead. Seeds that stop short of it then keep one monomial too
    many below the gap, and miss a master above it.
    """
    width = 1 if bounds.critical == bounds.estimate else 2

    def is_located(found: Bounds) -> bool:
        gap = last_gap(found.profile("numerators"))
        return gap is not None and gap.masters == bounds.estimate and gap.width >= width and gap.degree >= width

    def locate() -> Bounds:
        return take_steps(problem, [partial(offer_survivors, sides=["numerators"])], is_located, bounds=bounds)

    if not is_located(found := _remembered(problem, "located", locate)):
        raise UnsettledError(f"no identities in numerators come down to the {bounds.estimate} masters counted")
    return found


def take_steps(
    problem: Problem,
    sources: Sequence[Source],
    is_done: Callable[[Bounds], object],
    watcher: Watcher = _unwatched,
    bounds: Bounds = _NOTHING,
) -> Bounds:
    """Take the cheapest step until the bounds are good enough, or the next step is out of reach."""
    while not is_done(bounds):
        offers = (step for source in sources for step in source(problem, bounds))
        step = min(offers, key=lambda step: step.cost, default=None)
        if step is None or step.cost > _DEAREST_STEP:
            break
        watcher(bounds, step.cost)
        bounds = Bounds((*bounds.findings, step.run()))
    return bounds


def _subsector_bounds(parent: Problem, factor: Factor, with_upper: bool) -> Bounds:
    """For a factor of a subsector: its critical points, and an upper bound on request, which they need not meet."""
    problem = replace(parent, factor=factor, second_opinion=False)
    points = _remembered(problem, "points", lambda: take_steps(problem, _PLAIN_SOURCES, lambda found: found.findings))
    if not with_upper:
        return points
    return _remembered(
        problem, "upper", lambda: take_steps(problem, _PLAIN_SOURCES, lambda b: b.safe_upper is not None, bounds=points)
    )


def _remembered(problem: Problem, purpose: str, compute: Callable[[], Bounds]) -> Bounds:
    if problem.session.keeps_scripts:
        return compute()
    key = purpose, problem.key
    if (bounds := _known.get(key)) is None:
        if len(_known) > _REMEMBERED:
            _known.clear()
        bounds = _known[key] = compute()
    return bounds
