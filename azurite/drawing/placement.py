"""Where the vertices of a simple graph go.

Each embedding is first drawn by Tutte's barycentric method, which adds no crossing, and then relaxed towards
regular polygons with sides of length 1. Vacuum and two-point graphs are inscribed in a circle instead. The
least ugly of all these drawings wins.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, permutations
from math import pi, sin
from random import Random

import networkx as nx
import numpy as np

from azurite.drawing.embedding import Embedding, Face, Pair, around, embeddings
from azurite.drawing.geometry import Numbers, Points
from azurite.drawing.looks import CROSSING, clutter, irregularity, polished, tension, trapped, ugliness

_ANNEALING_STEPS = 1500
_CROWDED = 3
_NOT_ROUND = 5
_STAGES = ((4, 0.5, 0), (3, 0.5, 1), (2.5, 0.5, 3), (2, 0.5, 50), (1, 0.05, 30), (0, 1e-5, 150))
"""The handicap of each stage, the weight of distances between different faces, and the number of steps."""


@dataclass(frozen=True)
class Placement:
    """A point for each vertex. ``rim`` lists, in order, those on a circle that their lines follow."""

    points: Points
    rim: Face = ()


@lru_cache(maxsize=1024)
def place(pairs: tuple[Pair, ...], outside: tuple[int, ...]) -> Placement:
    """Place the vertices 0, 1, ... of a connected graph, so that legs can leave those in ``outside``."""
    if len(pairs) < 2:
        return Placement(np.arange(len(pairs) + 1, dtype=complex))
    graph: nx.Graph[int] = nx.Graph(pairs)
    circular = len(outside) <= 2 and nx.is_biconnected(graph)
    drawings: list[tuple[float, Placement]] = []
    for embedding in embeddings(pairs, outside):
        if circular and all(graph.has_edge(*side) for side in around(embedding.outer)):
            drawings += _inscribed(embedding, pairs, outside)
        for score, points in _relaxed(embedding, graph):
            score += _NOT_ROUND * circular + 2 * CROSSING * trapped(points, pairs, outside)
            drawings.append((score, Placement(points)))
    if not drawings:
        inner = [vertex for vertex in graph if vertex not in outside]
        return Placement(polished(_annealed(graph, pairs, outside), pairs, inner))
    best = min(drawings, key=lambda drawing: round(drawing[0], 2))[1]
    if not best.rim and ugliness(best.points, pairs) % CROSSING > _CROWDED:
        return Placement(polished(best.points, pairs, list(graph)))
    return best


def _barycentric(links: Sequence[Pair], fixed: Mapping[int, complex]) -> Points:
    """Each vertex that is not fixed at the mean of its neighbours."""
    size = max(map(max, links)) + 1
    matrix, right = np.zeros((size, size)), np.zeros(size, complex)
    for u, v in links:
        matrix[[u, v, u, v], [u, v, v, u]] += [1, 1, -1, -1]
    for vertex, point in fixed.items():
        matrix[vertex], right[vertex] = np.eye(size)[vertex], point
    return np.linalg.solve(matrix, right).astype(complex)


def _on_circle(vertices: Sequence[int]) -> dict[int, complex]:
    return {vertex: np.exp(2j * np.pi * i / len(vertices)) for i, vertex in enumerate(vertices)}


def _tutte(embedding: Embedding, fixed: Mapping[int, complex] | None = None) -> Points:
    """Tutte's drawing, with every face filled by triangles so that no part of the graph can collapse."""
    faces = (embedding.outer, *embedding.inner)
    size = max(map(max, faces)) + 1
    extra, links = count(size), []
    for face in faces:
        ring = list(face)
        links += around(face)
        if len(set(face)) < len(face):
            ring = [next(extra) for _ in face]
            links += around(ring) + [(new, end) for new, side in zip(ring, around(face)) for end in side]
        if face is embedding.outer:
            fixed = fixed or _on_circle(ring)
        else:
            centre = next(extra)
            links += [(centre, vertex) for vertex in ring]
    return _barycentric(links, fixed or {})[:size]


def _regular_distances(embedding: Embedding, graph: nx.Graph[int]) -> tuple[Numbers, Numbers]:
    """The distances at which all faces are regular, and their weights: zero between different faces."""
    wanted = np.asarray(nx.floyd_warshall_numpy(graph, range(len(graph))))
    firm = nx.to_numpy_array(graph, range(len(graph)))
    across: dict[Pair, list[float]] = {}
    for face in embedding.inner:
        for (i, u), (j, v) in permutations(enumerate(face), 2):
            if u != v:
                across.setdefault((u, v), []).append(sin(pi * abs(i - j) / len(face)) / sin(pi / len(face)))
    for pair, lengths in across.items():
        wanted[pair], firm[pair] = min(lengths), min(lengths) ** -2
    return wanted, firm


