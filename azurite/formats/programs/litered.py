"""LiteRed: each family is one call of ``NewDsBasis``, under the values that ``sp[p, q]`` has by then."""

from __future__ import annotations

from itertools import combinations_with_replacement

from azurite.algebra import linear
from azurite.errors import InputError, Text, blame
from azurite.expressions import rewriting, syntax
from azurite.family.family import Family, forms_of, momenta_of
from azurite.formats.reading.draft import Draft, on_line
from azurite.formats.reading.kinematics import open_products, rules_for
from azurite.formats.reading.located import Items, text_at
from azurite.formats.reading.offers import Offer
from azurite.formats.wolfram.calls import CommandCall, command_calls
from azurite.formats.wolfram.definitions.commands import offers_of
from azurite.formats.wolfram.definitions.products import assigned_products
from azurite.formats.wolfram.definitions.script_state import ScriptState, Source
from azurite.formats.wolfram.expansion import Expander, entries, product
from azurite.formats.wolfram.script import Script

COMMANDS = ("NewDsBasis", "NewBasis", "NewDsSet", "NewDsBases")
FUNCTIONS = {"sp": product}

Pattern = tuple[list[list[int]], str, Text]
"""The arguments of `Draft.state_tops`."""


def offers(script: Script, default_name: str) -> list[Offer]:
    """The bases that a script defines."""
    form = "name, {denominators}, {loop momenta}"
    return offers_of(command_calls(script, *COMMANDS), form, Expander(script, FUNCTIONS), _read, default_name)


def _read(state: ScriptState, call: CommandCall, name: str) -> Family:
    loops = state.read(call.arguments[2], state.expression, call.head)
    listed = state.read(call.arguments[1], state.expression, call.head)
    vectors = {*loops, *_declared_vectors(state, call)}
    trees = [syntax.parse(text) for text in listed]
    texts = [syntax.write(rewriting.square(t) if rewriting.degree(t, vectors) == 1 else t) for t in trees]
    used = {word for tree in trees for word in syntax.names(tree)}
    legs = sorted(used.intersection(vectors).difference(loops), key=_alphabetical)
    if "EMs" in call.options and state.term(call.options["EMs"]) != "Automatic":
        legs = list(state.read(call.options["EMs"], state.expression, "EMs"))
    with blame(call.head):
        rules, invented = rules_for(legs, vectors, assigned_products(state, ["sp"]), used)
    propagators = Items(map(text_at, listed, texts), listed)
    parts = {"loop_momenta": loops, "external_momenta": legs, "kinematics": rules, "propagators": propagators}
    draft = Draft(name, parts, notes=open_products(invented))
    default = range(1, draft.size + 1)
    if state.is_set(call.options.get("Append", ())):
        appended = [text_at(listed, text) for text in _appended(Draft(name, parts).family([1]))]
        draft.parts = parts | {"propagators": Items([*propagators, *appended], listed)}
    if pattern := add_statements(state, draft, name, call):
        draft.state_tops(*pattern)
    return state.with_remarks(draft.family(default))


def _declared_vectors(state: ScriptState, call: CommandCall) -> set[str]:
    vectors: set[str] = set()
    for declaration in command_calls(state.script, "Declare", among=range(call.time)):
        for names, kind in zip(declaration.arguments[::2], declaration.arguments[1::2]):
            if kind[0].text == "Vector":
                terms = state.expander.leaves(ScriptState(state.expander, declaration.time).term(names))
                vectors.update(filter(str.isalnum, map(state.expression, terms)))
    if not vectors:
        raise call.refusal("Declare[{...}, Vector] is missing before it; files that this one loads are not read")
    return vectors


def _alphabetical(name: str) -> tuple[str, str]:
    """Mathematica's order of symbols: a, A, b, B."""
    return name.casefold(), name.swapcase()


def _appended(family: Family) -> list[str]:
    """The plain products that LiteRed appends: in alphabetical order, each one that the others do not span."""
    forms, momenta = forms_of(family), momenta_of(family)
    span = linear.Span(forms.field)
    for line, row in enumerate(forms.rows, 1):
        if line not in family.appended:
            span.add(row[:-1])
    pairs = combinations_with_replacement(sorted(momenta, key=_alphabetical), 2)
    rows = {(a, b): forms.dot(*(forms.momentum(momenta.index(name)) for name in (a, b))) for a, b in pairs}
    return [f"{a}*{b}" if a != b else f"{a}^2" for (a, b), row in rows.items() if span.add(row[:-1])]


def add_statements(state: ScriptState, draft: Draft, name: str, definition: CommandCall | None) -> Pattern | None:
    """The cut of the basis ``name``, from the options of its definition or of AnalyzeSectors. Returns their pattern."""

    def at(call: CommandCall) -> ScriptState:
        return ScriptState(state.expander, call.time)

    if definition and state.is_set(definition.options.get("PowerShifts", ())):
        raise definition.refusal("PowerShifts is not supported: every index is an integer here")
    later = command_calls(state.script, "AnalyzeSectors", among=range(state.time, len(state.script.statements)))
    analysis = next((call for call in later if call.arguments and at(call).label(call.arguments[0]) == name), None)
    calls = [call for call in (analysis, definition) if call]
    if call := next((call for call in calls if "CutDs" in call.options), None):
        draft.state_cut(_cut(at(call), call.options["CutDs"], draft), f"CutDs of {on_line(call.head)}", call.head)
    for call in calls:
        if {1, -1} <= set(at(call).integers(call.options.get("Prescription", ()))):
            draft.mixed_prescriptions(f"the Prescription of {on_line(call.head)}")
    written = [(analysis, analysis.arguments[1])] if analysis and analysis.arguments[1:] else []
    written += [(call, call.options.get(key, ())) for call in calls for key in ("AnalyzeSectors", "SectorsPattern")]
    for call, source in written:
        if source and source[0].text not in ("True", "False", "Automatic"):
            # In the variant that Blade ships, a definition has six arguments, and a 1 means no more than a line.
            return _pattern(at(call), draft, call, source, ones_are_cut=not (definition and definition.arguments[5:]))
    return None


def _cut(state: ScriptState, source: Source, draft: Draft) -> list[int]:
    """Zeros and ones, which may stop early, or the numbers of the lines."""
    if state.term(source) in ("None", "Automatic"):
        return []
    flags = state.integers(source, "CutDs")
    if not set(flags) <= {0, 1} and all(flags):
        return flags
    return draft.flagged(Items([*flags, *[0] * (draft.size - len(flags))], flags), "CutDs")


def _pattern(state: ScriptState, draft: Draft, call: CommandCall, source: Source, ones_are_cut: bool) -> Pattern | None:
    """In ``{1, _, ___, 0}`` a 1 is a line in every sector, a blank in some, and a 0 in none."""
    where = f"the pattern of {on_line(call.head)}"
    try:
        marks = [m if m in ("_", "__", "___") else state.expander.integer(m) for m in entries(state.term(source))]
        gaps = [place for place, mark in enumerate(marks) if mark in ("__", "___")]
        if gaps[1:]:
            raise InputError("it has several gaps of unknown length")
    except InputError as error:
        draft.unread_top(on_line(call.head), error)
        return None
    for place in gaps:
        marks[place : place + 1] = ["_"] * (draft.size - len(marks) + 1)
    lines = draft.flagged(Items((1 if mark == "_" else int(mark) for mark in marks), call.head), where)
    draft.state_cut([line for line in lines if ones_are_cut and marks[line - 1] == 1], where, call.head)
    return [lines], where, call.head
