"""Which sectors vanish, and which are equal to others."""

from __future__ import annotations

import random
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

from azurite.algebra.fields import NumberField
from azurite.family.family import Family, forms_of, top_lines
from azurite.family.indices import Lines, lines_text
from azurite.family.points import LARGEST_PRIME, random_forms
from azurite.markup import html_table
from azurite.notes import SCHEMA
from azurite.representations.lee_pomeransky import lee_pomeransky
from azurite.symmetry.classes import Classes, classify, nonzero_sectors
from azurite.symmetry.normalisation import line_scales
from azurite.symmetry.sector_polynomials import SectorPolynomial


def largest_first(lines: Lines) -> tuple[int, Lines]:
    """The order in which sectors are listed."""
    return -len(lines), lines


class SectorTable:
    """Some top sectors of a family with normalised denominators, and their polynomials G.

    Whatever point the masters are counted at, the topology is decided at a random one modulo a large prime,
    where no two values coincide by accident.
    """

    def __init__(self, family: Family, lines: object = None) -> None:
        self.family = family
        self.tops = top_lines(family, lines)
        self.lines = tuple(sorted({line for top in self.tops for line in top}))
        written = forms_of(family)
        self.forms = written.scaled(line_scales(written, self.lines))
        field = NumberField(LARGEST_PRIME)
        generic = random_forms(self.forms, field, random.Random("topology"))
        self.shapes = []
        for top in self.tops:
            ring, polynomial = lee_pomeransky(generic, top)
            terms = {exponents: int(c) for exponents, c in ring.terms(polynomial).items()}
            self.shapes.append(SectorPolynomial.of(top, terms, dict.fromkeys(family.cut, 1)))

    def classes(self, by_symmetry: bool = True) -> Classes:
        """All subsectors."""
        return classify(nonzero_sectors(self.shapes, self.family.cut), self.family.zero_sectors, by_symmetry)

    def why_zero(self, top: SectorPolynomial) -> str | None:
        """The reason that a top sector vanishes, as the end of a sentence, or None if it does not."""
        if not set(self.family.cut) <= set(top.lines):
            return "lacks a cut line"
        if top.lines in self.family.zero_sectors:
            return "is listed under zero_sectors"
        return "is scaleless" if top.is_scaleless() else None


@dataclass(frozen=True)
class Sectors:
    """The subsectors of ``top_sectors``: representatives, those ``mapped`` to one, and the `zero` ones."""

    family: Family
    top_sectors: tuple[Lines, ...]
    representatives: tuple[Lines, ...]
    mapped: Mapping[Lines, Lines]

    @cached_property
    def zero(self) -> tuple[Lines, ...]:
        """The sectors that are scaleless, lack a cut line or were declared zero."""
        every = {sub for top in self.top_sectors for size in range(len(top)) for sub in combinations(top, size + 1)}
        return tuple(sorted(every.difference(self.representatives, self.mapped), key=largest_first))

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data."""
        return {
            "schema": SCHEMA,
            "family": self.family.to_dict(),
            "representatives": [list(lines) for lines in self.representatives],
            "mapped": [{"lines": list(lines), "to": list(image)} for lines, image in self.mapped.items()],
            "zero": [list(lines) for lines in self.zero],
        }

    def _rows(self) -> list[tuple[str, str]]:
        members: dict[Lines, list[Lines]] = {lines: [] for lines in self.representatives}
        for lines, image in self.mapped.items():
            members[image].append(lines)
        return [(lines_text(lines), _listed(others)) for lines, others in members.items()]

    def _summary(self) -> str:
        classes, nonzero = len(self.representatives), len(self.representatives) + len(self.mapped)
        return f"{self.family.name}: {nonzero} non-zero sectors in {classes} classes, {len(self.zero)} zero sectors"

    def _zero_text(self) -> str:
        zero = set(self.zero)
        covered = {lines[:i] + lines[i + 1 :] for lines in zero for i in range(len(lines))}
        return f"largest zero sectors: {_listed(lines for lines in self.zero if lines not in covered) or 'none'}"

    def __str__(self) -> str:
        rows = [_HEADER, *self._rows()]
        width = max(len(first) for first, _ in rows)
        table = "\n".join(f"{first:<{width}}  {second}".rstrip() for first, second in rows)
        return f"{table}\n\n{self._zero_text()}\n\n{self._summary()}"

    def _repr_html_(self) -> str:
        return html_table(self._summary(), _HEADER, self._rows(), [self._zero_text()])


_HEADER = ("representative", "mapped to it")


def _listed(sectors: Iterable[Lines]) -> str:
    return "  ".join(map(lines_text, sectors))


def sectors(family: Family, lines: object = None, *, symmetry: bool = True) -> Sectors:
    """Sort the subsectors of ``lines`` (default: the top sectors) into zero, mapped and representative ones.

    A sector is zero by Lee's criterion on G = U + F, and two are equal if their G are, up to a permutation.

    >>> from azurite import Family
    >>> found = sectors(Family(loop_momenta=["l"], external_momenta=["p"], kinematics={"p^2": "s"},
    ...                        propagators=["l^2-m^2", "(l+p)^2-m^2"]))
    >>> found.representatives, found.mapped
    (((1, 2), (1,)), {(2,): (1,)})
    """
    table = SectorTable(family, lines)
    classes = table.classes(symmetry)
    mapped = {lines: classes.mapped[lines][0] for lines in sorted(classes.mapped, key=largest_first)}
    return Sectors(family, table.tops, tuple(sorted(classes.representatives, key=largest_first)), mapped)
