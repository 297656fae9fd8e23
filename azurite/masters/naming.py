"""Choosing the simplest integrals of the user's family that are a basis of a sector.

Once the count before symmetries is known, each integral of the sector is a vector in a space of that dimension. The
relations from symmetries are put in first. Then integrals are tried in order of simplicity, and one is a master if
its vector is no combination of what came before. Linear dependence is the same at every generic point, so the names
are too.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice

from azurite.algebra.linear import Vector, independent
from azurite.algebra.monomials import monomials
from azurite.errors import UnsettledError
from azurite.family.indices import Integral, Lines, integral_with
from azurite.masters.symmetry_relations import Space, symmetry_span
from azurite.symmetry.sector_polynomials import Permutation

_BARREN_DEGREES = 3


def choose_masters(
    space: Space, generators: Sequence[Permutation], lines: Lines, size: int, choices: Sequence[Lines]
) -> list[Integral]:
    """Keep each integral that is independent of simpler ones: lowest degree first, then lowest propagator.

    ``choices`` are the sets of propagators to take powers of, in order of preference; integrals have
    ``size`` indices.
    """
    span, masters = symmetry_span(space, generators), []
    if len(span) == space.size:
        return []
    for chosen in choices:
        for integral, vector in _candidates(space, lines, size, chosen):
            if span.add(vector):
                masters.append(integral)
                if len(span) == space.size:
                    return masters
    raise UnsettledError(f"only {len(masters)} independent integrals could be named")


def _candidates(space: Space, lines: Lines, size: int, chosen: Lines) -> Iterator[tuple[Integral, Vector]]:
    """The integrals that are new before symmetries, until several degrees in a row bring none.

    A degree may have thousands, of which the first few suffice. So they are tried in batches that grow.
    """
    seen, fruitful = list[Vector](), 0
    for degree in count():
        if degree > fruitful + _BARREN_DEGREES:
            return
        integrals = (integral_with(lines, size, zip(chosen, powers)) for powers in monomials(len(chosen), degree))
        for length in count(1):
            if not (batch := list(islice(integrals, length))):
                break
            known, vectors = len(seen), space.vectors(batch)
            for place in independent(space.field, [*seen, *vectors])[known:]:
                fruitful = degree
                seen.append(vectors[place - known])
                yield batch[place - known], seen[-1]
