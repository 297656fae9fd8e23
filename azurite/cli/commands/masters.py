"""``azurite masters``."""

import argparse
import sys
import warnings
from typing import Any

from azurite.cli.arguments import add_command, load_family
from azurite.cli.output import check_writable, chosen_format, emit, json_text, show_notes

_PASSED_ON = (
    "only_top", "on_cuts", "symmetry", "global_symmetry", "basis", "method", "prime", "dimension", "numeric",
    "working_power", "highest_power", "seed", "verify", "jobs", "checkpoint", "timeout", "singular", "keep_scripts",
)  # fmt: skip


def register(commands: Any) -> None:
    """Add the command."""
    parser = add_command(
        commands,
        "masters",
        run,
        summary="a basis of master integrals for a sector and all its subsectors",
        examples=[
            "examples/triple_box.yaml",
            "examples/sunrise.yaml --set s=m^2 --basis dots",
            "examples/double_box.yaml --verify --format kira -o preferred_masters",
        ],
        formats=("text", "json", "kira", "fire", "mathematica", "latex"),
    )
    add = parser.add_argument
    add("--draw", metavar="FILE", help="draw all master topologies on one sheet: SVG, PDF or PNG")
    add("--labels", choices=("none", "lines", "momenta"), default="none", help="what to write on drawn lines")
    add = parser.add_argument_group("which basis").add_argument
    add("--only-top", action="store_true", help="this sector's masters, without its subsectors")
    add("--on-cuts", action="store_true", help="the masters of each maximal cut, with no relations between sectors")
    add("--basis", choices=("numerators", "dots"), help="numerators (default), or raised propagators")
    add("--no-symmetry", dest="symmetry", action="store_false", help="integration by parts alone")
    add(
        "--no-global-symmetry",
        dest="global_symmetry",
        action="store_false",
        help="symmetries inside a sector only",
    )
    add = parser.add_argument_group("how it is found").add_argument
    add("--verify", action="store_true", help="a second, independent run, which must agree")
    add(
        "--method",
        choices=("auto", "baikov"),
        help="the fast route (default), or Baikov syzygies in every sector",
    )
    add("--prime", type=int, metavar="P", help="the field Z/P; 0 for the rationals (default: 536870909)")
    add("--dimension", metavar="D", help="the value of d, such as 1119/37 (default: random)")
    add("--numeric", action="store_true", help="compute at the file's own numerics, not at a random point")
    add("--working-power", type=int, metavar="N", help="fix the highest degree of a master's numerator")
    add("--highest-power", type=int, metavar="N", help="fix the highest degree of an identity")
    add("--seed", type=int, metavar="N", help="which random point to take (default: 0)")
    add = parser.add_argument_group("how it runs").add_argument
    add("--jobs", type=int, metavar="N", help="local processes (default: the usable cores)")
    add("--scheduler", metavar="ADDRESS", help="run the sectors on this Dask cluster")
    add("--checkpoint", metavar="DIR", help="keep finished sectors here, and resume from them")
    add("--timeout", type=float, metavar="SECONDS", help="give up on a sector after this time")
    add("--keep-scripts", metavar="DIR", help="keep every Singular script, ready to run")
    add("-v", "--verbose", action="store_true", help="show each step")


def run(arguments: argparse.Namespace) -> int:
    """Search, print, and draw."""
    from azurite.basis.results import summary
    from azurite.basis.search import find_masters
    from azurite.cli.cluster import dask_executor
    from azurite.cli.progress import progress_bar
    from azurite.errors import AzuriteWarning

    family = load_family(arguments)
    if arguments.draw is not None:
        from azurite.drawing.files import check_picture_path

        check_picture_path(arguments.draw)
        check_writable(arguments.draw, arguments.file)
    options = {name: value for name in _PASSED_ON if (value := getattr(arguments, name)) is not None}
    warnings.simplefilter("ignore", AzuriteWarning)
    with (
        dask_executor(arguments.scheduler) as executor,
        progress_bar("sectors", arguments.verbose) as progress,
    ):
        basis = find_masters(family, arguments.sector, executor=executor, progress=progress, **options)
    form = chosen_format(arguments)
    if form in ("text", "json"):
        emit(arguments, str(basis) if form == "text" else json_text(basis.to_dict()))
    else:
        from azurite.formats.bases import write_basis

        emit(arguments, write_basis(basis, form))
    show_notes(note for note in basis.notes if note not in family.notes)
    if arguments.verify and basis.complete:
        total, other = basis.run["sectors"], basis.run["verify"]["other_polynomial"]
        print(
            f"verified: a second run agrees in all {total} sectors, in {other} by other identities",
            file=sys.stderr,
        )
    if arguments.draw is not None:
        from azurite.drawing.pictures import draw

        draw(basis, arguments.draw, labels=arguments.labels)
    if not basis.complete:
        print(f"azurite: {summary(basis)}", file=sys.stderr)
    return 0 if basis.complete else 4
