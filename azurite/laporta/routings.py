"""Choosing the loop momenta in which a factor's identities are quickest to solve.

The relations among integrals do not depend on the routing, but the work to find them can differ a hundredfold.
The work on a very small system predicts that on a large one, so several routings are simply tried.
"""

from __future__ import annotations

import random
from functools import cache, partial

from azurite.algebra.fields import Element, NumberField
from azurite.algebra.sparse import Heartbeat
from azurite.family.points import LARGEST_PRIME
from azurite.laporta.seeds import Seeds
from azurite.laporta.system import PlainIdentities
from azurite.representations.factors import Factor

_TRIALS = ((400_000_000, 60), (40_000_000, 20), (5_000_000, 5))


def trials_for(work: float) -> int:
    """How many routings it pays to try before a system that would take so much work."""
    return next((trials for least, trials in _TRIALS if work >= least), 0)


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
        self._routings = [self.factor]
        self._rng = random.Random("routing")
        self._identities = cache(partial(_identities, self.dimension))
        self._work = cache(self._trial)

    def _trial(self, factor: Factor) -> int:
        system = self._identities(factor, False).solve(Seeds(1, 1), self.heartbeat)
        return system.work if system else 0

    def routing(self, trials: int) -> Factor:
        """The same factor with its lines in the best order, among its own and so many random ones."""
        lines = self.factor.lines
        while len(self._routings) <= trials:
            self._routings.append(self.factor.rerouted(self._rng.sample(lines, len(lines))))
        return min(self._routings[: trials + 1], key=self._work) if trials else self.factor

    def get(self, in_dots: bool, trials: int = 0) -> PlainIdentities:
        """Those of the best routing, with the order of integrals that ``in_dots`` chooses."""
        return self._identities(self.routing(trials), in_dots)


def _identities(dimension: Element, factor: Factor, in_dots: bool) -> PlainIdentities:
    return PlainIdentities(factor.forms, len(factor.lines), dimension, in_dots)
