"""Which program a Mathematica-style script is for."""

from __future__ import annotations

from functools import partial

from azurite.errors import Text, shorten
from azurite.family.family import Family
from azurite.formats.programs import amflow, azurite, blade, feyncalc, fire, liteibp, litered
from azurite.formats.reading.offers import Offer, numbered
from azurite.formats.wolfram.definitions.assigned_families import assigned_families
from azurite.formats.wolfram.definitions.dialects import missing, unify_letter_case
from azurite.formats.wolfram.expansion import Expander
from azurite.formats.wolfram.script import Script
from azurite.formats.wolfram.tokens import statements
from azurite.formats.wolfram.unfolding import Function, Unfolder
from azurite.notes import Note

_DIALECTS = (azurite.DIALECT, fire.DIALECT, amflow.DIALECT)
_WORDS = {
    *(word for program in (blade, feyncalc, liteibp, litered) for word in program.COMMANDS),
    *(word for dialect in _DIALECTS for word in dialect.uses),
    *("AMFlowInfo", "Propagators", "Prepare", "AnalyzeSectors"),
}


def read_script(text: str, file: str, default_name: str) -> list[Offer]:
    """The families that a script uses or leaves behind; failing that, those of the functions that it never calls."""
    unfolder = Unfolder(list(statements(text, file)), _WORDS, file)
    script = Script(unfolder.statements(), file)
    found = _offers(script, default_name)
    for function in () if found else unfolder.never_called():
        for offer in _offers(Script(unfolder.statements(function), file), default_name):
            found.append(offer._replace(read=partial(_in_function, offer, function)))
    if not found:
        dialect = max(_DIALECTS, key=lambda dialect: sum(name in script.history for name in dialect.names))
        has_loops = script.latest(dialect.loops, len(script.statements))
        raise missing(script, dialect.propagators if has_loops else dialect.loops, _DIALECTS)
    return numbered(found)


def _offers(script: Script, default_name: str) -> list[Offer]:
    """Helper variables may have the names that another program reads, so the order matters."""
    programs = [blade, liteibp]
    if not any(dialect.is_complete_in(script) for dialect in _DIALECTS):
        programs += [litered, feyncalc]
    for program in programs:
        if found := program.offers(script, default_name):
            return list(found)
    unify_letter_case(script, _DIALECTS)
    expander = Expander(script, liteibp.FUNCTIONS if any(script.calls(*liteibp.WORDS)) else litered.FUNCTIONS)
    offers = []
    for assigned in assigned_families(expander, _DIALECTS):
        label = Text(assigned.name or default_name, script.file, assigned.last_line)
        definition = str(assigned.keywords) if assigned.dialect is fire.DIALECT else ""
        offers.append(Offer(label, partial(assigned.family, str(label)), definition))
    return offers


def _in_function(offer: Offer, function: Function) -> Family:
    family = offer.read()
    message = (
        f"the script never calls {shorten(function.name.text)}, on line {function.name.line}; it is read as if it did"
    )
    if open_ones := [name for name in function.parameters if name in family.symbols]:
        message += f", with its parameters {', '.join(open_ones)} as generic symbols"
    family.notes += (Note("never-called", message),)
    return family
