"""Measures of how bad a drawing with straight lines looks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import pi

import numpy as np

from azurite.drawing.embedding import Face, Pair
from azurite.drawing.geometry import Numbers, Points, crossings, distances, escapes

CROSSING = 1000
"""What one crossing weighs. Other flaws are of order 1."""

_Measure = Callable[[Points, Sequence[Pair]], float]


def clutter(points: Points, pairs: Sequence[Pair], unit: float) -> float:
    """Crossings first; then vertices that come close to other lines, as measured in ``unit``."""
    tails, heads = np.array(pairs).T
    gaps = distances(points, points[tails], points[heads]) / unit
    gaps[tails, range(len(pairs))] = gaps[heads, range(len(pairs))] = 1
    crowding = ((0.6 / gaps.clip(1e-4, 0.6) - 1) ** 2).sum()
    return float(CROSSING * crossings(points[tails], points[heads]) + crowding)


def _lengths(points: Points, pairs: Sequence[Pair]) -> Numbers:
    tails, heads = points[np.array(pairs).T]
    return np.asarray(abs(heads - tails))


def ugliness(points: Points, pairs: Sequence[Pair], wanted: Numbers | float = 1) -> float:
    """Clutter, and lines that are out of proportion to their ``wanted`` lengths."""
    lengths = _lengths(points, pairs) / wanted
    return clutter(points, pairs, lengths.mean()) + float(4 * lengths.std() / lengths.mean())


def tension(points: Points, pairs: Sequence[Pair]) -> float:
    """Clutter within the unit circle, and lines that pull like springs."""
    return clutter(points, pairs, 0.9) + 0.3 * float((_lengths(points, pairs) ** 2).sum())


def irregularity(points: Points, pairs: Sequence[Pair], outer: Face) -> float:
    """Dents in the outline, many different slopes, and the lack of a mirror symmetry."""
    sides = np.roll(points[list(outer)], 1) - points[list(outer)]
    dents = abs(np.angle(np.roll(sides, 1) * sides.conj())).sum() / (2 * pi) - 1
    tails, heads = points[np.array(pairs).T] - points.mean()
    slopes = set((np.angle(heads - tails, deg=True) / 3).round() % 60)
    middles = (tails + heads) / 2
    images = np.exp(1j * np.angle(middles * max(middles, key=abs)))[:, None] * middles.conj()
    mismatch = abs(images[:, :, None] - middles).min(axis=2).max(axis=1).min()
    return float(dents + 0.04 * len(slopes) + 0.5 * (mismatch > 0.03))


def trapped(points: Points, pairs: Sequence[Pair], outside: Sequence[int]) -> int:
    """The number of vertices whose legs have no straight way out."""
    starts, ends = points[np.array(pairs).T]
    angles = np.linspace(0, 2 * pi, 36, endpoint=False)
    return sum(not escapes(points[vertex], angles, starts, ends).any() for vertex in outside)


def polished(points: Points, pairs: Sequence[Pair], movable: Sequence[int], measure: _Measure = ugliness) -> Points:
    """Steepest descent, which keeps any symmetry, in steps too short to jump over a line."""
    moves = [unit * np.eye(len(points))[vertex] for vertex in movable for unit in (1, 1j)]
    score, step = measure(points, pairs), 0.1
    for _ in range(25 if moves else 0):
        slope = sum(move * (measure(points + 1e-6 * move, pairs) - score) for move in moves)
        while step > 0.004:
            trial = points - step * slope / (np.abs(slope).max() + 1e-12)
            if (better := measure(trial, pairs)) < score - 1e-3:
                points, score, step = trial, better, min(0.1, 2 * step)
                break
            step /= 2
        else:
            break
    return points
