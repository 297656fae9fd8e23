"""The arguments that all commands share, and the family that they describe."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

from azurite.cli.output import check_writable, chosen_format, show_notes
from azurite.errors import InputError, shorten

if TYPE_CHECKING:
    from azurite.family.family import Family


class Parser(argparse.ArgumentParser):
    """A parser that keeps examples as they are written, and refuses in one line."""

    def __init__(self, **options: Any) -> None:
        super().__init__(formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def add_command(
    commands: Any,
    name: str,
    run: Callable[[argparse.Namespace], int],
    *,
    summary: str,
    examples: Sequence[str],
    formats: Sequence[str] = ("text", "json"),
    reads_family: bool = True,
) -> argparse.ArgumentParser:
    """Add a command with the shared options. The first of ``formats`` is the default."""
    parser: argparse.ArgumentParser = commands.add_parser(
        name,
        help=summary,
        usage=f"%(prog)s {'FILE ' if reads_family else ''}[options]",
        description=f"Show {summary}.",
        epilog="examples:\n" + "\n".join(f"  azurite {name} {example}".rstrip() for example in examples),
    )
    parser.set_defaults(run=run, parser=parser, formats=formats)
    if reads_family:
        parser.add_argument("file", metavar="FILE", help="a family: YAML, JSON, Kira or Mathematica-style")
        parser.add_argument("--sector", metavar="LINES", help="as in 1-7 or 1,4,5-8 (default: the top sector)")
        parser.add_argument("--family", metavar="NAME", help="which family, if the file holds several")
        parser.add_argument(
            "--set", metavar="NAME=VALUE", action="append", default=[], help="specialise a symbol, as in m=0"
        )
        parser.add_argument(
            "--external-dimension",
            metavar="N",
            help="the external momenta span at most N dimensions, as 4 for six legs",
        )
    parser.add_argument("--singular", metavar="PATH", help="the Singular binary to use")
    parser.add_argument("--format", choices=formats, help=f"default: by the suffix of -o, or {formats[0]}")
    parser.add_argument("-o", "--output", metavar="FILE", help="write the result to this file")
    return parser


def load_family(arguments: argparse.Namespace) -> Family:
    """Read FILE, apply ``--set``, and print the reader's notes. It fails early if ``-o`` would fail late."""
    from azurite.family.family import notes_for, with_external_dimension
    from azurite.formats.loading import load

    chosen_format(arguments)
    check_writable(arguments.output, arguments.file)
    family = load(arguments.file, family=arguments.family)
    if arguments.set:
        family = family.substitute([_setting(text) for entry in arguments.set for text in entry.split(",")])
    if arguments.external_dimension is not None:
        family = with_external_dimension(family, arguments.external_dimension)
    family.notes = notes_for(family, arguments.sector)
    show_notes(family.notes)
    return family


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--set takes NAME=VALUE, not '{shorten(text)}'")
    return name, value
