"""From a parsed expression to a polynomial of degree at most two in the momenta."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from azurite import limits
from azurite.algebra.rational_functions import Scalar, ScalarField
from azurite.errors import InputError, shorten
from azurite.expressions import syntax
from azurite.expressions.metering import Meter
from azurite.expressions.syntax import Node

Value = dict[tuple[int, ...], Scalar]
"""Non-zero coefficients on 1, on a momentum (a,) and on a scalar product (a, b) with a <= b."""


class Evaluator:
    """Gives names their meaning: a momentum, an entry of ``definitions``, or a symbol of the field."""

    def __init__(self, field: ScalarField, momenta: Sequence[str]) -> None:
        self.field = field
        self.meter = Meter(field)
        self.definitions: dict[str, Value] = {name: {(i,): field.one} for i, name in enumerate(momenta)}

    def scalar(self, node: Node) -> Scalar:
        """An expression without momenta."""
        value = self.value(node)
        if any(value):
            raise InputError(f"{_quote(node)} must not hold a momentum")
        return value.get((), self.field.zero)

    def momentum(self, node: Node) -> Value:
        """A linear combination of momenta."""
        value = self.value(node)
        if any(len(key) != 1 for key in value):
            raise InputError(f"{_quote(node)} is not a sum of momenta{self.undeclared(node)}")
        return value

    def quadratic(self, node: Node) -> Value:
        """A linear combination of scalar products plus a constant."""
        value = self.value(node)
        if lone := [coefficient for key, coefficient in value.items() if len(key) == 1]:
            suspects = self.undeclared(*(name for coefficient in lone for name in coefficient.symbols()))
            raise InputError(f"a momentum stands alone, outside any scalar product{suspects or '; square it'}")
        return value

    def undeclared(self, *nodes: Node) -> str:
        """The end of a message that names the symbols here which may be meant as momenta."""
        found = dict.fromkeys(n for node in nodes for n in syntax.names(node) if n not in self.definitions)
        if not found:
            return ""
        return f"; if {shorten(' or '.join(found))} is a momentum, declare it as a loop or external momentum"

    def value(self, node: Node) -> Value:
        """Any expression."""
        match node:
            case Fraction():
                return {(): self.field(node)} if node else {}
            case str():
                return self.definitions[node] if node in self.definitions else {(): self.field.symbol(node)}
            case syntax.Sum(terms):
                return self._sum(terms)
            case syntax.Product(factors):
                result: Value = {(): self.field.one}
                for operator, factor in factors:
                    result = self._multiply(result, self.value(factor) if operator == "*" else self._invert(factor))
                return result
            case _:
                return self._power(node)

    def _sum(self, terms: Sequence[tuple[str, Node]]) -> Value:
        total: Value = {}
        plain, has_momentum = [], False
        for sign, term in terms:
            value = self.value(term)
            plain += [term] if () in value else []
            has_momentum |= any(len(key) == 1 for key in value)
            for key, coefficient in value.items():
                self._accumulate(total, key, coefficient if sign == "+" else -coefficient)
        if plain and has_momentum:
            raise InputError(f"{_quote(plain[0])} is added to a momentum{self.undeclared(*plain)}")
        return total

    def _invert(self, node: Node) -> Value:
        value = self.value(node)
        if any(value):
            raise InputError(f"cannot divide by {_quote(node)}, which holds a momentum")
        if not value:
            raise InputError(f"division by zero: {_quote(node)} vanishes")
        return {(): self.meter.invert(value[()])}

    def _power(self, node: syntax.Power) -> Value:
        exponent = self.scalar(node.exponent).number()
        if exponent is None or exponent.denominator != 1:
            raise InputError(f"the exponent {_quote(node.exponent)} is not an integer")
        limits.require(abs(int(exponent)), limits.EXPONENT, "the exponent")
        base = self.value(node.base) if exponent >= 0 else self._invert(node.base)
        if not base and not exponent:
            raise InputError(f"{_quote(node)} is 0^0, which has no value")
        result: Value = {(): self.field.one}
        for _ in range(abs(int(exponent))):
            result = self._multiply(result, base)
        return result

    def _accumulate(self, total: Value, key: tuple[int, ...], term: Scalar) -> None:
        if term := self.meter.add(total.pop(key, self.field.zero), term):
            total[key] = term

    def _multiply(self, left: Value, right: Value) -> Value:
        total: Value = {}
        for a, x in left.items():
            for b, y in right.items():
                if len(a) + len(b) > 2:
                    raise InputError("the degree in the momenta is above 2; scalar products may only be added")
                self._accumulate(total, tuple(sorted(a + b)), self.meter.multiply(x, y))
        return total


def _quote(node: Node) -> str:
    return shorten(syntax.write(node))
