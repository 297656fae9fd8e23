"""The families that a file offers, and picking some of them.

Every reader returns a list of `Offer`. Only those that are picked are built, so a fault in one family does not keep
another from being read.
"""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from azurite import limits
from azurite.errors import InputError, Text, shorten
from azurite.family.family import Family
from azurite.formats.names import restored


class Offer(NamedTuple):
    """A family that is not built yet. ``label`` is what ``--family`` takes.

    Two scripts of one run that define the same family have the same ``definition``. A family that is not ``wanted``
    is read only if it is asked for by name.
    """

    label: Text
    read: Callable[[], Family]
    definition: str = ""
    wanted: bool = True


def numbered(offers: Sequence[Offer]) -> list[Offer]:
    """The offers of a script, which go by their numbers if it gives a name twice."""
    counts = Counter(offer.label for offer in offers)

    def read(offer: Offer, number: int) -> Family:
        family = offer.read()
        family.name = f"{family.name}_{number}"
        return family

    return [
        offer._replace(label=Text(str(number), offer.label.file, offer.label.line), read=partial(read, offer, number))
        if counts[offer.label] > 1
        else offer
        for number, offer in enumerate(offers, 1)
    ]


def with_old_names(offers: list[Offer], text: str) -> list[Offer]:
    """Undo the renaming that the comments of a converted file record."""

    def read(offer: Offer) -> Family:
        return restored(offer.read(), text)

    return [offer._replace(read=partial(read, offer)) for offer in offers] if "azurite renamed" in text else offers


def pick(offers: Sequence[Offer], wanted: Sequence[str] | None) -> list[Offer]:
    """The offers with the ``wanted`` labels, in their own order. By default all."""
    labels = {offer.label for offer in offers}
    for label in wanted or ():
        if label not in labels:
            raise InputError(f"there is no family '{shorten(label)}', only {_shown(offers)}", offers[0].label.file)
    picked = [offer for offer in offers if (offer.wanted if wanted is None else offer.label in wanted)]
    limits.require(len(picked), limits.FAMILIES, "the number of families")
    seen = set()
    for label, *_ in picked:
        if (label, label.file) in seen:
            raise InputError(f"two families are named '{shorten(label)}'", label.file, label.line)
        seen.add((label, label.file))
    return picked


def pick_one(offers: Sequence[Offer], wanted: str | None) -> Offer:
    """The offer with the ``wanted`` label, which may be left out if there is only one."""
    found = [offer for offer in offers if offer.wanted] if wanted is None else pick(offers, [wanted])
    if len(found) > 1:
        cause = f"there are {len(found)} families here; choose one with --family: {_shown(found)}"
        raise InputError(cause, found[0].label.file)
    return found[0]


def _shown(offers: Sequence[Offer]) -> str:
    labels = [shorten(label) + (f" (line {label.line})" if label.line else "") for label, *_ in offers[:30]]
    return ", ".join(labels) + (", ..." if len(offers) > 30 else "")


def name_after(path: str | Path) -> str:
    """The default name of a family. Bytes of a file's name that are no UTF-8 are spelt out."""
    whole = Path(os.path.abspath(path))
    return os.fsencode(whole.name if os.path.isdir(whole) else whole.stem).decode("utf-8", "backslashreplace")
