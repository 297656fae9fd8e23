"""Upper bounds from plain integration by parts: the monomials that survive the identities of some seeds.

The integrals with numerators alone span a sector, and so do those with dots alone. These are the two *sides*. On
either, the survivors are counted degree by degree as the seeds grow, until degrees come that have none.

Seeds without dots are the cheapest for the side of the numerators, but in some sectors they leave too many at every
degree. So each side has several series of seeds, with more and more of the other side's variables.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import partial
from typing import NamedTuple

from azurite import limits
from azurite.counting.bounds import LOWEST_GAP, SIDES, Bounds, Side, Survivors, last_gap
from azurite.counting.problem import Problem, Step
from azurite.laporta.routings import trials_for
from azurite.laporta.seeds import Seeds


class _Series(NamedTuple):
    """Seeds of rising degree in the variables of one side, and of a fixed degree in those of the ``other``."""

    side: Side
    other: int
    first: int

    def seeds(self, degree: int) -> Seeds:
        return Seeds(degree, self.other) if self.side == "dots" else Seeds(self.other, degree)


_USUAL = [_Series("numerators", 0, first=3), _Series("dots", 1, first=2)]
_RICHER = [_Series("numerators", 1, first=1), _Series("dots", 2, first=2), _Series("numerators", 2, first=2)]

_OVERHEAD = 12
"""The milliseconds that any system is charged, so that quick proofs come first."""

_STEPS_PER_MILLISECOND = 300_000
_GAIN_OF_REROUTING = 1.5
_TERMS_PER_OPERATOR = 2
"""Times the number of denominators, that is about the length of an identity."""


def offer_survivors(problem: Problem, bounds: Bounds, sides: Collection[Side] = SIDES) -> Iterator[Step]:
    """The next seeds of each series, until it has a wide gap of its own or becomes too large."""
    solved = {(found.side, found.seeds): found for found in bounds.of_type(Survivors)}
    for series in (series for series in _USUAL + _RICHER if series.side in sides):
        last = None
        for seeds in map(series.seeds, range(series.first, limits.IDENTITY_DEGREE)):
            if (series.side, seeds) not in solved:
                yield _step(problem, bounds, series.side, seeds, last, _handicap(series, bounds))
                break
            last = solved[series.side, seeds]
            gap = last_gap(last.profile)
            if not last.profile or (
                gap and gap.width >= 2 and gap.degree >= LOWEST_GAP and gap.masters >= bounds.lower
            ):
                break


def offer_conversions(problem: Problem, bounds: Bounds, dots: int, rank: int) -> Iterator[Step]:
    """The next seeds that may convert so many dots to numerators up to a rank."""
    solved, last = {found.seeds: found for found in bounds.of_type(Survivors) if found.ranks or not found.profile}, None
    for seeds in (Seeds(dots, degree) for degree in range(1, rank + 2)):
        if seeds not in solved:
            yield _step(problem, bounds, "numerators", seeds, last, 1)
            return
        if not (last := solved[seeds]).profile:
            return


def _step(problem: Problem, bounds: Bounds, side: Side, seeds: Seeds, last: Survivors | None, handicap: int) -> Step:
    work = _expected_work(problem, seeds, last)
    trials = max(bounds.routings(side), trials_for(work))
    cost = _OVERHEAD + handicap * work / _STEPS_PER_MILLISECOND
    return Step(cost, (side, seeds, trials), partial(_solve, problem, side, seeds, trials), may_run_ahead=True)


def _handicap(series: _Series, bounds: Bounds) -> int:
    """How much dearer a series counts for being unlikely to help. Richer seeds only help a side that has too many."""
    gap, upper = bounds.gaps.get(series.side), bounds.estimate
    if gap and gap.masters != upper:
        return 30 if series in _USUAL else series.other
    if series in _USUAL and bounds.safe_upper is not None and bounds.isolated:
        return 8  # What is missing is a lower bound.
    if series in _USUAL:
        # Masters that critical points miss are named by numerators, so that side must get its gap in any case.
        return 1 if gap or upper is None or (series.side == "numerators" and upper != bounds.critical) else 2
    return (4 if gap and gap.masters > bounds.lower else 20) * series.other


def _expected_work(problem: Problem, seeds: Seeds, last: Survivors | None) -> float:
    """Elimination grows a little faster than the number of seeds."""
    forms, sizes = problem.factor.forms, (len(problem.lines), problem.numerators)
    if last:
        work = float(last.work * (seeds.count(*sizes) / last.seeds.count(*sizes)) ** 1.4)
        return work / _GAIN_OF_REROUTING if trials_for(work) > last.routings else work
    return 4 * seeds.count(*sizes) * forms.loops * forms.size * _TERMS_PER_OPERATOR * len(forms.rows)


def _solve(problem: Problem, side: Side, seeds: Seeds, trials: int) -> Survivors:
    identities = problem.identities.get(side == "dots", trials)
    system = identities.solve(seeds, problem.heartbeat)
    if system is None:
        return Survivors(side, seeds, ())
    profile = tuple(map(len, identities.survivors(seeds, system)))
    if side == "numerators" and not problem.numerators:
        profile += (0,) * (seeds.numerators + 1)
    ranks = identities.ranks(seeds, system) if seeds.dots and (side == "numerators" or seeds.numerators > 1) else ()
    return Survivors(side, seeds, profile, system.work + 2 * identities.size(seeds), trials, ranks)
