"""What each program calls the parts of a family."""

from __future__ import annotations

from typing import NamedTuple

from azurite.errors import InputError, shorten
from azurite.formats.located import error_at, suggestion
from azurite.formats.wolfram.script import Script


class Dialect(NamedTuple):
    """The names that one program reads."""

    loops: str
    legs: str
    propagators: str
    rules: str
    conservation: str = ""


DIALECTS = (
    Dialect("LoopMomenta", "ExternalMomenta", "Propagators", "Kinematics"),
    Dialect("Internal", "External", "Propagators", "Replacements"),
    Dialect(*(f'AMFlowInfo["{key}"]' for key in ("Loop", "Leg", "Propagator", "Replacement", "Conservation"))),
)
SAMPLE_POINTS = ("Numerics", "GenericPoint", 'AMFlowInfo["Numeric"]')
_NAMES = {*(name for dialect in DIALECTS for name in dialect if name), *SAMPLE_POINTS, 'AMFlowInfo["Cut"]'}


def unify_letter_case(script: Script) -> None:
    """Let ``propagators = ...`` stand in for ``Propagators = ...``, unless the file does well without."""
    if any(all(name in script.history for name in dialect[:4]) for dialect in DIALECTS):
        return
    spelt = {name.casefold(): name for name in script.history}
    for name in _NAMES:
        if name not in script.history and name.casefold() in spelt:
            script.history[name] = script.history[spelt[name.casefold()]]


def missing(script: Script, name: str) -> InputError:
    """The error for a definition that the script lacks."""
    if any(script.calls("NewBasis", "NewDsBasis")):
        return InputError("LiteRed's NewBasis is not read; give the family as a family file", script.file)
    others = [other for other in script.history if other not in _NAMES and len(other) < 50][:1000]
    if misspelt := suggestion(name, others):
        return error_at(script.history[misspelt][0].name, f"{shorten(misspelt)} is unknown; did you mean {name}?")
    if name in script.history:
        return error_at(script.history[name][-1].name, f"{name} has no value where the family is used")
    return InputError(f"'{name} = {{...}}' is missing; files that this one loads are not read", script.file)
