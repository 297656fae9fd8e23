"""Plane geometry on arrays of complex numbers."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]
Numbers = NDArray[np.float64]

_TOUCH = 1e-12


def segments(paths: Iterable[Points]) -> tuple[Points, Points]:
    """The starts and the ends of the straight pieces of some paths."""
    paths = list(paths)
    return np.concatenate([path[:-1] for path in paths]), np.concatenate([path[1:] for path in paths])


def crossings(starts: Points, ends: Points) -> int:
    """The number of pairs of segments that cross. Those that only touch do not count."""
    along = (ends - starts).conj()[:, None]
    first, second = ((along * (points - starts[:, None])).imag for points in (starts, ends))
    apart = (first * second < 0) & (np.minimum(abs(first), abs(second)) > _TOUCH)
    return int((apart & apart.T).sum()) // 2


def distances(points: Points, starts: Points, ends: Points) -> Numbers:
    """The distance of each point, by row, from each segment, by column."""
    along, offset = ends - starts, points[:, None] - starts
    share = np.clip((offset * along.conj()).real / (abs(along) ** 2 + _TOUCH**2), 0, 1)
    return np.asarray(abs(offset - share * along))


def escapes(origin: complex, angles: Numbers, starts: Points, ends: Points) -> NDArray[np.bool_]:
    """For each angle, whether the ray from ``origin`` leaves the picture without meeting a segment."""
    turns = np.exp(-1j * (angles[:, None] + 1e-4))
    first, second = (starts - origin) * turns, (ends - origin) * turns
    ahead = (first.conj() * second).imag * np.sign(second.imag) > _TOUCH
    return np.asarray(~(ahead & (first.imag * second.imag < 0)).any(axis=1))


def arc(start: complex, end: complex, bend: float) -> Points:
    """The circular arc that leaves ``start`` at the angle ``bend`` to the left of its chord."""
    if abs(bend) < 1e-3:
        return np.array([start, end])
    turn = np.exp(-2j * bend * np.linspace(0, 1, 2 * int(4 + 8 * abs(bend)) + 1))
    path: Points = start + (end - start) * (1 - turn) / (1 - turn[-1])
    path[-1] = end
    return path


def petal(vertex: complex, angle: float, width: float, length: float) -> Points:
    """A closed loop within ``width`` of angle. It is a circle at a width of π, and a drop below."""
    sweep = np.sin(np.linspace(-np.pi / 2, np.pi / 2, 49))
    radius = length * np.cos(sweep * np.pi / 2).clip(0) ** (0.35 + 0.65 * width / np.pi)
    radius[[0, -1]] = 0
    return np.asarray(vertex + radius * np.exp(1j * (angle + sweep * width / 2)))


def along(path: Points, share: float) -> tuple[complex, complex]:
    """The point at a share of the length of a path, and the unit tangent there."""
    lengths = np.concatenate([[0], np.cumsum(abs(np.diff(path)))])
    before, point, after = np.interp(np.array([share - 0.02, share, share + 0.02]) * lengths[-1], lengths, path)
    return complex(point), complex((after - before) / abs(after - before))
