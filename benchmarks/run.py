"""Print the tables of docs/performance.md. It exits with 1 if a count is wrong or differs from FIRE's.

example:
  python benchmarks/run.py --fire path/to/FIREp
"""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterable
from pathlib import Path

from fire import FireError, count_on_cuts
from measure import Measurement, measure

import azurite
from azurite.family.indices import integral_with, lines_text, parse_lines

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
USUAL = (
    "box", "double_box", "pentagon_box", "double_pentagon", "triple_box", "tennis_court", "triple_box_one_mass",
    "vacuum_four_loop", "pentagon_box_box", "quadruple_box",
)  # fmt: skip
HARD = tuple(json.loads((DATA / "frontier" / "expected.json").read_text()))
SLOW = tuple(json.loads((DATA / "slow" / "expected.json").read_text()))
WITH_RECIPE = USUAL[:-2]
COMMANDS = (
    ("top_pair_box", "masters"),
    ("massive_double_pentagon", "masters"),
    ("top_pair_box", "relations"),
    ("propagators_four_loop", "masters"),
    ("five_point", "masters --crossings all"),
    ("tth_pentagon_box", "masters --improve"),
    ("quadruple_box", "masters --verify"),
    ("triple_box", "reduce --rank 6"),
    ("tennis_court", "reduce --sector 1,2,4,7-10 DOTS"),
    ("top_pair_box", "deq --sector 1,2,4,6,7 --operator s"),
    ("double_pentagon", "deq"),
    ("nonplanar_three_loop", "deq"),
    ("tth_pentagon_box", "deq"),
)
PAPER_RECIPE = "--method baikov --prime 9001 --dimension 1119/37 --working-power 3 --highest-power 3"


def row(cells: Iterable[object]) -> None:
    """One line of a Markdown table."""
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def head(title: str, *columns: str) -> None:
    """The start of a table."""
    print(f"\n{title}\n")
    row(columns)
    row(["---"] * len(columns))


def path_of(name: str) -> Path:
    """The file of a family, among those of the tests and the examples."""
    folders = (
        DATA / "cases",
        DATA / "frontier",
        DATA / "slow",
        DATA / "minimal",
        ROOT / "examples",
        Path(__file__).parent,
    )
    return next(path for folder in folders if (path := folder / f"{name}.yaml").exists())


def single_dots(name: str, sector: str) -> list[str]:
    """Each integral of a sector with one dot."""
    size = len(azurite.load(path_of(name)).propagators)
    lines = parse_lines(sector, size)
    return [lines_text(integral_with(lines, size, [(line, 1)])) for line in lines]


def parsed(parser: argparse.ArgumentParser) -> argparse.Namespace:
    """The command line, with the options that a `Benchmark` needs."""
    parser.add_argument("--repeats", type=int, default=3, help="timed runs of each command (default: 3)")
    parser.add_argument("--limit", type=float, default=300, help="seconds after which a command is given up")
    return parser.parse_args()


class Benchmark:
    """Runs the commands, and collects what went wrong."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.faults: list[str] = []

    def run(self, names: str, words: str) -> Measurement | None:
        """Measure a command on some families. DOTS stands for the single dots of the sector before it."""
        command, *options = words.split()
        if "DOTS" in options:
            options[-1:] = single_dots(names, options[-2])
        files = [str(path_of(name)) for name in names.split()]
        return measure([command, *files, *options], self.arguments.repeats, self.arguments.limit)

    def cost(self, found: Measurement | None) -> str:
        """Time and memory in one cell."""
        return f"{found.seconds:.1f} s, {found.megabytes:.0f} MB" if found else f"over {self.arguments.limit:g} s"

    def report(self) -> int:
        """Print the faults, and give the exit code."""
        for fault in self.faults:
            print(f"fault: {fault}", file=sys.stderr)
        return bool(self.faults)

    def search(self, name: str) -> None:
        """One family beside the paper's recipe and FIRE."""
        if (ours := self.run(name, "masters")) is None:
            self.faults.append(f"{name} did not finish")
            return
        total, run = ours.result["total"], ours.result["run"]
        folder = DATA / "slow" if name in SLOW else path_of(name).parent
        expected = json.loads((folder / "expected.json").read_text()).get(name, {})
        if not ours.result["complete"] or total != expected.get("total", total):
            self.faults.append(f"{name} gave {total} masters, complete: {ours.result['complete']}")
        recipe = self.run(name, f"masters {PAPER_RECIPE}") if name in WITH_RECIPE else None
        paper = f"{recipe.seconds:.1f} s" if recipe else ""
        row([f"`{name}`", total, f"{run['proven']} of {run['sectors']}", self.cost(ours), paper, *self.fire(name)])

    def fire(self, name: str) -> list[str]:
        """FIRE's cost on one cut of each class, and in how many its count is ours before symmetries."""
        if not self.arguments.fire or name in SLOW:
            return ["not run", ""]
        family = azurite.load(path_of(name))
        classes = azurite.sectors(family).representatives
        theirs = count_on_cuts(self.arguments.fire, family, classes)
        mine = {lines: azurite.analyze_sector(family, lines, symmetry=False).total for lines in classes}
        differing = [lines for lines in classes if mine[lines] != theirs.counts[lines]]
        self.faults += [f"{name} {lines}: {mine[lines]} masters, FIRE {theirs.counts[lines]}" for lines in differing]
        return [f"{theirs.cpu_seconds:.1f} s", f"{len(classes) - len(differing)} of {len(classes)}"]


def main() -> int:
    """Run the chosen families."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help="families of tests/data (default: the tables')")
    parser.add_argument("--fire", metavar="PATH", help="FIRE's prime-field solver, FIREp")
    benchmark = Benchmark(arguments := parsed(parser))
    head("Bases", "Family", "Masters", "Proven", "Azurite", "Paper's recipe", "FIRE on cuts", "Same count")
    for name in arguments.names or USUAL + HARD + SLOW:
        try:
            benchmark.search(name)
        except FireError as error:
            benchmark.faults.append(f"{name}: {error}")
    head("Other commands", "Families", "Command", "Cost")
    for names, words in COMMANDS:
        if names in arguments.names or not arguments.names:
            row(
                [
                    ", ".join(f"`{name}`" for name in names.split()),
                    f"`{words}`",
                    benchmark.cost(benchmark.run(names, words)),
                ]
            )
    return benchmark.report()


if __name__ == "__main__":
    sys.exit(main())
