"""In which degrees of the numerators the masters of a factor lie, once their number is settled.

The right count below one empty degree does not show that. Where critical points lie at infinity, an identity can lose
its leading term and relate lower monomials instead. Seeds that stop short of it then keep one monomial too many below
the gap, and miss a master above it. So two empty degrees are required, as for the count itself.

They need not be on the side of the numerators, which is often the dear one. Say that the dots have a gap above degree
a, and that identities write all dots up to that degree in numerators up to rank r. Then those numerators span whatever
the dots do, and the empty degrees of both sides lie above the same integrals.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import accumulate

from azurite.counting.bounds import Bounds, Side
from azurite.counting.critical_points import offer_critical_points
from azurite.counting.problem import Problem, Source, Step
from azurite.counting.scheduler import once, take_steps
from azurite.counting.survivors import offer_conversions, offer_survivors
from azurite.errors import UnsettledError


def masters_by_rank(bounds: Bounds) -> tuple[int, ...] | None:
    """How many masters there are of each rank, or None while that is open. The count must be settled.

    If critical points give the full count, none is at infinity, and one empty degree suffices.
    """
    needed = 1 if bounds.critical == bounds.estimate else 2
    ranks, degrees = _full_degrees(bounds, "numerators"), _full_degrees(bounds, "dots")
    if not ranks:
        return None
    empty = len(ranks) - 1
    if degrees and not _unconverted(bounds, degrees[0], ranks[-1]):
        empty += len(degrees) - 1
    return bounds.profile("numerators")[: ranks[0] + 1] if empty >= needed else None


def _full_degrees(bounds: Bounds, side: Side) -> list[int]:
    """The degrees up to which just as many monomials survive as there are masters."""
    return [degree for degree, total in enumerate(accumulate(bounds.profile(side))) if total == bounds.estimate]


def _unconverted(bounds: Bounds, degree: int, rank: int) -> list[int]:
    return [dots for dots in range(1, degree + 1) if not bounds.converts(dots, rank)]


def locate_masters(problem: Problem, bounds: Bounds) -> tuple[Bounds, tuple[int, ...]]:
    """Go on from a settled count until `masters_by_rank` are known."""
    if not (problem.numerators and bounds.estimate):
        return bounds, (bounds.estimate or 0,)
    sources: list[Source] = [partial(offer_survivors, sides=["numerators"]), _offer_by_dots]
    found = once(problem, ("located", bounds), lambda: take_steps(problem, sources, masters_by_rank, bounds=bounds))
    if (ranks := masters_by_rank(found)) is None:
        raise UnsettledError(f"no identities in numerators come down to the {bounds.estimate} masters counted")
    return found, ranks


def guess_masters(problem: Problem, rank: int) -> tuple[Bounds, tuple[int, ...]]:
    """Like `locate_masters`, but from the first gap above a ``rank``, and without a count. The caller must check it."""

    def has_gap(found: Bounds) -> bool:
        return "numerators" in found.gaps and found.gaps["numerators"].degree > rank

    found = take_steps(problem, [offer_critical_points, partial(offer_survivors, sides=["numerators"])], has_gap)
    if not found.estimate:
        raise UnsettledError("no identities in numerators show a basis")
    return found, found.profile("numerators")[: _full_degrees(found, "numerators")[0] + 1]


def _offer_by_dots(problem: Problem, bounds: Bounds) -> Iterator[Step]:
    """Once the numerators are down to the count: an empty degree of dots, and the identities that convert those."""
    ranks, degrees = _full_degrees(bounds, "numerators"), _full_degrees(bounds, "dots")
    if not ranks:
        return
    if len(degrees) < 2 or (len(ranks) - 1) + (len(degrees) - 1) < 2:
        yield from offer_survivors(problem, bounds, ["dots"])
    else:
        for dots in _unconverted(bounds, degrees[0], ranks[-1])[:1]:
            yield from offer_conversions(problem, bounds, dots, ranks[-1])
