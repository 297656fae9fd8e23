"""Upper bounds that hold for all degrees at once.

A syzygy gives an operator a·∇ + b that turns every polynomial into an identity. At large d it just multiplies by
its *symbol*, the coefficient of d in b. Say that it raises degrees by at most k, and take the part of its symbol of
degree k. If these parts have no common zero but the origin, every monomial of high degree reduces to lower ones.
By Nakayama's lemma there are then no more masters than monomials modulo the symbols.

That fails where critical points lie at infinity, so a proof is a bonus. It competes with the other steps by its
cost, and is dropped once it cannot succeed.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import accumulate
from math import comb

from azurite.algebra import linear
from azurite.algebra.fields import Element
from azurite.algebra.operators import Operators
from azurite.counting.bounds import Bounds, ProofAttempt
from azurite.counting.problem import Problem, Step
from azurite.counting.syzygy_identities import Kind
from azurite.family.forms import Forms
from azurite.family.indices import Lines
from azurite.representations.identities import plain_operators
from azurite.singular.computations import symbol_bound

_MILLISECONDS_PER_ENTRY: dict[Kind, float] = {"momentum": 0.0015, "feynman": 0.004, "baikov": 0.004}
_SECOND_OPINION_DISCOUNT = 10


def triangle_rule(forms: Forms, lines: Lines) -> Bounds | None:
    """The proof from constant syzygies, which shows at a glance that most sectors have no master.

    It looks for a combination of the plain operators that holds d, and raises no line without lowering another.
    Its symbol is 1. That takes no Gröbner basis, and the sector need not be split into factors first.

    >>> from azurite import Family
    >>> from azurite.family.family import forms_of
    >>> kite = Family(loop_momenta=["k", "l"], external_momenta=["p"], kinematics={"p^2": "s"},
    ...               propagators=["k^2", "(k+p)^2", "l^2", "(l+p)^2", "(k-l)^2"])
    >>> triangle_rule(forms_of(kite), (1, 2, 3, 4, 5)).estimate, triangle_rule(forms_of(kite), (1, 2, 3, 4))
    (0, None)
    """
    terms, one = _operator_terms(forms), len(forms.rows)
    raising = [column for (i, j), column in terms.items() if i + 1 in lines and j + 1 not in lines]
    if len(raising) in linear.independent(forms.field, [*raising, terms[one, one]]):
        return Bounds((ProofAttempt("momentum", 0, 0),))
    return None


@lru_cache(maxsize=8)
def _operator_terms(forms: Forms) -> dict[tuple[int, int], list[Element]]:
    """The coefficient of each term in every operator."""
    operators, zero = plain_operators(forms, forms.field.one), forms.field.zero
    terms = sorted({term for operator in operators for term in operator})
    return {term: [operator.get(term, zero) for operator in operators] for term in terms}


def offer_proofs(problem: Problem, bounds: Bounds) -> Iterator[Step]:
    """Syzygies of the linear operators first. Those of G and of the Baikov polynomial serve small factors only."""
    if (
        bounds.critical is None
        or bounds.proven_upper is not None
        or (bounds.estimate or bounds.lower) != bounds.critical
    ):
        return
    tried = {(found.syzygies, found.degree) for found in bounds.of_type(ProofAttempt)}
    # While identities leave no degree up to which just so many monomials survive, a proof is unlikely.
    profile = bounds.profile("numerators")
    handicap = 30 if profile and bounds.critical not in accumulate(profile) else 1
    for kind, degree in _next_attempts(problem, bounds.critical, tried):
        operators = problem.operators(kind)
        cost = _MILLISECONDS_PER_ENTRY[kind] * _entries(operators, degree)
        if problem.second_opinion:
            cost = cost + 10 if kind == "momentum" else cost / _SECOND_OPINION_DISCOUNT
        yield Step(cost * handicap, (kind, degree), partial(_prove, problem, kind, degree))


def _next_attempts(problem: Problem, points: int, tried: set[tuple[str, int]]) -> list[tuple[Kind, int]]:
    """Linear syzygies seldom suffice for more than one master."""
    usual: list[tuple[Kind, int]] = [("momentum", 1), ("momentum", 2)] if points <= 1 else [("momentum", 2)]
    usual = [attempt for attempt in usual if attempt not in tried][:1]
    if usual and usual[0][1] == 1 and not problem.second_opinion:
        return usual
    lines, size = (8, 12) if problem.second_opinion else (6, 7)
    others: list[tuple[Kind, int]] = [("feynman", 2)] if len(problem.lines) <= lines else []
    others += [("baikov", 2)] if problem.numerators + problem.factor.forms.loops <= size else []
    return usual + [attempt for attempt in others if attempt not in tried]


def _entries(operators: Operators, degree: int) -> int:
    """The size of the linear system for the syzygies up to a degree."""
    return sum(len(p) for column in operators.constraints for p in column) * comb(operators.ring.size + degree, degree)


def _prove(problem: Problem, kind: Kind, degree: int) -> ProofAttempt:
    return ProofAttempt(kind, degree, *(symbol_bound(problem.session, problem.operators(kind), degree) or (None, 0)))
