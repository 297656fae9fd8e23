"""LiteRed: each family is one call of ``NewDsBasis``, under the values that ``sp[p, q]`` has by then."""

from __future__ import annotations

from itertools import combinations_with_replacement

from azurite.algebra import linear
from azurite.errors import InputError, Text, blame
from azurite.expressions import rewriting, syntax
from azurite.family.family import Family, forms_of, momenta_of
from azurite.formats.reading.choice import Offer
from azurite.formats.reading.draft import Draft, on_line
from azurite.formats.reading.kinematics import open_products, rules_for
from azurite.formats.reading.located import Items, text_at
from azurite.formats.wolfram.calls import Site, sites
from azurite.formats.wolfram.definitions.commands import offers_of
from azurite.formats.wolfram.definitions.moment import Moment, Source
from azurite.formats.wolfram.definitions.products import assigned_products
from azurite.formats.wolfram.expansion import Expander, entries, product
from azurite.formats.wolfram.script import Script

COMMANDS = ("NewDsBasis", "NewBasis", "NewDsSet", "NewDsBases")
FUNCTIONS = {"sp": product}

Pattern = tuple[list[list[int]], str, Text]
"""The arguments of `Draft.state_tops`."""


def offers(script: Script, default_name: str) -> list[Offer]:
    """The bases that a script defines."""
    form = "name, {denominators}, {loop momenta}"
    return offers_of(sites(script, *COMMANDS), form, Expander(script, FUNCTIONS), _read, default_name)


def _read(moment: Moment, site: Site, name: str) -> Family:
    loops = moment.read(site.arguments[2], moment.expression, site.head)
    listed = moment.read(site.arguments[1], moment.expression, site.head)
    vectors = {*loops, *_declared_vectors(moment, site)}
    trees = [syntax.parse(text) for text in listed]
    texts = [syntax.write(rewriting.square(t) if rewriting.degree(t, vectors) == 1 else t) for t in trees]
    used = {word for tree in trees for word in syntax.names(tree)}
    legs = sorted(used.intersection(vectors).difference(loops), key=_alphabetical)
    if "EMs" in site.options and moment.term(site.options["EMs"]) != "Automatic":
        legs = list(moment.read(site.options["EMs"], moment.expression, "EMs"))
    with blame(site.head):
        rules, invented = rules_for(legs, vectors, assigned_products(moment, ["sp"]), used)
    propagators = Items(map(text_at, listed, texts), listed)
    parts = {"loop_momenta": loops, "external_momenta": legs, "kinematics": rules, "propagators": propagators}
    draft = Draft(name, parts, notes=open_products(invented))
    default = range(1, draft.size + 1)
    if moment.is_set(site.options.get("Append", ())):
        appended = [text_at(listed, text) for text in _appended(Draft(name, parts).family([1]))]
        draft.parts = parts | {"propagators": Items([*propagators, *appended], listed)}
    if pattern := add_statements(moment, draft, name, site):
        draft.state_tops(*pattern)
    return moment.with_remarks(draft.family(default))


def _declared_vectors(moment: Moment, call: Site) -> set[str]:
    vectors: set[str] = set()
    for site in sites(moment.script, "Declare", among=range(call.time)):
        for names, kind in zip(site.arguments[::2], site.arguments[1::2]):
            if kind[0].text == "Vector":
                terms = moment.expander.leaves(Moment(moment.expander, site.time).term(names))
                vectors.update(filter(str.isalnum, map(moment.expression, terms)))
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


def add_statements(moment: Moment, draft: Draft, name: str, definition: Site | None) -> Pattern | None:
    """The cut of the basis ``name``, from the options of its definition or of AnalyzeSectors. Returns their pattern."""

    def at(site: Site) -> Moment:
        return Moment(moment.expander, site.time)

    if definition and moment.is_set(definition.options.get("PowerShifts", ())):
        raise definition.refusal("PowerShifts is not supported: every index is an integer here")
    later = sites(moment.script, "AnalyzeSectors", among=range(moment.time, len(moment.script.statements)))
    analysis = next((site for site in later if site.arguments and at(site).label(site.arguments[0]) == name), None)
    calls = [site for site in (analysis, definition) if site]
    if site := next((site for site in calls if "CutDs" in site.options), None):
        draft.state_cut(_cut(at(site), site.options["CutDs"], draft), f"CutDs of {on_line(site.head)}", site.head)
    for site in calls:
        if {1, -1} <= set(at(site).integers(site.options.get("Prescription", ()))):
            draft.mixed_prescriptions(f"the Prescription of {on_line(site.head)}")
    written = [(analysis, analysis.arguments[1])] if analysis and analysis.arguments[1:] else []
    written += [(site, site.options.get(key, ())) for site in calls for key in ("AnalyzeSectors", "SectorsPattern")]
    for site, source in written:
        if source and source[0].text not in ("True", "False", "Automatic"):
            # In the variant that Blade ships, a definition has six arguments, and a 1 means no more than a line.
            return _pattern(at(site), draft, site, source, ones_are_cut=not (definition and definition.arguments[5:]))
    return None


def _cut(moment: Moment, source: Source, draft: Draft) -> list[int]:
    """Zeros and ones, which may stop early, or the numbers of the lines."""
    if moment.term(source) in ("None", "Automatic"):
        return []
    flags = moment.integers(source, "CutDs")
    if not set(flags) <= {0, 1} and all(flags):
        return flags
    return draft.flagged(Items([*flags, *[0] * (draft.size - len(flags))], flags), "CutDs")


def _pattern(moment: Moment, draft: Draft, site: Site, source: Source, ones_are_cut: bool) -> Pattern | None:
    """In ``{1, _, ___, 0}`` a 1 is a line in every sector, a blank in some, and a 0 in none."""
    where = f"the pattern of {on_line(site.head)}"
    try:
        marks = [m if m in ("_", "__", "___") else moment.expander.integer(m) for m in entries(moment.term(source))]
        gaps = [place for place, mark in enumerate(marks) if mark in ("__", "___")]
        if gaps[1:]:
            raise InputError("it has several gaps of unknown length")
    except InputError as error:
        draft.unread_top(on_line(site.head), error)
        return None
    for place in gaps:
        marks[place : place + 1] = ["_"] * (draft.size - len(marks) + 1)
    lines = draft.flagged(Items((1 if mark == "_" else int(mark) for mark in marks), site.head), where)
    draft.state_cut([line for line in lines if ones_are_cut and marks[line - 1] == 1], where, site.head)
    return [lines], where, site.head
