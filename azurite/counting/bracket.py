"""The number of masters of one factor, before symmetries, between a lower and an upper bound.

Critical points can only count too few, and identities too many. Cheap bounds come first, and each later step
runs only while the count is still open. The method page of the manual has the reasons for every rule here.
"""

from __future__ import annotations

from functools import cached_property
from itertools import combinations
from math import prod

from azurite.algebra.fields import Element
from azurite.counting.critical_points import CriticalPoints
from azurite.counting.syzygy_identities import Kind, SyzygyIdentities
from azurite.family.indices import Lines
from azurite.representations.factors import Factor, binds_every_loop, split
from azurite.singular.session import Session

_SURE_DEGREE = 3
"""From this identity degree on, a count is more likely right than premature."""

_STABLE_STEPS = 3
_LINES_FOR_DEFINITION = 7
_LINES_FOR_G = 8
_SIZE_FOR_BAIKOV = 13
"""The sizes up to which syzygies of G, or of f (in numerators plus loops), take seconds at most."""


class Bracket:
    """The bounds on a factor, and the steps that led to them. A second opinion starts from other polynomials.

    After `settle`, ``settled`` says whether ``upper`` is the count, and ``proven`` whether by a theorem.
    """

    def __init__(self, factor: Factor, dimension: Element, session: Session, second_opinion: bool = False) -> None:
        self.factor = factor
        self.dimension = dimension
        self.critical: int | None = None
        self.lower = 0
        self.upper: int | None = None
        self.isolated = True
        self.settled = self.proven = False
        self.decided_by: Kind | None = None
        self.log: list[str] = []
        self._session = session
        self._second_opinion = second_opinion
        self._points = CriticalPoints(factor, session)
        self._kernels: dict[Kind, SyzygyIdentities] = {}
        self._subsectors: dict[Lines, list[Bracket]] = {}
        self._tried: set[Lines] = set()
        self._regulated: Lines = ()

    def kernel(self, kind: Kind) -> SyzygyIdentities:
        """One source of identities."""
        if kind not in self._kernels:
            self._kernels[kind] = SyzygyIdentities(self.factor, self.dimension, kind, self._session)
        return self._kernels[kind]

    def settle(self) -> Bracket:
        """Run the steps until one decides."""
        self.proven = self._count_points()._prove()
        if not self.proven and self.isolated:
            self._regulate()
        kinds: list[Kind] = ["momentum", "feynman", "baikov"]
        self.settled = self.proven or any(map(self._descend, kinds)) or self._without_upper_bound()
        return self

    def _count_points(self) -> Bracket:
        by_definition = self._second_opinion and len(self.factor.lines) <= _LINES_FOR_DEFINITION
        self.critical = self._points.by_definition() if by_definition else self._points.count()
        self.isolated, self.lower = self.critical is not None, self.critical or 0
        self.log.append(f"critical points {self.critical if self.isolated else 'not isolated'}")
        return self

    def _prove(self) -> bool:
        """Look for syzygies whose symbols allow no more masters than there are critical points."""
        lines, numerators = len(self.factor.lines), len(self.factor.forms.rows) - len(self.factor.lines)
        usual: list[tuple[Kind, int]] = [("momentum", 1), ("momentum", 2)]
        others: list[tuple[Kind, int]] = [("feynman", 2)] if lines <= _LINES_FOR_G else []
        others += [("baikov", 2)] if numerators + self.factor.forms.loops <= _SIZE_FOR_BAIKOV else []
        for kind, degree in (others + usual if self._second_opinion else usual + others) if self.isolated else ():
            if self.kernel(kind).proven_bound(degree) == self.lower:
                self.upper, self.decided_by = self.lower, kind
                self.log.append(f"{kind} syzygies to degree {degree} prove at most {self.upper}")
                return True
        return False

    def _step(self, kind: Kind) -> bool:
        """Raise the degree of a kernel. Only each kernel's latest count stands: a later one sees further."""
        kernel = self.kernel(kind)
        if not kernel.advance(self.lower):
            return False
        self.log.append(kernel.describe())
        counts = (k.count for k in self._kernels.values())
        self.upper = min((c for c in counts if c is not None and c >= self.lower), default=None)
        return True

    def _descend(self, kind: Kind) -> bool:
        kernel = self.kernel(kind)
        while not kernel.is_stable(_STABLE_STEPS) and self._step(kind):
            while self.upper is not None and self.upper > self.lower and kernel.highest >= _SURE_DEGREE:
                if not self._regulate():
                    break
            if self._decided():
                self.decided_by = kind
                return True
        return False

    def _decided(self) -> bool:
        if self.upper is None or self.upper < self.lower:
            return False
        agreeing = [kernel for kernel in self._kernels.values() if kernel.count == self.upper]
        if self.upper == self.lower:
            narrow_will_do = self.isolated and any(k.highest >= _SURE_DEGREE and not k.is_small() for k in agreeing)
            return narrow_will_do or _on_both_sides(agreeing) or any(k.has_wide_gap() for k in agreeing)
        if self.isolated:
            return any(kernel.is_stable(2) for kernel in agreeing) and self._euler == self.upper
        return _on_both_sides([kernel for kernel in agreeing if kernel.is_stable(_STABLE_STEPS)])

    def _without_upper_bound(self) -> bool:
        """Where no kernel could look far enough, the Euler characteristic may confirm the critical points."""
        if self.upper is None and self.isolated and self._euler == self.critical == self.lower:
            self.upper = self.lower
            return True
        return False

    @cached_property
    def _euler(self) -> int | None:
        euler = self._points.euler_characteristic()
        self.log.append(f"Euler characteristic {euler}")
        return euler

    def _regulate(self) -> bool:
        """Give one more line a generic power, each in turn, and say whether that raised the lower bound.

        It brings points in from infinity. The critical points then are a lower bound on the masters of this
        sector and of the subsectors that lack any of the regulated lines, together.
        """
        chosen, before, lines = self._regulated, self.lower, self._points.lines
        if chosen in self._tried:
            return False
        self._tried.add(chosen)
        for regulated in ((*chosen, line) for line in lines if line not in chosen):
            points = self._points.count(regulated)
            self.isolated &= points is not None
            if points is None or points <= self.lower:
                continue
            dropped = (d for size in range(len(regulated)) for d in combinations(regulated, size + 1))
            below = [factors for d in dropped if (factors := self._subsector(tuple(i for i in lines if i not in d)))]
            # Their upper bounds are dear, and cannot help where their lower bounds already use up the points.
            if points - sum(prod(factor.lower for factor in factors) for factors in below) <= self.lower:
                continue
            if (bound := points - sum(prod(f._estimate(points) for f in factors) for factors in below)) > self.lower:
                self.lower, self._regulated = bound, regulated
                if bound == self.upper:
                    break
        self.log.append(f"with {len(chosen) + 1} regulated at least {self.lower}")
        return self.lower > before

    def _subsector(self, lines: Lines) -> list[Bracket]:
        """The factors of a subsector with their lower bounds; none if a loop momentum is free in it."""
        if lines not in self._subsectors:
            forms = self.factor.forms
            factors = split(forms, lines) if binds_every_loop(forms, lines) else []
            self._subsectors[lines] = [Bracket(f, self.dimension, self._session)._count_points() for f in factors]
        return self._subsectors[lines]

    def _estimate(self, fallback: int) -> int:
        """An upper bound for a subsector, or the ``fallback`` if none is within reach."""
        if self.upper is None and not self._prove():
            while self._step("momentum"):
                if self.upper is not None and self.kernel("momentum").highest >= _SURE_DEGREE:
                    break
        return fallback if self.upper is None else self.upper


def _on_both_sides(kernels: list[SyzygyIdentities]) -> bool:
    """Whether there is one in dots and one in numerators."""
    return {kernel.kind == "feynman" for kernel in kernels} == {True, False}
