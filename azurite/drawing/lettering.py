"""Formulas as plain Unicode text, so that nothing a user wrote is ever read as markup."""

from __future__ import annotations

import re
from collections.abc import Iterable

from azurite.family.errors import shorten

_BELOW = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_ABOVE = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_NARROW = frozenset(" ,.()ijlt/₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹")


def formula(text: str) -> str:
    """An expression with real indices, powers and minus signs.

    >>> formula("(l1-k12)^2-2*mt2")
    '(l₁−k₁₂)²−2 mt2'
    """
    text = re.sub(r"\b([^\W\d_])_?([0-9]+)\b", lambda m: m[1] + m[2].translate(_BELOW), shorten(text, 90))
    text = re.sub(r"\^([0-9]+)", lambda match: match[1].translate(_ABOVE), text)
    return text.replace("-", "−").replace("*", " ")


def text_width(text: str, size: float) -> float:
    """A slightly generous estimate, which needs no font."""
    return size * sum(0.36 if c in _NARROW else 0.5 if c.islower() or c.isdigit() else 0.75 for c in text)


def wrapped(words: Iterable[str], separator: str, size: float, width: float) -> list[str]:
    """Words joined into rows of at most ``width``, where they fit."""
    rows: list[str] = []
    for word in words:
        if rows and text_width(rows[-1] + separator + word, size) <= width:
            rows[-1] += separator + word
        else:
            rows[-1:] = [*(row + separator.rstrip() for row in rows[-1:]), word]
    return rows
