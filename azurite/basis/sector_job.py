"""A sector's work as plain data, which a local worker, a cluster and a checkpoint all understand."""

from __future__ import annotations

import re
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

from azurite.algebra.fields import NumberField
from azurite.basis.results import SectorResult
from azurite.execution.jobs import Setup
from azurite.family.forms import Forms
from azurite.family.indices import Lines, lines_text
from azurite.family.points import LARGEST_PRIME
from azurite.notes import Note

REVISION = 1
"""Part of each key. It is raised when a correction changes some sector's result, which retires old entries."""

Numbers = tuple[tuple[int | Fraction, ...], ...]


@dataclass(frozen=True)
class Point:
    """A family in numbers: its `Forms`, with auxiliary legs after the first ``size`` denominators, and a random d."""

    prime: int
    loops: int
    gram: Numbers
    rows: Numbers
    size: int
    dimension: int | Fraction

    @classmethod
    def of(cls, forms: Forms, size: int, dimension: object) -> Point:
        """From numerical forms."""
        field = forms.field
        assert isinstance(field, NumberField)
        gram, rows = (tuple(tuple(map(field.plain, row)) for row in matrix) for matrix in (forms.gram, forms.rows))
        return cls(field.prime, forms.loops, gram, rows, size, field.plain(dimension))

    def modular(self) -> Point:
        """A point over Q modulo a large prime, and any other as it is."""
        return self if self.prime else replace(self, prime=LARGEST_PRIME)


@lru_cache(maxsize=4)
def forms_of_point(point: Point) -> Forms:
    """The inverse of `Point.of`. Jobs at one point share the result, and so its cached expansions."""
    field = NumberField(point.prime)
    return Forms(field, point.loops, point.gram, point.rows).convert(field, field)


@dataclass(frozen=True)
class SectorJob:
    """Everything that a sector's result depends on. ``symmetries`` lists the images of ``lines``.

    Among several families, ``family`` is a number from 1 that only serves the title.
    """

    point: Point
    lines: Lines
    symmetries: tuple[Lines, ...]
    basis: str = "numerators"
    method: str = "auto"
    degrees: tuple[int, int] | None = None
    dimension: Fraction | None = None
    second_opinion: bool = False
    family: int = 0

    @property
    def title(self) -> str:
        """What the log and the progress display call it."""
        return f"sector {lines_text(self.lines)}" + (f" of family {self.family}" if self.family else "")

    def run(self, setup: Setup) -> SectorOutcome:
        """Settle the sector. The import is here, so that a process which only schedules is spared it."""
        from azurite.basis.one_sector import settle_sector

        return settle_sector(self, setup)

    def report(self, outcome: SectorOutcome) -> str:
        """The count, and the steps that led to it."""
        return f"{len(outcome.result.masters)}, {outcome.result.status}" + "".join(f"\n    {s}" for s in outcome.log)

    def key(self) -> object:
        """The fields that matter. One more would retire every stored checkpoint."""
        fields = {name: value for name, value in vars(self).items() if name != "family"}
        return [REVISION, fields | {"point": vars(self.point)}]

    def to_stored(self, outcome: SectorOutcome) -> Any:
        """Only a settled sector is kept."""
        data = asdict(outcome)
        data["result"] = {key: data["result"][key] for key in ("lines", "masters", "status", "notes")}
        return data if outcome.result.status == "settled" else None

    def from_stored(self, data: Any) -> SectorOutcome:
        """The inverse of `to_stored`. It refuses the few entries of the first release whose masters may be wrong."""
        if any(map(_was_named_too_early, data["log"])):
            raise ValueError("the entry is out of date")
        found = data["result"]
        notes = tuple(Note(note["code"], note["message"], self.lines) for note in found["notes"])
        result = SectorResult(self.lines, tuple(map(tuple, found["masters"])), found["status"], notes)
        return SectorOutcome(**data | {"result": result, "log": tuple(data["log"])})


def _was_named_too_early(steps: str) -> bool:
    """Whether the first release read masters from below one empty degree, though critical points missed some."""
    profiles = re.findall(r"(?:momentum|baikov) identities to degree \d+ leave ([\d+]+)", steps)
    return "regulated" in steps and bool(profiles and re.search(r"[1-9]\d*\+0(\+[1-9]\d*)+$", profiles[-1]))


def load_engine() -> None:
    """Import what a job needs, which a new worker does while it waits for one."""
    import azurite.basis.one_sector  # noqa: F401


@dataclass(frozen=True)
class SectorOutcome:
    """A finished job, with how its count was established."""

    result: SectorResult
    isolated: bool = True
    proven: bool = False
    decided_by: str = ""
    log: tuple[str, ...] = ()
    singular_version: str = ""
