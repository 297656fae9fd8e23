"""Averages over rotations, as sums over the ways to pair up vectors."""

from __future__ import annotations

from functools import cache

from azurite.family import linear
from azurite.family.fields import Element, Field

Pairing = tuple[tuple[int, int], ...]
Cycles = tuple[int, ...]


@cache
def pairings(items: tuple[int, ...]) -> list[Pairing]:
    """All ways to split an even number of items into pairs."""
    if not items:
        return [()]
    return [
        ((items[0], items[i]), *rest) for i in range(1, len(items)) for rest in pairings(items[1:i] + items[i + 1 :])
    ]


def cycles(first: Pairing, second: Pairing) -> Cycles:
    """The lengths of the loops that two pairings form together."""
    mine, theirs = ({a: b for pair in pairing for a, b in (pair, pair[::-1])} for pairing in (first, second))
    lengths = []
    while mine:
        item, length = next(iter(mine)), 0
        while item in mine:
            partner = mine.pop(item)
            del mine[partner]
            item, length = theirs[partner], length + 1
        lengths.append(length)
    return tuple(sorted(lengths))


def weingarten(field: Field, dimension: Element, pairs: int) -> dict[Cycles, Element]:
    """The weights W in  ⟨Π_i k_i·R w_i⟩ = Σ W(cycles(π, ρ)) Π_π k·k Π_ρ w·w,  for a random rotation R.

    W inverts the matrix dimension^(number of loops). Raises ZeroDivisionError where that is singular.
    """
    every = pairings(tuple(range(2 * pairs)))
    kinds = {cycles(every[0], pairing): pairing for pairing in every}
    matrix = {kind: dict.fromkeys(kinds, field.zero) for kind in kinds}
    for pairing in every:
        row = matrix[cycles(every[0], pairing)]
        for kind, example in kinds.items():
            row[kind] += dimension ** len(cycles(pairing, example))
    inverse = linear.inverse(field, [list(row.values()) for row in matrix.values()])
    if inverse is None:
        raise ZeroDivisionError("the tensor reduction is singular in this dimension")
    return dict(zip(kinds, inverse[0]))
