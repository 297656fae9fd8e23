"""A page of graphs with captions, a title and a legend."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import ceil, sqrt
from typing import TYPE_CHECKING

import numpy as np

from azurite.drawing import painting
from azurite.drawing.canvas import Canvas, Pen
from azurite.drawing.lettering import Phrase, formula, plain, width, wrapped
from azurite.drawing.painting import Drawing, Key, Style, paint_line
from azurite.errors import shorten
from azurite.family.indices import Lines, lines_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from azurite.drawing.painting import Graph

_WARNING = "#c00000"
_TEXT, _ROW = 10.0, 13.0
_PLACEHOLDER = 72 + 40j
_SAMPLE = 22


@dataclass(frozen=True)
class Cell:
    """One sector on a sheet. Without a graph it gets a placeholder."""

    lines: Lines
    graph: Graph | None
    numerators: Sequence[str] = ()
    dots: Mapping[int, int] = field(default_factory=dict)
    warning: str = ""
    family: str = ""


Remark = tuple[str, str]
"""A formula for the legend, after the name of its family if there are several."""


def single(graph: Graph, labels: str) -> Figure:
    """One graph, large, with a legend if it needs one."""
    canvas, key = Canvas(), Key([graph])
    unit = _momentum_room([graph]) if labels == "momenta" else 52
    drawing = Drawing(graph, key, (8 + 6j) * unit, unit * (1.6 if len(graph) <= 2 else 1))
    drawing.paint(canvas, 0, labels, {})
    room = max(drawing.size.real, 240)
    _legend(canvas, key, [], False, -drawing.size.imag / 2 - (28 if labels != "none" else 16), room)
    return canvas.figure()


def sheet(cells: Sequence[Cell], labels: str, title: str, remarks: Sequence[Remark] = (), warning: str = "") -> Figure:
    """A grid of cells, read row by row."""
    canvas, graphs = Canvas(), [cell.graph for cell in cells if cell.graph is not None]
    key = Key(graphs)
    zoom = {"none": 1, "lines": 1.25, "momenta": _momentum_room(graphs) / 30}[labels]
    zoom *= max(1, sqrt(max((len(cell.lines) for cell in cells), default=0) / 10))
    drawings = [cell.graph and Drawing(cell.graph, key, (84 + 58j) * zoom, 48 * zoom) for cell in cells]
    sizes = [drawing.size + 18j * (labels != "none") if drawing else _PLACEHOLDER for drawing in drawings]
    pitch = max([100, *(size.real + 10 for size in sizes)])
    columns = max(5, ceil(sqrt(len(cells) * 0.8)))
    rows = ceil(len(cells) / columns)
    columns = ceil(len(cells) / rows) if rows else 1

    canvas.write(0, plain(title), _TEXT + 2)
    if warning:
        canvas.write(-1.3j * _ROW, plain(warning), _TEXT + 2, _WARNING)
    top = -_ROW * (2.9 if warning else 1.6)
    for start in range(0, len(cells), columns):
        row = range(start, min(start + columns, len(cells)))
        height, captions = max(sizes[i].imag for i in row), 0
        for i in row:
            centre = complex(pitch * (i - start - (len(row) - 1) / 2), top - height / 2)
            if drawing := drawings[i]:
                drawing.paint(canvas, centre, labels, cells[i].dots)
            else:
                _placeholder(canvas, centre, cells[i])
            captions = max(captions, _caption(canvas, complex(centre.real, top - height - 9), cells[i], pitch - 8))
        top -= height + _ROW * captions + 16
    dotted = any(cell.dots and cell.graph for cell in cells)
    _legend(canvas, key, remarks, dotted, top - 4, max(pitch * columns - 20, 240))
    return canvas.figure()


def _momentum_room(graphs: Sequence[Graph]) -> float:
    """The length of a line along which every momentum can be written."""
    texts = [formula(data["momentum"]) for graph in graphs for *_, data in graph.edges(data=True)]
    return 42 + 0.7 * max((width(text, 8) for text in texts), default=0)


def _placeholder(canvas: Canvas, centre: complex, cell: Cell) -> None:
    half = _PLACEHOLDER / 2
    frame = centre + np.array([half, -half.conjugate(), -half, half.conjugate(), half])
    canvas.stroke(frame, Pen("#999999", 0.7, (4, 3)))
    canvas.write(centre + 6j * bool(cell.dots), plain("no graph"), _TEXT - 1, painting.GREY)
    if cell.dots:
        dots = lines_text(line for line, number in cell.dots.items() for _ in range(number))
        canvas.write(centre - 6j, plain(f"dots on {dots}"), _TEXT - 1, painting.GREY)


def _caption(canvas: Canvas, top: complex, cell: Cell, room: float) -> int:
    """Write the sector and its numerators, and return the number of rows."""
    numbers = [plain(part) for part in f"⟨{lines_text(cell.lines)}⟩".split(",")]
    sector = [plain("".join(run.text for run in row)) for row in wrapped(numbers, ",", _TEXT - 2, room)]
    family = [plain(shorten(cell.family, 24))] if cell.family else []
    rows = [(text, _TEXT - 2, painting.GREY) for text in (*family, *sector)]
    rows += [(text, _TEXT, "black") for text in wrapped(map(formula, cell.numerators), ",  ", _TEXT, room)]
    rows += [(plain(cell.warning), _TEXT, _WARNING)] if cell.warning else []
    for i, (text, size, colour) in enumerate(rows):
        canvas.write(top - 1j * _ROW * i, text, size, colour)
    return len(rows)


def _legend(canvas: Canvas, key: Key, remarks: Sequence[Remark], dotted: bool, top: float, room: float) -> None:
    """Samples of the styles in use, then the formulas, each group in centred rows."""
    size = _TEXT - 1
    samples: list[tuple[Phrase, Style, bool, int]] = []
    if key.styles and key.has_massless:
        samples.append((plain("massless"), painting.MASSLESS, False, 0))
    samples += [(plain("mass² = ") + formula(mass), style, False, 0) for mass, style in key.styles.items()]
    if key.marks_heavy_legs:
        samples.append((plain("massive leg"), painting.HEAVY_LEG, False, 0))
    if key.has_cuts:
        samples.append((plain("cut"), painting.MASSLESS, True, 0))
    if dotted:
        samples.append((plain("one more power"), painting.MASSLESS, False, 1))
    widths = [_SAMPLE + 20 + width(text, size) for text, *_ in samples]
    while samples:
        fit = max(1, int(np.searchsorted(np.cumsum(widths), room)))
        left = complex(7 - sum(widths[:fit]) / 2, top)
        for (text, style, cut, dots), taken in zip(samples[:fit], widths):
            paint_line(canvas, np.array([left, left + _SAMPLE]), style, cut=cut, dots=dots)
            canvas.write(left + _SAMPLE + 6 + width(text, size) / 2, text, size)
            left += taken
        samples, widths, top = samples[fit:], widths[fit:], top - _ROW - 2
    named = set(key.names.values())  # -q needs no entry beside q.
    legs = [
        f"{name} = {momentum}" for momentum, name in key.names.items() if not (name[0] == "-" and name[1:] in named)
    ]
    phrases = [(plain(f"{family}: ") if family else ()) + formula(text) for family, text in remarks]
    for i, text in enumerate(wrapped([*phrases, *map(formula, legs)], ",    ", size, room)):
        canvas.write(1j * (top - _ROW * i), text, size)
