"""``azurite graph``: the vertices and edges of a sector, or its picture."""

import argparse
import sys
from typing import Any

from azurite.cli.arguments import add_command, load_family
from azurite.cli.output import chosen_format, emit, json_text
from azurite.drawing.files import FORMATS, picture_bytes
from azurite.errors import InputError
from azurite.files import write_atomically


def register(commands: Any) -> None:
    """Add the command."""
    parser = add_command(
        commands,
        "graph",
        run,
        summary="the Feynman graph of a sector, as a table or a picture",
        examples=[
            "examples/pentagon_box.yaml",
            "examples/pentagon_box.yaml --sector 1,4-8 --labels lines -o triangle_box.svg",
        ],
        formats=("text", "json", *FORMATS),
    )
    parser.add_argument(
        "--labels",
        choices=("none", "lines", "momenta"),
        default="none",
        help="what a picture shows beside each line (default: none)",
    )


def run(arguments: argparse.Namespace) -> int:
    """Print or draw the graph."""
    from azurite.drawing.graph import feynman_graph
    from azurite.drawing.pictures import draw
    from azurite.notes import SCHEMA

    output, kind = arguments.output, chosen_format(arguments)
    if kind in ("pdf", "png") and not output and sys.stdout.isatty():
        raise InputError(f"a {kind.upper()} picture cannot go to a terminal; name a file with -o")
    family = load_family(arguments)
    graph = feynman_graph(family, arguments.sector)
    if kind == "text":
        emit(arguments, str(graph))
    elif kind == "json":
        emit(arguments, json_text({"schema": SCHEMA, "family": family.to_dict(), **graph.to_dict()}))
    elif output:
        write_atomically(output, picture_bytes(draw(graph, labels=arguments.labels), kind))
    else:
        sys.stdout.buffer.write(picture_bytes(draw(graph, labels=arguments.labels), kind))
    return 0
