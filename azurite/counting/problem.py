"""What every source of bounds is given, and what it offers in return."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import NamedTuple

from azurite.algebra.fields import Element, NumberField
from azurite.algebra.operators import Operators
from azurite.counting.bounds import Bounds, Finding
from azurite.counting.syzygy_identities import Kind, syzygy_operators
from azurite.execution.lookahead import stop_if_abandoned
from azurite.family.indices import Lines
from azurite.laporta.routings import RoutedIdentities
from azurite.representations.factors import Factor
from azurite.singular.session import Session


@dataclass(frozen=True)
class Problem:
    """A factor at a numerical point. A second opinion prefers the polynomials that the first one avoids."""

    factor: Factor
    dimension: Element
    session: Session
    second_opinion: bool = False

    @property
    def lines(self) -> Lines:
        """The lines, numbered within the factor."""
        return tuple(range(1, len(self.factor.lines) + 1))

    @property
    def numerators(self) -> int:
        """How many the factor has."""
        return len(self.factor.forms.rows) - len(self.factor.lines)

    @cached_property
    def key(self) -> object:
        """Equal for two problems that are the same number for number."""
        forms = self.factor.forms
        assert isinstance(forms.field, NumberField)
        numbers = str((forms.gram, forms.rows, self.dimension))
        return forms.field.prime, forms.loops, len(self.lines), numbers, self.second_opinion

    @cached_property
    def operators(self) -> Callable[[Kind], Operators]:
        """The operators whose syzygies are of one kind."""
        return cache(partial(syzygy_operators, self.factor, self.dimension))

    @cached_property
    def identities(self) -> RoutedIdentities:
        """Its plain identities."""
        return RoutedIdentities(self.factor, self.dimension, self.heartbeat)

    def heartbeat(self) -> None:
        """Stop long work if the time is up, or if it ran ahead in vain."""
        self.session.remaining()
        stop_if_abandoned()


class Step(NamedTuple):
    """Work that is on offer. Its ``cost`` is in milliseconds, as a formula of its size predicts: no clock enters.

    Within one problem, steps with equal ``key`` have equal findings. One that ``is_first`` goes before all others. One
    that ``may_run_ahead`` needs no Singular, and can be started in a thread before it is chosen.
    """

    cost: float
    key: Hashable
    run: Callable[[], Finding]
    is_first: bool = False
    may_run_ahead: bool = False


Source = Callable[[Problem, Bounds], Iterable[Step]]
"""Offers the steps that could help, given what is known. It keeps no state."""
