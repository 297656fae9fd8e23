"""A better lower bound, where critical points hide at infinity: give some lines generic powers.

Such a line can no longer be pinched, so the integrals of the sector and of each subsector that lacks any regulated
lines become one system. Its critical points are at most as many as all their masters together (Bitoun, Bogner,
Klausen and Panzer, arXiv:1712.09215), and fewer of them are lost at infinity. Subtracting upper bounds for the
subsectors leaves a lower bound for the sector.

For example, a sector with 4 critical points has 9 with one line regulated. If the subsector without that line has
4 masters, the sector has at least 5.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from itertools import chain, combinations
from math import prod

from azurite.counting.bounds import Bounds, CriticalCount, Forecast, Survivors
from azurite.counting.critical_points import cost_of_points, count_critical_points
from azurite.counting.problem import Problem, Step
from azurite.counting.proofs import triangle_rule
from azurite.family.forms import Forms
from azurite.family.indices import Lines
from azurite.representations.factors import Factor, split
from azurite.representations.lee_pomeransky import lee_pomeransky
from azurite.symmetry.sector_polynomials import SectorPolynomial

_DISCOUNT = 0.4
"""No count that critical points miss is settled without a step of this kind, so it goes before identities as dear."""

_WORTH_OF_A_BOUND = 800
"""Steps up to this cost are taken in search of a lower bound, even where two counts already agree."""

_SHARE_OF_FAILURES = 0.25
_HANDICAP_IF_NOT_ISOLATED = 4
_HANDICAP_OF_CHAINS = 8
_HANDICAP_OF_PAIRS = 12
_GUESS = 10
"""The points that a subsector is expected to add if its own are not isolated."""

SubsectorBounds = Callable[[Factor, bool], Bounds]
"""The critical points of a factor, and on request an upper bound."""


def offer_regulated_lines(bounds_of: SubsectorBounds, problem: Problem, bounds: Bounds) -> Iterator[Step]:
    """While the bounds differ, regulate further lines, after a look at the subsectors that this brings in.

    The cost of a count grows steeply with its points, but so does the chance that some come in from infinity. The upper
    bound may be what is wrong, so nothing is offered before identities with dots have had their say, and attempts in
    vain make the next one dearer.
    """
    counts, variables = bounds.of_type(CriticalCount), len(problem.factor.forms.rows)
    upper = min((gap.masters for gap in bounds.gaps.values()), default=0)
    if upper <= bounds.lower or not any(found.seeds.dots for found in bounds.of_type(Survivors)):
        return
    best, tried = max(counts, key=lambda found: found.lower), {found.regulated for found in counts}
    forecasts = {found.regulated: found for found in bounds.of_type(Forecast)}

    def counting(regulated: Lines) -> float:
        return 10 + cost_of_points(variables + len(regulated), upper + forecasts[regulated].points)

    def looking(regulated: Lines) -> float:
        """At the subsectors that no forecast has covered. Each line doubles them."""
        covered = max((len(lines) for lines in forecasts if set(lines) < set(regulated)), default=0)
        return float((2 ** len(regulated) - 2**covered) * (3 + cost_of_points(variables, upper) / (1 + len(regulated))))

    surcharge = _SHARE_OF_FAILURES * sum(counting(found.regulated) for found in counts[counts.index(best) + 1 :])
    discount = _DISCOUNT * (1 if bounds.isolated else _HANDICAP_IF_NOT_ISOLATED)
    is_agreed = bounds.below_gaps(empty_degrees=3, sides=2) is not None
    for lines, handicap in _candidates(problem, best.regulated, forecasts, tried).items():
        if lines not in forecasts:
            cost = discount * handicap * (looking(lines) + surcharge)
            yield Step(cost, lines, partial(_forecast, bounds_of, problem, lines))
        elif lines not in tried:
            cost = discount * max(handicap, 1 + 8 / (2 + forecasts[lines].points)) * (counting(lines) + surcharge)
            if not forecasts[lines].isolated:
                # Such a set seldom gives the bound. But once both sides agree, it ends the search whatever it gives.
                cost = min(5 * cost, _WORTH_OF_A_BOUND + 2 * counting(lines)) if is_agreed else 5 * cost
            yield Step(cost, (lines, bounds.lower, bounds.estimate), partial(_count, bounds_of, problem, bounds, lines))


def _candidates(
    problem: Problem, chosen: Lines, forecasts: Mapping[Lines, Forecast], tried: Collection[Lines]
) -> dict[Lines, float]:
    """Sets of lines, each with a factor on its cost for being less likely to help.

    First come single lines, alone or beside the ``chosen`` ones that were best so far. Then come a chain of ever larger
    sets, which takes in the lines with the fewest points first and ends with all, and pairs.
    """
    forms, lines = problem.factor.forms, problem.lines
    found = dict.fromkeys([*_extensions(forms, lines, (), 1), *_extensions(forms, lines, chosen, 1)], 1.0)
    if not forecasts.keys() >= found.keys():
        return found
    others = sorted(set(lines) - set(chosen), key=lambda line: forecasts[_classes(forms, lines, (), 1)[line,]].points)
    for size in range(2, len(others) + 1):
        found.setdefault(link := tuple(sorted((*chosen, *others[:size]))), _HANDICAP_OF_CHAINS)
        if link not in forecasts:
            break
    if len(tried) > 2:
        found = dict.fromkeys(_extensions(forms, lines, chosen, 2), _HANDICAP_OF_PAIRS) | found
    return found


@lru_cache(maxsize=16)
def _polynomial(forms: Forms, lines: Lines) -> SectorPolynomial:
    """G, with a label for each distinct coefficient."""
    ring, polynomial = lee_pomeransky(forms, lines)
    labels: dict[str, int] = {}
    terms = {e: labels.setdefault(str(c), len(labels) + 1) for e, c in ring.terms(polynomial).items()}
    return SectorPolynomial.of(lines, terms, {})


@lru_cache(maxsize=64)
def _classes(forms: Forms, lines: Lines, chosen: Lines, more: int) -> dict[Lines, Lines]:
    """Each set with so many more lines, and the first of those that the factor's symmetries map it to."""
    first: dict[object, Lines] = {}
    sets = (tuple(sorted((*chosen, *new))) for new in combinations(sorted(set(lines) - set(chosen)), more))
    whole = _polynomial(forms, lines)
    return {own: first.setdefault(replace(whole, marks=dict.fromkeys(own, 1)).fingerprint, own) for own in sets}


