"""The search for the vertices of a graph among its bonds. Sets of lines are bit masks.

A *bond* is a minimal set of lines whose removal splits the graph. The lines at a vertex of a 2-connected
graph are a bond. Conversely, bonds that hold every line twice, and obey no other relation modulo 2, are the
vertices of a graph with those same bonds.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, product
from math import inf

_STEPS = 2000
"""How long the search for a cheaper cover goes on once one is known."""


def members(mask: int) -> list[int]:
    """The positions of the bits that are set."""
    return [place for place in range(mask.bit_length()) if mask >> place & 1]


def _reduced(vector: int, basis: Sequence[int]) -> int:
    for row in basis:
        vector = min(vector, vector ^ row)
    return vector


def possible_vertices(vectors: Mapping[int, int]) -> list[int]:
    """The bonds that may be vertices, given the loop part of each line modulo 2.

    The bonds are the minimal sets of lines whose loop parts add up to zero. A bond can be a vertex only if all the
    rest of the graph can lie on one side of it.

    >>> [members(bond) for bond in possible_vertices({1: 0b01, 2: 0b10, 3: 0b11})]  # the sunrise k, l, k + l
    [[1, 2, 3]]
    """
    dependent = [0]
    for relation in _relations(vectors, vectors):
        dependent += [mask ^ relation for mask in dependent]
    bonds = (mask for mask in dependent if _rank(vectors[k] for k in members(mask)) == mask.bit_count() - 1)
    return [bond for bond in bonds if _has_one_side(bond, vectors)]


def _relations(vectors: Mapping[int, int], order: Iterable[int]) -> Iterator[int]:
    """For each line that depends on those before it, the lines in that relation."""
    width = max(vectors) + 1
    basis: list[int] = []
    for line in order:
        rest = _reduced(vectors[line] << width | 1 << line, basis)
        if rest >> width:
            basis.append(rest)
        else:
            yield rest


def _has_one_side(bond: int, vectors: Mapping[int, int]) -> bool:
    """Tutte's test of whether the pieces that a bond leaves can all be on the same side of it.

    Each piece sorts the lines of the bond into segments, by the vertex that they hang on. Two pieces fit on
    one side only if a segment of the one and a segment of the other make up the whole bond.
    """
    pieces: dict[int, set[int]] = {}
    for relation in _relations(vectors, sorted(vectors, key=lambda line: not bond >> line & 1)):
        lines, segments = relation & ~bond, {relation & bond, ~relation & bond}
        for other in [other for other in pieces if other & lines]:
            lines, segments = lines | other, {a & b for a, b in product(segments, pieces.pop(other))}
        pieces[lines] = segments
    pairs = combinations(pieces.values(), 2)
    return all(any(a | b == bond for a, b in product(first, second)) for first, second in pairs)


def _rank(vectors: Iterable[int]) -> int:
    basis: list[int] = []
    for vector in vectors:
        if rest := _reduced(vector, basis):
            basis.append(rest)
    return len(basis)


def cheapest_covers(costs: Mapping[int, int], vertices: int, *, one: bool = False) -> list[list[int]]:
    """The cheapest ways, or just ``one`` way, to choose the vertices among the bonds in ``costs``.

    A *cover* is a set of bonds that holds each line twice, once for each end. In a one-loop box any two lines are a
    bond, and a cover is an order of the lines around the loop:

    >>> costs = {0b0011: 1, 0b0110: 1, 0b1100: 1, 0b1001: 1, 0b0101: 5, 0b1010: 5}
    >>> [sorted(map(members, cover)) for cover in cheapest_covers(costs, 4)]
    [[[0, 1], [0, 3], [1, 2], [2, 3]]]
    """
    if vertices == 2:
        return [[bond, bond] for bond in costs]
    search = _CoverSearch(costs, vertices, 0 if one else _STEPS)
    everything = sum(1 << line for line in {line for lines in search.lines.values() for line in lines})
    search.extend([], [], sorted(costs, key=lambda bond: (costs[bond], bond.bit_count())), everything, everything)
    return search.found


class _CoverSearch:
    """Branch and bound: the cheapest bond that still fits is either a vertex or not."""

    def __init__(self, costs: Mapping[int, int], vertices: int, steps: int) -> None:
        self.costs, self.vertices, self.steps = costs, vertices, steps
        self.lines = {bond: members(bond) for bond in costs}
        self.best = inf
        self.found: list[list[int]] = []

    def extend(self, chosen: list[int], basis: list[int], bonds: list[int], unfinished: int, fresh: int) -> None:
        """Complete ``chosen`` from ``bonds``. ``unfinished`` lines lack an end, and ``fresh`` ones both."""
        spent, missing = sum(self.costs[bond] for bond in chosen), self.vertices - len(chosen)
        if missing == 1:
            if unfinished in bonds and (total := spent + self.costs[unfinished]) <= self.best:
                self.found = [*(self.found if total == self.best else []), [*chosen, unfinished]]
                self.best = total
            return
        bonds = [bond for bond in bonds if not bond & ~unfinished and _reduced(bond, basis)]
        while self.steps > 0 or not self.found:
            self.steps -= bool(self.found)
            bound, bond = self._outlook(bonds, missing, unfinished, fresh)
            if not bond or spent + bound > self.best + 0.5:
                return
            bonds.remove(bond)
            wider = [*basis, _reduced(bond, basis)]
            self.extend([*chosen, bond], wider, bonds, unfinished & ~(bond & ~fresh), fresh & ~bond)

    def _outlook(self, bonds: list[int], missing: int, unfinished: int, fresh: int) -> tuple[float, int]:
        """A lower bound on the cost to come, and the bond to decide on next: 0 if no cover is left."""
        sizes = sorted(map(int.bit_count, bonds))[:missing]
        if len(sizes) < missing or sum(sizes) > unfinished.bit_count() + fresh.bit_count():
            return inf, 0
        holders: dict[int, list[int]] = {line: [] for line in members(unfinished)}
        for bond in bonds:
            for line in self.lines[bond]:
                holders[line].append(bond)
        shares, next_bond = 0.0, bonds[0]
        for line, candidates in holders.items():
            ends = 1 + (fresh >> line & 1)
            if len(candidates) < ends:
                return inf, 0
            if len(candidates) == ends:
                next_bond = candidates[0]
            shares += sum(sorted(self.costs[bond] / bond.bit_count() for bond in candidates)[:ends])
        return max(shares, sum(self.costs[bond] for bond in bonds[:missing])), next_bond
