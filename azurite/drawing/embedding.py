"""The ways to put a simple graph in the plane with its legs outside and at most one crossing."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, pairwise
from random import Random
from typing import Any, cast

import networkx as nx

Pair = tuple[int, int]
Face = tuple[int, ...]

_OUTSIDE, _CROSSING = -1, -2
_TRIES = 12


@dataclass(frozen=True)
class Embedding:
    """Faces as walks along their vertices. Two lines that cross are the diagonals of a face."""

    outer: Face
    inner: tuple[Face, ...]


def around(face: Sequence[int]) -> list[Pair]:
    """The sides of a face."""
    return list(pairwise([*face, face[0]]))


def embeddings(pairs: Collection[Pair], outside: Collection[int]) -> Iterator[Embedding]:
    """Some embeddings whose outer face holds ``outside``, and as many other vertices as will go there.

    Legs can all point outwards exactly if the graph stays planar when they are joined at one more vertex.
    """
    graph: nx.Graph[int] = nx.Graph([*pairs, *((_OUTSIDE, vertex) for vertex in outside)])
    vertices = sorted(set(graph) - {_OUTSIDE})
    choices = [graph] if nx.is_planar(graph) else list(islice(_with_one_crossing(graph, pairs), _TRIES))
    random = Random(0)
    for choice in choices:
        seen = set()
        for _ in range(max(2, _TRIES // len(choices))):
            opened = _opened(choice, random.sample(vertices, len(vertices)))
            if (rim := frozenset(opened[_OUTSIDE])) not in seen:
                seen.add(rim)
                yield _faces(opened)
            if len(rim) == len(vertices):
                break


def _with_one_crossing(graph: nx.Graph[int], pairs: Collection[Pair]) -> Iterator[nx.Graph[int]]:
    """The planar graphs in which a wheel stands for two edges. Its rim forces them to cross, not touch."""
    obstacles = [pair for pair in pairs if nx.is_planar(nx.restricted_view(graph, [], [pair]))]
    for (a, c), (b, d) in combinations(obstacles, 2):
        if len({a, b, c, d}) == 4:
            wheel = graph.copy()
            wheel.remove_edges_from([(a, c), (b, d)])
            wheel.add_edges_from([*around((a, b, c, d)), *((_CROSSING, vertex) for vertex in (a, b, c, d))])
            if nx.is_planar(wheel):
                yield wheel


def _opened(graph: nx.Graph[int], vertices: Sequence[int]) -> nx.Graph[int]:
    """The graph with each vertex in turn joined to the outside, if that keeps it planar."""
    result = graph.copy()
    result.add_edges_from((_OUTSIDE, vertex) for vertex in vertices)
    if nx.is_planar(result):
        return result
    result = graph.copy()
    for vertex in vertices:
        if not result.has_edge(_OUTSIDE, vertex):
            result.add_edge(_OUTSIDE, vertex)
            if not nx.is_planar(result):
                result.remove_edge(_OUTSIDE, vertex)
    return result


def _faces(graph: nx.Graph[int]) -> Embedding:
    rotation: dict[int, list[int]] = cast("Any", nx.check_planarity(graph)[1]).get_data()
    turns = {vertex: [other for other in ring if other >= 0] for vertex, ring in rotation.items() if vertex >= 0}
    faces: dict[Pair, Face] = {}
    for start in ((vertex, other) for vertex, ring in turns.items() for other in ring):
        walk: list[int] = []
        u, v = start
        while start not in faces and (not walk or (u, v) != start):
            walk.append(u)
            u, v = v, turns[v][(turns[v].index(u) + 1) % len(turns[v])]
        if walk:
            faces.update(dict.fromkeys(around(walk), tuple(walk)))
    corner = rotation[_OUTSIDE][0]
    ring = rotation[corner]
    after = ring.index(_OUTSIDE)
    outer = faces[corner, next(vertex for vertex in ring[after:] + ring[:after] if vertex >= 0)]
    return Embedding(outer, tuple(face for face in dict.fromkeys(faces.values()) if face != outer))
