"""The entry point: it picks a command and turns exceptions into exit codes."""

import argparse
import atexit
import gc
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module

from azurite.cli.arguments import Parser
from azurite.errors import InputError, SingularError, UnsettledError
from azurite.version import __version__

_COMMANDS = (
    "masters", "check", "relations", "sectors", "map", "graph", "symmetries", "baikov", "expand", "reduce", "shift",
    "deq", "convert", "doctor",
)  # fmt: skip

_NEGATIVE = re.compile(r"-(?![-o]|[hv]$).")

_EPILOG = """\
example:
  azurite masters examples/triple_box.yaml

exit codes: 0 complete, 1 no basis (check), 2 bad input, 3 Singular missing or failed, 4 partial result,
  130 interrupted"""


def build_parser() -> argparse.ArgumentParser:
    """The parser of all commands."""
    parser = Parser(
        prog="azurite",
        description="Find a basis of master integrals for a family of Feynman integrals.",
        epilog=_EPILOG,
    )
    parser.add_argument("--version", action="version", version=f"azurite {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", dest="command")
    for name in _COMMANDS:
        import_module(f"azurite.cli.commands.{name}").register(commands)
    return parser


def _parse(words: Sequence[str] | None) -> argparse.Namespace:
    """Parse with options and positional arguments in any order, which subparsers alone do not allow."""
    parser = build_parser()
    # A leading space keeps an integral or an expression that starts with a minus from passing for an option.
    words = [f" {word}" if _NEGATIVE.match(word) else word for word in (sys.argv[1:] if words is None else words)]
    arguments, _ = parser.parse_known_args(words)
    if arguments.command is None:
        parser.parse_args(words)
        parser.exit(2, parser.format_help())
    chosen: argparse.ArgumentParser = arguments.parser
    words.remove(arguments.command)
    return chosen.parse_intermixed_args(words)


def main(words: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit code."""
    arguments = _parse(words)
    arguments.output = None if arguments.output == "-" else arguments.output
    # There are few cycles to collect, but with numba loaded every pass is slow, the one at the exit too.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    try:
        code: int = arguments.run(arguments)
        sys.stdout.flush()
    except InputError as error:
        error.file = error.file or getattr(arguments, "file", None)
        return _fail(error, 2)
    except SingularError as error:
        return _fail(error, 3)
    except UnsettledError as error:
        return _fail(error, 4)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return code


def _fail(cause: object, code: int) -> int:
    print(f"azurite: {cause}", file=sys.stderr)
    return code
