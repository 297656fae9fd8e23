"""Which of the graphs with the same denominators is the one that a physicist would draw.

Denominators fix a graph only up to the order of lines in a chain, twists at two vertices, and the vertices at
which independent factors touch. Each choice has other legs. The best has the fewest, then the simplest.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, product
from math import sqrt

from azurite.family.forms import Forms
from azurite.graphs.diagram import Diagram, Leg, Momentum, added, negated

_PER_LEG = 1_000_000
_PER_ROOT_OF_TERMS = 10_000


class GraphRanking:
    """Orders the graphs of one family by the cost of their legs.

    The cost ignores the order of lines, the routing and the signs of momenta, so that the choice does too. Each leg
    costs more than any number of terms in the others, so the number of legs decides first.
    """

    def __init__(self, forms: Forms, names: Sequence[str]) -> None:
        self._forms, self._names = forms, names
        self._costs: dict[Momentum, int] = {}

    def leg_cost(self, momentum: Momentum) -> int:
        """The price of a leg: concave in its terms, so that k1, k2, k3, -k1-k2-k3 beat any mixture."""
        if not any(momentum):
            return 0
        if momentum not in self._costs:
            terms = sum(1 if entry in (1, -1) else 1.5 for entry in momentum if entry)
            square = self._forms.dot(momentum, momentum)[-1]
            cost = _PER_LEG + round(_PER_ROOT_OF_TERMS * sqrt(terms)) + min(len(square.numerator), 5)
            self._costs[momentum] = cost
        return self._costs[momentum]

    def cost(self, diagram: Diagram) -> int:
        """The price of all legs."""
        return sum(self.leg_cost(leg.momentum) for leg in diagram.legs)

    def best(self, diagrams: Iterable[Diagram]) -> Diagram:
        """The cheapest diagram. A tie is broken by shape, never by position."""
        priced = [(self.cost(diagram), diagram) for diagram in diagrams]
        least = min(cost for cost, _ in priced)
        tied = [diagram for cost, diagram in priced if cost == least]
        return tied[0] if len(tied) == 1 else min(tied, key=self._isomorphism_class)

    def _isomorphism_class(self, diagram: Diagram) -> tuple[str, str]:
        def unsigned(momentum: Momentum) -> str:
            terms = sorted((name, str(x * x)) for name, x in zip(self._names, momentum) if x)
            return str((terms, self._forms.dot(momentum, momentum)[-1]))

        signed = min(_fingerprint(diagram, str), _fingerprint(diagram, lambda momentum: str(negated(momentum))))
        return _fingerprint(diagram, unsigned), signed

    def glued(self, pieces: Sequence[Diagram]) -> Diagram:
        """Factors with distinct vertices joined into one graph.

        The factors of a product may touch at any two vertices. Where both have a leg, the legs merge or cancel, so
        the pair that saves most is joined first, until one graph is left.
        """
        pieces = list(pieces)
        while len(pieces) > 1:
            joints = [(*joint, a, b) for a, b in combinations(pieces, 2) for joint in self._joints(a, b)]
            most = max(saving for saving, *_ in joints)
            tied = [(_join(a, u, b, v, flip), a, b) for saving, u, v, flip, a, b in joints if saving == most]
            whole, first, second = min(tied, key=lambda entry: self._isomorphism_class(entry[0]))
            pieces = [whole, *(piece for piece in pieces if piece is not first and piece is not second)]
        return pieces[0]

    def _joints(self, first: Diagram, second: Diagram) -> Iterator[tuple[int, int, int, bool]]:
        """The saving for each pair of vertices, with the second factor as it is and reversed."""
        for one, other in product(_ports(first), _ports(second)):
            if not one.momentum or not other.momentum:
                yield 0, one.vertex, other.vertex, False
                continue
            apart = self.leg_cost(one.momentum) + self.leg_cost(other.momentum)
            for flip, momentum in ((False, other.momentum), (True, negated(other.momentum))):
                yield apart - self.leg_cost(added([one.momentum, momentum])), one.vertex, other.vertex, flip


def _ports(diagram: Diagram) -> Sequence[Leg]:
    return diagram.legs or [Leg(vertex, ()) for vertex in diagram.vertices]


def _join(first: Diagram, here: int, second: Diagram, there: int, flip: bool) -> Diagram:
    second = second.reversed() if flip else second
    return Diagram.of(first.edges + second.renamed({there: here}).edges)


def mostly_incoming(diagram: Diagram) -> Diagram:
    """The diagram or its reverse, whichever has more legs without a minus sign."""

    def rank(candidate: Diagram) -> tuple[int, str, list[int]]:
        outgoing = [all(str(x).startswith("-") for x in leg.momentum if x) for leg in candidate.legs]
        entries = {leg.vertex for leg, minus in zip(candidate.legs, outgoing) if not minus}
        lines = [edge.line for edge in candidate.edges if entries & {edge.tail, edge.head}]
        return sum(outgoing), _fingerprint(candidate, lambda p: str(negated(p))), lines

    return min(diagram, diagram.reversed(), key=rank) if diagram.legs else diagram


def _fingerprint(diagram: Diagram, describe: Callable[[Momentum], str]) -> str:
    """Text that isomorphic diagrams share and others almost never do.

    This is colour refinement: a vertex starts with its legs and the triangles at it as its colour, and takes in the
    colours of its neighbours until no more vertices are told apart.
    """
    lines: dict[int, list[tuple[str, int]]] = {vertex: [] for vertex in diagram.vertices}
    for edge in diagram.edges:
        kind = f"{edge.mass_squared} {edge.cut} {edge.tail == edge.head}"
        lines[edge.tail].append((kind, edge.head))
        lines[edge.head].append((kind, edge.tail))
    near = {vertex: {other for _, other in ends} for vertex, ends in lines.items()}
    colours = {
        vertex: str(
            (
                sorted(describe(leg.momentum) for leg in diagram.legs if leg.vertex == vertex),
                sorted((len(near[vertex] & near[other]), other in near[vertex]) for other in near),
            )
        )
        for vertex in lines
    }
    history: list[list[str]] = []
    while len(history) < 2 or len(set(history[-1])) > len(set(history[-2])):
        history.append(sorted(colours.values()))
        ranks = {vertex: history[-1].index(colour) for vertex, colour in colours.items()}
        colours = {v: str((ranks[v], sorted((kind, ranks[u]) for kind, u in ends))) for v, ends in lines.items()}
    return str(history)
