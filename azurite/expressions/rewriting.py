"""Looking at trees of arithmetic and changing them, without evaluating them."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from fractions import Fraction

from azurite.expressions.syntax import Node, Power, Product, Sum


def degree(node: Node, momenta: Collection[str], among_terms: str = "highest") -> int:
    """0 for a scalar, 1 for a momentum, and more for anything that holds a scalar product.

    A sum has the "highest" degree of its terms, or the "lowest".
    """
    match node:
        case Sum(terms):
            found = [degree(term, momenta, among_terms) for _, term in terms]
            return max(found) if among_terms == "highest" else min(found)
        case Product(factors):
            return sum(degree(factor, momenta, among_terms) for _, factor in factors)
        case Power(base, exponent):
            return degree(base, momenta, among_terms) * (1 if exponent == 1 else 2)
    return int(node in momenta)


def square(node: Node) -> Node:
    """node²."""
    return Power(node, Fraction(2))


def minus(node: Node, other: Node) -> Node:
    """node - other, with no needless brackets or zeros."""
    if other == 0:
        return node
    return Sum((*(node.terms if isinstance(node, Sum) else [("+", node)]), ("-", other)))


def substitute(node: Node, values: Mapping[str, Node]) -> Node:
    """A tree with names replaced, all at once."""
    match node:
        case str():
            return values.get(node, node)
        case Sum(parts) | Product(parts):
            return type(node)(tuple((mark, substitute(part, values)) for mark, part in parts))
        case Power(base, exponent):
            return Power(substitute(base, values), substitute(exponent, values))
    return node


def substitute_square(node: Node, name: str, value: Node) -> Node:
    """A tree with ``value`` for each even power of ``name``, and for each pair of such factors in a product."""
    match node:
        case Power(base, Fraction() as exponent) if base == name and exponent % 2 == 0:
            return value if exponent == 2 else Power(value, exponent / 2)
        case Power(base, exponent):
            return Power(substitute_square(base, name, value), exponent)
        case Sum(terms):
            return Sum(tuple((sign, substitute_square(term, name, value)) for sign, term in terms))
        case Product(factors):
            pairs, odd = divmod(factors.count(("*", name)), 2)
            rest = [(mark, substitute_square(f, name, value)) for mark, f in factors if (mark, f) != ("*", name)]
            found = [*[("*", value)] * pairs, *[("*", name)] * odd, *rest] if pairs else None
            return Product(tuple(found or ((mark, substitute_square(f, name, value)) for mark, f in factors)))
    return node
