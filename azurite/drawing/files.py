"""Pictures as files. Importing this module does not import matplotlib."""

from __future__ import annotations

import io
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from azurite.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = ("svg", "pdf", "png")

_NO_DATES: dict[str, Any] = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}, "png": {}}
_SETTINGS = {
    "svg.fonttype": "none",
    "svg.hashsalt": "azurite",
    "pdf.fonttype": 42,
    "font.serif": ["Times", "DejaVu Serif"],
}
_SVG_TAG = re.compile(rb"<(?:path|text) [^>]*>")
_DOTS_PER_INCH = 200
_MOST_PIXELS = 30_000_000
_LONGEST_SIDE = 30_000


def check_picture_path(path: str | os.PathLike[str]) -> str:
    """The format of a picture file. Any other suffix is refused."""
    if (suffix := os.path.splitext(path)[1].lower().removeprefix(".")) in FORMATS:
        return suffix
    raise InputError("the name of a picture must end in .svg, .pdf or .png", os.fspath(path))


@contextmanager
def without_glyph_warnings() -> Iterator[None]:
    """A name may hold letters that the font lacks. They show as boxes, and an SVG keeps them as text."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


@contextmanager
def own_settings() -> Iterator[None]:
    """Matplotlib's defaults in place of the user's style, which is restored afterwards."""
    from matplotlib import style

    with style.context(["default", _SETTINGS]), without_glyph_warnings():
        yield


def picture_bytes(figure: Figure, kind: str) -> bytes:
    """A figure in one of `FORMATS`. The same figure always gives the same bytes."""
    width, height = figure.get_size_inches()
    dots = min(_DOTS_PER_INCH, (_MOST_PIXELS / (width * height)) ** 0.5, _LONGEST_SIDE / max(width, height))
    stream = io.BytesIO()
    with own_settings():
        figure.savefig(stream, format=kind, dpi=dots, metadata=_NO_DATES[kind])
    return _SVG_TAG.sub(_compact, stream.getvalue()) if kind == "svg" else stream.getvalue()


def _compact(tag: re.Match[bytes]) -> bytes:
    """A tag with its coordinates to a hundredth of a point, and without a rotation by zero."""
    return re.sub(rb'(?<=\.[0-9]{2})[0-9]+| transform="rotate\(-?0 [^"]*"| (?=\n)', b"", tag[0])
