"""What a written file says about itself, whatever its format."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from azurite.family.family import Family
from azurite.notes import Note


class Written(NamedTuple):
    """The text of a file, and what its user should be told."""

    text: str
    notes: tuple[Note, ...] = ()


def appended_remark(family: Family, propagators: Sequence[str] = ()) -> list[str]:
    """A line for each appended numerator, spelt as in ``propagators`` if that is given."""
    texts = propagators or family.propagators
    return [f"propagator {line} is an appended numerator: {texts[line - 1]}" for line in family.appended]


def hash_comment(text: str) -> str:
    """A one-line ``#`` comment."""
    return "# " + "".join(c if c.isprintable() else " " for c in text)
