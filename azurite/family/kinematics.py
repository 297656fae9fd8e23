"""From any rules on the external momenta to their Gram matrix."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from azurite.algebra import linear
from azurite.algebra.rational_functions import Scalar, combination_text
from azurite.errors import InputError, blame, shorten
from azurite.expressions import syntax
from azurite.expressions.evaluation import Evaluator
from azurite.expressions.metering import Metered


@dataclass(frozen=True)
class Rule:
    """An equation, with the user's text of its left side for messages."""

    source: object
    left: syntax.Node
    right: syntax.Node


def product_name(momenta: Sequence[str], a: int, b: int) -> str:
    """A scalar product as it is written in a family file."""
    return f"{momenta[a]}^2" if a == b else f"{momenta[a]}*{momenta[b]}"


def solve_gram(rules: Sequence[Rule], evaluator: Evaluator, momenta: Sequence[str], loops: int) -> list[list[Scalar]]:
    """The scalar products of the external momenta, which follow the first ``loops`` of ``momenta``."""
    field: Any = evaluator.meter
    zero = evaluator.field.zero
    external = range(loops, len(momenta))
    pairs = [(a, b) for a in external for b in external if a <= b]
    span = linear.Span(field)
    kept: list[Rule] = []
    values: list[Metered] = []
    for rule in rules:
        with blame(rule.source, f"the rule for {shorten(rule.source)}"):
            left, right = evaluator.quadratic(rule.left), evaluator.quadratic(rule.right)
            if not any(name in momenta or name in evaluator.definitions for name in syntax.names(rule.left)):
                raise InputError(f"its left side is no scalar product such as p*q{evaluator.undeclared(rule.left)}")
            if any(key and key[0] < loops for key in (*left, *right)):
                raise InputError("it holds a loop momentum, but kinematics concern external momenta only")
            row = [field(left.get(pair, zero)) - field(right.get(pair, zero)) for pair in pairs]
            value = field(right.get((), zero)) - field(left.get((), zero))
            if span.add(row):
                kept.append(rule)
                values.append(value)
                continue
            weights = span.express(row) or []
            if value != (earlier := linear.inner(field, weights, values)):
                others = ", ".join(shorten(r.source) for r, weight in zip(kept, weights) if weight)
                product = combination_text((c.value, product_name(momenta, *pair)) for c, pair in zip(row, pairs))
                raise InputError(
                    f"it contradicts {f'the rules for {others}' if others else 'momentum conservation'}: "
                    f"{shorten(product)} would be both {shorten(value.value)} and {shorten(earlier.value)}"
                )
    solved = {pair: span.express(linear.unit(field, len(pairs), i)) for i, pair in enumerate(pairs)}
    if missing := [product_name(momenta, *pair) for pair, weights in solved.items() if weights is None]:
        with blame(rules[-1].source if rules else None):
            raise InputError(
                f"the kinematic rules do not fix {', '.join(missing)}; add {len(pairs) - len(span)} more, "
                "or remove a dependent momentum by momentum conservation"
            )
    return [[linear.inner(field, solved[min(a, b), max(a, b)] or [], values).value for b in external] for a in external]
