"""A graph for given denominators.

The lines at a vertex have momenta whose loop parts are dependent, and minimally so. The bonds of the graph
are thus the circuits of the loop parts, which neither the routing nor the scale of a line can change. Each
factor of the integral is realised in three steps: any graph with these bonds; the factor on each momentum
that makes it flow through that graph; and, among all graphs with the same bonds, the one with the best legs.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise, product
from math import gcd, lcm

from azurite.algebra import linear
from azurite.algebra.rational_functions import Scalar
from azurite.errors import InputError
from azurite.family.forms import Forms
from azurite.graphs.diagram import Diagram, Edge, added, reachable
from azurite.graphs.ranking import GraphRanking
from azurite.graphs.vertex_search import cheapest_covers, members, possible_vertices

_Ends = dict[int, tuple[int, int]]
_Weights = Mapping[int, Mapping[int, Scalar]]
"""The loop part of each line, as non-zero coefficients on those of a basis of lines."""

_NOT_GRAPHIC = "its momenta cannot be joined at vertices that conserve momentum"


def realise(forms: Forms, loose: Sequence[Edge], ranking: GraphRanking) -> Diagram:
    """Give vertices to edges whose momenta span all loops and are right up to a factor each.

    Write each line in terms of some that serve as loop momenta. Lines that are linked by these expansions form a
    2-connected block. Each block is realised on its own, and the blocks are then joined at vertices.
    """
    parts = [edge.momentum[: forms.loops] for edge in loose]
    span = linear.Span(forms.field)
    basis = [edge.line for edge, part in zip(loose, parts) if span.add(part)]
    weights = {
        edge.line: {line: w for line, w in zip(basis, span.express(part) or ()) if w}
        for edge, part in zip(loose, parts)
    }
    links = [(line, other) for line, row in weights.items() for other in row]
    pieces: list[Diagram] = []
    for block in sorted({tuple(sorted(reachable(line, links))) for line in basis}):
        edges = [edge for edge in loose if edge.line in block]
        piece = _realise_block(edges, {line: weights[line] for line in block}, forms.loops, ranking)
        used = sum(len(other.vertices) for other in pieces)
        pieces.append(piece.renamed({vertex: used + i for i, vertex in enumerate(piece.vertices)}))
    return ranking.glued(pieces)


def _realise_block(loose: Sequence[Edge], weights: _Weights, loops: int, ranking: GraphRanking) -> Diagram:
    """The best graph of a 2-connected block.

    Lines with the same loop momentum form a chain, and count as one while a first graph is sought. By Whitney's
    theorem all other graphs with its bonds come from it by twists at two vertices, which include the reordering of a
    chain. The momentum that crosses a bond is the same in all of them, and is the leg if that bond is a vertex. So
    the best graph is the cheapest choice of vertices among the bonds.
    """
    if len(loose) == 1:
        return Diagram.of(_in_whole_loop_momenta(loose, loops))
    series: dict[int, list[int]] = {}
    for line, row in weights.items():
        series.setdefault(sum(1 << other for other in row), []).append(line)
    chains = {lines[0]: lines for lines in series.values()}
    rank = len({other for row in weights.values() for other in row})
    if len(chains) > max(1, 3 * rank - 3):
        raise InputError(_NOT_GRAPHIC)
    coarse = possible_vertices({lines[0]: vector for vector, lines in series.items()})
    ends = _any_graph(chains, coarse, len(chains) - rank + 1)
    scales = _scales(ends, weights)
    placed = [replace(e, tail=ends[e.line][0], head=ends[e.line][1]) for e in loose]
    first = Diagram.of(_in_whole_loop_momenta([_scaled(edge, scales[edge.line]) for edge in placed], loops))

    choices: list[tuple[int, ...]] = [pair for lines in chains.values() for pair in combinations(lines, 2)]
    choices += [lines for bond in coarse for lines in product(*(chains[line] for line in members(bond)))]
    sides = {sum(1 << line for line in lines): _side(ends, lines) for lines in choices}
    costs = {
        bond: ranking.leg_cost(added(leg.momentum for leg in first.legs if leg.vertex in side))
        for bond, side in sides.items()
    }
    covers = cheapest_covers(costs, len(first.vertices))
    return ranking.best(_rebuilt(first, cover, sides) for cover in covers)


def _any_graph(chains: Mapping[int, Sequence[int]], bonds: Sequence[int], vertices: int) -> _Ends:
    """A graph in which each set of lines with one loop momentum is a chain."""
    corners = dict.fromkeys(chains, (0, 0))
    if vertices > 1:
        covers = cheapest_covers(dict.fromkeys(bonds, 0), vertices, one=True)
        if not covers:
            raise InputError(_NOT_GRAPHIC)
        corners = {line: _holders(covers[0], line) for line in chains}
    ends: _Ends = {}
    for first, lines in chains.items():
        path = [corners[first][0], *(vertices + line for line in lines[1:]), corners[first][1]]
        ends.update(zip(lines, pairwise(path)))
    return ends


def _holders(cover: Sequence[int], line: int) -> tuple[int, int]:
    first, second = (vertex for vertex, bond in enumerate(cover) if bond >> line & 1)
    return first, second


def _side(ends: _Ends, bond: Sequence[int]) -> set[int]:
    """The vertices on one side of a bond: that of the tail of its first line."""
    return reachable(ends[bond[0]][0], [pair for line, pair in ends.items() if line not in bond])


def _scales(ends: _Ends, weights: _Weights) -> dict[int, Scalar]:
    """The factor on each momentum with which loop momentum is conserved across every bond.

    A line that is not basic forms a bond with the basic lines in its expansion. Conservation across it fixes the
    ratios of their factors; the ratios of all these bonds must agree, or there is no graph.
    """
    ratios = []
    for line, row in weights.items():
        if line not in row:
            side = _side(ends, [line, *row])
            ratios += [(line, other, w if ends[other][1] in side else -w) for other, w in row.items()]
    scales = {ratios[0][0]: ratios[0][2].field.one}
    while len(scales) < len(weights):
        for line, other, ratio in ratios:
            if line in scales and other not in scales:
                scales[other] = scales[line] * ratio
            elif other in scales and line not in scales:
                scales[line] = scales[other] / ratio
    if any(scales[line] * ratio != scales[other] for line, other, ratio in ratios):
        raise InputError(_NOT_GRAPHIC)
    return scales


def _scaled(edge: Edge, factor: Scalar) -> Edge:
    momentum = tuple(entry * factor for entry in edge.momentum)
    return replace(edge, momentum=momentum, mass_squared=edge.mass_squared * factor * factor)


def _in_whole_loop_momenta(edges: Sequence[Edge], loops: int) -> list[Edge]:
    """Fix the one factor that is left: the coefficients of loop momenta become coprime integers."""
    entries = [entry for edge in edges for entry in edge.momentum[:loops] if entry]
    numbers = [number for entry in entries if (number := entry.number())] or [Fraction(1)]
    factor = Fraction(lcm(*(n.denominator for n in numbers)), gcd(*(n.numerator for n in numbers)))
    return [_scaled(edge, entries[0].field(factor)) for edge in edges]


def _rebuilt(first: Diagram, cover: Sequence[int], sides: Mapping[int, set[int]]) -> Diagram:
    """The same momenta on the graph whose vertices are the bonds in ``cover``.

    A twist reverses the lines on one side of it. Which ones is found by walking from vertex to vertex: a line that
    leaves one of its ends must enter the other.
    """
    holders = {edge.line: _holders(cover, edge.line) for edge in first.edges}
    inverted = {0: False}
    tails: dict[int, int] = {}
    while len(tails) < len(first.edges):
        for edge in first.edges:
            for here, there in (holders[edge.line], holders[edge.line][::-1]):
                if here in inverted:
                    leaves = (edge.tail in sides[cover[here]]) != inverted[here]
                    inverted[there] = (edge.tail in sides[cover[there]]) == leaves
                    tails[edge.line] = here if leaves else there
    return Diagram.of(
        replace(edge, tail=tails[edge.line], head=sum(holders[edge.line]) - tails[edge.line]) for edge in first.edges
    )
