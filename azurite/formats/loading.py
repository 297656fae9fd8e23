"""Reading a family from a file, whose format is told from its content."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

from azurite.errors import InputError, Text, blame
from azurite.family.family import Family
from azurite.formats.choice import choose
from azurite.formats.decoding import read_text
from azurite.formats.kira.folders import KEYS, find_file
from azurite.formats.located import Pairs, error_at, keyed, plain_key, suggestion
from azurite.formats.names import restored
from azurite.formats.native import read_native
from azurite.formats.yaml_tree import parse_yaml

_YAML_KEY = re.compile(
    r"""(?:^|[{,])[ \t]*+["']?(?:loop.?momenta|propagators|edges|integral.?families|kinematics)"""
    r"""["']?[ \t]*:(?![=>:])""",
    re.IGNORECASE | re.MULTILINE,
)
_ASSIGNMENT = re.compile(
    r"\b(?:LoopMomenta|ExternalMomenta|Internal|Propagators|Kinematics)\s*+:?=|\bAMFlowInfo\s*+\[",
    re.IGNORECASE,
)


def load(path: str | os.PathLike[str], family: str | None = None) -> Family:
    """Read a family from a file. Nothing in the file is evaluated, and nothing is printed.

    ``path`` is a family file in YAML or JSON; an Azurite, NeatIBP, FIRE or AMFlow file; or one of Kira's two
    YAML files, or their folder. ``family`` names the one to read if there are several. What had to be
    assumed is in the result's ``notes``. Bad input raises an `InputError` with the file, line and cause.
    """
    file = os.fspath(path)
    if os.path.isdir(file):
        found = find_file(Path(file), KEYS[0])
        if found is None:
            raise InputError("this folder holds no integralfamilies.yaml; name a family file", file)
        file = str(found)
    return load_text(read_text(file), file, family)


def load_text(text: str, file: str, family: str | None = None) -> Family:
    """As `load`, for the decoded text of ``file``."""
    with blame(Text("", file)):
        if re.search(r"^Notebook\[\{", text, re.MULTILINE):
            raise InputError("a notebook cannot be read; copy the family's definitions into a text file")
        if _is_mathematica(text, file):
            from azurite.formats.wolfram.reading import read_wolfram

            return restored(read_wolfram(text, file, Path(file).stem, family), text)
        tree = parse_yaml(text, file)
        if _is_kira(tree):
            return _load_kira(tree, text, file, family)
        found = read_native(tree, Path(file).stem)
        choose([found.name], family)
        return found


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


def _load_kira(tree: Pairs, text: str, file: str, wanted: str | None) -> Family:
    """Whichever of the two keys this file lacks is read from the file beside it."""
    from azurite.formats.kira.reading import read_kira

    parts = keyed(tree, "a Kira file", KEYS)
    for key in (key for key in KEYS if key not in parts):
        other = find_file(Path(file).parent, key)
        if other is None:
            raise error_at(Text("", file), f"{key}.yaml is missing; Kira's two files belong in one folder")
        text += "\n" + (more := read_text(other))
        parts[key] = keyed(parse_yaml(more, str(other)), "a Kira file", KEYS, required=[key])[key]
    return restored(read_kira(parts[KEYS[0]], parts[KEYS[1]], wanted), text)
