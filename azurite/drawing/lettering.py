"""Formulas set from runs of plain text, so that nothing a user wrote is ever read as markup."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from azurite.drawing.files import without_glyph_warnings
from azurite.errors import shorten

SCRIPT_SIZE = 0.72
_BELOW, _ABOVE = -0.2, 0.38
_PARTS = re.compile(r"(?P<letter>[^\W\d_])_?(?P<index>[0-9]+)\b|(?P<name>[^\W\d_]\w*)|\^(?P<power>[0-9]+)|(?P<other>.)")
_SIGNS = {"-": "−", "*": " "}


class Run(NamedTuple):
    """Text in one font. If it is raised or lowered, by ``rise`` times the font size, it is smaller."""

    text: str
    italic: bool = False
    rise: float = 0


Phrase = tuple[Run, ...]


def font(size: float, italic: bool) -> FontProperties:
    """The font, which comes with matplotlib."""
    return FontProperties(family=["STIXGeneral", "serif"], style="italic" if italic else "normal", size=size)


def plain(text: str) -> Phrase:
    """Words as they are, but for control characters."""
    return (Run(shorten(text, 200)),)


def formula(text: str) -> Phrase:
    """An expression with names in italics, and with real indices, powers and minus signs.

    >>> [run.text for run in formula("(l1-p)^2")]
    ['(', 'l', '1', '−', 'p', ')', '2']
    """
    runs: list[Run] = []
    for part in _PARTS.finditer(shorten(text, 120)):
        if part["letter"]:
            runs += [Run(part["letter"], True), Run(part["index"], rise=_BELOW)]
        elif part["name"]:
            runs.append(Run(part["name"], True))
        elif part["power"]:
            runs.append(Run(part["power"], rise=_ABOVE))
        else:
            before = runs.pop().text if runs and not (runs[-1].italic or runs[-1].rise) else ""
            runs.append(Run(before + _SIGNS.get(part["other"], part["other"])))
    return tuple(runs)


@lru_cache(maxsize=4096)
def _advance(text: str, italic: bool) -> float:
    """How far a text moves the pen, in font sizes. Bars on both sides make spaces and bearings count."""
    with without_glyph_warnings():
        framed, frame = (
            text_to_path.get_text_width_height_descent(sample, font(1, italic), ismath=False)[0]
            for sample in (f"|{text}|", "||")
        )
    return float(framed - frame)


def offsets(phrase: Phrase, size: float) -> list[float]:
    """Where each run starts, and then where the last one ends. A power stands above an index."""
    starts: list[float] = []
    end = 0.0
    for i, run in enumerate(phrase):
        stacked = i > 0 and phrase[i - 1].rise < 0 < run.rise
        starts.append(starts[-1] + 0.04 * size if stacked else end + 0.03 * size * (run.rise > 0))
        end = max(end, starts[-1] + _advance(run.text, run.italic) * size * (SCRIPT_SIZE if run.rise else 1))
    return [*starts, end]


def width(phrase: Phrase, size: float) -> float:
    """The width of a phrase in points."""
    return offsets(phrase, size)[-1]


def wrapped(words: Iterable[Phrase], separator: str, size: float, room: float) -> list[Phrase]:
    """Words joined into rows no wider than ``room``, where they fit."""
    rows: list[Phrase] = []
    for word in words:
        if rows and width(longer := rows[-1] + plain(separator) + word, size) <= room:
            rows[-1] = longer
        else:
            rows[-1:] = [*(row + plain(separator.rstrip()) for row in rows[-1:]), word]
    return rows
