"""One sector's part in the search for relations as plain data, for a worker, a cluster or a checkpoint."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from azurite.algebra.fields import Monomial
from azurite.family.indices import Integral, Lines, lines_text
from azurite.hidden_relations.integrands import Boundary
from azurite.masters.point import Point

REVISION = 2
"""Part of each key. It is raised when a correction changes some outcome, which retires old entries."""

Seed = tuple[int, Monomial]
"""An identity: the number of a tangent field, and the monomial that multiplies it."""


class IdentityPlan(NamedTuple):
    """Some identities up to a ``degree``, from the tangent fields up to a ``field_degree``."""

    field_degree: int
    degree: int
    seeds: tuple[Seed, ...]


@dataclass(frozen=True)
class StepOutcome:
    """For each target, its coefficients on the masters and its boundary terms; None if they are out of reach.

    ``started`` are the right sides of identities without a left side. There are none unless d regulates the sector.
    ``plan`` has the identities that the targets needed. Unless it ``has_boundaries``, only the coefficients hold.
    """

    reduced: list[tuple[list[int], Boundary]] | None
    started: list[Boundary]
    regulated: bool = True
    timed_out: bool = False
    plan: IdentityPlan | None = None
    has_boundaries: bool = True


@dataclass(frozen=True)
class StepJob:
    """Reduce the ``targets`` to the ``masters``, and start ``draws`` random relations.

    A ``plan`` from another point is tried first.
    """

    point: Point
    lines: Lines
    symmetries: tuple[Lines, ...]
    masters: tuple[Integral, ...]
    targets: tuple[tuple[tuple[Monomial, int], ...], ...]
    draws: int
    most_monomials: int
    plan: IdentityPlan | None = None
    family: int = 0

    @property
    def title(self) -> str:
        """What the log and the progress display call it."""
        return f"relations in sector {lines_text(self.lines)}" + (f" of family {self.family}" if self.family else "")

    def report(self, outcome: StepOutcome) -> str:
        """What arrived, and what leaves."""
        arrived = "not reduced" if outcome.reduced is None else "reduced"
        return f"{len(self.targets)} from above {arrived}, {len(outcome.started)} started"

    def key(self) -> object:
        """All fields but ``family``, which only serves the log. Stored entries have two more keys, always None."""
        constant = {"family": 0, "shift": None, "source_degree": None}
        return ["relations", REVISION, vars(self) | {"point": vars(self.point)} | constant]

    def to_stored(self, outcome: StepOutcome) -> Any:
        """Only a step that was finished is kept."""
        if outcome.reduced is None or not outcome.has_boundaries:
            return None
        reduced = [[coefficients, _listed(boundary)] for coefficients, boundary in outcome.reduced]
        return [reduced, [*map(_listed, outcome.started)], outcome.regulated, outcome.plan]

    def from_stored(self, data: Any) -> StepOutcome:
        """The inverse of `to_stored`."""
        reduced, started, regulated, plan = data
        plan = plan and IdentityPlan(plan[0], plan[1], tuple((number, tuple(monomial)) for number, monomial in plan[2]))
        rows = [(row, _unlisted(rest)) for row, rest in reduced]
        return StepOutcome(rows, [*map(_unlisted, started)], regulated, plan=plan)


def _listed(boundary: Boundary) -> Any:
    return [list(integrand.items()) for integrand in boundary]


def _unlisted(data: Any) -> Boundary:
    return [{tuple(monomial): c for monomial, c in terms} for terms in data]
