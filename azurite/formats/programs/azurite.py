"""Azurite for Mathematica. NeatIBP has the same names for a family, and so have the files that ``convert`` writes."""

from __future__ import annotations

from azurite import limits
from azurite.errors import InputError, Text
from azurite.family.family import Family
from azurite.formats.programs import neatibp
from azurite.formats.reading.draft import Draft
from azurite.formats.reading.located import Items
from azurite.formats.wolfram.definitions.assigned_families import AssignedFamily
from azurite.formats.wolfram.definitions.dialects import Dialect
from azurite.formats.wolfram.definitions.points import add_sample_point
from azurite.formats.wolfram.definitions.script_state import ScriptState


def _finish(assigned: AssignedFamily, draft: Draft) -> Family:
    draft.tops = _searched_sectors(assigned, draft) or assigned.read('AzuriteInfo["TopSectors"]', assigned.numbers)
    draft.zero_sectors = assigned.read('AzuriteInfo["ZeroSectors"]', assigned.numbers)
    neatibp.add_statements(assigned, draft)
    if assigned.is_set("Symmetries"):
        draft.leave_out("Symmetries", "every symmetry that leaves the invariants as they are is found anew")
    family = draft.family()
    for name in DIALECT.point:
        add_sample_point(family, assigned, name)
    return family


def _searched_sectors(assigned: AssignedFamily, draft: Draft) -> Items[list[int]]:
    """The sectors of ``FindAllMIs[{...}]``, or of ``FindAllMIs @ {...}``."""
    tops: Items[list[int]] = Items([], None)
    for count, (time, place) in enumerate(assigned.script.calls("FindAllMIs")):
        word, *rest = assigned.script.statements[time][place : place + 500]
        if time not in assigned.statements or not rest or rest[0].text not in ("[", "@"):
            continue
        limits.require(count, limits.SECTORS, "the number of uses of FindAllMIs")
        end = 1
        while end < len(rest) and rest[end].text not in (",", "]", "}", ")", ";", "//"):
            end += rest[end].span + 1
        try:
            limits.require(end, len(rest), "the length of the sector")
            lines = assigned.numbers(ScriptState(assigned.expander, time).term(rest[1:end]))
            tops = Items([*tops, lines], Text("", assigned.script.file, word.line))
        except InputError as error:
            draft.unread_top(f"FindAllMIs on line {word.line}", error)
    return tops


DIALECT = Dialect(
    "LoopMomenta",
    "ExternalMomenta",
    "Propagators",
    "Kinematics",
    uses=("Preparation", "FindAllMIs"),
    finish=_finish,
    point=("Numerics", "GenericPoint"),
)
