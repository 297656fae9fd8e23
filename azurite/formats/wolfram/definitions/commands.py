"""The families of a script that defines each of them by one command, with the name as its first argument."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

from azurite.family.family import Family
from azurite.formats.reading.choice import Offer
from azurite.formats.reading.located import text_at
from azurite.formats.wolfram.calls import Site
from azurite.formats.wolfram.definitions.moment import Moment
from azurite.formats.wolfram.expansion import Expander


def offers_of(
    calls: Iterable[Site], form: str, expander: Expander, read: Callable[[Moment, Site, str], Family], default_name: str
) -> list[Offer]:
    """One offer for each call, which must have at least the arguments that ``form`` lists."""
    found = []
    for site in calls:
        site.require(len(form.split(",")), form)
        moment = Moment(expander, site.time)
        name = moment.label(site.arguments[0]) or default_name
        found.append(Offer(text_at(site.head, name), partial(read, moment, site, name)))
    return found
