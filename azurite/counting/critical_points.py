"""The first lower bound: the critical points of G = U + F.

At large d an integral is a sum over the saddle points of G^(-d/2), and each of them gives a solution of the
identities of its own. So the isolated solutions of ∇G = 0 with G ≠ 0 are at most as many as the masters (Lee and
Pomeransky, arXiv:1308.6676). They are fewer if some lie at infinity, and say nothing if they are not isolated.
"""

from __future__ import annotations

import random
from collections.abc import Iterator

from azurite.algebra.fields import NumberField
from azurite.counting.bounds import Bounds, CriticalCount
from azurite.counting.problem import Problem, Step
from azurite.family.indices import Lines
from azurite.family.points import random_element
from azurite.representations.identities import critical_equations, parametric_critical_equations
from azurite.singular.computations import solutions

_FEW_LINES = 6
_ROUTINGS = 18


def offer_critical_points(problem: Problem, bounds: Bounds) -> Iterator[Step]:
    """Every other step needs this one, so it claims to cost next to nothing."""

    def run() -> CriticalCount:
        points = count_critical_points(problem, routings=_ROUTINGS if _looks_hard(problem) else 0)
        return CriticalCount((), points, points or 0, points is not None)

    if not bounds.of_type(CriticalCount):
        yield Step(0.1, run)


def _looks_hard(problem: Problem) -> bool:
    """Many momenta, many numerators and several masses make a Gröbner basis slow enough to choose the routing."""
    forms = problem.factor.forms
    squares = map(forms.as_square, forms.rows[: len(problem.lines)])
    return forms.size >= 6 and problem.numerators >= 9 and sum(bool(square and square[2]) for square in squares) >= 3


def count_critical_points(problem: Problem, regulated: Lines = (), routings: int = 0) -> int | None:
    """Their number with multiplicities where the ``regulated`` lines have generic powers; None if not isolated.

    Bilinear equations in parameters and numerators are much the quicker ones, unless the lines are few and the
    numerators many. A routing that suits the identities, the best of so many ``routings``, suits them too.
    """
    own, size = problem.factor, len(problem.lines)
    factor = own.rerouted(problem.identities.routing(routings).lines) if routings else own
    forms = factor.forms
    assert isinstance(forms.field, NumberField)
    rng = random.Random(f"regulators {regulated}")
    regulators = {factor.lines.index(own.lines[line - 1]): random_element(forms.field, rng) for line in regulated}
    parametric = size <= _FEW_LINES and problem.numerators > size + 1
    if problem.second_opinion and size <= _FEW_LINES + 1:
        parametric = not parametric
    equations = parametric_critical_equations if parametric else critical_equations
    return solutions(problem.session, *equations(forms, range(size), regulators)).count
