"""The graph of a sector as a networkx multigraph."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import networkx as nx

from azurite.drawing.files import picture_bytes
from azurite.family.denominators import momentum_text
from azurite.family.family import Family, forms_of, momenta_of, removed_momenta, sector_lines
from azurite.family.indices import lines_text
from azurite.graphs.diagram import Diagram, Leg, negated
from azurite.graphs.sector_graphs import SectorGraphs

if TYPE_CHECKING:
    _MultiGraph = nx.MultiGraph[int]
else:
    _MultiGraph = nx.MultiGraph


class FeynmanGraph(_MultiGraph):
    """A multigraph with vertices 1, 2, ... and one edge per line, whose key is the number of the line.

    An edge has ``line``, ``momentum`` (which flows from ``tail`` to ``head``), ``mass_squared`` and ``cut``.
    A vertex has ``legs``, the momenta that enter there. Expressions are strings.
    """

    def to_dict(self) -> dict[str, Any]:
        """The graph as JSON data."""
        edges = sorted((dict(data) for *_, data in self.edges(data=True)), key=lambda edge: edge["line"])
        return {
            "lines": [edge["line"] for edge in edges],
            "vertices": sorted(self),
            "edges": edges,
            "legs": [dict(leg) for leg in self.graph.get("legs", ())],
        }

    def __str__(self) -> str:
        if not is_intact(self):
            return super().__str__()
        data = self.to_dict()
        vertices = [("vertex", "lines", "incoming legs")]
        for vertex in data["vertices"]:
            lines = sorted(line for *_, line in self.edges(vertex, keys=True))
            names = [
                " = ".join(dict.fromkeys([x["name"], x["momentum"]])) for x in data["legs"] if x["vertex"] == vertex
            ]
            vertices.append((str(vertex), lines_text(lines), ", ".join(names)))
        edges = [("line", "from", "to", "momentum", "mass^2", "")]
        for edge in data["edges"]:
            line, tail, head = (str(edge[name]) for name in ("line", "tail", "head"))
            edges.append((line, tail, head, edge["momentum"], edge["mass_squared"], "cut" * edge["cut"]))
        return f"{_table(vertices)}\n\n{_table(edges)}"

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))

    def _repr_svg_(self) -> str | None:
        from azurite.drawing.sheet import single

        return picture_bytes(single(self, "lines"), "svg").decode() if is_intact(self) else None


def _table(rows: list[Any]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def is_intact(graph: FeynmanGraph) -> bool:
    """Whether a graph, which its user may have changed, is still connected and described in full."""
    return (
        graph.number_of_edges() > 0
        and nx.is_connected(graph)
        and "legs" in graph.graph
        and all(leg["vertex"] in graph for leg in graph.graph["legs"])
        and all({data.get("tail"), data.get("head")} == {u, v} for u, v, data in graph.edges(data=True))
    )


def feynman_graph(family: Family, lines: object = None) -> FeynmanGraph:
    """The Feynman graph of a sector, by default the top sector. An `InputError` says why if it has none.

    Of the graphs that have these denominators, it is the one with the fewest and simplest legs. A subsector
    is the graph of its top sector with the other lines pinched.

    >>> family = Family(loop_momenta=["l"], external_momenta=["p"], kinematics={"p^2": "s"},
    ...                 propagators=["l^2 - m^2", "(l+p)^2"])
    >>> graph = feynman_graph(family)
    >>> sorted(graph.edges(data="mass_squared"))
    [(1, 2, '0'), (1, 2, 'm^2')]
    >>> dict(graph.nodes(data="legs"))
    {1: ('p',), 2: ('-p',)}
    """
    return as_graph(family, SectorGraphs(family).of(sector_lines(family, lines)))


def _leg_data(family: Family, leg: Leg) -> dict[str, Any]:
    """A leg, under the name of the momentum that conservation removed if it is that one."""
    momenta = momenta_of(family)
    text, opposite = (momentum_text(p, momenta) for p in (leg.momentum, negated(leg.momentum)))
    names = {value: name for name, value in removed_momenta(family).items()} | {name: name for name in momenta}
    name = names.get(text) or (f"-{names[opposite]}" if opposite in names else text)
    square = forms_of(family).dot(leg.momentum, leg.momentum)[-1]
    return {"vertex": leg.vertex, "momentum": text, "name": name, "square": str(square)}


def as_graph(family: Family, diagram: Diagram) -> FeynmanGraph:
    """A diagram of a family, with its momenta written out."""
    momenta, legs = momenta_of(family), [_leg_data(family, leg) for leg in diagram.legs]
    graph = FeynmanGraph()
    graph.graph.update(
        name=family.name,
        legs=legs,
        external_momenta=family.external_momenta,
        names=(*momenta, *removed_momenta(family), *family.symbols),
    )
    for vertex in diagram.vertices:
        graph.add_node(vertex, legs=tuple(leg["momentum"] for leg in legs if leg["vertex"] == vertex))
    for edge in diagram.edges:
        graph.add_edge(
            edge.tail,
            edge.head,
            edge.line,
            line=edge.line,
            tail=edge.tail,
            head=edge.head,
            momentum=momentum_text(edge.momentum, momenta),
            mass_squared=str(edge.mass_squared),
            cut=edge.cut,
        )
    return graph
