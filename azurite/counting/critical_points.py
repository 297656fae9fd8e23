"""The first lower bound: the critical points of G = U + F.

At large d an integral is a sum over the saddle points of G^(-d/2), and each of them gives a solution of the
identities of its own. So the isolated solutions of ∇G = 0 with G ≠ 0 are at most as many as the masters (Lee and
Pomeransky, arXiv:1308.6676). They are fewer if some lie at infinity, and say nothing if they are not isolated.

Two sets of equations have these solutions: ∇G = 0 itself, and bilinear ones in parameters and numerators.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress

from azurite.algebra.fields import NumberField, Polynomial, Ring
from azurite.counting.bounds import Bounds, CriticalCount
from azurite.counting.consequences import Consequences
from azurite.counting.problem import Problem, Step
from azurite.family.indices import Lines
from azurite.family.points import random_element
from azurite.representations.identities import critical_equations, parametric_critical_equations
from azurite.singular.computations import Solutions, solutions
from azurite.singular.session import Session

_FEW_LINES = 6
_FEW_VARIABLES = 12
_QUICK_ATTEMPT = 0.03
"""Seconds. It is about what `Consequences` take, and ten times what Singular alone needs for most sectors."""


def offer_critical_points(problem: Problem, bounds: Bounds) -> Iterator[Step]:
    """Every other step needs this one, so it is taken first, whatever it costs."""

    def run() -> CriticalCount:
        points = count_critical_points(problem)
        return CriticalCount((), points, points or 0, points is not None)

    if not bounds.of_type(CriticalCount):
        yield Step(cost_of_points(len(problem.factor.forms.rows), 1), "points", run, is_first=True)


def cost_of_points(variables: int, points: float) -> float:
    """The milliseconds for a Gröbner basis of the bilinear equations."""
    return float(2 + variables**4 / 4000 + variables**2 * points**2 / 5000 * max(1, points / variables / 2.5))


def count_critical_points(problem: Problem, regulated: Lines = ()) -> int | None:
    """Their number with multiplicities where the ``regulated`` lines have generic powers; None if not isolated."""
    forms, size = problem.factor.forms, len(problem.lines)
    assert isinstance(forms.field, NumberField)
    rng = random.Random(f"regulators {regulated}")
    regulators = {line - 1: random_element(forms.field, rng) for line in regulated}
    is_sure = has_short_gradient(size, problem.numerators)
    parametric = is_sure or (size <= _FEW_LINES and problem.numerators > size + 1)
    if problem.second_opinion and size <= _FEW_LINES + 1 and len(forms.rows) <= 2 * _FEW_VARIABLES:
        parametric = is_sure = not parametric
    if parametric:
        ring, equations = parametric_critical_equations(forms, range(size), regulators)
        if is_sure:
            return solutions(problem.session, ring, equations, algorithm="std").count
        with suppress(TimeoutError):
            return solutions(problem.session.within(_QUICK_ATTEMPT), ring, equations, algorithm="std").count
    ring, equations = critical_equations(forms, range(size), regulators)
    return bilinear_solutions(problem.session, ring, equations, is_hard=parametric or bool(regulated)).count


def has_short_gradient(lines: int, numerators: int) -> bool:
    """Whether ∇G = 0 is the quicker set of equations however many the points are, as it is for bananas."""
    return 2 * numerators > 5 * lines


def bilinear_solutions(
    session: Session, ring: Ring, equations: Sequence[Polynomial], is_hard: bool, tables: bool = False
) -> Solutions:
    """Singular alone is quickest for most sectors, and a hundred times slower than `Consequences` for a few.

    Their size does not tell them apart. So unless the equations are known to be hard, it first gets a moment alone.
    The clock only chooses the way: the quotient ring is the same.
    """
    assert isinstance(ring.field, NumberField)
    if ring.size <= _FEW_VARIABLES or not ring.field.prime:
        return solutions(session, ring, equations, tables)
    if not is_hard:
        with suppress(TimeoutError):
            return solutions(session.within(_QUICK_ATTEMPT), ring, equations, tables)
    found = Consequences(ring, equations, session.remaining)
    return found.solutions() or solutions(session, ring, [*found.polynomials(), *equations], tables, "std")
