"""Reading Azurite's own family file, in YAML or JSON."""

from __future__ import annotations

import re
from functools import partial
from typing import Any

from azurite.errors import Text
from azurite.family.family import Family
from azurite.formats.reading.draft import built, too_many_lines
from azurite.formats.reading.located import (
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
from azurite.formats.reading.offers import Offer

_ARROW = re.compile("->|→|==?")


def read_native(tree: Any, default_name: str) -> list[Offer]:
    """The families of a parsed family file, or of a result that holds them under ``family`` or ``families``."""
    if isinstance(tree, Pairs):
        tree = next((v for k, v in tree if plain_key(k) == "family" and isinstance(v, Pairs)), tree)
        if {"schema", "families"} <= {key for key, _ in tree}:
            tree = Pairs([entry for entry in tree if entry[0] == "families"], tree)
    shared = keyed(tree, "a family file", [*_READERS, "families"])
    stem = scalar(shared.get("name", Text(default_name, tree.file)), "name")
    if "families" not in shared:
        return [Offer(Text(stem, tree.file), partial(_read, shared | {"name": stem}, tree))]
    offers = []
    for number, entry in enumerate(_entries(shared.pop("families")), 1):
        own = keyed(entry, "a family", list(_READERS))
        name = scalar(own.get("name", text_at(entry, f"{stem}_{number}")), "name")
        offers.append(Offer(name, partial(_read, shared | own | {"name": name}, entry)))
    return offers


def _entries(families: Any) -> list[Any]:
    """A list of families, or a mapping from their names."""
    if not families:
        raise error_at(families, "'families' is empty")
    if not isinstance(families, Pairs):
        return listed(families, "families")
    for name, keys in families:
        if not isinstance(keys, Pairs):
            raise error_at(name, "each entry of families must start with '- ', or be a name with its keys below it")
    return [Pairs([(text_at(name, "name"), name), *keys], name) for name, keys in families]


def _read(given: dict[str, Any], entry: Pairs) -> Family:
    arguments = {key: _READERS[key](value, key) for key, value in given.items()}
    if "edges" in given:
        if "propagators" in given:
            raise error_at(given["edges"], "give either 'propagators' or 'edges', not both")
        from azurite.graphs.routing import family_from_graph

        return family_from_graph(**arguments)
    if "legs" in given:
        raise error_at(given["legs"], "'legs' goes with 'edges'; beside 'propagators', use 'external_momenta'")
    required = [key for key in ("loop_momenta", "propagators") if key not in given]
    keyed(entry, "a family file", [*_READERS, "families"], required)
    family = built(**arguments)
    if "top_sectors" not in given:
        family.notes = too_many_lines(family)
    return family


def _rules(source: Any, what: str) -> Items[tuple[Text, Text]]:
    """A mapping, or a list whose entries are ``a: b``, ``[a, b]``, ``a = b`` or ``a -> b``."""
    rules: list[tuple[Any, Any]] = []
    for entry in [source] if isinstance(source, Pairs | Text) else source:
        if isinstance(entry, Pairs):
            rules += [_split(key, what) if value == "" and _ARROW.search(key) else (key, value) for key, value in entry]
        else:
            rules.append(_split(entry, what) if isinstance(entry, Text) else pair(entry, "'left: right'"))
    return Items([(scalar(a, f"a key of {what}"), scalar(b, f"a value of {what}")) for a, b in rules], source)


def _split(rule: Text, what: str) -> tuple[Text, Text]:
    sides = _ARROW.split(rule)
    if len(sides) != 2:
        raise error_at(rule, f"each entry of {what} must have the form 'left: right'")
    return text_at(rule, sides[0].strip()), text_at(rule, sides[1].strip())


def _sectors(source: Any, what: str) -> Items[Any]:
    """A list of sectors. A flat list of numbers and ranges is a single sector."""
    entries = Items([source], source) if isinstance(source, Text) else listed(source, what)
    if not entries or not all(isinstance(entry, Text) and "," not in entry for entry in entries):
        return Items((e if isinstance(e, Text) else scalars(e, "a sector") for e in entries), source)
    if len(entries) == 1:
        return entries
    if not any(entry.isdigit() for entry in entries):
        raise error_at(source, f"{what} could be one sector or several; put each sector in its own brackets")
    return Items([entries], source)


def _propagators(source: Any, what: str) -> Items[Text]:
    for entry in source if isinstance(source, Items) else ():
        if isinstance(entry, Items):
            raise error_at(entry, "a propagator is a whole denominator: write k^2-m^2, not [k, m]")
    return scalars(source, what)


def _edges(source: Any, what: str) -> Items[Items[Text]]:
    return Items((scalars(edge, "an edge") for edge in listed(source, what)), source)


_READERS: dict[str, Any] = {
    "loop_momenta": scalars,
    "external_momenta": scalars,
    "conservation": _rules,
    "kinematics": _rules,
    "propagators": _propagators,
    "edges": _edges,
    "legs": _rules,
    "top_sectors": _sectors,
    "cut": scalars,
    "zero_sectors": _sectors,
    "numerics": _rules,
    "external_dimension": scalar,
    "name": scalar,
}
