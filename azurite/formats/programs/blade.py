"""Blade: each family is one call of ``BLFamilyDefine``."""

from __future__ import annotations

from azurite.family.family import Family
from azurite.formats.reading.choice import Offer
from azurite.formats.reading.draft import Draft, on_line
from azurite.formats.wolfram.calls import Site, sites
from azurite.formats.wolfram.definitions.commands import offers_of
from azurite.formats.wolfram.definitions.moment import Moment
from azurite.formats.wolfram.definitions.points import add_stated_point
from azurite.formats.wolfram.expansion import Expander
from azurite.formats.wolfram.script import Script

COMMANDS = ("BLFamilyDefine",)
_FORM = "family, dimension, propagators, loops, legs, conservation, replacement, topsector"


def offers(script: Script, default_name: str) -> list[Offer]:
    """The families that a script defines."""
    return offers_of(sites(script, *COMMANDS), _FORM, Expander(script), _read, default_name)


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
