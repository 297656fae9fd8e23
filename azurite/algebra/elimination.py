"""Sparse Gaussian elimination, a row at a time, over numbers or without fractions over polynomials."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

Row = dict[int, Any]
"""The relation Σ coefficient × column = 0. The largest column is its pivot."""

Clear = Callable[[Row, Mapping[int, Row]], Row]


def clear_numbers(row: Row, pivots: Mapping[int, Row]) -> Row:
    """Remove the pivots of other relations from a row over a field, and give its own the coefficient 1."""
    total = dict(row)
    for pivot, relation in pivots.items():
        factor = -row[pivot]
        for column, entry in relation.items():
            total[column] = total[column] + factor * entry if column in total else factor * entry
    total = {column: entry for column, entry in total.items() if entry}
    if total and (lead := total[max(total)]) != 1:
        scale = 1 / lead
        return {column: entry * scale for column, entry in total.items()}
    return total


def clear_polynomials(row: Row, pivots: Mapping[int, Row]) -> Row:
    """The same for FLINT polynomials over Q: one common denominator, and one common factor taken out."""
    if not row:
        return row
    ratios, multiple = {}, next(iter(row.values())) ** 0
    for pivot, relation in pivots.items():
        common = row[pivot].gcd(relation[pivot])
        ratios[pivot] = row[pivot] / common, relation[pivot] / common
        multiple = multiple * (ratios[pivot][1] / multiple.gcd(ratios[pivot][1]))
    total = {column: entry * multiple for column, entry in row.items() if column not in pivots}
    for pivot, (top, bottom) in ratios.items():
        factor = -top * (multiple / bottom)
        for column, entry in pivots[pivot].items():
            if column != pivot:
                total[column] = total[column] + factor * entry if column in total else factor * entry
    total = {column: entry for column, entry in total.items() if not entry.is_zero()}
    if not total:
        return total
    common, *others = sorted(total.values(), key=len)
    for entry in others:
        if common.is_constant():
            break
        common = common.gcd(entry)
    common = common * (total[max(total)].leading_coefficient() / common.leading_coefficient())
    return {column: entry / common for column, entry in total.items()}


class Eliminator:
    """Relations by pivot. ``origins[pivot]`` has a bit for each accepted row that went into its relation."""

    def __init__(self, clear: Clear) -> None:
        self._clear = clear
        self.relations: dict[int, Row] = {}
        self.origins: dict[int, int] = {}

    def add(self, row: Row) -> int | None:
        """Add a relation and return its pivot, or None if it follows from the others."""
        pivots = {column: self.solved(column) for column in row if column in self.relations}
        row = self._clear(row, pivots)
        if not row:
            return None
        pivot, origin = max(row), 1 << len(self.relations)
        for column in pivots:
            origin |= self.origins[column]
        self.relations[pivot], self.origins[pivot] = row, origin
        return pivot

    def solved(self, pivot: int) -> Row:
        """The relation of a pivot, with every other pivot removed from it."""
        relations, stack, fresh = self.relations, [pivot], set()
        while stack:
            top = stack[-1]
            stale = [column for column in relations[top] if column in relations and column != top]
            if waiting := [column for column in stale if column not in fresh]:
                stack += waiting
                continue
            if stale:
                relations[top] = self._clear(relations[top], {column: relations[column] for column in stale})
                for column in stale:
                    self.origins[top] |= self.origins[column]
            fresh.add(stack.pop())
        return relations[pivot]
