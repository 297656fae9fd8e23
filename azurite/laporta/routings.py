"""Choosing the loop momenta in which a factor's identities are quickest to solve.

The relations among integrals do not depend on the routing, but the work to find them can differ a hundredfold.
The work on a very small system predicts that on a large one, so several routings are simply tried.
"""

from __future__ import annotations

import random
from functools import cached_property

from azurite.algebra.fields import Element, NumberField
from azurite.algebra.sparse import Heartbeat
from azurite.family.points import LARGEST_PRIME
from azurite.laporta.seeds import Seeds
from azurite.laporta.system import PlainIdentities
from azurite.representations.factors import Factor

_TRIALS = 8

WORTH_REROUTING = 15_000_000
"""The work from which the trials pay."""


def modular(factor: Factor, dimension: Element) -> tuple[Factor, Element]:
    """A point over Q modulo a large prime, and any other as it is. What is independent there is so over Q."""
    field = factor.forms.field
    assert isinstance(field, NumberField)
    if field.prime:
        return factor, dimension
    image = NumberField(LARGEST_PRIME)
    return factor.convert(image, lambda x: image(field.plain(x))), image(field.plain(dimension))


class RoutedIdentities:
    """The plain identities of a factor modulo a prime, in its own routing or in a quicker one, built on demand."""

    def __init__(self, factor: Factor, dimension: Element, heartbeat: Heartbeat) -> None:
        self.factor, self.dimension = modular(factor, dimension)
        self.heartbeat = heartbeat
        self._built: dict[tuple[bool, bool], PlainIdentities] = {}

    @cached_property
    def quickest(self) -> Factor:
        """The same factor, with its lines in the best order found."""
        rng, lines = random.Random("routing"), self.factor.lines

        def work(candidate: Factor) -> int:
            system = PlainIdentities(candidate.forms, len(lines), self.dimension).solve(Seeds(1, 1), self.heartbeat)
            return system.work if system else 0

        return min(
            [self.factor, *(self.factor.rerouted(rng.sample(lines, len(lines))) for _ in range(_TRIALS))], key=work
        )

    def get(self, in_dots: bool, rerouted: bool = False) -> PlainIdentities:
        """With the order of integrals that ``in_dots`` chooses."""
        if (in_dots, rerouted) not in self._built:
            factor = self.quickest if rerouted else self.factor
            self._built[in_dots, rerouted] = PlainIdentities(factor.forms, len(factor.lines), self.dimension, in_dots)
        return self._built[in_dots, rerouted]
