"""Writing a family as Kira's ``integralfamilies.yaml`` and ``kinematics.yaml``."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import chain, count, product
from typing import NamedTuple

from azurite.algebra import linear
from azurite.algebra.linear import Vector
from azurite.algebra.rational_functions import Scalar
from azurite.errors import InputError, shorten
from azurite.family.denominators import momentum_text, row_text
from azurite.family.family import Family, forms_of, momenta_of, removed_momenta
from azurite.family.indices import Lines, lines_text
from azurite.formats.kira.dimensions import is_homogeneous, mass_dimensions
from azurite.formats.names import family_names, renamed, renaming_notes, renaming_record, replace_names
from azurite.formats.remarks import appended_remark, external_dimension_notes, hash_comment
from azurite.notes import Note

# The dimension, GiNaC's constants, YAML's null, and the symbols that Kira makes for itself.
_RESERVED = re.compile(r"d|I|Pi|Euler|Catalan|(?i:null)|([abcgh]|bS|xKira)[0-9]+|token|place|holder")
_SECTOR_BITS = 32


class KiraFiles(NamedTuple):
    """The texts of the two files, and what their user should be told."""

    integralfamilies: str
    kinematics: str
    notes: tuple[Note, ...]


def kira_name(family: Family) -> str:
    """The name of a family as Kira's files have it.

    Kira takes whatever precedes the bracket of an integral, so a name from its own files stays. Any other becomes
    one that the programs which read Kira's results can take too.
    """
    if family.known_as.get("kira") == family.name and re.fullmatch(r"[^\s\[\]#*\"\\]+", family.name):
        return family.name
    name = re.sub("[^A-Za-z0-9_]+", "_", family.name).strip("_") or "family"
    return name if name[0].isalpha() and name not in ("Tuserweight", "BASISLC") else f"family_{name}"


def _name_notes(family: Family) -> list[Note]:
    """What to tell the user if `kira_name` is not the family's name."""
    name = kira_name(family)
    message = f"the family {shorten(family.name)} is written as {name} for Kira"
    return [] if name == family.name else [Note("renamed", message)]


def _is_momentum_name(name: str) -> bool:
    return bool(re.fullmatch("[A-Za-z][A-Za-z0-9]*", name)) and not _RESERVED.fullmatch(name)


def _is_symbol_name(name: str) -> bool:
    """Symbols also pass through Fermat, so they get no capitals."""
    return _is_momentum_name(name) and name.islower()


def kira_renaming(family: Family) -> dict[str, str]:
    """New names for the momenta and symbols that Kira would refuse or take for its own."""
    return family_names(family, _is_momentum_name, _is_symbol_name)


def write_kira(family: Family) -> KiraFiles:
    """The completed family. Each denominator keeps its sign and its factor."""
    if len(family.propagators) > _SECTOR_BITS:
        raise InputError(f"Kira takes at most {_SECTOR_BITS} propagators, not {len(family.propagators)}")
    names = kira_renaming(family)
    safe = renamed(family, names)
    forms, size = forms_of(safe), len(safe.propagators)

    def sectors(chosen: tuple[Lines, ...]) -> str:
        return ", ".join("b" + "".join(str(int(line in s)) for line in range(1, size + 1)) for s in chosen)

    families = [
        *map(hash_comment, [*appended_remark(family, safe.propagators), *renaming_record(names)]),
        "integralfamilies:",
        f'  - name: "{kira_name(family)}"',
        f"    loop_momenta: [{_quoted(*safe.loop_momenta)}]",
        f"    top_level_sectors: [{sectors(safe.top_sectors)}]",
        *([f"    cut_propagators: {list(safe.cut)}"] if safe.cut else []),
        *([f"    zero_sectors: [{sectors(safe.zero_sectors)}]"] if safe.zero_sectors else []),
        "    propagators:",
        *(f"      - [{_propagator(safe, row)}]" for row in forms.rows),
    ]
    dimensions, legs = mass_dimensions(safe), safe.external_momenta
    invariants = [f"    - [{_quoted(name)}, {dimension}]" for name, dimension in dimensions.items()]
    rules = [
        f"    - [[{_quoted(legs[a], legs[b])}], {_quoted(forms.gram[a][b])}]"
        for a in range(len(legs))
        for b in range(a, len(legs))
    ]
    last = _last_leg(family, safe)
    kinematics = [
        "kinematics:",
        f"  incoming_momenta: [{_quoted(*legs, *last[:1])}]",
        "  outgoing_momenta: []",
        f"  momentum_conservation: [{_quoted(*last)}]",
        f"  kinematic_invariants:{'' if invariants else ' []'}",
        *invariants,
        f"  scalarproduct_rules:{'' if rules else ' []'}",
        *rules,
    ]
    if dimensions and not is_homogeneous(safe, dimensions):
        kinematics.append("  # These dimensions do not fit every term: do not use symbol_to_replace_by_one.")
    notes = (
        *renaming_notes(names, "Kira"),
        *_name_notes(family),
        *_dropped_sectors(safe.top_sectors),
        *external_dimension_notes(family, "Kira"),
    )
    return KiraFiles("\n".join(families) + "\n", "\n".join(kinematics) + "\n", notes)


