"""What is known of a factor's number of masters, as plain data, and the rule for when that number is settled.

Critical points can only count too few masters. Identities can only leave too many in each degree, but they are
solved up to some degree only, and a master may lie above it. The method page of the manual has the reasons for
each clause of `verdict`, with the families in which a weaker one goes wrong.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Literal, NamedTuple, TypeVar

from azurite.family.indices import Lines, lines_text
from azurite.laporta.seeds import Seeds

Verdict = Literal["proven", "bounds meet", "two counts agree"]
Side = Literal["numerators", "dots"]
SIDES: tuple[Side, ...] = ("numerators", "dots")

LOWEST_GAP = 2
"""A gap counts from this degree on. A symmetry z → -z empties degree 1, whatever lies above."""


def verdict(bounds: Bounds) -> Verdict | None:
    """Why the count is settled at ``bounds.estimate``, or None while it is not.

    *proven*: the critical points are as many as a proof allows.
    *bounds meet*: IBP identities leave as many as the lower bound, with two empty degrees above them.
    *two counts agree*: critical points are degenerate, so that they may never reach the count. But identities in
    numerators and in dots leave the same number, with three empty degrees in all.

    >>> two_points = CriticalCount((), 2, lower=2, isolated=True)
    >>> def leaving(*profile):
    ...     return Bounds((two_points, Survivors("numerators", Seeds(0, len(profile) - 2), profile)))
    >>> [verdict(leaving(*profile)) for profile in [(1, 1, 0, 9), (1, 1, 0, 0, 9), (1, 2, 0, 0, 9)]]
    [None, 'bounds meet', None]
    """
    count = bounds.estimate
    if count is None:
        return None
    if count == bounds.proven_upper == (bounds.critical or 0) == bounds.lower:
        return "proven"
    if count == bounds.safe_upper == bounds.lower:
        return "bounds meet"
    if count == bounds.below_gaps(empty_degrees=3, sides=2) and not bounds.isolated:
        return "two counts agree"
    return None


@dataclass(frozen=True)
class CriticalCount:
    """The critical ``points`` where some lines have generic powers, and the ``lower`` bound that follows.

    ``points`` is None unless they are isolated; ``isolated`` also covers the subsectors that were subtracted,
    and is false too if all lines are regulated and points are still missing, which only a curve at infinity causes.
    """

    regulated: Lines
    points: int | None
    lower: int
    isolated: bool

    def __str__(self) -> str:
        text = f"critical points {'not isolated' if self.points is None else self.points}"
        return f"{text} with {len(self.regulated)} regulated, so at least {self.lower}" if self.regulated else text


@dataclass(frozen=True)
class Forecast:
    """About how many critical points the subsectors will add if some lines are regulated. It bounds nothing."""

    regulated: Lines
    points: int
    isolated: bool = True

    def __str__(self) -> str:
        return f"regulating {lines_text(self.regulated)} adds about {self.points}"


@dataclass(frozen=True)
class ProofAttempt:
    """An attempt at an ``upper`` bound for all degrees at once, from some syzygies. It is None if that failed.

    The masters are then known to lie among the monomials of one ``side`` up to the degree ``spanning``.
    """

    syzygies: str
    degree: int
    upper: int | None
    spanning: int = 0

    @property
    def side(self) -> Side:
        """The variables of the syzygies."""
        return "dots" if self.syzygies == "feynman" else "numerators"

    def __str__(self) -> str:
        outcome = "nothing" if self.upper is None else f"at most {self.upper}"
        return f"{self.syzygies} syzygies to degree {self.degree} prove {outcome}"


@dataclass(frozen=True)
class Survivors:
    """How many monomials of each degree, in numerators or in dots alone, the identities of some seeds leave.

    The ``profile`` is empty if the system proved too large. ``work`` is what solving it took, after so many
    other ``routings`` were tried. ``ranks`` ties the two sides together, as `PlainIdentities.ranks` says.
    """

    side: Side
    seeds: Seeds
    profile: tuple[int, ...]
    work: int = 0
    routings: int = 0
    ranks: tuple[int | None, ...] = ()

    def __str__(self) -> str:
        left = f"leave {'+'.join(map(str, self.profile))} in {self.side}" if self.profile else "are too many"
        return f"identities with {self.seeds.dots} dots and {self.seeds.numerators} numerators {left}"


Finding = CriticalCount | Forecast | ProofAttempt | Survivors
T = TypeVar("T", bound=Finding)


class Gap(NamedTuple):
    """``width`` degrees in a row without survivors, up to ``degree``, above the survivors taken for ``masters``."""

    masters: int
    degree: int
    width: int


def last_gap(profile: tuple[int, ...]) -> Gap | None:
    """The highest gap. What survives above it mostly just lacks identities yet.

    >>> last_gap((1, 3, 0, 1, 0, 0, 8, 3432))
    Gap(masters=5, degree=5, width=2)
    """
    below = [(sum(profile[:degree]), degree) for degree, survivors in enumerate(profile) if not survivors]
    return Gap(*below[-1], sum(count == below[-1][0] for count, _ in below)) if below else None


@dataclass(frozen=True)
class Bounds:
    """All findings so far, in the order in which they came."""

    findings: tuple[Finding, ...] = ()

    def of_type(self, kind: type[T]) -> list[T]:
        """The findings of one source."""
        return [finding for finding in self.findings if isinstance(finding, kind)]

    @cached_property
    def lower(self) -> int:
        """The best lower bound."""
        return max((found.lower for found in self.of_type(CriticalCount)), default=0)

    @property
    def critical(self) -> int | None:
        """The number of plain critical points, if they were counted and are isolated."""
        return next((found.points for found in self.of_type(CriticalCount) if not found.regulated), None)

    @property
    def isolated(self) -> bool:
        """False once critical points were seen to fill a curve or more. They may then never reach the count."""
        return all(found.isolated for found in self.of_type(CriticalCount))

    @property
    def proven_upper(self) -> int | None:
        """The best upper bound that is a theorem: that of a proof, or the survivors in the degrees that it leaves."""
        known = []
        for proof in self.of_type(ProofAttempt):
            if proof.upper is not None:
                profile = self.profile(proof.side)[: proof.spanning + 1]
                known += [proof.upper, sum(profile)] if len(profile) > proof.spanning else [proof.upper]
        return min(known, default=None)

    def routings(self, side: Side) -> int:
        """How many routings were tried for a side's identities. Later steps use the best at no further cost."""
        return max((found.routings for found in self.of_type(Survivors) if found.side == side), default=0)

    def converts(self, dots: int, rank: int) -> bool:
        """Whether identities write all integrals with so many dots by those with fewer, and numerators up to a rank."""
        known = (found.ranks[dots - 1] for found in self.of_type(Survivors) if len(found.ranks) >= dots)
        return any(own is not None and own <= rank for own in known)

    def profile(self, side: Side) -> tuple[int, ...]:
        """The fewest survivors seen in each degree. Every identity is true, so each is an upper bound."""
        profiles = [found.profile for found in self.of_type(Survivors) if found.side == side]
        return tuple(min(n for n in column if n is not None) for column in zip_longest(*profiles))

    @cached_property
    def gaps(self) -> dict[Side, Gap]:
        """The last gap of each side, if it is high enough and no master is known to lie above it."""
        gaps = {side: last_gap(self.profile(side)) for side in SIDES}
        return {
            side: gap for side, gap in gaps.items() if gap and gap.degree >= LOWEST_GAP and gap.masters >= self.lower
        }

    def below_gaps(self, empty_degrees: int, sides: int = 1) -> int | None:
        """The count, if so many sides have a gap, all agree, and their widths add up to ``empty_degrees``."""
        counts, width = {gap.masters for gap in self.gaps.values()}, sum(gap.width for gap in self.gaps.values())
        return counts.pop() if len(counts) == 1 and len(self.gaps) >= sides and width >= empty_degrees else None

    @property
    def safe_upper(self) -> int | None:
        """The least upper bound that is proven, or has two empty degrees above it."""
        known = self.proven_upper, self.below_gaps(empty_degrees=2)
        return min((count for count in known if count is not None), default=None)

    @cached_property
    def estimate(self) -> int | None:
        """The least count that identities suggest. It is the number of masters once there is a `verdict`."""
        known = [self.proven_upper, *(gap.masters for gap in self.gaps.values())]
        return min((count for count in known if count is not None), default=None)
