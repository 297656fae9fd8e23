"""Lists and mappings that remember where a user wrote them, and the checks of their shape."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from typing import Any, TypeVar

from azurite.errors import InputError, Text, shorten
from azurite.expressions.syntax import encoding_hint

Entry = TypeVar("Entry")


class Items(list[Entry]):
    """A list with its file and line."""

    def __init__(self, entries: Iterable[Entry], place: object) -> None:
        super().__init__(entries)
        self.file: str | None = getattr(place, "file", None)
        self.line: int | None = getattr(place, "line", None)


class Pairs(Items[tuple[Text, Any]]):
    """A mapping as its (key, value) pairs, so that a repeated key is not lost."""


def text_at(place: object, text: str) -> Text:
    """``text`` with the file and line of ``place``."""
    return Text(text, getattr(place, "file", None), getattr(place, "line", None))


def error_at(place: object, cause: str) -> InputError:
    """An error with the file and line of ``place``."""
    return InputError(cause, getattr(place, "file", None), getattr(place, "line", None))


def plain_key(key: str) -> str:
    """A key without its letter case, spaces, hyphens and underscores."""
    return re.sub(r"[\s_-]", "", unicodedata.normalize("NFKC", key)).casefold()


def suggestion(word: str, known: Collection[str]) -> str | None:
    """The known word that a misspelt one most likely stands for."""
    from difflib import get_close_matches

    spelt = {plain_key(name): name for name in known}
    return next((spelt[name] for name in get_close_matches(plain_key(word[:100]), spelt, 1, 0.7)), None)


def keyed(
    source: object, what: str, known: Sequence[str], required: Sequence[str] = (), lenient: bool = False
) -> dict[str, Any]:
    """A mapping by its ``known`` keys, in whatever letter case. A key without a value is left out.

    Any other key is refused; if ``lenient``, only where it looks like a misspelling.
    """
    if not isinstance(source, Pairs):
        raise error_at(source, f"{what} must be lines of 'key: value', such as '{known[0]}: ...'")
    spelt = {plain_key(name): name for name in known}
    seen: dict[str, Text] = {}
    found = {}
    for key, value in source:
        name = spelt.get(plain_key(key))
        if name is None:
            meant = suggestion(key, known)
            if lenient and not meant:
                continue
            mend = f"did you mean '{meant}'?" if meant else f"the keys are {', '.join(known)}"
            raise error_at(key, f"unknown key '{shorten(key)}'; {mend}")
        if name in seen:
            raise error_at(key, f"the key '{name}' is given twice, first on line {seen[name].line}")
        seen[name] = key
        if value != "":
            found[name] = value
    for name in required:
        if name not in found:
            raise error_at(seen.get(name, source), f"'{name}' is {'empty' if name in seen else 'missing'}")
    return found


def scalar(source: object, what: str) -> Text:
    """Something that must be one name, number or expression."""
    if not isinstance(source, Text):
        raise error_at(source, f"{what} must be a single value, not a list or a mapping")
    if hint := encoding_hint(source):
        raise error_at(source, f"'{shorten(source)}' cannot be read{hint}")
    return source


def listed(source: object, what: str) -> Items[Any]:
    """Something that must be a list."""
    if not isinstance(source, Items) or isinstance(source, Pairs):
        raise error_at(source, f"{what} must be a list, as in [a, b], or with '- ' before each entry")
    return source


def scalars(source: object, what: str) -> Items[Text]:
    """A list of names, numbers or expressions. Its brackets may be left out."""
    if isinstance(source, Text):
        return Items((text_at(source, part.strip()) for part in source.rstrip(",").split(",")), source)
    return Items((scalar(entry, f"an entry of {what}") for entry in listed(source, what)), source)


def pair(source: object, shape: str) -> tuple[Any, Any]:
    """A list of exactly two entries, which the message shows as ``shape``."""
    if not isinstance(source, Items) or isinstance(source, Pairs) or len(source) != 2:
        raise error_at(source, f"this entry must have the form {shape}")
    return source[0], source[1]