def _last_leg(family: Family, safe: Family) -> tuple[str, ...]:
    """The name and the momentum of the leg that conservation fixes; nothing if there are fewer than three legs.

    Kira looks for maps of the legs only if it has this leg. Where the family does not name it, it is the sum of
    the others, with the signs that make it most like a leg: massless, or else with the mass of another leg.
    """
    forms, legs = forms_of(safe), safe.external_momenta
    if len(legs) < 2:
        return ()
    taken = {*momenta_of(safe), *safe.symbols}
    own = [*removed_momenta(family).items()]
    liked = [*(name for name, _ in own[-1:]), f"{legs[-1].rstrip('0123456789')}{len(legs) + 1}"]
    candidates = chain(liked, (f"p{number}" for number in count(len(legs) + 1)))
    name = next(
        name
        for name in candidates
        if _is_momentum_name(name) and taken.isdisjoint([name, *(k + name for k in safe.loop_momenta)])
    )
    if len(own) == 1 and own[0][1] != "0":
        return name, replace_names(own[0][1], dict(zip(family.external_momenta, legs)))
    masses = [row[place] for place, row in enumerate(forms.gram)]

    def unlikeness(signs: Sequence[Scalar]) -> tuple[bool, bool, int]:
        square = linear.inner(forms.field, signs, linear.combine(forms.field, signs, forms.gram))
        return bool(square), square not in masses, len(square.numerator)

    minus, plus = -forms.field.one, forms.field.one
    signs = min(((minus, *rest) for rest in product((minus, plus), repeat=len(legs) - 1)), key=unlikeness)
    return name, momentum_text(signs, legs)


def _quoted(*entries: object) -> str:
    return ", ".join(f'"{entry}"' for entry in entries)


def _propagator(family: Family, row: Vector) -> str:
    """A momentum and its squared mass where the denominator is q² - m; scalar products otherwise."""
    forms, momenta = forms_of(family), momenta_of(family)
    square = forms.as_square(row)
    if square and square[0] == 1:
        return _quoted(momentum_text(square[1], momenta), square[2])
    mass = square[2] if square else -row[-1]
    return _quoted(row_text(forms, [*row[:-1], row[-1] + mass], momenta), mass)


def _dropped_sectors(tops: tuple[Lines, ...]) -> list[Note]:
    """Kira 3 skips a top sector that shares a line with one that has more lines and a higher number."""
    return [
        Note(
            "kira-top-sector",
            f"Kira may skip the top sector {lines_text(top)}; give it a run of its own",
            top,
        )
        for top in tops
        if any(len(o) > len(top) and o[::-1] > top[::-1] and set(o) & set(top) and set(top) - set(o) for o in tops)
    ]
