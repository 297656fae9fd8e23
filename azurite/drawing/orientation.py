"""Which way up a drawing goes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from azurite.drawing.embedding import Pair
from azurite.drawing.geometry import Points


def upright(points: Points, lines: Sequence[Pair], legs: Sequence[int]) -> Points:
    """The vertices turned so that the graph is wide, symmetric and aligned with the page.

    Two legs go left and right. Otherwise the first legs go to the left, clockwise from the bottom.
    """
    points = points - points.mean()
    sides = np.array([points[u] - points[v] for u, v in set(lines) if u != v])
    marks = [(points[u] + points[v]) * (1 if u == v else 0.9) for u, v in lines if u == v or lines.count((u, v)) > 1]
    features = np.concatenate([points, marks])
    ends = list(dict.fromkeys(legs))
    directions = np.array(
        [points[u] - points[v] for u, v in combinations(ends if len(ends) == 2 else range(len(points)), 2)]
    )
    if len(ends) != 2:
        directions = np.concatenate([directions, 1j * directions])
    angles = np.unique((np.angle(directions) % np.pi).round(5))
    merits = [_merit(features * turn, sides * turn) for turn in np.exp(-1j * angles)]
    turned = [points * np.exp(-1j * angle) for angle, merit in zip(angles, merits) if merit > max(merits) - 0.02]

    def reading_order(choice: Points) -> list[float]:
        first = choice[ends].round(2)
        return [
            round(first.real[:2].sum() + first.real[:1].sum(), 1),
            *first.imag[:1],
            *-first.imag[1:],
            -choice.imag.max().round(2),
        ]

    images: list[Points] = [image for p in turned for image in (p, -p, p.conj(), -p.conj())]
    return min(images, key=reading_order)


def _merit(features: Points, sides: Points) -> float:
    across, upright_axis = (
        abs(image[:, None] - features).min(axis=1).max() < 0.03 for image in (features.conj(), -features.conj())
    )
    level, plumb = (abs(sides.imag) < 0.02).mean(), (abs(sides.real) < 0.02).mean()
    aligned = level + plumb + (level * plumb) ** 0.5
    width, height = np.ptp(features.real), np.ptp(features.imag)
    return float(0.65 * across + 0.6 * upright_axis + aligned + 2.5 * (width - height) / (width + height))
