"""Choosing the loop momenta in which a factor's identities are quickest to solve.

The relations among integrals do not depend on the routing, but the work to find them can differ a hundredfold.
The work on a very small system predicts that on a large one. So random routings are drawn, and the sparsest of them
are tried.
"""

from __future__ import annotations

import random
import threading
from functools import cache, partial

from azurite.algebra.fields import Element, NumberField
from azurite.algebra.sparse import Heartbeat
from azurite.family.points import LARGEST_PRIME
from azurite.laporta.seeds import Seeds
from azurite.laporta.system import PlainIdentities
from azurite.representations.factors import Factor

_TRIALS = ((300_000_000, 120), (30_000_000, 40), (8_000_000, 12))
_SOLVED_ONE_IN = 6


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
        self._rng, self._drawing = random.Random("routing"), threading.Lock()
        self._identities = cache(partial(_identities, self.dimension))
        self._work, self._density = cache(self._trial), cache(_density)

    def _trial(self, in_dots: bool, factor: Factor) -> int:
        system = self._identities(factor, in_dots).solve(Seeds(1, 1), self.heartbeat)
        return system.work if system else 0

    def routing(self, trials: int, in_dots: bool = False) -> Factor:
        """The same factor with its lines in the best order for one side, among its own and so many random ones."""
        lines = self.factor.lines
        with self._drawing:
            while len(self._routings) <= trials:
                self._routings.append(self.factor.rerouted(self._rng.sample(lines, len(lines))))
        shortlist = sorted(self._routings[: trials + 1], key=self._density)[: trials // _SOLVED_ONE_IN]
        return min(shortlist, key=partial(self._work, in_dots), default=self.factor)

    def get(self, in_dots: bool, trials: int = 0) -> PlainIdentities:
        """Those of the best routing, with the order of integrals that ``in_dots`` chooses."""
        return self._identities(self.routing(trials, in_dots), in_dots)


def _density(factor: Factor) -> int:
    """How many denominators it takes to write out all scalar products."""
    return sum(bool(entry) for a, b in factor.forms.products for entry in factor.forms.expansions[a][b])


def _identities(dimension: Element, factor: Factor, in_dots: bool) -> PlainIdentities:
    return PlainIdentities(factor.forms, len(factor.lines), dimension, in_dots)
