"""The families of a script that defines each of them by one command, with the name as its first argument."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

from azurite.family.family import Family
from azurite.formats.reading.located import text_at
from azurite.formats.reading.offers import Offer
from azurite.formats.wolfram.calls import CommandCall
from azurite.formats.wolfram.definitions.script_state import ScriptState
from azurite.formats.wolfram.expansion import Expander


def offers_of(
    calls: Iterable[CommandCall],
    form: str,
    expander: Expander,
    read: Callable[[ScriptState, CommandCall, str], Family],
    default_name: str,
) -> list[Offer]:
    """One offer for each call, which must have at least the arguments that ``form`` lists."""
    found = []
    for call in calls:
        call.require(len(form.split(",")), form)
        state = ScriptState(expander, call.time)
        name = state.label(call.arguments[0]) or default_name
        found.append(Offer(text_at(call.head, name), partial(read, state, call, name)))
    return found
