"""``azurite expand``."""

import argparse
from typing import Any

from azurite.cli.arguments import add_command, load_family
from azurite.cli.output import chosen_format, emit, json_text


def register(commands: Any) -> None:
    """Add the command."""
    summary = "a scalar product in terms of the denominators z1, z2, ..."
    examples = ["examples/double_box.yaml 'l1*l2'", "examples/pentagon_box.yaml '(l1-k1-k2-k3-k4)^2'"]
    parser = add_command(commands, "expand", run, summary=summary, examples=examples)
    parser.usage = "%(prog)s FILE EXPR [options]"
    parser.add_argument("expression", metavar="EXPR", help="scalar products plus a constant")


def run(arguments: argparse.Namespace) -> int:
    """Expand and print. With ``--sector``, its lines are cut."""
    from azurite.family.family import expanded, sector_lines
    from azurite.notes import SCHEMA

    family = load_family(arguments)
    found = expanded(family, arguments.expression.strip())
    for line in () if arguments.sector is None else sector_lines(family, arguments.sector):
        found = found.replaced(f"z{line}", found.field.zero)
    data = {"schema": SCHEMA, "family": family.to_dict(), "expression": str(found)}
    emit(arguments, json_text(data) if chosen_format(arguments) == "json" else str(found))
    return 0
