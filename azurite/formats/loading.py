"""Reading a family from a file, whose format is told from its content."""

from __future__ import annotations

import os
from pathlib import Path

from azurite.family.errors import InputError, Text, blame, shorten
from azurite.family.family import Family
from azurite.formats.decoding import read_text
from azurite.formats.native import read_native
from azurite.formats.yaml_tree import parse_yaml


def load(path: str | os.PathLike[str], family: str | None = None) -> Family:
    """Read a family from a file. Nothing in it is evaluated."""
    file = os.fspath(path)
    with blame(Text("", file)):
        found = read_native(parse_yaml(read_text(file), file), Path(file).stem)
        if family not in (None, found.name):
            raise InputError(f"there is no family '{shorten(family)}', only '{shorten(found.name)}'")
        return found
