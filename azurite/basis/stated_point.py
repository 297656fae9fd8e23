"""The masters at the point that a script states.

AMFlow and Blade put their numbers in before they reduce, and users rely on that to state on-shell conditions and
equal masses. The family of such a script keeps its symbols, has the point as its ``numerics``, and carries the note
`STATED_POINT`. The search runs at that point, and once more for generic values, to say whether the point is special.
"""

from __future__ import annotations

import copy
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from azurite.errors import InputError, blame
from azurite.family.family import Family
from azurite.notes import STATED_POINT, Note

if TYPE_CHECKING:
    from azurite.basis.results import Basis

Search = Callable[[Sequence[Family], "float | None"], "Basis"]
"""A search in some families. A number in place of None marks a mere comparison, with so many seconds for a sector."""

_PATIENCE = 30.0

_ON_THE_POINT = ("special-point", "generic-count-unknown")


def stated_point(families: Sequence[Family]) -> dict[str, Fraction]:
    """The values that the families' scripts state. Equal symbols are equal quantities, so they must agree."""
    point: dict[str, Fraction] = {}
    givers: dict[str, str] = {}
    for family in (family for family in families if any(note.code == STATED_POINT for note in family.notes)):
        for name, value in family.numerics.items():
            if point.setdefault(name, value) != value:
                raise InputError(
                    f"{name} is {point[name]} for {givers[name]}, but {value} for {family.name}; "
                    f"choose a value with --set {name}=..., or give --generic"
                )
            givers.setdefault(name, family.name)
    return point


def at_stated_point(families: Sequence[Family]) -> list[Family]:
    """The families with the `stated_point` put in. Without one they stay as they are."""
    point = stated_point(families)
    found = []
    for family in families:
        values = {name: value for name, value in point.items() if name in family.symbols}
        with blame(None, f"at the script's point, which --generic leaves out, {family.name} cannot be used"):
            found.append(family.substitute(values) if values else family)
    return found


def without_stated_point(families: Sequence[Family]) -> list[Family]:
    """The families with their ``numerics`` as a mere sample point."""
    found = [copy.copy(family) for family in families]
    for family in found:
        family.notes = tuple(note for note in family.notes if note.code != STATED_POINT)
    return found


def search_at_stated_point(families: Sequence[Family], search: Search, generic: bool) -> Basis:
    """The result of ``search`` at the stated point, with a note if generic values give another count.

    If both give the same masters, the result keeps the symbols. With ``generic`` the point is left out.
    """
    if generic or not stated_point(families):
        return search(without_stated_point(families), None)
    started = time.monotonic()
    found = search(at_stated_point(families), None)
    if not found.complete:
        return found
    # Generic kinematics can be far harder than the point, and only a note depends on them.
    other = search(families, max(_PATIENCE, 3 * (time.monotonic() - started)))
    if not other.complete:
        message = "the generic count was not settled in time, so the script's point may be special; --generic finds it"
        return replace(found, notes=(*found.notes, Note("generic-count-unknown", message)))
    if other.sectors == found.sectors:
        return replace(found, family=other.family, others=other.others, crossings=other.crossings)
    if other.total != found.total:
        difference = f"the number of masters is {found.total} there, and {other.total} for generic values"
    else:
        difference = "generic values give as many masters, but other ones"
    message = f"the script's point is special: {difference}. This result holds at that point; --generic gives the other"
    return replace(found, notes=(*found.notes, Note("special-point", message)))


def keeping_symbols(families: Sequence[Family], search: Search) -> tuple[Sequence[Family], list[Note]]:
    """The families with their symbols, or else at their stated point if that may be special, with a note on that."""
    found = search_at_stated_point(families, search, generic=False)
    return found.families[: len(families)], [note for note in found.notes if note.code in _ON_THE_POINT]
