"""``azurite baikov``."""

import argparse
from typing import Any

from azurite.cli.arguments import add_command, load_family
from azurite.cli.output import emit_result, show_notes


def register(commands: Any) -> None:
    """Add the command."""
    summary = "the Baikov polynomial and exponent, whole or on the cut of --sector, and U and F"
    examples = ["examples/sunrise.yaml", "examples/double_box.yaml --sector 1-7"]
    add_command(commands, "baikov", run, summary=summary, examples=examples)


def run(arguments: argparse.Namespace) -> int:
    """Build and print."""
    from azurite.representations.exact_polynomials import baikov

    found = baikov(load_family(arguments), arguments.sector)
    emit_result(arguments, found)
    show_notes(found.notes)
    return 0
