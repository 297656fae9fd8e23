"""Reading Azurite's own family file, in YAML or JSON."""

from __future__ import annotations

import re
from typing import Any

from azurite.family.errors import Text
from azurite.family.family import Family
from azurite.formats.located import (
    Items,
    Pairs,
    error_at,
    keyed,
    listed,
    pair,
    plain_key,
    scalar,
    scalars,
    text_at,
)


def read_native(tree: Any, default_name: str) -> Family:
    """The family of a parsed family file, or of a result that holds one under ``family``."""
    if isinstance(tree, Pairs):
        tree = next((v for k, v in tree if plain_key(k) == "family" and isinstance(v, Pairs)), tree)
    given = keyed(tree, "a family file", list(_READERS))
    arguments = {"name": default_name} | {key: _READERS[key](value, key) for key, value in given.items()}
    if "edges" in given:
        if "propagators" in given:
            raise error_at(given["edges"], "give either 'propagators' or 'edges', not both")
        from azurite.topology.routing import family_from_graph

        return family_from_graph(**arguments)
    if "legs" in given:
        raise error_at(
            given["legs"], "'legs' goes with 'edges'; beside 'propagators', use 'external_momenta'"
        )
    keyed(tree, "a family file", list(_READERS), required=("loop_momenta", "propagators"))
    return Family(**arguments)


def _rules(source: Any, what: str) -> Items[tuple[Text, Text]]:
    """A mapping, or a list whose entries are ``a: b``, ``[a, b]``, ``a = b`` or ``a -> b``."""
    rules: list[tuple[Any, Any]] = []
    for entry in [source] if isinstance(source, Pairs | Text) else source:
        if isinstance(entry, Pairs):
            rules += [
                _split(key, what) if value == "" and _ARROW.search(key) else (key, value)
                for key, value in entry
            ]
        else:
            rules.append(_split(entry, what) if isinstance(entry, Text) else pair(entry, "'left: right'"))
    return Items([(scalar(a, f"a key of {what}"), scalar(b, f"a value of {what}")) for a, b in rules], source)


_ARROW = re.compile("->|→|==?")


def _split(rule: Text, what: str) -> tuple[Text, Text]:
    sides = _ARROW.split(rule)
    if len(sides) != 2:
        raise error_at(rule, f"each entry of {what} must have the form 'left: right'")
    return text_at(rule, sides[0].strip()), text_at(rule, sides[1].strip())


def _sectors(source: Any, what: str) -> Items[Any]:
    """A list of sectors. A flat list of numbers and ranges is a single sector, unless each is a range from 1."""
    entries = Items([source], source) if isinstance(source, Text) else listed(source, what)
    if entries and all(isinstance(entry, Text) and "," not in entry for entry in entries):
        if any(entry.isdigit() for entry in entries):
            return Items([entries], source)
    return Items((e if isinstance(e, Text) else scalars(e, "a sector") for e in entries), source)


def _edges(source: Any, what: str) -> Items[Items[Text]]:
    return Items((scalars(edge, "an edge") for edge in listed(source, what)), source)


def _legs(source: Any, what: str) -> dict[Text, Text]:
    legs: dict[Text, Text] = {}
    for momentum, vertex in _rules(source, what):
        if momentum in legs:
            raise error_at(momentum, f"the leg {momentum} is given twice")
        legs[momentum] = vertex
    return legs


_READERS: dict[str, Any] = {
    "loop_momenta": scalars,
    "external_momenta": scalars,
    "conservation": _rules,
    "kinematics": _rules,
    "propagators": scalars,
    "edges": _edges,
    "legs": _legs,
    "top_sectors": _sectors,
    "cut": scalars,
    "zero_sectors": _sectors,
    "numerics": _rules,
    "name": scalar,
}
