"""A page to paint on, in points with y upwards. Only this module uses matplotlib's artists."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text

from azurite.drawing.files import own_settings, picture_bytes
from azurite.drawing.geometry import Points
from azurite.drawing.lettering import text_width

_FONTS = ["STIXGeneral", "DejaVu Serif", "serif"]
_MARGIN = 6


@dataclass(frozen=True)
class Pen:
    """A colour, a width and a dash pattern in units of the width. A higher layer covers a lower one."""

    colour: str
    width: float
    dashes: tuple[float, ...] = ()
    layer: int = 1


class Picture(Figure):
    """A figure that shows itself in a notebook without pyplot."""

    def _repr_svg_(self) -> str:
        return picture_bytes(self, "svg").decode()


class Canvas:
    """Collects strokes and text, and makes a figure that just holds them."""

    def __init__(self) -> None:
        self._strokes: dict[Pen, list[Points]] = {}
        self._texts: list[tuple[complex, str, float, str, bool, bool]] = []
        self._corners: list[complex] = []

    def stroke(self, path: Points, pen: Pen) -> None:
        """A line through some points."""
        self._strokes.setdefault(pen, []).append(path)
        self._corners += [
            complex(path.real.min(), path.imag.min()),
            complex(path.real.max(), path.imag.max()),
        ]

    def dot(self, point: complex, diameter: float, colour: str = "black") -> None:
        """A disc on top of all lines."""
        self.stroke(np.array([point - 0.01, point + 0.01]), Pen(colour, diameter, layer=5))

    def write(
        self,
        point: complex,
        text: str,
        size: float,
        colour: str = "black",
        *,
        italic: bool = False,
        left: bool = False,
    ) -> None:
        """One line of plain text with its centre, or else its ``left`` end, at ``point``."""
        self._texts.append((point, text, size, colour, italic, left))
        half = complex(text_width(text, size), size) / 2
        self._corners += [point + left * half.real - half, point + left * half.real + half]

    def figure(self) -> Figure:
        """The figure, on white."""
        corners = np.array(self._corners)
        origin = complex(corners.real.min() - _MARGIN, corners.imag.min() - _MARGIN)
        inches = (np.ptp(corners.real) + 2 * _MARGIN) / 72, (np.ptp(corners.imag) + 2 * _MARGIN) / 72
        with own_settings():
            figure = Picture(figsize=inches, facecolor="white")
            for pen, paths in self._strokes.items():
                parts = [Path(np.column_stack([(p - origin).real, (p - origin).imag]) / 72) for p in paths]
                patch = PathPatch(
                    Path.make_compound_path(*parts),
                    fill=False,
                    edgecolor=pen.colour,
                    linewidth=pen.width,
                    linestyle=(0, pen.dashes) if pen.dashes else "solid",
                    capstyle="butt" if pen.dashes else "round",
                    joinstyle="round",
                    zorder=pen.layer,
                    transform=figure.dpi_scale_trans,
                )
                figure.add_artist(patch)
            for point, text, size, colour, italic, left in self._texts:
                baseline = (point - origin - 0.27j * size) / 72
                label = Text(
                    baseline.real,
                    baseline.imag,
                    text,
                    color=colour,
                    fontsize=size,
                    fontfamily=_FONTS,
                    fontstyle="italic" if italic else "normal",
                    horizontalalignment="left" if left else "center",
                    parse_math=False,
                    zorder=9,
                    transform=figure.dpi_scale_trans,
                )
                figure.add_artist(label)
        return figure
