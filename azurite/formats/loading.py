"""Reading a family from a file, whose format is told from its content."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from azurite import limits
from azurite.errors import InputError, Text, blame, shorten
from azurite.family.family import Family
from azurite.formats.building import builder
from azurite.formats.choice import Build, Offer, pick, pick_one
from azurite.formats.decoding import read_text
from azurite.formats.kira.folders import KEYS, find_file
from azurite.formats.located import Pairs, error_at, keyed, plain_key, suggestion
from azurite.formats.names import restored
from azurite.formats.native import read_native
from azurite.formats.yaml_tree import parse_yaml

PathName = str | os.PathLike[str]

_YAML_KEY = re.compile(
    r"""(?:^|[{,])[ \t]*+["']?(?:loop.?momenta|propagators|edges|integral.?families|kinematics)"""
    r"""["']?[ \t]*:(?![=>:])""",
    re.IGNORECASE | re.MULTILINE,
)
_ASSIGNMENT = re.compile(
    r"\b(?:LoopMomenta|ExternalMomenta|Internal|Propagators|Kinematics)\s*+:?=|\bAMFlowInfo\s*+\[",
    re.IGNORECASE,
)


def load(path: PathName, family: str | None = None) -> Family:
    """Read a family from a file. Nothing in the file is evaluated, and nothing is printed.

    ``path`` is a family file in YAML or JSON; an Azurite, NeatIBP, FIRE or AMFlow file; or one of Kira's two
    YAML files, or their folder. ``family`` names the one to read if there are several. What had to be
    assumed is in the result's ``notes``. Bad input raises an `InputError` with the file, line and cause.
    """
    return _only(_offers_at(os.fspath(path)), family)


def load_all(
    paths: PathName | Iterable[PathName], family: str | Iterable[str] | None = None, *, partial_fractions: bool = False
) -> list[Family]:
    """Read all families of one or several files or folders, of any formats that `load` reads, in their order.

    ``family`` keeps only the families of this name, or of these names. With ``partial_fractions``, a family with
    linearly dependent or repeated lines is split into independent ones in place of being refused.
    """
    files = [os.fspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
    if not files:
        raise InputError("no file is given")
    offers = [offer for file in dict.fromkeys(files) for offer in _offers_at(file)]
    picked = pick(offers, None if family is None else [family] if isinstance(family, str) else list(family))
    build = builder(partial_fractions)
    found: list[Family] = []
    for offer in picked:
        with blame(Text("", offer.label.file), f"family {shorten(offer.label)}" if len(picked) > 1 else ""):
            found += offer.read(build)
            limits.require(len(found), limits.FAMILIES, "the number of families")
    return found


def load_text(text: str, file: str, family: str | None = None) -> Family:
    """As `load`, for the decoded text of ``file``."""
    return _only(_offers_in(text, file), family)


def _only(offers: list[Offer], wanted: str | None) -> Family:
    offer = pick_one(offers, wanted)
    with blame(Text("", offer.label.file)):
        return offer.read(builder(False))[0]


def _offers_at(file: str) -> list[Offer]:
    if os.path.isdir(file):
        found = find_file(Path(file), KEYS[0])
        if found is None:
            raise InputError("this folder holds no integralfamilies.yaml; name a family file", file)
        file = str(found)
    return _offers_in(read_text(file), file)


def _offers_in(text: str, file: str) -> list[Offer]:
    with blame(Text("", file)):
        if re.search(r"^Notebook\[\{", text, re.MULTILINE):
            raise InputError("a notebook cannot be read; copy the family's definitions into a text file")
        if _is_mathematica(text, file):
            from azurite.formats.wolfram.reading import read_wolfram

            return _with_old_names(read_wolfram(text, file, Path(file).stem), text)
        tree = parse_yaml(text, file)
        return _load_kira(tree, text, file) if _is_kira(tree) else read_native(tree, Path(file).stem)


def _with_old_names(offers: list[Offer], text: str) -> list[Offer]:
    """Undo the renaming that the comments of a converted file record."""

    def read(offer: Offer, build: Build) -> list[Family]:
        return [restored(family, text) for family in offer.read(build)]

    return [Offer(offer.label, partial(read, offer)) for offer in offers] if "azurite renamed" in text else offers


def _is_mathematica(text: str, file: str) -> bool:
    """The first telling line decides; failing that, the suffix. Neither format's comments count."""
    code = re.sub(r"\(\*(?:[^*]++|\*(?!\)))*+(?:\*\)|\Z)|(?<!\S)#(?![\d^&]| *->).*", " ", text)
    key, assignment = _YAML_KEY.search(code), _ASSIGNMENT.search(code)
    if key or assignment:
        return not key or (assignment is not None and assignment.start() < key.start())
    return not _YAML_KEY.search(text) and Path(file).suffix.lower() in (".m", ".wl", ".wls")


def _is_kira(tree: Any) -> bool:
    if not isinstance(tree, Pairs):
        return False
    if any(suggestion(key, KEYS[:1]) for key, value in tree[:20] if plain_key(key).startswith("int")):
        return True
    inner = [name for key, value in tree if plain_key(key) == KEYS[1] and isinstance(value, Pairs) for name, _ in value]
    return len(tree) == 1 and any(plain_key(name).endswith(("momenta", "invariants", "rules")) for name in inner)


def _load_kira(tree: Pairs, text: str, file: str) -> list[Offer]:
    """Whichever of the two keys this file lacks is read from the file beside it."""
    from azurite.formats.kira.reading import read_kira

    parts = keyed(tree, "a Kira file", KEYS)
    for key in (key for key in KEYS if key not in parts):
        other = find_file(Path(file).parent, key)
        if other is None:
            raise error_at(Text("", file), f"{key}.yaml is missing; Kira's two files belong in one folder")
        text += "\n" + (more := read_text(other))
        parts[key] = keyed(parse_yaml(more, str(other)), "a Kira file", KEYS, required=[key])[key]
    return _with_old_names(read_kira(parts[KEYS[0]], parts[KEYS[1]]), text)
