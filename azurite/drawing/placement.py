"""Where the vertices of a simple graph go.

Each embedding is first drawn by Tutte's barycentric method, which adds no crossing, and then relaxed towards
regular polygons with sides of length 1. Vacuum and two-point graphs are inscribed in a circle instead. The
least ugly of all these drawings wins.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, count, permutations
from random import Random

import networkx as nx
import numpy as np

from azurite.drawing.embedding import Embedding, Face, Pair, around, embeddings
from azurite.drawing.geometry import Points, crossings, distances

_ANNEALING_STEPS = 1500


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
        else:
            drawings += [
                (_ugliness(points, pairs) + handicap + 5 * circular, Placement(points))
                for handicap, points in _relaxed(embedding, graph)
            ]
    if drawings:
        best = min(drawings, key=lambda drawing: round(drawing[0], 3))[1]
    else:
        best = Placement(_annealed(graph, pairs, outside))
    return Placement(_upright(best.points, pairs, outside), best.rim)


def _ugliness(points: Points, pairs: Sequence[Pair]) -> float:
    """Crossings first; then vertices close to other lines, and lines of unequal length."""
    tails, heads = np.array(pairs).T
    lengths = abs(points[heads] - points[tails])
    gaps = distances(points, points[tails], points[heads]) / lengths.mean()
    gaps[tails, range(len(pairs))] = gaps[heads, range(len(pairs))] = 1
    crowding = ((0.6 / gaps.clip(1e-4, 0.6) - 1) ** 2).sum()
    return float(
        1000 * crossings(points[tails], points[heads]) + crowding + 4 * lengths.std() / lengths.mean()
    )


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


def _relaxed(embedding: Embedding, graph: nx.Graph[int]) -> Iterator[tuple[float, Points]]:
    """Stages of stress majorisation, each with a handicap that falls as its faces become regular."""
    size = len(graph)
    wanted = np.asarray(nx.floyd_warshall_numpy(graph, range(size)))
    firm = np.zeros((size, size))
    for face in embedding.inner:
        for (i, u), (j, v) in permutations(enumerate(face), 2):
            if u != v:
                wanted[u, v] = min(
                    wanted[u, v], np.sin(np.pi * abs(i - j) / len(face)) / np.sin(np.pi / len(face))
                )
                firm[u, v] = wanted[u, v] ** -2
    for u, v in graph.edges:
        if not firm[u, v]:
            firm[u, v] = firm[v, u] = 1
        elif not any((u, v) in around(face) or (v, u) in around(face) for face in embedding.inner):
            diagonal = next(face for face in embedding.inner if u in face and v in face)
            wanted[u, v] = wanted[v, u] = 2 * np.cos(np.pi / len(diagonal))
    loose = (firm == 0) * (1 - np.eye(size)) / wanted.clip(1) ** 2
    points = _tutte(embedding)
    points /= np.mean([abs(points[u] - points[v]) for u, v in graph.edges])
    yield 4, points
    for handicap, slack, steps in ((3, 0.5, 1), (2.5, 0.5, 3), (2, 0.5, 60), (1, 0.05, 40), (0, 1e-5, 40)):
        weights = firm + slack * loose
        inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1)
        for _ in range(steps):
            offsets = points[:, None] - points
            points = inverse @ (weights * wanted * offsets / (abs(offsets) + 1e-12)).sum(axis=1)
        yield handicap, points


def _inscribed(
    embedding: Embedding, pairs: Sequence[Pair], outside: Sequence[int]
) -> Iterator[tuple[float, Placement]]:
    """Drawings with the outer face as a circle and two legs opposite. A point on each arc stands in for it."""
    start = embedding.outer.index(outside[0]) if outside else 0
    rim = embedding.outer[start:] + embedding.outer[:start]
    size = max(map(max, pairs)) + 1
    middles = {frozenset(side): size + i for i, side in enumerate(around(rim))}

    def split(face: Face) -> Face:
        return tuple(
            v for side in around(face) for v in (side[0], middles.get(frozenset(side))) if v is not None
        )

    ring = split(rim)
    half = ring.index(outside[1]) if len(outside) == 2 else len(rim)
    angles = np.interp(range(len(ring)), [0, half, len(ring)], [0, np.pi, 2 * np.pi])
    points = _tutte(Embedding(ring, tuple(map(split, embedding.inner))), dict(zip(ring, np.exp(1j * angles))))
    links = around(ring) + [pair for pair in pairs if frozenset(pair) not in middles]
    inner = np.isin(range(len(points)), ring, invert=True)
    for stretch in (1, 1.2, 1.45, 1.7):
        stretched = np.where(inner, points * stretch, points)
        if abs(stretched).max() < 1 + 1e-9:
            yield _ugliness(stretched, links), Placement(stretched[:size] * (0.45 + size / 12), rim)


def _annealed(graph: nx.Graph[int], pairs: Sequence[Pair], outside: Sequence[int]) -> Points:
    """For graphs that need several crossings: a search over which vertices lie on a circle, and in what order."""
    random = Random(0)

    def drawn(rim: list[int]) -> tuple[float, list[int], Points]:
        points = _barycentric(pairs, _on_circle(rim))
        return _ugliness(points, pairs), rim, points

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
    return best[2] * len(graph) / 6


def _upright(points: Points, pairs: Sequence[Pair], outside: Sequence[int]) -> Points:
    """The drawing turned to be wide, symmetric and aligned with the page; two legs go left and right."""
    points = points - points.mean()

    def merit(direction: complex) -> float:
        turned = points * abs(direction) / direction
        mirrors = [
            abs(image[:, None] - turned).min(axis=1).max() < 0.03 for image in (turned.conj(), -turned.conj())
        ]
        sides = np.array([turned[u] - turned[v] for u, v in pairs])
        aligned = (abs(sides.imag) < 0.02).mean() + (abs(sides.real) < 0.02).mean()
        width, height = np.ptp(turned.real), np.ptp(turned.imag)
        return round(
            float(0.55 * mirrors[0] + 0.6 * mirrors[1] + aligned + 2.5 * (width - height) / (width + height)),
            3,
        )

    ends = combinations(outside if len(outside) == 2 else range(len(points)), 2)
    directions = [points[u] - points[v] for u, v in ends if abs(points[u] - points[v]) > 1e-9]
    if len(outside) != 2:
        directions += [1j * direction for direction in directions]
    best = max(directions or [1], key=merit)
    return np.asarray(points * abs(best) / best)
