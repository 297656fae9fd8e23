"""The masters in d ± 2 in terms of those in d."""

from __future__ import annotations

import os
from collections.abc import Iterable

from azurite.algebra import linear
from azurite.cuts.finishing import Finish
from azurite.cuts.maximal_cut import DIMENSION, Cut
from azurite.cuts.results import DimensionShift
from azurite.execution.runner import Progress
from azurite.family.family import Family, sector_lines


def dimension_shift(
    family: Family,
    lines: object = None,
    *,
    masters: Iterable[object] | None = None,
    symmetry: bool = True,
    numeric: bool = False,
    dimension: object = None,
    prime: int = 0,
    singular: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> DimensionShift:
    """The matrices with M(d + 2) = up · M(d) and M(d - 2) = down · M(d), on the maximal cut of ``lines``.

    Two more dimensions are one more power of the Baikov polynomial, and ``down`` is the inverse of ``up`` at
    d - 2. The measure is d^d l/(iπ^(d/2)) for each loop, and the metric is mostly minus.

    >>> dimension_shift(Family(loop_momenta=["l"], propagators=["l^2 - m^2"])).up
    Matrix([[-2*m**2/d]])
    """
    sector, finish = sector_lines(family, lines), Finish(family, numeric, dimension, prime)
    cut = Cut(
        family,
        sector,
        masters=masters,
        symmetry=symmetry,
        fixed=finish.fixed,
        singular=singular,
        progress=progress,
    )
    field, size = cut.field, len(cut.masters)
    up = cut.reduce([cut.single(master) for master in cut.masters], raised=True)
    below = [[entry.replaced(DIMENSION, field.symbol(DIMENSION) - 2) for entry in row] for row in up]
    down = linear.inverse(field, below) or []
    for i in range(size):
        cut.check_combination(down[i] if down else (), below, linear.unit(field, size, i))
    return DimensionShift(family, sector, cut.masters, finish.values, prime, cut.notes, finish(up), finish(down))
