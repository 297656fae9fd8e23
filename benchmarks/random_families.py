"""Seeded random families of three to five loops, with masses and on-shell legs, to find slow or unsettled sectors.

python benchmarks/random_families.py 0 300 --timeout 60     # search families 0 to 299, and list the slowest
python benchmarks/random_families.py 17 18 --write folder   # only write family 17, as a family file
"""

from __future__ import annotations

import argparse
import contextlib
import json
import random
import statistics
import time
import warnings
from pathlib import Path
from typing import Any

import networkx

import azurite

LEGS = {3: (2, 3, 3, 4, 4), 4: (0, 2, 2, 3), 5: (0, 0, 2)}
"""The numbers of legs that are computed today at each number of loops."""

MOST_LINES = 10
Edge = tuple[int, int]


def cubic_graph(rng: random.Random, loops: int, legs: int) -> tuple[list[Edge], list[int]]:
    """The edges and the vertices with a leg: two new vertices on random edges are joined for each further loop."""
    edges, size = [(0, 1)] * 3, 2

    def new_vertex() -> int:
        nonlocal size
        u, v = edges.pop(rng.randrange(len(edges)))
        edges.extend([(u, size), (size, v)])
        size += 1
        return size - 1

    for _ in range(loops - 2):
        edge = new_vertex(), new_vertex()
        edges.append(edge)
    return edges, [new_vertex() for _ in range(legs)]


def massive_edges(rng: random.Random, edges: list[Edge], legs: list[int]) -> tuple[set[int], bool]:
    """None, all, any, a closed loop, or a heavy line between the first two legs, which are then on shell."""
    kind = rng.choice(["none", "all" if len(legs) < 3 else "loop", "any", "loop", "loop", *["line"] * len(legs[:2])])
    if kind in ("none", "all", "any"):
        return {i for i in range(len(edges)) if rng.random() < {"none": 0, "all": 1, "any": 0.3}[kind]}, False
    graph = networkx.MultiGraph([(u, v, i, {}) for i, (u, v) in enumerate(edges)])
    closing = [] if kind == "line" else [rng.randrange(len(edges))]
    graph.remove_edges_from((*edges[i], i) for i in closing)
    path = rng.choice(list(networkx.all_simple_edge_paths(graph, *(edges[closing[0]] if closing else legs[:2]))))
    return {*closing, *(i for _, _, i in path)}, kind == "line"


def random_family(seed: int) -> dict[str, Any]:
    """The keys of a family file whose lines are independent."""
    rng = random.Random(seed)
    while True:
        data = random_graph(rng)
        with contextlib.suppress(azurite.InputError):
            azurite.family_from_graph(**data)
            return data


def random_graph(rng: random.Random) -> dict[str, Any]:
    """Edges are contracted at random, down to at most `MOST_LINES`."""
    loops = rng.choice([3, 3, 4, 4, 5])
    edges, legs = cubic_graph(rng, loops, rng.choice(LEGS[loops]))
    massive, on_shell = massive_edges(rng, edges, legs)
    lines = [[u, v, *(["m"] if i in massive else [])] for i, (u, v) in enumerate(edges)]
    for _ in range(max(len(lines) - MOST_LINES, 0) + rng.choice([0, 0, 1, 2])):
        single = [a for a in lines if sum(set(a[:2]) == set(b[:2]) for b in lines) == 1]
        if single:
            lines.remove(line := rng.choice(single))
            kept, gone = line[:2]
            lines = [[kept if entry == gone else entry for entry in other] for other in lines]
            legs = [kept if vertex == gone else vertex for vertex in legs]
    heavy = "m^2" if on_shell else 0
    kinematics = {
        0: {},
        2: {"p1^2": heavy or "s"},
        3: {"p1^2": heavy, "p2^2": heavy, "p3^2": "s"},
        4: {"p1^2": heavy, "p2^2": heavy, "p3^2": 0, "p4^2": 0, "(p1+p2)^2": "s", "(p2+p3)^2": "t"},
    }[len(legs)]
    return {"edges": lines, "legs": {f"p{i}": v for i, v in enumerate(legs, 1)}, "kinematics": kinematics}


def main() -> None:
    """Search each family, and print a line for it and a summary."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("seeds", type=int, nargs=2, help="the first seed, and the one after the last")
    parser.add_argument("--timeout", type=float, default=60, help="seconds for a sector")
    parser.add_argument("--write", type=Path, help="write the families to this folder instead")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", azurite.AzuriteWarning)
    seconds, partial = {}, []
    for seed in range(*arguments.seeds):
        data = random_family(seed) | {"name": f"random_{seed}"}
        if arguments.write:
            (arguments.write / f"{data['name']}.json").write_text(json.dumps(data))
            continue
        family, start = azurite.family_from_graph(**data), time.monotonic()
        basis = azurite.find_masters(family, timeout=arguments.timeout, jobs=1)
        seconds[seed] = time.monotonic() - start
        partial += [] if basis.complete else [seed]
        largest = max((len(sector.masters) for sector in basis.sectors), default=0)
        still_open = [(sector.lines, sector.status) for sector in basis.sectors if sector.status != "settled"]
        size = f"{len(family.loop_momenta)} loops, {basis.total} masters, at most {largest} in a sector"
        print(f"{seed}: {size}, {seconds[seed]:.1f} s", *still_open, flush=True)
    if seconds:
        slowest = ", ".join(f"{seed} ({seconds[seed]:.0f} s)" for seed in sorted(seconds, key=seconds.__getitem__)[-5:])
        print(f"median {statistics.median(seconds.values()):.1f} s; slowest: {slowest}; not complete: {partial}")


if __name__ == "__main__":
    main()
