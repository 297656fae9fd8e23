"""One graph on a canvas, and the key that explains its styles."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import count, cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from azurite.drawing.canvas import Canvas, Pen
from azurite.drawing.geometry import Points, along, distances, segments
from azurite.drawing.layout import Layout, lay_out
from azurite.drawing.lettering import Phrase, formula, plain, width

if TYPE_CHECKING:
    import networkx as nx

    Graph = nx.MultiGraph[int]

Style = tuple[Pen, ...]

GREY = "#555555"
MASSLESS: Style = (Pen("black", 1.0, layer=2),)
LEG: Style = (Pen(GREY, 0.8),)
HEAVY_LEG: Style = (Pen("#999999", 2.2),)
CUT = Pen("#d00000", 1.1, (2.4, 1.3), layer=4)
DOT = 6.5

_COLOURS = ("#0060a8", "#d55e00", "#008a60", "#a0408a", "#9a7400", "#40a0d8", "#703000")
_PATTERNS = ((), None, (2.2, 0.9), (1.0, 0.8), (3.5, 0.8, 1.0, 0.8))
"""Solid, double, dashed, dotted and dash-dotted, so that masses differ in black and white too."""
_LEG_LENGTH = 14.0
_LABEL_SIZE = 9.0


class Key:
    """What the graphs on a page share: a style for each mass, and a short name for each long leg."""

    def __init__(self, graphs: Sequence[Graph]) -> None:
        edges = [data for graph in graphs for *_, data in graph.edges(data=True)]
        legs = [leg for graph in graphs for leg in graph.graph["legs"]]
        masses = sorted({edge["mass_squared"] for edge in edges} - {"0"}, key=lambda text: (len(text), text))
        self.styles: dict[str, Style] = {}
        for mass, colour, dashes in zip(masses, cycle(_COLOURS), cycle(_PATTERNS)):
            double = Pen(colour, 2.8, layer=2), Pen("white", 1.0, layer=3)
            self.styles[mass] = double if dashes is None else (Pen(colour, 2.0, dashes, layer=2),)
        self.has_massless = any(edge["mass_squared"] == "0" for edge in edges)
        self.has_cuts = any(edge["cut"] for edge in edges)
        self.marks_heavy_legs = len({leg["square"] == "0" for leg in legs}) == 2
        self.names = {leg["momentum"]: leg["name"] for leg in legs if leg["name"] != leg["momentum"]}
        taken = {name for graph in graphs for name in graph.graph["names"]}
        stems = {name.rstrip("0123456789") for graph in graphs for name in graph.graph["external_momenta"]}
        stem = stems.pop() if len(stems) == 1 else min("PQK", key=lambda letter: letter.lower() in stems)
        unused = (name for i in count(1) if (name := f"{stem}{i}") not in taken)
        for text in dict.fromkeys(leg["momentum"] for leg in legs):
            if text not in self.names and len(text) > 6:
                self.names[text] = next(unused)

    def name(self, leg: Mapping[str, Any]) -> str:
        """What is written at a leg."""
        return str(self.names.get(leg["momentum"], leg["momentum"]))


def _natural(name: str) -> tuple[int, str, str]:
    return len(name.lstrip("-")), name.lstrip("-"), "-" * name.startswith("-")


def paint_line(canvas: Canvas, path: Points, style: Style, *, cut: bool = False, dots: int = 0) -> None:
    """A line in its style, with a stroke across it if it is cut, and its dots."""
    for pen in style:
        canvas.stroke(path, pen)
    if cut:
        point, tangent = along(path, 0.75 if dots else 0.5)
        canvas.stroke(np.array([point - 5.4j * tangent, point + 5.4j * tangent]), CUT)
    step = min(1.3 * DOT / abs(np.diff(path)).sum(), 1 / (dots + 1))
    for i in range(dots):
        canvas.dot(along(path, 0.5 + step * (i - (dots - 1) / 2))[0], DOT, style[0].colour)


class Drawing:
    """A graph scaled so that its lines fit a box. ``size`` is the room that it takes with its legs."""

    def __init__(self, graph: Graph, key: Key, box: complex, longest_line: float) -> None:
        self._key = key
        self._edges: dict[int, Mapping[str, Any]] = {d["line"]: d for *_, d in graph.edges(data=True)}
        self._legs = sorted(graph.graph["legs"], key=lambda leg: _natural(key.name(leg)))
        ends = {line: (edge["tail"], edge["head"]) for line, edge in self._edges.items()}
        unit = lay_out(ends, [leg["vertex"] for leg in self._legs])
        extent = _bounds(unit.paths.values())[1]
        scale = min(longest_line, box.real / max(extent.real, 0.1), box.imag / max(extent.imag, 0.1))
        self._layout = Layout(
            {vertex: point * scale for vertex, point in unit.points.items()},
            {line: path * scale for line, path in unit.paths.items()},
            unit.legs,
        )
        self._stubs: list[Points] = []
        self._names: list[tuple[complex, Phrase]] = []
        for leg, direction in zip(self._legs, unit.legs):
            start, text = self._layout.points[leg["vertex"]], formula(key.name(leg))
            for length in max(_LEG_LENGTH, 0.3 * scale) + np.arange(0, 24, 3):
                spot = _beside(start + length * direction, direction, text, _LABEL_SIZE)
                if self._is_free(spot, text):
                    break
            self._stubs.append(np.array([start, start + length * direction]))
            self._names.append((spot, text))
        boxes = [_outline(point, text, _LABEL_SIZE) for point, text in self._names]
        self._centre, self.size = _bounds([*self._layout.paths.values(), *self._stubs, *boxes])

    def _is_free(self, spot: complex, text: Phrase) -> bool:
        """Whether the name of a leg keeps clear of the lines and of the names before it."""
        for point, other in self._names:
            reach = (width(text, _LABEL_SIZE) + width(other, _LABEL_SIZE)) / 2 + 2
            if abs((spot - point).real) < reach and abs((spot - point).imag) < _LABEL_SIZE:
                return False
        walls = segments(self._layout.paths.values())
        return bool(distances(_outline(spot, text, _LABEL_SIZE), *walls).min() > 2)

    def paint(self, canvas: Canvas, centre: complex, labels: str, dots: Mapping[int, int]) -> None:
        """Paint the graph around ``centre``."""
        shift, key = centre - self._centre, self._key
        for leg, stub, (point, text) in zip(self._legs, self._stubs, self._names):
            paint_line(canvas, stub + shift, HEAVY_LEG if key.marks_heavy_legs and leg["square"] != "0" else LEG)
            canvas.write(point + shift, text, _LABEL_SIZE, GREY)
        for line, path in self._layout.paths.items():
            edge = self._edges[line]
            style = key.styles.get(edge["mass_squared"], MASSLESS)
            paint_line(canvas, path + shift, style, cut=edge["cut"], dots=dots.get(line, 0))
        for point in self._layout.points.values():
            canvas.dot(point + shift, 3.0 + 0.7 * bool(key.styles))
        if labels != "none":
            self._label_lines(canvas, shift, labels == "momenta")

    def _label_lines(self, canvas: Canvas, shift: complex, momenta: bool) -> None:
        """Put each label where it has most room, by preference at the middle of its line and outside."""
        size = _LABEL_SIZE - 1
        obstacles = [*self._stubs, *(_outline(point, text, _LABEL_SIZE) for point, text in self._names)]
        for line, path in self._layout.paths.items():
            text = formula(self._edges[line]["momentum"]) if momenta else plain(str(line))
            others = [other for number, other in self._layout.paths.items() if number != line]
            walls = segments([*obstacles, *others] or [np.full(2, 1e6 + 0j)])
            gap, options = 5.5 if self._edges[line]["cut"] else 3 if momenta else 1, []
            for share in (0.5, 0.35, 0.65, 0.22, 0.78):
                point, tangent = along(path, share)
                unambiguous = min(distances(np.array([point]), *walls).min(), 8)
                for normal in (1j * tangent, -1j * tangent):
                    spot = _beside(point + gap * normal, normal, text, size)
                    room = min(distances(_outline(spot, text, size), *walls).min(), 5)
                    merit = room + unambiguous / 2 - 6 * abs(share - 0.5)
                    options.append((round(merit, 1), round(abs(spot - self._centre), 1), spot))
            spot = max(options, key=lambda option: option[:2])[2]
            obstacles.append(_outline(spot, text, size))
            canvas.write(spot + shift, text, size)
            if momenta:
                point, tangent = along(path, 0.36 if self._edges[line]["cut"] else 0.53)
                head = point + shift + tangent * np.array([-4.5 + 2.4j, 0, -4.5 - 2.4j])
                canvas.stroke(head, Pen("black", 1.0, layer=4))


def _bounds(paths: Iterable[Points]) -> tuple[complex, complex]:
    """The centre and the size of the box around some paths."""
    points = np.concatenate(list(paths))
    size = complex(np.ptp(points.real), np.ptp(points.imag))
    return complex(points.real.min(), points.imag.min()) + size / 2, size


def _beside(point: complex, direction: complex, text: Phrase, size: float) -> complex:
    """The centre of a label that just clears a line through ``point`` at right angles to ``direction``."""
    reach = abs(direction.real) * width(text, size) / 2 + abs(direction.imag) * 0.42 * size
    return point + direction * (reach + 1.8)


def _outline(centre: complex, text: Phrase, size: float) -> Points:
    row = np.linspace(-0.5, 0.5, 9) * width(text, size)
    return np.asarray(centre + np.concatenate([row + 0.4j * size, row[::-1] - 0.4j * size]))
