"""A better lower bound, where critical points hide at infinity: give some lines generic powers.

Such a line can no longer be pinched, so the integrals of the sector and of each subsector that lacks any regulated
lines become one system. Its critical points are at most as many as all their masters together (Bitoun, Bogner,
Klausen and Panzer, arXiv:1712.09215), and fewer of them are lost at infinity. Subtracting upper bounds for the
subsectors leaves a lower bound for the sector.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import combinations
from math import prod

from azurite.algebra.fields import Monomial
from azurite.counting.bounds import Bounds, CriticalCount, Survivors
from azurite.counting.critical_points import count_critical_points
from azurite.counting.problem import Problem, Step
from azurite.counting.proofs import triangle_rule
from azurite.family.forms import Forms
from azurite.family.indices import Lines
from azurite.representations.factors import Factor, split
from azurite.representations.lee_pomeransky import lee_pomeransky
from azurite.symmetry.sector_polynomials import SectorPolynomial

_MOST_NEW_LINES = 3

UpperBound = Callable[[Factor], tuple[int | None, bool]]
"""An upper bound for a factor if there is one, and whether its critical points are isolated."""


def offer_regulated_lines(upper_bound: UpperBound, problem: Problem, bounds: Bounds) -> Iterator[Step]:
    """While the bounds differ, add one line to the best set so far. If none helps, add two, and then three.

    The upper bound may be what is wrong, so nothing is offered before identities with dots and numerators have
    had their say, and every attempt in vain makes the next one dearer.
    """
    forms, counts = problem.factor.forms, bounds.of_type(CriticalCount)
    upper = min((gap.masters for gap in bounds.gaps.values()), default=0)
    if upper <= bounds.lower or not any(found.seeds.dots for found in bounds.of_type(Survivors)):
        return
    best, tried = max(counts, key=lambda found: found.lower), {found.regulated for found in counts}
    for more in range(1, _MOST_NEW_LINES + 1):
        for regulated in _extensions(forms, problem.lines, best.regulated, more):
            if regulated not in tried:
                in_vain, points = len(counts) - 1 - counts.index(best), upper * (1 + len(regulated))
                cost = 15 * (1 + in_vain) + len(forms.rows) * points**2 / 100
                yield Step(cost, partial(_count, upper_bound, problem, bounds.lower, regulated))
                return


@lru_cache(maxsize=16)
def _terms(forms: Forms, lines: Lines) -> dict[Monomial, int]:
    ring, polynomial = lee_pomeransky(forms, lines)
    return {exponents: hash(str(c)) for exponents, c in ring.terms(polynomial).items()}


def _subsectors(forms: Forms, lines: Lines, regulated: Lines) -> list[SectorPolynomial]:
    """Those that lack any regulated lines, and are not scaleless."""
    whole = SectorPolynomial.of(lines, _terms(forms, lines), {})
    dropped = (some for size in range(len(regulated)) for some in combinations(regulated, size + 1))
    below = (whole.restricted(tuple(line for line in lines if line not in some)) for some in dropped)
    return [polynomial for polynomial in below if not polynomial.is_scaleless()]


@lru_cache(maxsize=64)
def _extensions(forms: Forms, lines: Lines, chosen: Lines, more: int) -> list[Lines]:
    """The sets with so many more lines, but for symmetric copies. Those with the smallest subsectors come first."""
    distinct: dict[object, Lines] = {}
    for new in combinations((line for line in lines if line not in chosen), more):
        marked = SectorPolynomial.of(lines, _terms(forms, lines), dict.fromkeys((*chosen, *new), 1))
        distinct.setdefault(marked.fingerprint, tuple(sorted((*chosen, *new))))
    return sorted(distinct.values(), key=lambda regulated: sum(map(len, _subsectors(forms, lines, regulated))))


def _count(upper_bound: UpperBound, problem: Problem, known: int, regulated: Lines) -> CriticalCount:
    """Subsectors are subtracted only while the bound can still beat the ``known`` one."""
    forms = problem.factor.forms
    points = count_critical_points(problem, regulated)
    lower, isolated = points or 0, points is not None
    for subsector in _subsectors(forms, problem.lines, regulated):
        if lower <= known:
            return CriticalCount(regulated, points, 0, isolated)
        if triangle_rule(forms, subsector.lines):
            continue
        uppers, flags = zip(*map(upper_bound, split(forms, subsector.lines)))
        lower -= lower if None in uppers else prod(uppers)
        isolated &= all(flags)
    return CriticalCount(regulated, points, max(lower, 0), isolated)
