"""``azurite convert``: the completed family in another format."""

from __future__ import annotations

import argparse
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from azurite.cli.arguments import add_command, load_family
from azurite.cli.output import check_writable, chosen_format, emit, show_notes
from azurite.files import make_folder, write_atomically
from azurite.formats.kira.folders import KEYS, find_file

if TYPE_CHECKING:
    from azurite.family.family import Family


def register(commands: Any) -> None:
    """Add the command."""
    add_command(
        commands,
        "convert",
        run,
        summary="the completed family in another format",
        examples=[
            "examples/kira",
            "examples/double_box.yaml --format kira -o kira_run",
            "examples/double_box.yaml --format mathematica -o kinematics.txt",
        ],
        formats=("yaml", "json", "kira", "mathematica", "text"),
    )


def run(arguments: argparse.Namespace) -> int:
    """Write the family, with ``--sector`` as its top sector."""
    from azurite.family.family import sector_lines, with_sectors
    from azurite.formats.families import write_family

    family = load_family(arguments)
    if arguments.sector is not None:
        family = with_sectors(family, [sector_lines(family, arguments.sector)], family.cut, family.zero_sectors)
    format, output = chosen_format(arguments), arguments.output
    if format == "kira" and output is not None and _is_folder(output):
        _write_kira_folder(family, Path(output), arguments.file)
        return 0
    _protect_input(output, arguments.file)
    text, notes = write_family(family, "yaml" if format == "text" else format)
    show_notes(notes)
    emit(arguments, text)
    return 0


def _is_folder(path: str) -> bool:
    return os.path.isdir(path) if os.path.exists(path) else not path.lower().endswith((".yaml", ".yml"))


def _protect_input(output: str | None, source: str) -> None:
    """A Kira input is two files, and the command line names at most one of them."""
    is_kira = os.path.isdir(source) or Path(source).stem in KEYS
    folder = Path(source) if os.path.isdir(source) else Path(source).parent
    for path in (source, *(find_file(folder, key) for key in KEYS if is_kira)):
        check_writable(output, str(path or source))


def _write_kira_folder(family: Family, folder: Path, source: str) -> None:
    from azurite.formats.kira.writing import write_kira

    files = write_kira(family)
    config = folder if folder.resolve().name == "config" else folder / "config"
    make_folder(config)
    texts = {str(config / f"{key}.yaml"): getattr(files, key) for key in KEYS}
    for path in texts:
        _protect_input(path, source)
    show_notes(files.notes)
    for path, text in texts.items():
        write_atomically(path, text)
