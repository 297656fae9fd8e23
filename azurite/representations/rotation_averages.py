"""Averages over rotations, as sums over the ways to pair up vectors.

The average of Π_i k_i·R w_i over all rotations R is invariant when the k_i are rotated, and when the w_i are. So it
combines products of k·k with products of w·w: one term for each pairing of the k_i and each pairing of the w_i.
Contracting with a pairing gives a linear system for the weights, in which each closed loop of indices counts the
dimension. The solution is the Weingarten function of the orthogonal group (Collins and Śniady, math-ph/0402073).
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from math import prod

from azurite import limits
from azurite.algebra import linear
from azurite.algebra.fields import Element, Field

Pairing = tuple[tuple[int, int], ...]
Cycles = tuple[int, ...]


@cache
def _pairings(items: tuple[int, ...]) -> list[Pairing]:
    """All ways to split an even number of items into pairs."""
    if not items:
        return [()]
    return [
        ((items[0], items[i]), *rest) for i in range(1, len(items)) for rest in _pairings(items[1:i] + items[i + 1 :])
    ]


def _cycles(first: Pairing, second: Pairing) -> Cycles:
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


def _weingarten(field: Field, dimension: Element, pairs: int) -> dict[Cycles, Element]:
    """The weights W in  ⟨Π_i k_i·R w_i⟩ = Σ W(cycles(π, ρ)) Π_π k·k Π_ρ w·w,  for a random rotation R.

    W inverts the matrix dimension^(number of loops). Raises ZeroDivisionError where that is singular.
    """
    every = _pairings(tuple(range(2 * pairs)))
    kinds = {_cycles(every[0], pairing): pairing for pairing in every}
    matrix = {kind: dict.fromkeys(kinds, field.zero) for kind in kinds}
    for pairing in every:
        row = matrix[_cycles(every[0], pairing)]
        for kind, example in kinds.items():
            row[kind] += dimension ** len(_cycles(pairing, example))
    inverse = linear.inverse(field, [list(row.values()) for row in matrix.values()])
    if inverse is None:
        raise ZeroDivisionError("the tensor reduction is singular in this dimension")
    return dict(zip(kinds, inverse[0]))


def _named(pairing: Pairing, names: Sequence[int]) -> Pairing:
    return tuple(sorted((min(names[i], names[j]), max(names[i], names[j])) for i, j in pairing))


@cache
def _pairings_of_names(names: tuple[int, ...]) -> Counter[Pairing]:
    """How often each pairing of sorted names, with repeats, arises."""
    found: Counter[Pairing] = Counter() if names else Counter([()])
    for partner, ways in Counter(names[1:]).items():
        place = names.index(partner, 1)
        for rest, count in _pairings_of_names(names[1:place] + names[place + 1 :]).items():
            found[tuple(sorted(((names[0], partner), *rest)))] += ways * count
    return found


def rotation_average(
    field: Field, dimension: Element, word: Sequence[tuple[int, int]]
) -> dict[tuple[Pairing, Pairing], Element]:
    """⟨Π k_a·R w_b⟩ over the pairs (a, b) of an even ``word``, as coefficients on products of k·k and of w·w.

    >>> from azurite.algebra.fields import NumberField
    >>> field = NumberField(0)
    >>> rotation_average(field, field(3), [(0, 7), (0, 7)])  # ⟨(k·w)²⟩ = k² w²/3 in three dimensions
    {(((0, 0),), ((7, 7),)): 1/3}
    """
    size, (ks, ws) = len(word) // 2, ([pair[side] for pair in word] for side in (0, 1))
    if min(len(set(ks)), len(set(ws))) <= 1:  # All pairings of one side are alike, and their weights add up.
        weight = field.one / prod((dimension + 2 * i for i in range(size)), start=field.one)
        mine, theirs = (_pairings_of_names(tuple(sorted(names))) for names in (ks, ws))
        ways = prod(range(1, 2 * size, 2))
        return {(p, q): weight * (m * n // ways) for p, m in mine.items() for q, n in theirs.items()}
    limits.require(len(word), limits.TENSOR_RANK, "the rank of a numerator across the legs or factors of this sector")
    weights, every = _weingarten(field, dimension, size), _pairings(tuple(range(len(word))))
    letters = [word.index(pair) for pair in word]
    alike = defaultdict(list)
    for pairing in every:
        alike[_named(pairing, letters)].append(pairing)
    outer = [_named(pairing, ws) for pairing in every]
    total: dict[tuple[Pairing, Pairing], Element] = defaultdict(lambda: field.zero)
    for first, *others in alike.values():
        for (kind, named), count in Counter((_cycles(first, q), named) for q, named in zip(every, outer)).items():
            total[_named(first, ks), named] += weights[kind] * count * (1 + len(others))
    return total
