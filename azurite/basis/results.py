"""What a search returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from azurite.family.family import Family
from azurite.family.indices import Integral, Lines, lines_text
from azurite.markup import html_table
from azurite.notes import SCHEMA, Note

Status = Literal["settled", "unsettled", "timeout"]


@dataclass(frozen=True)
class SectorResult:
    """The masters of one sector, simplest first. Unless it is ``settled``, they are candidates at best."""

    lines: Lines
    masters: tuple[Integral, ...]
    status: Status = "settled"
    notes: tuple[Note, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The sector as JSON data."""
        return {"lines": list(self.lines), "masters": [list(m) for m in self.masters], "status": self.status}


@dataclass(frozen=True)
class Basis:
    """The masters of a family. ``sectors`` are those that have masters or are not settled, largest first.

    ``run`` holds the facts that the masters do not depend on, such as the seed and the time taken.
    """

    family: Family
    sectors: tuple[SectorResult, ...]
    notes: tuple[Note, ...] = ()
    run: Mapping[str, Any] = field(default_factory=dict, compare=False)

    @property
    def masters(self) -> tuple[Integral, ...]:
        """All master integrals, as indices."""
        return tuple(master for sector in self.sectors for master in sector.masters)

    @property
    def total(self) -> int:
        """The number of master integrals."""
        return len(self.masters)

    @property
    def complete(self) -> bool:
        """Whether every sector is settled. If not, this is no basis to build on."""
        return all(sector.status == "settled" for sector in self.sectors)

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data."""
        return {
            "schema": SCHEMA,
            "family": self.family.to_dict(),
            "total": self.total,
            "complete": self.complete,
            "sectors": [sector.to_dict() for sector in self.sectors],
            "notes": [note.to_dict() for note in self.notes],
            "run": dict(self.run),
        }

    def __str__(self) -> str:
        rows = [_HEADER, *_rows(self)]
        first, second = (max(len(row[column]) for row in rows) for column in (0, 1))
        table = [f"{lines:<{first}}  {count:>{second}}  {masters}" for lines, count, masters in rows]
        blocks = [table if self.sectors else [], legend(self), [summary(self)]]
        return "\n\n".join("\n".join(block) for block in blocks if block)

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return html_table(summary(self), _HEADER, _rows(self), [*legend(self), *(n.message for n in self.notes)])


_HEADER = ("sector", "masters", "numerators")


def master_label(master: Integral) -> str:
    """What sets an integral apart from the corner of its sector: ``1``, ``z9*z10``, or ``1/z3`` for a dot."""
    powers = [(line, -index if index < 0 else 1 - index) for line, index in enumerate(master, 1) if index]
    above = "*".join(f"z{line}" + (f"^{n}" if n > 1 else "") for line, n in powers if n > 0)
    return (above or "1") + "".join(f"/z{line}" + (f"^{-n}" if n < -1 else "") for line, n in powers if n < 0)


def legend(basis: Basis) -> list[str]:
    """The meaning of each z that a master uses, and of each one that was appended."""
    family = basis.family
    used = {line for master in basis.masters for line, index in enumerate(master, 1) if index not in (0, 1)}
    return [
        f"z{line} = {family.propagators[line - 1]}" + ("  (appended)" if line in family.appended else "")
        for line in sorted(used.union(family.appended))
    ]


def summary(basis: Basis) -> str:
    """The total in a sentence, which says so if the result is partial."""
    filled = sum(1 for sector in basis.sectors if sector.masters)
    text = f"{basis.family.name}: {_counted(basis.total, 'master integral')} in {_counted(filled, 'sector')}"
    if open_ones := sum(sector.status != "settled" for sector in basis.sectors):
        text += f"; PARTIAL RESULT, {_counted(open_ones, 'sector')} not settled"
    return text


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _rows(basis: Basis) -> list[tuple[str, str, str]]:
    rows = []
    for sector in basis.sectors:
        labels = ", ".join(map(master_label, sector.masters))
        if sector.status == "settled":
            rows.append((lines_text(sector.lines), str(len(sector.masters)), labels))
        else:
            rows.append((lines_text(sector.lines), "?", f"{labels} [{sector.status}]".strip()))
    return rows
