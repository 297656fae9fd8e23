"""The number of masters of one factor, before symmetries, between a lower and an upper bound.

Critical points can only count too few, and identities up to a fixed degree too many. Cheap bounds come first;
each later step runs only while they still differ. The method page of the manual has the reasons.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations
from math import prod

from azurite.basis.kernels import Kernel, Kind
from azurite.family.fields import Element, NumberField
from azurite.family.forms import Forms
from azurite.family.indices import Lines
from azurite.family.points import random_element
from azurite.representations.factors import Factor, binds_every_loop, split
from azurite.representations.feynman import lee_pomeransky
from azurite.representations.identities import critical_equations, polynomial_critical_equations
from azurite.singular.algebra import solutions
from azurite.singular.session import Session
from azurite.topology.classes import nonzero_sectors
from azurite.topology.shapes import Shape

_SURE_DEGREE = 3
"""From this identity degree on, a count above the critical points is more likely right than premature."""

_STABLE_STEPS = 3
_AFFORDABLE = {"critical": 7, "feynman": 8, "baikov": 9}
"""The most variables for which a second opinion takes the definition of critical points, or a polynomial."""


@dataclass
class Bracket:
    """The bounds on a factor, and the steps that led to them. `settle` narrows them."""

    factor: Factor
    dimension: Element
    session: Session
    rng: random.Random
    critical: int | None = None
    isolated: bool = True
    lower: int = 0
    upper: int | None = None
    settled: bool = False
    kernels: dict[Kind, Kernel] = field(default_factory=dict)
    log: list[str] = field(default_factory=list)
    _subsectors: dict[Lines, int | None] = field(default_factory=dict)

    def kernel(self, kind: Kind) -> Kernel:
        """One source of identities."""
        if kind not in self.kernels:
            self.kernels[kind] = Kernel(self.factor, self.dimension, kind, self.session)
        return self.kernels[kind]

    def settle(self, second_opinion: bool = False) -> Bracket:
        """Run the steps until one decides. A second opinion starts from the other polynomial."""
        self._count_critical_points(second_opinion and len(self.factor.lines) <= _AFFORDABLE["critical"])
        self.settled = (
            (second_opinion and self._try_other_polynomial())
            or self._descend("momentum", raise_lower=True)
            or self._descend("feynman")
            or (not self.isolated and self._agreed())
            or self._descend("baikov")
            or (not self.isolated and self._agreed())
            or self._euler_agrees()
        )
        return self

    def _count_critical_points(self, by_definition: bool = False) -> None:
        forms, lines = self.factor.forms, len(self.factor.lines)
        if by_definition:
            equations = polynomial_critical_equations(*lee_pomeransky(forms, range(1, lines + 1)))
        else:
            equations = critical_equations(forms, range(lines))
        self.critical = solutions(self.session, *equations).count
        self.isolated, self.lower = self.critical is not None, self.critical or 0
        self.log.append(f"critical points {self.critical if self.isolated else 'not isolated'}")

    def _counts(self, kind: Kind) -> Iterator[int]:
        """Raise the degrees of a kernel, lower the upper bound, and yield the identity degree each time."""
        kernel = self.kernel(kind)
        while kernel.advance(self.lower):
            self.log.append(kernel.describe())
            if kernel.count is not None and (self.upper is None or kernel.count < self.upper):
                self.upper = kernel.count
            yield kernel.highest

    def _descend(self, kind: Kind, raise_lower: bool = False) -> bool:
        for highest in self._counts(kind):
            if raise_lower and self.upper not in (None, self.lower) and highest >= _SURE_DEGREE:
                raise_lower = False
                self._regulate()
            if self.upper == self.lower:
                return True
            if self.kernel(kind).is_stable(_STABLE_STEPS):
                break
        return self.upper == self.lower

    def _try_other_polynomial(self) -> bool:
        lines = len(self.factor.lines)
        sizes: dict[Kind, int] = {"feynman": lines, "baikov": len(self.factor.forms.rows) - lines}
        for kind, size in sizes.items():
            for highest in self._counts(kind) if size <= _AFFORDABLE[kind] else ():
                if self.upper == self.lower:
                    return True
                if highest >= _SURE_DEGREE:
                    break
        return False

    def _agreed(self) -> bool:
        """Whether the upper bound stayed the same over further steps, in G and in the Baikov variables."""
        steady = {k for k, v in self.kernels.items() if v.count == self.upper and v.is_stable(_STABLE_STEPS)}
        return self.upper is not None and self.upper >= self.lower and "feynman" in steady and len(steady) > 1

    def _regulated_count(self, lines: Lines, regulated: Lines) -> int | None:
        forms = self.factor.forms
        assert isinstance(forms.field, NumberField)
        regulators = {line - 1: random_element(forms.field, self.rng) for line in regulated}
        return solutions(self.session, *critical_equations(forms, [i - 1 for i in lines], regulators)).count

    def _regulate(self) -> None:
        """Bring points in from infinity by giving some lines generic powers.

        The critical points are then a lower bound on the masters of this sector and of the subsectors that
        lack any of those lines, together. Lines are added one by one while that raises the bound.
        """
        lines = tuple(range(1, len(self.factor.lines) + 1))
        chosen: Lines = ()
        while self.lower != self.upper:
            best = None
            for line in set(lines).difference(chosen):
                regulated = (*chosen, line)
                points = self._regulated_count(lines, regulated)
                self.isolated &= points is not None
                if points is None or points <= self.lower:
                    continue
                dropped = (d for size in range(len(regulated)) for d in combinations(regulated, size + 1))
                below = [self._subsector(tuple(i for i in lines if i not in d)) for d in dropped]
                if None not in below and (bound := points - sum(filter(None, below))) > self.lower:
                    self.lower, best = bound, regulated
                    if bound == self.upper:
                        break
            if best is None:
                break
            chosen = best
        self.log.append(f"with regulated lines at least {self.lower}")

    def _subsector(self, lines: Lines) -> int | None:
        """An upper bound on the masters of a subsector."""
        if lines not in self._subsectors:
            forms = self.factor.forms
            if not binds_every_loop(forms, lines):
                return 0
            bounds = [
                Bracket(f, self.dimension, self.session, self.rng)._estimate() for f in split(forms, lines)
            ]
            self._subsectors[lines] = (
                0 if 0 in bounds else None if None in bounds else prod(filter(None, bounds))
            )
        return self._subsectors[lines]

    def _estimate(self) -> int | None:
        self._count_critical_points()
        for highest in self._counts("momentum"):
            if self.upper == self.lower or (self.upper is not None and highest >= _SURE_DEGREE):
                break
        return self.upper

    def euler_characteristic(self) -> int | None:
        """Of the complement of the zeros of the smaller polynomial, up to its sign.

        It is the alternating sum, over the variables set to zero, of the critical points with all other
        variables regulated.
        """
        forms, size = self.factor.forms, len(self.factor.lines)
        lines, everything = tuple(range(1, size + 1)), tuple(range(1, len(forms.rows) + 1))
        if len(everything) - size < min(size - 1, 5):
            numerators = everything[size:]
            kept = (k for n in range(len(numerators) + 1) for k in combinations(numerators, n))
            terms = [(len(numerators) - len(k), self._regulated_count(everything, k)) for k in kept]
        else:
            ring, polynomial = lee_pomeransky(forms, lines)
            subsectors = nonzero_sectors([Shape.of(lines, dict.fromkeys(ring.terms(polynomial), 1), {})], ())
            terms = [(size - len(k), self._regulated_count(k, k)) for k in subsectors]
        if any(points is None for _, points in terms):
            return None
        return sum(-points if dropped % 2 else points for dropped, points in terms if points)

    def _euler_agrees(self) -> bool:
        """It must equal the upper bound. Where no kernel could look far enough, the critical points."""
        euler = self.euler_characteristic()
        self.log.append(f"Euler characteristic {euler}")
        if self.upper is None and self.isolated and euler == self.critical == self.lower:
            self.upper = euler
        return euler is not None and euler == self.upper >= self.lower
