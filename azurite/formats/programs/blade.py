"""Blade: each family is one call of ``BLFamilyDefine``."""

from __future__ import annotations

from functools import partial

from azurite.errors import Text
from azurite.family.family import Family
from azurite.formats.reading.choice import Offer
from azurite.formats.reading.draft import Draft, on_line
from azurite.formats.wolfram.calls import Site, sites
from azurite.formats.wolfram.expansion import Expander
from azurite.formats.wolfram.moment import Moment
from azurite.formats.wolfram.points import add_stated_point
from azurite.formats.wolfram.script import Script

COMMANDS = ("BLFamilyDefine",)
_FORM = "family, dimension, propagators, loops, legs, conservation, replacement, topsector, numeric"


def offers(script: Script, default_name: str) -> list[Offer]:
    """The families that a script defines."""
    expander = Expander(script)
    found = []
    for site in sites(script, *COMMANDS):
        site.require(8, _FORM)
        moment = Moment(expander, site.time)
        name = moment.label(site.arguments[0]) or default_name
        found.append(Offer(Text(name, script.file, site.head.line), partial(_read, moment, site, name)))
    return found


def _read(moment: Moment, site: Site, name: str) -> Family:
    _, _, propagators, loops, legs, conservation, rules, top, numeric, cut, signs = [*site.arguments, (), (), ()][:11]
    call = on_line(site.head)
    for option, value in site.options.items():
        if moment.is_set(value):
            raise site.refusal(f"the option {option} is not supported, and it may change the integrand")
    draft = Draft(name, moment.parts([loops, legs, propagators, rules, conservation], site.head))
    if flags := moment.integers(cut, "the cut"):
        draft.state_cut(draft.flagged(flags, "the cut"), call, flags)
    if {1, -1} <= set(moment.integers(signs, "the prescription")):
        draft.mixed_prescriptions(f"the prescription of {call}")
    flags = moment.integers(top, "the top sector")
    draft.state_tops([draft.flagged(flags, "the top sector")], call, flags)
    family = moment.with_remarks(draft.family())
    add_stated_point(family, moment, numeric, call)
    return family
