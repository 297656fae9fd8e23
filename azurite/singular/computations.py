"""What Singular computes for a count, with typed results: `solutions`, `quotient` and `symbol_bound`.

The one other template that is run, ``tangent_fields``, has its caller in `azurite.hidden_relations.identities`, which
parses only the few fields that it uses.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import comb
from typing import Literal

from azurite.algebra.fields import Element, Monomial, NumberField, Polynomial, Ring
from azurite.algebra.linear import independent
from azurite.algebra.monomials import monomials
from azurite.algebra.operators import Operators
from azurite.singular.scripts import monomial_text
from azurite.singular.session import Session

_HIGHEST_SYMBOL_DEGREE = 20
_MOST_SYMBOL_MONOMIALS = 4000
"""The size at which a Gröbner basis of symbols is given up."""

Algorithm = Literal["slimgb", "std"]
"""Singular's commands for a Gröbner basis."""

_COMPONENT = re.compile(r"([-+]?)(?:([0-9/]+)\*)?gen\(([0-9]+)\)")


@dataclass(frozen=True)
class Solutions:
    """The solutions of some equations. ``count`` is None if they are not isolated.

    On request, ``one`` is the unit of the quotient ring as a vector, and ``matrices[j]`` multiplies by
    variable j: its row i is the image of basis vector i.
    """

    count: int | None
    one: list[Element]
    matrices: list[list[list[Element]]]


def _field(ring: Ring) -> NumberField:
    assert isinstance(ring.field, NumberField)
    return ring.field


def _number(field: NumberField, text: str) -> Element:
    return field(Fraction(text) if "/" in text else int(text))


def solutions(
    session: Session, ring: Ring, equations: Sequence[Polynomial], tables: bool = False, algorithm: Algorithm = "slimgb"
) -> Solutions:
    """Solve polynomial equations by a Gröbner basis.

    The monomials that none of its leading terms divides are a basis of the quotient ring. They are finitely many
    just if the solutions are isolated, and then as many as those.
    """
    field = _field(ring)
    variables = [f"v{i}" for i in range(ring.size)]
    answer = session.run(
        "solutions", prime=field.prime, variables=variables, equations=equations, tables=tables, algorithm=algorithm
    )
    if int(answer["dimension"][0]) > 0:
        return Solutions(None, [], [])
    count = int(answer["count"][0])
    one, *flat = ([_number(field, x) for x in text.split(",")] for text in answer["one"] + answer["matrix"] or ["0"])
    return Solutions(count, one, [[m[i * count : (i + 1) * count] for i in range(count)] for m in flat])


@dataclass(frozen=True)
class Quotient:
    """The monomials that no identity removes, simplest first, and normal forms in terms of them."""

    monomials: list[Monomial]
    normal_forms: dict[Monomial, dict[Monomial, Element]]


@cache
def _columns(size: int, highest: int) -> tuple[list[Monomial], str]:
    columns = [m for degree in range(highest + 1) for m in monomials(size, degree)][::-1]
    return columns, ", ".join(map(monomial_text, columns))


def quotient(session: Session, operators: Operators, syzygy: int, highest: int, reduced: int = -1) -> Quotient:
    """Eliminate with the identities up to degree ``highest`` that follow from syzygies up to degree ``syzygy``.

    Monomials up to degree ``reduced`` get their normal forms.
    """
    ring, field = operators.ring, _field(operators.ring)
    if not ring.size:
        return _without_variables(operators)
    columns, text = _columns(ring.size, highest)
    wanted = comb(ring.size + reduced, ring.size)
    context = _syzygy_context(operators, syzygy)
    answer = session.run("quotient", highest=highest, monomials=text, normal_forms=wanted, **context)
    pivots = {int(match[3]) for match in _COMPONENT.finditer(answer["pivots"][0])}
    normal_forms = {
        monomial: {
            columns[int(place) - 1]: _number(field, sign + (number or "1"))
            for sign, number, place in _COMPONENT.findall(vector)
        }
        for monomial, vector in zip(columns[len(columns) - wanted :], answer["normal"], strict=True)
    }
    return Quotient([m for place, m in enumerate(columns, 1) if place not in pivots][::-1], normal_forms)


def symbol_bound(session: Session, operators: Operators, syzygy: int) -> tuple[int, int] | None:
    """How many monomials suffice to span all others at generic d, and their highest degree, where that is provable."""
    if not operators.ring.size:
        return len(_without_variables(operators).monomials), 0
    size = operators.ring.size
    patience = max(k for k in range(1, _HIGHEST_SYMBOL_DEGREE) if k <= 3 or comb(size + k, k) <= _MOST_SYMBOL_MONOMIALS)
    answer = session.run("symbols", slopes=operators.slopes, patience=patience, **_syzygy_context(operators, syzygy))
    return (int(answer["bound"][0]), max(int(answer["degree"][0]), 0)) if answer["bound"] else None


def _syzygy_context(operators: Operators, syzygy: int) -> dict[str, object]:
    ring = operators.ring
    return {
        "prime": _field(ring).prime,
        "variables": [*(f"v{i}" for i in range(ring.size)), "h"],
        "size": ring.size,
        "bound": syzygy + max([1, *(int(p.total_degree()) for column in operators.constraints for p in column if p)]),
        "constraints": operators.constraints,
        "fields": [entry for row in zip(*operators.fields) for entry in row],
        "weights": operators.weights,
    }


def _without_variables(operators: Operators) -> Quotient:
    """The only monomial, 1, goes if some syzygy of the constant constraints has a weight."""
    ring, field = operators.ring, operators.ring.field
    rows = [
        [ring.terms(entry).get((), field.zero) for entry in (*column, weight)]
        for column, weight in zip(operators.constraints, operators.weights)
    ]
    if len(independent(field, rows)) > len(independent(field, [row[:-1] for row in rows])):
        return Quotient([], {(): {}})
    return Quotient([()], {(): {(): field.one}})
