"""From what a reader found to families."""

from __future__ import annotations

import copy
from typing import Any

from azurite.family.family import Family
from azurite.formats.choice import Build


def builder(partial_fractions: bool) -> Build:
    """A `Build` that does the algebra once for families that differ only by their names."""
    known: dict[str, Family] = {}

    def build(*, name: str, **arguments: Any) -> list[Family]:
        key = repr(arguments)
        if key not in known:
            known[key] = Family(**arguments)
        family = copy.copy(known[key])
        family.name = str(name)
        return [family]

    return build
