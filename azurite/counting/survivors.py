"""Upper bounds from plain integration by parts: the monomials that survive the identities of some seeds.

The integrals with numerators alone span a sector, and so do those with dots alone. These are the two *sides*. On
either, the survivors are counted degree by degree as the seeds grow, until degrees come that have none.

Seeds without dots are the cheapest for the side of the numerators, but in some sectors they leave too many at every
degree. So each side has several series of seeds, with more and more of the other side's variables.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from azurite import limits
from azurite.counting.bounds import Bounds, Side, Survivors, last_gap
from azurite.counting.problem import Problem, Step
from azurite.laporta.routings import trials_for
from azurite.laporta.seeds import Seeds


class _Series(NamedTuple):
    """Seeds with a fixed degree in the ``other`` side's variables. One that seldom helps has a high ``handicap``."""

    side: Side
    other: int
    first: int
    handicap: int

    def seeds(self, degree: int) -> Seeds:
        return Seeds(degree, self.other) if self.side == "dots" else Seeds(self.other, degree)


_SERIES = [
    _Series("numerators", 0, first=3, handicap=1),
    _Series("dots", 1, first=2, handicap=1),
    _Series("numerators", 1, first=1, handicap=2),
    _Series("dots", 2, first=2, handicap=8),
    _Series("numerators", 2, first=2, handicap=20),
]

_OVERHEAD = 12
"""The milliseconds that any system is charged, so that quick proofs come first."""

_STEPS_PER_MILLISECOND = 300_000
_GAIN_OF_REROUTING = 1.5
_TERMS_PER_OPERATOR = 2
"""Times the number of denominators, that is about the length of an identity."""


def offer_survivors(problem: Problem, bounds: Bounds) -> Iterator[Step]:
    """The next seeds of each series, until it has a wide gap of its own or becomes too large."""
    solved = {(found.side, found.seeds): found for found in bounds.of_type(Survivors)}
    trials = max((found.routings for found in solved.values()), default=0)
    for series in _SERIES:
        last = None
        for seeds in map(series.seeds, range(series.first, limits.IDENTITY_DEGREE)):
            if (series.side, seeds) not in solved:
                work = _expected_work(problem, seeds, last)
                cost = _OVERHEAD + series.handicap * work / _STEPS_PER_MILLISECOND
                yield Step(cost, partial(_solve, problem, series.side, seeds, max(trials, trials_for(work))))
                break
            last = solved[series.side, seeds]
            gap = last_gap(last.profile)
            if not last.profile or (gap and gap.width >= 2 and gap.degree >= 2 and gap.masters >= bounds.lower):
                break


def _expected_work(problem: Problem, seeds: Seeds, last: Survivors | None) -> float:
    """Elimination grows a little faster than the number of seeds."""
    forms, sizes = problem.factor.forms, (len(problem.lines), problem.numerators)
    if last:
        work = float(last.work * (seeds.count(*sizes) / last.seeds.count(*sizes)) ** 1.4)
        return work / _GAIN_OF_REROUTING if trials_for(work) > last.routings else work
    return 6 * seeds.count(*sizes) * forms.loops * forms.size * _TERMS_PER_OPERATOR * len(forms.rows)


def _solve(problem: Problem, side: Side, seeds: Seeds, trials: int) -> Survivors:
    identities = problem.identities.get(side == "dots", trials)
    system = identities.solve(seeds, problem.session.remaining)
    if system is None:
        return Survivors(side, seeds, ())
    profile = tuple(map(len, identities.survivors(seeds, system)))
    return Survivors(side, seeds, profile, system.work + 2 * identities.size(seeds), trials)
