"""The Feynman graph of a sector: pinched from that of a top sector, or else built from its denominators."""

from __future__ import annotations

from dataclasses import replace

from azurite.algebra import linear
from azurite.errors import InputError, shorten
from azurite.family.family import Family, forms_of, momenta_of
from azurite.family.indices import Lines, lines_text
from azurite.graphs.diagram import Diagram, Edge, Leg, negated
from azurite.graphs.ranking import GraphRanking, mostly_incoming
from azurite.graphs.realisation import realise


class SectorGraphs:
    """The graphs of the sectors of one family.

    A subsector is pinched from the graph of a top sector where that has one, so that all its pictures show the same
    legs. The graphs of the top sectors are built once.

    >>> bubble = Family(loop_momenta=["l"], external_momenta=["p"], kinematics={"p^2": "s"},
    ...                 propagators=["l^2-m^2", "(l+p)^2"])
    >>> graphs = SectorGraphs(bubble)
    >>> graphs.of((1, 2)).vertices, graphs.of((1,)).vertices
    ([1, 2], [1])
    """

    def __init__(self, family: Family) -> None:
        self._family = family
        self._forms = forms_of(family)
        self._ranking = GraphRanking(self._forms, momenta_of(family))
        self._tops: dict[Lines, Diagram | None] = {}

    def of(self, lines: Lines) -> Diagram:
        """The graph of a sector, with vertices numbered from 1. An `InputError` says why if it has none."""
        try:
            loose = self._loose_edges(lines)
            tops = (self._top(top) for top in self._family.top_sectors if set(lines) <= set(top))
            top = next(filter(None, tops), None)
            if top and self._has_independent_legs(top):
                return _tidied(top.pinched(lines))
            found = realise(self._forms, loose, self._ranking)
        except InputError as error:
            raise InputError(f"sector {lines_text(lines)} has no graph: {error.cause}") from None
        if top:
            # Such a top sector may hold numerators, whose legs belong to no physical process.
            found = min(Diagram.of(top.pinched(lines).edges), found, key=self._ranking.cost)
        return _tidied(mostly_incoming(found))

    def _top(self, lines: Lines) -> Diagram | None:
        if lines not in self._tops:
            try:
                self._tops[lines] = mostly_incoming(realise(self._forms, self._loose_edges(lines), self._ranking))
            except InputError:
                self._tops[lines] = None
        return self._tops[lines]

    def _has_independent_legs(self, diagram: Diagram) -> bool:
        momenta = [leg.momentum for leg in diagram.legs]
        return len(linear.independent(self._forms.field, momenta)) >= len(momenta) - 1

    def _loose_edges(self, lines: Lines) -> list[Edge]:
        """The lines as edges without vertices, once they are known to be propagators of all loops."""
        edges, loops = [], self._forms.loops
        for line in lines:
            if not (square := self._forms.squares[line - 1]):
                text = shorten(self._family.propagators[line - 1])
                raise InputError(f"propagator {line}, {text}, is not a squared momentum minus a mass")
            scale, momentum, mass = square
            edges.append(Edge(line, 0, 0, tuple(momentum), mass / scale, line in self._family.cut))
        rank = len(linear.independent(self._forms.field, [edge.momentum[:loops] for edge in edges]))
        if rank < loops:
            raise InputError(f"its lines constrain only {rank} of the {loops} loop momenta, so it is scaleless")
        return edges


def _leg_order(leg: Leg) -> tuple[int, list[int], bool]:
    places = [place for place, entry in enumerate(leg.momentum) if entry]
    return len(places), places, str(leg.momentum[places[0]]).startswith("-")


def _tidied(diagram: Diagram) -> Diagram:
    """Vertices numbered by their legs and then by their lines, and no momentum that starts with a minus."""
    edges = [
        replace(edge, tail=edge.head, head=edge.tail, momentum=negated(edge.momentum))
        if str(next(filter(None, edge.momentum))).startswith("-")
        else edge
        for edge in diagram.edges
    ]
    legs = sorted(diagram.legs, key=_leg_order)
    order = dict.fromkeys([*(leg.vertex for leg in legs), *(v for e in edges for v in (e.tail, e.head))])
    return Diagram(tuple(edges), tuple(legs)).renamed({old: new for new, old in enumerate(order, 1)})
