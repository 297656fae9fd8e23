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

CASES = Path(__file__).parent.parent / "tests" / "data" / "cases"
LADDERS = ("box", "double_box", "triple_box", "quadruple_box")
SEARCHES = (
    "box", "double_box", "pentagon_box", "double_pentagon", "triple_box", "tennis_court", "triple_box_one_mass",
    "vacuum_four_loop", "pentagon_box_box", "quadruple_box",
)  # fmt: skip
CUTS = (
    ("triple_box", "reduce --rank 4"),
    ("triple_box", "reduce --rank 6"),
    ("pentagon_box", "reduce --rank 4"),
    ("double_pentagon", "reduce --rank 3"),
    ("crossed_box", "deq"),
    ("banana_equal_mass", "deq"),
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


class Benchmark:
    """Runs the commands, and collects what went wrong."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.expected = json.loads((CASES / "expected.json").read_text())
        self.faults: list[str] = []
        self.searches: dict[str, Measurement] = {}

    def run(self, name: str, words: str) -> Measurement | None:
        """Measure a command on a reference family."""
        command, *options = words.split()
        return measure([command, str(CASES / f"{name}.yaml"), *options], self.arguments.repeats, self.arguments.limit)

    def cost(self, found: Measurement | None) -> str:
        """Time and memory in one cell."""
        return f"{found.seconds:.2f} s, {found.megabytes:.0f} MB" if found else f"over {self.arguments.limit:g} s"

    def search(self, name: str) -> None:
        """One family beside the paper's recipe and FIRE."""
        ours, alone = self.run(name, "masters"), self.run(name, "masters --jobs 1")
        if ours is None or alone is None:
            self.faults.append(f"{name} did not finish")
            return
        self.searches[name], total = ours, ours.result["total"]
        if not ours.result["complete"] or total != self.expected.get(name, {}).get("total", total):
            self.faults.append(f"{name} gave {total} masters, complete: {ours.result['complete']}")
        recipe = self.run(name, f"masters {PAPER_RECIPE}")
        paper = self.cost(recipe) + (f" ({recipe.seconds / ours.seconds:.1f}×)" if recipe else "")
        if recipe and not recipe.result["complete"]:
            paper += f", finds {recipe.result['total']}"
        row([f"`{name}`", total, self.cost(ours), self.cost(alone), paper, *self.fire(name, ours, alone)])

    def fire(self, name: str, ours: Measurement, alone: Measurement) -> list[str]:
        """FIRE's cost on one cut of each class, and in how many its count is ours before symmetries."""
        if not self.arguments.fire:
            return ["not run", ""]
        family = azurite.load(CASES / f"{name}.yaml")
        classes = azurite.sectors(family).representatives
        theirs = count_on_cuts(self.arguments.fire, family, classes)
        mine = {lines: azurite.analyze_sector(family, lines, symmetry=False).total for lines in classes}
        differing = [lines for lines in classes if mine[lines] != theirs.counts[lines]]
        self.faults += [f"{name} {lines}: {mine[lines]} masters, FIRE {theirs.counts[lines]}" for lines in differing]
        ratios = f"{theirs.cpu_seconds / ours.seconds:.1f}×, {theirs.cpu_seconds / alone.seconds:.1f}×"
        cost = f"{theirs.cpu_seconds:.2f} s, {theirs.peak_bytes / 1e6:.0f} MB ({ratios})"
        return [cost, f"{len(classes) - len(differing)} of {len(classes)}"]

    def ladder(self, name: str) -> None:
        """How the work grows with the loops."""
        family, found, verified = (
            azurite.load(CASES / f"{name}.yaml"),
            self.searches[name],
            self.run(name, "masters --verify"),
        )
        if verified is None or not verified.result["complete"]:
            self.faults.append(f"{name} was not verified")
        sizes = len(family.loop_momenta), len(family.top_sectors[0]), found.result["run"]["sectors"]
        row([*sizes, found.result["run"]["proven"], found.result["total"], self.cost(found), self.cost(verified)])


def main() -> int:
    """Run the chosen families."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help="families of tests/data/cases (default: the tables')")
    parser.add_argument("--fire", metavar="PATH", help="FIRE's prime-field solver, FIREp")
    parser.add_argument("--repeats", type=int, default=3, help="timed runs of each command (default: 3)")
    parser.add_argument("--limit", type=float, default=300, help="seconds after which a command is given up")
    benchmark = Benchmark(arguments := parser.parse_args())
    head("Bases", "Family", "Masters", "Azurite", "With `--jobs 1`", "Paper's recipe", "FIRE on cuts", "Same count")
    for name in arguments.names or SEARCHES:
        try:
            benchmark.search(name)
        except FireError as error:
            benchmark.faults.append(f"{name}: {error}")
    head("Box ladders", "Loops", "Lines", "Classes", "Proven", "Masters", "Search", "With `--verify`")
    for name in (name for name in LADDERS if name in benchmark.searches):
        benchmark.ladder(name)
    head("Exact results on the top sector's cut", "Family", "Command", "Cost")
    for name, words in CUTS:
        if name in arguments.names or not arguments.names:
            row([f"`{name}`", f"`{words}`", benchmark.cost(benchmark.run(name, words))])
    for fault in benchmark.faults:
        print(f"fault: {fault}", file=sys.stderr)
    return bool(benchmark.faults)


if __name__ == "__main__":
    sys.exit(main())
