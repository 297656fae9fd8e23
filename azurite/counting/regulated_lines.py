"""A better lower bound, where critical points hide at infinity: give some lines generic powers.

Such a line can no longer be pinched, so the integrals of the sector and of each subsector that lacks any regulated
lines become one system. Its critical points are at most as many as all their masters together (Bitoun, Bogner,
Klausen and Panzer, arXiv:1712.09215), and fewer of them are lost at infinity. Subtracting upper bounds for the
subsectors leaves a lower bound for the sector.

For example, a sector with 4 critical points has 9 with one line regulated. If the subsector without that line has
4 masters, the sector has at least 5.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import combinations
from math import prod

from azurite.algebra.fields import Monomial
from azurite.counting.bounds import Bounds, CriticalCount, Forecast, Survivors
from azurite.counting.critical_points import cost_of_points, count_critical_points
from azurite.counting.problem import Problem, Step
from azurite.counting.proofs import triangle_rule
from azurite.family.forms import Forms
from azurite.family.indices import Lines
from azurite.representations.factors import Factor, split
from azurite.representations.lee_pomeransky import lee_pomeransky
from azurite.symmetry.sector_polynomials import SectorPolynomial

_MOST_NEW_LINES = 2
_HANDICAP_IF_NOT_ISOLATED = 4
_SURCHARGE_PER_GROUP = 20
_GUESS = 10
"""The points that a subsector is expected to add if its own are not isolated."""

SubsectorBounds = Callable[[Factor, bool], Bounds]
"""The critical points of a factor, and on request an upper bound."""


def offer_regulated_lines(bounds_of: SubsectorBounds, problem: Problem, bounds: Bounds) -> Iterator[Step]:
    """While the bounds differ, add lines to the best set so far: one, then two, then more and more of them.

    The cost of a count grows steeply with its points, so the subsectors' own are looked at first. The upper bound may
    be what is wrong, so nothing is offered before identities with dots have had their say, and attempts in vain make
    the next one dearer.
    """
    forms, counts = problem.factor.forms, bounds.of_type(CriticalCount)
    upper = min((gap.masters for gap in bounds.gaps.values()), default=0)
    if upper <= bounds.lower or not any(found.seeds.dots for found in bounds.of_type(Survivors)):
        return
    best, tried = max(counts, key=lambda found: found.lower), {found.regulated for found in counts}
    forecasts = {found.regulated: found.points for found in bounds.of_type(Forecast)}

    def cost(regulated: Lines) -> float:
        """Of a Gröbner basis, by its variables and its solutions."""
        return 10 + cost_of_points(len(forms.rows) + len(regulated), upper + forecasts[regulated])

    def looking(regulated: Lines) -> float:
        """Of the critical points of the subsectors that no forecast has covered. Each line doubles them."""
        covered = max((len(lines) for lines in forecasts if set(lines) < set(regulated)), default=0)
        subsectors = 2 ** len(regulated) - 2**covered
        return float(subsectors * (3 + cost_of_points(len(forms.rows), upper) / (1 + len(regulated))))

    surcharge = sum(cost(found.regulated) for found in counts[counts.index(best) + 1 :]) / 2
    handicap = 1 if bounds.isolated else _HANDICAP_IF_NOT_ISOLATED
    for group in _candidates(forms, problem.lines, best.regulated):
        fresh = [lines for lines in group if lines not in tried]
        for lines in fresh:
            if lines in forecasts:
                run = partial(_count, bounds_of, problem, bounds, lines)
                yield Step(handicap * (cost(lines) + surcharge), (lines, bounds.lower, bounds.estimate), run)
            else:
                yield Step(
                    handicap * (looking(lines) + surcharge), lines, partial(_forecast, bounds_of, problem, lines)
                )
        if not forecasts.keys() >= set(fresh):
            return
        surcharge += _SURCHARGE_PER_GROUP * bool(fresh)


def _candidates(forms: Forms, lines: Lines, chosen: Lines) -> Iterator[list[Lines]]:
    """Groups of sets of lines that hold the ``chosen`` ones, in the order in which they are looked at."""
    for more in range(1, _MOST_NEW_LINES + 1):
        yield _extensions(forms, lines, chosen, more)
    others = sorted(set(lines) - set(chosen), key=lambda line: sum(map(len, _subsectors(forms, lines, (line,)))))
    for size in range(_MOST_NEW_LINES + 1, len(others) + 1):
        yield [tuple(sorted((*chosen, *others[:size])))]


@lru_cache(maxsize=16)
def _terms(forms: Forms, lines: Lines) -> dict[Monomial, int]:
    """The terms of G, with a label for each distinct coefficient."""
    ring, polynomial = lee_pomeransky(forms, lines)
    labels: dict[str, int] = {}
    return {e: labels.setdefault(str(c), len(labels) + 1) for e, c in ring.terms(polynomial).items()}


@lru_cache(maxsize=256)
def _subsectors(forms: Forms, lines: Lines, regulated: Lines) -> list[SectorPolynomial]:
    """Those that lack any regulated lines, and are not scaleless."""
    whole = SectorPolynomial.of(lines, _terms(forms, lines), {})
    dropped = (some for size in range(len(regulated)) for some in combinations(regulated, size + 1))
    below = (whole.restricted(tuple(line for line in lines if line not in some)) for some in dropped)
    return [polynomial for polynomial in below if polynomial.lines and not polynomial.is_scaleless()]


@lru_cache(maxsize=64)
def _extensions(forms: Forms, lines: Lines, chosen: Lines, more: int) -> list[Lines]:
    """The sets with so many more lines, but for symmetric copies. Those with the smallest subsectors come first."""
    distinct: dict[object, Lines] = {}
    for new in combinations((line for line in lines if line not in chosen), more):
        marked = SectorPolynomial.of(lines, _terms(forms, lines), dict.fromkeys((*chosen, *new), 1))
        distinct.setdefault(marked.fingerprint, tuple(sorted((*chosen, *new))))
    return sorted(distinct.values(), key=lambda regulated: sum(map(len, _subsectors(forms, lines, regulated))))


def _factors(problem: Problem, regulated: Lines) -> Iterator[list[Factor]]:
    """Those of each subsector that may have masters."""
    forms = problem.factor.forms
    for subsector in _subsectors(forms, problem.lines, regulated):
        if not triangle_rule(forms, subsector.lines):
            yield split(forms, subsector.lines)


def _forecast(bounds_of: SubsectorBounds, problem: Problem, regulated: Lines) -> Forecast:
    counts = [[bounds_of(factor, False).critical for factor in factors] for factors in _factors(problem, regulated)]
    return Forecast(regulated, sum(prod(_GUESS if n is None else n for n in product) for product in counts))


def _count(bounds_of: SubsectorBounds, problem: Problem, known: Bounds, regulated: Lines) -> CriticalCount:
    """The upper bounds of the subsectors are dear, so each is asked for only while the result can still be news."""
    points, subsectors = count_critical_points(problem, regulated), list(_factors(problem, regulated))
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
