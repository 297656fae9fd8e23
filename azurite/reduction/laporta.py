"""Solving the identities of some operators for given integrals, first modulo p and then exactly.

A monomial's first ``free`` exponents belong to cut lines: -k means k dots, and a positive one vanishes on the
cut. Syzygies are found by linear algebra here, so that the very same steps can be replayed over Q(d, s, ...).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import count
from math import comb
from typing import Any

from azurite.algebra.elimination import Eliminator, Row, clear_numbers, clear_polynomials
from azurite.algebra.fields import Element, Monomial
from azurite.algebra.monomials import monomials
from azurite.algebra.operators import Operators
from azurite.algebra.rational_functions import ScalarField
from azurite.errors import UnsettledError

OperatorTerm = tuple[Monomial, int]
"""A monomial times one of the operators. It also names the syzygy that ends with it."""

Solution = dict[Monomial, dict[Monomial, Element]]
Heartbeat = Callable[[], object]
"""Called at every step: it may show progress, or raise to stop the work."""

_BASE = 1 << 9
_EXTRA_DEGREES = 4
_MOST_INTEGRALS = 10_000_000


@dataclass(frozen=True)
class Plan:
    """The steps that some targets really need."""

    tags: list[OperatorTerm]
    identities: list[tuple[OperatorTerm, Monomial]]


class System:
    """The syzygies and identities fed so far, in echelon form.

    A monomial's column is an integer that adds when monomials multiply, and rises with dots, then with degree.
    """

    def __init__(self, operators: Operators, free: int) -> None:
        self.field, self.size, self.free = operators.ring.field, operators.ring.size, free
        self.count = len(operators.weights)
        exact = isinstance(self.field, ScalarField)
        clear = clear_polynomials if exact else clear_numbers
        self._syzygies, self.identities = Eliminator(clear), Eliminator(clear)
        entries = [
            [operators.ring.terms(entry) for entry in (*column, *field, weight)]
            for column, field, weight in zip(operators.constraints, operators.fields, operators.weights)
        ]
        self._entries = [_without_denominators(terms) for terms in entries] if exact else entries
        self._one = self.field.unit if isinstance(self.field, ScalarField) else self.field.one
        self._units = [_BASE**self.size - _BASE**j for j in range(self.size)]
        self._steps = [
            u - _BASE**self.size - _BASE ** (self.size + 1) if j < free else u for j, u in enumerate(self._units)
        ]
        self._tags: dict[int, OperatorTerm] = {}
        self._monomials: dict[int, Monomial] = {}
        self.supports: dict[OperatorTerm, list[OperatorTerm]] = {}
        self._actions: dict[OperatorTerm, list[tuple[Monomial, int, list[tuple[int, Any]]]]] = {}

    def column(self, monomial: Monomial) -> int:
        """The column of an integral."""
        return sum(e * step for e, step in zip(monomial, self._steps))

    def monomial(self, column: int) -> Monomial:
        """The integral of a column."""
        if column not in self._monomials:
            digits, rest = [], -column
            for _ in range(self.size):
                digits.append((rest + _BASE // 2) % _BASE - _BASE // 2)
                rest = (rest - digits[-1]) // _BASE
            self._monomials[column] = tuple(digits)
        return self._monomials[column]

    def feed_tag(self, tag: OperatorTerm) -> bool:
        """Offer one more term to the syzygies, in rising order, and say whether it completes one."""
        (monomial, k), width = tag, len(self._entries[0]) - self.size - 1
        row: Row = {len(self._tags) - _BASE**5: self._one}
        self._tags[next(iter(row))] = tag
        for i, terms in enumerate(self._entries[k][:width]):
            for exponents, coefficient in terms.items():
                place = sum((a + b) * unit for a, b, unit in zip(monomial, exponents, self._units))
                row[place * width + i] = coefficient
        pivot = self._syzygies.add(row)
        if pivot is None or pivot >= 0:
            return False
        syzygy = {self._tags[column]: entry for column, entry in self._syzygies.relations[pivot].items()}
        self.supports[tag] = list(syzygy)
        self._actions[tag] = self._action(syzygy, width)
        return True

    def _action(self, syzygy: dict[OperatorTerm, Any], width: int) -> list[tuple[Monomial, int, list[tuple[int, Any]]]]:
        """A syzygy takes the seed z^α to Σ_shift (Σ_j α_j c_j + c_size) z^(α + shift); these are the c."""
        table: dict[Monomial, dict[int, Any]] = defaultdict(dict)
        for (monomial, k), weight in syzygy.items():
            for j, terms in enumerate(self._entries[k][width:]):
                for exponents, coefficient in terms.items():
                    slots = table[tuple(a + b - (i == j) for i, (a, b) in enumerate(zip(monomial, exponents)))]
                    value = weight * coefficient
                    slots[j] = slots[j] + value if j in slots else value
                    if j < self.size and monomial[j]:
                        slots[self.size] = slots.get(self.size, 0) + value * monomial[j]
        action = ((shift, [(j, c) for j, c in slots.items() if c]) for shift, slots in table.items())
        return [(shift, self.column(shift), slots) for shift, slots in action if slots]

    def reach(self, tag: OperatorTerm) -> int:
        """By how much a syzygy raises the degree of the numerators."""
        return max((sum(shift[self.free :]) for shift, _, _ in self._actions[tag]), default=0)

    def feed_identity(self, tag: OperatorTerm, seed: Monomial) -> bool:
        """Apply a syzygy to a seed, and say whether the identity is new."""
        row, start, powers, lines = {}, self.column(seed), (*seed, 1), seed[: self.free]
        for shift, offset, slots in self._actions[tag]:
            if lines and any(a + b > 0 for a, b in zip(lines, shift)):
                continue
            # A cut line is 1/z, so its true exponent is one less than the monomial says.
            if entry := sum(c * (powers[j] - (j < self.free)) for j, c in slots):
                row[start + offset] = entry
        return self.identities.add(row) is not None

    def remainder(self, target: Monomial) -> list[Monomial]:
        """The integrals that a target is expressed by so far."""
        column = self.column(target)
        if column not in self.identities.relations:
            return [target]
        return [self.monomial(other) for other in self.identities.solved(column) if other != column]

    def solution(self, targets: Collection[Monomial]) -> Solution:
        """Each target in terms of its remainder."""
        field, found = self.field, {}
        for target in targets:
            column = self.column(target)
            if column not in self.identities.relations:
                found[target] = {target: field.one}
                continue
            relation = self.identities.solved(column)
            found[target] = {
                self.monomial(other): field.quotient(-c, relation[column]) if isinstance(field, ScalarField) else -c
                for other, c in relation.items()
                if other != column
            }
        return found


def _without_denominators(entries: list[dict[Monomial, Element]]) -> list[dict[Monomial, Any]]:
    """One operator times the common denominator of its coefficients."""
    denominators = [c.denominator for terms in entries for c in terms.values()]
    multiple = denominators[0] if denominators else None
    for denominator in denominators:
        multiple = multiple * (denominator / denominator.gcd(multiple))
    return [{e: c.numerator * (multiple / c.denominator) for e, c in terms.items()} for terms in entries]


def _new_syzygies(system: System, degree: int, heartbeat: Heartbeat) -> None:
    """Those of one degree that are no multiples of known ones."""
    for monomial in monomials(system.size, degree):
        for k in range(system.count):
            if not any(j == k and all(a <= b for a, b in zip(known, monomial)) for known, j in system.supports):
                heartbeat()
                system.feed_tag((monomial, k))


def _seeds(system: System, dots: int, degree: int) -> Iterator[tuple[OperatorTerm, Monomial]]:
    """All identities whose seeds have at most so many dots and whose numerators reach exactly this degree."""
    numerators = system.size - system.free
    for total in range(dots + 1):
        for lines in monomials(system.free, total):
            for tag in system.supports:
                rank = degree - system.reach(tag)
                for rest in monomials(numerators, rank) if rank >= 0 else ():
                    yield tag, (*(-e for e in lines), *rest)


def search(
    system: System, targets: Collection[Monomial], is_final: Callable[[Monomial], bool], heartbeat: Heartbeat
) -> Plan:
    """Feed a numerical system until only final integrals express the targets."""
    free = system.free
    dots = max(-sum(target[:free]) for target in targets)
    degree = max(sum(target[free:]) for target in targets)
    pending, tried, accepted = list(targets), set(), []

    def finished() -> bool:
        while pending and all(map(is_final, system.remainder(pending[-1]))):
            pending.pop()
        return not pending

    known = -1
    for extra in count():
        top = degree + extra
        if extra > _EXTRA_DEGREES + dots or comb(system.size + top + dots, system.size) > _MOST_INTEGRALS:
            raise UnsettledError("the identities within reach do not reduce these integrals")
        for syzygy in range(min(top + dots, 1 + extra) + 1 if system.size else 1):
            if syzygy > known and not finished():
                _new_syzygies(system, known := syzygy, heartbeat)
            if syzygy < min(2, top, 1 + extra) and system.size:
                continue
            for level in range(-1, top + 1):
                for step in _seeds(system, dots + extra // 3, level):
                    if step not in tried and not finished():
                        tried.add(step)
                        heartbeat()
                        if system.feed_identity(*step):
                            accepted.append(step)
        if finished():
            break
    needed = 0
    for target in targets:
        system.remainder(target)
        needed |= system.identities.origins.get(system.column(target), 0)
    identities = [step for place, step in enumerate(accepted) if needed >> place & 1]
    tags = {tag for syzygy, _ in identities for tag in system.supports[syzygy]}
    return Plan(sorted(tags, key=lambda tag: (sum(tag[0]), [-e for e in tag[0]], tag[1])), identities)


def replay(system: System, plan: Plan, heartbeat: Heartbeat) -> None:
    """Feed an exact system the steps that a numerical one needed."""
    for tag in plan.tags:
        heartbeat()
        system.feed_tag(tag)
    for tag, seed in plan.identities:
        heartbeat()
        if tag not in system.supports or not system.feed_identity(tag, seed):
            raise UnsettledError("the exact elimination does not follow the one modulo a prime")
