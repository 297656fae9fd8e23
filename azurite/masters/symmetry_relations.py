"""The relations that the symmetries of a sector add to those of integration by parts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from azurite.algebra.fields import Field
from azurite.algebra.linear import Span, Vector, independent
from azurite.family.indices import Integral
from azurite.symmetry.sector_polynomials import Permutation


class Space(Protocol):
    """A vector space of dimension ``size`` in which each integral of a sector has coordinates."""

    field: Field
    size: int

    def vectors(self, integrals: Sequence[Integral]) -> list[Vector]: ...

    def relations(self, permutation: Permutation) -> list[Vector]: ...


def symmetry_span(space: Space, generators: Sequence[Permutation]) -> Span:
    """The combinations of integrals that vanish by the symmetries.

    A symmetry σ leaves the value of an integral φ unchanged, so φ - σ(φ) is zero. Generators of the group suffice,
    since φ - στ(φ) = (φ - τ(φ)) + (τ(φ) - σ(τ(φ))).
    """
    span = Span(space.field)
    relations = [relation for permutation in generators for relation in space.relations(permutation)]
    for place in independent(space.field, relations):
        span.add(relations[place])
    return span
