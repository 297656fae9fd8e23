"""A sector's work as plain data, which a local worker, a cluster and a checkpoint all understand."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from azurite.basis.results import SectorResult
from azurite.family.fields import NumberField
from azurite.family.forms import Forms
from azurite.family.indices import Lines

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


@lru_cache(maxsize=4)
def forms_of_point(point: Point) -> Forms:
    """The inverse of `Point.of`. Jobs at one point share the result, and so its cached expansions."""
    field = NumberField(point.prime)
    return Forms(field, point.loops, point.gram, point.rows).convert(field, field)


@dataclass(frozen=True)
class Job:
    """Everything that a sector's result depends on. ``symmetries`` lists the images of ``lines``."""

    point: Point
    lines: Lines
    symmetries: tuple[Lines, ...]
    basis: str = "numerators"
    method: str = "auto"
    degrees: tuple[int, int] | None = None
    dimension: Fraction | None = None
    second_opinion: bool = False


@dataclass(frozen=True)
class Setup:
    """How to run a job, which has no bearing on a finished result."""

    singular: str | None = None
    timeout: float | None = None
    keep_scripts: str | None = None
    label: str = ""


@dataclass(frozen=True)
class Outcome:
    """A finished job, with how its count was established."""

    result: SectorResult
    isolated: bool = True
    proven: bool = False
    decided_by: str = ""
    log: tuple[str, ...] = ()
    singular_version: str = ""