def _relaxed(embedding: Embedding, graph: nx.Graph[int]) -> Iterator[tuple[float, Points]]:
    """Stages of stress majorisation, with their scores. An early one wins only if the later ones tangle."""
    pairs = list(graph.edges)
    tails, heads = np.array(pairs).T
    wanted, firm = _regular_distances(embedding, graph)
    loose = (firm == 0) * (1 - np.eye(len(graph))) / wanted.clip(1) ** 2
    points = _tutte(embedding)
    points /= abs(points[tails] - points[heads]).mean()
    for handicap, slack, steps in _STAGES:
        weights = firm + slack * loose
        inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1)
        pulls = weights * wanted
        for _ in range(steps):
            offsets = points[:, None] - points
            points, before = inverse @ (pulls * offsets / (abs(offsets) + 1e-12)).sum(axis=1), points
            if abs(points - before).max() < 1e-5:
                break
        score = ugliness(points, pairs, wanted[tails, heads])
        yield score + handicap + irregularity(points, pairs, embedding.outer), points


def _inscribed(
    embedding: Embedding, pairs: Sequence[Pair], outside: Sequence[int]
) -> Iterator[tuple[float, Placement]]:
    """The outer face as a circle, at best with two legs opposite. The middle of an arc stands in for it."""
    start = embedding.outer.index(outside[0]) if outside else 0
    rim = embedding.outer[start:] + embedding.outer[:start]
    size = max(map(max, pairs)) + 1
    middles = {frozenset(side): size + i for i, side in enumerate(around(rim))}

    def split(face: Face) -> Face:
        return tuple(v for side in around(face) for v in (side[0], middles.get(frozenset(side))) if v is not None)

    ring = split(rim)
    split_faces = Embedding(ring, tuple(map(split, embedding.inner)))
    links = around(ring) + [pair for pair in pairs if frozenset(pair) not in middles]
    inner = [vertex for vertex in range(size) if vertex not in rim]
    opposite = ring.index(outside[1]) if len(outside) == 2 else len(rim)
    for half in dict.fromkeys([opposite, len(rim)]):
        angles = np.interp(range(len(ring)), [0, half, len(ring)], [0, pi, 2 * pi])
        points = polished(_tutte(split_faces, dict(zip(ring, np.exp(1j * angles)))), links, inner, tension)
        score = clutter(points, links, 0.7) + 0.5 * len(inner) + 2.5 * (half != opposite)
        yield score, Placement(points[:size] * (0.45 + size / 12), rim)


def _annealed(graph: nx.Graph[int], pairs: Sequence[Pair], outside: Sequence[int]) -> Points:
    """A search for graphs that need several crossings.

    It finds which vertices go on a circle and in what order, and then moves those without legs in the disc.
    """
    random = Random(0)

    def drawn(rim: list[int]) -> tuple[float, list[int], Points]:
        points = _barycentric(pairs, _on_circle(rim))
        return ugliness(points, pairs), rim, points

    best = current = drawn(list(nx.dfs_preorder_nodes(graph, 0)))
    for step in range(_ANNEALING_STEPS):
        vertex = random.randrange(len(graph))
        rim = [other for other in current[1] if other != vertex]
        if vertex in outside or len(rim) < 4 or random.random() < 0.6:
            rim.insert(random.randrange(len(rim) + 1), vertex)
        if random.random() < 0.3:
            first, last = sorted(random.sample(range(len(rim) + 1), 2))
            rim[first:last] = rim[first:last][::-1]
        trial = drawn(rim)
        if trial[0] < current[0] + 700 * (1 - step / _ANNEALING_STEPS) ** 2 * random.expovariate(1):
            current = trial
            best = min(best, current, key=lambda drawing: drawing[0])
    score, _, points = best
    movable = [vertex for vertex in graph if vertex not in outside]
    for _ in range(_ANNEALING_STEPS if movable else 0):
        moved = points.copy()
        moved[random.choice(movable)] = random.random() ** 0.5 * np.exp(2j * pi * random.random())
        if (better := ugliness(moved, pairs)) < score:
            score, points = better, moved
    return points * len(graph) / 6
