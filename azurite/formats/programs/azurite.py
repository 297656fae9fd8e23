"""Azurite for Mathematica. NeatIBP has the same names for a family, and so have the files that ``convert`` writes."""

from __future__ import annotations

from azurite import limits
from azurite.errors import InputError, Text
from azurite.family.family import Family
from azurite.formats.programs import neatibp
from azurite.formats.reading.draft import Draft
from azurite.formats.reading.located import Items
from azurite.formats.wolfram.definitions.dialects import Dialect
from azurite.formats.wolfram.definitions.moment import Moment
from azurite.formats.wolfram.definitions.points import add_sample_point
from azurite.formats.wolfram.definitions.stage import Stage


def _finish(stage: Stage, draft: Draft) -> Family:
    draft.tops = _searched_sectors(stage, draft) or stage.read('AzuriteInfo["TopSectors"]', stage.numbers)
    draft.zero_sectors = stage.read('AzuriteInfo["ZeroSectors"]', stage.numbers)
    neatibp.add_statements(stage, draft)
    if stage.is_set("Symmetries"):
        draft.leave_out("Symmetries", "every symmetry that leaves the invariants as they are is found anew")
    family = draft.family()
    for name in DIALECT.point:
        add_sample_point(family, stage, name)
    return family


def _searched_sectors(stage: Stage, draft: Draft) -> Items[list[int]]:
    """The sectors of ``FindAllMIs[{...}]``, or of ``FindAllMIs @ {...}``."""
    tops: Items[list[int]] = Items([], None)
    for count, (time, place) in enumerate(stage.script.calls("FindAllMIs")):
        word, *rest = stage.script.statements[time][place : place + 500]
        if time not in stage.statements or not rest or rest[0].text not in ("[", "@"):
            continue
        limits.require(count, limits.SECTORS, "the number of uses of FindAllMIs")
        end = 1
        while end < len(rest) and rest[end].text not in (",", "]", "}", ")", ";", "//"):
            end += rest[end].span + 1
        try:
            limits.require(end, len(rest), "the length of the sector")
            lines = stage.numbers(Moment(stage.expander, time).term(rest[1:end]))
            tops = Items([*tops, lines], Text("", stage.script.file, word.line))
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
