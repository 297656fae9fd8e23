"""Sorting the subsectors of some top sectors into zero sectors and classes of equal ones."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass, field

from azurite.family.indices import Lines
from azurite.symmetry.sector_polynomials import Permutation, SectorPolynomial, equivalence


@dataclass
class Classes:
    """The non-zero sectors. A representative is the lexicographically smallest sector of its class."""

    representatives: dict[Lines, SectorPolynomial] = field(default_factory=dict)
    mapped: dict[Lines, tuple[Lines, Permutation]] = field(default_factory=dict)


def nonzero_sectors(tops: Iterable[SectorPolynomial], cut: Lines) -> dict[Lines, SectorPolynomial]:
    """Walk down a line at a time. Every subsector of a scaleless sector is scaleless, and is never tested."""
    pending = {top.lines: top for top in tops if set(cut) <= set(top.lines)}
    found: dict[Lines, SectorPolynomial] = {}
    zero: set[Lines] = set()
    for size in range(max(map(len, pending), default=0), 0, -1):
        for lines in [lines for lines in pending if len(lines) == size]:
            parent = pending.pop(lines)
            children = [lines[:i] + lines[i + 1 :] for i, line in enumerate(lines) if line not in cut]
            if lines in zero or (shape := parent.restricted(lines)).is_scaleless():
                zero.update(children)
                pending.update({child: parent for child in children if child not in pending})
            else:
                found[lines] = shape
                pending.update(dict.fromkeys(children, shape))
    return found


def classify(shapes: dict[Lines, SectorPolynomial], excluded: Collection[Lines], by_symmetry: bool) -> Classes:
    """Group the sectors that are not ``excluded``; without symmetry, each is a class of its own."""
    classes = Classes()
    buckets: dict[Hashable, list[SectorPolynomial]] = {}
    for lines in sorted(set(shapes).difference(excluded)):
        shape = shapes[lines]
        bucket = buckets.setdefault(shape.fingerprint, []) if by_symmetry else []
        for known in bucket:
            if permutation := equivalence(shape, known):
                classes.mapped[lines] = known.lines, permutation
                break
        else:
            bucket.append(shape)
            classes.representatives[lines] = shape
    return classes