def _extensions(forms: Forms, lines: Lines, chosen: Lines, more: int) -> list[Lines]:
    return sorted(set(_classes(forms, lines, chosen, more).values()))


def _factors(problem: Problem, regulated: Lines) -> list[list[Factor]]:
    """Those of each subsector that lacks any regulated lines, and may have masters."""
    dropped = (some for size in range(len(regulated)) for some in combinations(regulated, size + 1))
    return [factors for some in dropped if (factors := _subsector(problem.factor.forms, problem.lines, some))]


@lru_cache(maxsize=1024)
def _subsector(forms: Forms, lines: Lines, dropped: Lines) -> list[Factor]:
    kept = tuple(line for line in lines if line not in dropped)
    if not kept or _polynomial(forms, lines).restricted(kept).is_scaleless() or triangle_rule(forms, kept):
        return []
    return split(forms, kept)


def _forecast(bounds_of: SubsectorBounds, problem: Problem, regulated: Lines) -> Forecast:
    counts = [[bounds_of(factor, False).critical for factor in factors] for factors in _factors(problem, regulated)]
    return Forecast(
        regulated,
        sum(prod(_GUESS if n is None else n for n in product) for product in counts),
        None not in chain(*counts),
    )


def _count(bounds_of: SubsectorBounds, problem: Problem, known: Bounds, regulated: Lines) -> CriticalCount:
    """The upper bounds of the subsectors are dear, so each is asked for only while the result can still be news."""
    points, subsectors = count_critical_points(problem, regulated), _factors(problem, regulated)
    below = [[bounds_of(factor, False) for factor in factors] for factors in subsectors]
    isolated = points is not None and all(found.isolated for factors in below for found in factors)
    lower = (points or 0) - sum(prod(found.lower for found in factors) for factors in below)
    for factors, plain in zip(subsectors, below):
        uppers = [bounds_of(factor, True).safe_upper for factor in factors] if lower > known.lower else [None]
        if None in uppers:
            lower = 0
            break
        lower -= prod(upper or 0 for upper in uppers) - prod(found.lower for found in plain)
    if regulated == problem.lines and lower != known.estimate:
        isolated = False
    return CriticalCount(regulated, points, max(lower, 0), isolated)
