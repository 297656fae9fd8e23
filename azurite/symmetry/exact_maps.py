"""The simplest exact map of a sector onto an equal one of an earlier family.

The classes give one permutation of lines onto the representative. It may have no change of momenta, while that
permutation followed by a symmetry of the representative has one, or a permutation onto another member of the class.
All of these are tried before a sector is said to have none.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from azurite.algebra import linear
from azurite.algebra.linear import Matrix, Vector
from azurite.algebra.rational_functions import Scalar, ScalarField
from azurite.errors import UnsettledError
from azurite.family.family import Family, forms_of
from azurite.family.forms import Forms
from azurite.family.indices import lines_text
from azurite.symmetry.classes import Classes, Sector
from azurite.symmetry.isometries import extend_isometry, simple_isometries
from azurite.symmetry.momentum_maps import LineMap, line_maps
from azurite.symmetry.sector_polynomials import Permutation, automorphisms, group

_TRIED_FOR_SIMPLICITY = 24
"""How many permutations are tried for a map without invariants in its coefficients, once any map is known."""


class ExactMap(NamedTuple):
    """A map onto lines of the family at position ``target``.

    ``substitutions`` pairs momenta with their images, and is None if there is no change of momenta. ``rows`` has the
    image of each propagator, if it has one, as coefficients on those of the target and a constant.
    """

    target: int
    permutation: Permutation
    substitutions: Sequence[tuple[Vector, Vector]] | None
    rows: Sequence[Vector | None]


class MapSearch:
    """Finds maps within the ``classes`` of some families, whose lines were normalised by ``scales``."""

    def __init__(self, families: Sequence[Family], scales: Sequence[Vector], classes: Classes) -> None:
        self._families, self._classes = families, classes
        self._field = field = ScalarField(sorted({name for family in self._families for name in family.symbols}))
        self._written = [forms_of(family).convert(field, field.adopt) for family in self._families]
        self._scales = [[field.adopt(scale) for scale in own] for own in scales]
        self._normalised = [forms.scaled(own) for forms, own in zip(self._written, self._scales)]
        self._groups: dict[Sector, list[Permutation]] = {}
        self._isometries: dict[tuple[int, int], list[Matrix]] = {}

    def map_of(self, sector: Sector) -> ExactMap:
        """A map with a change of momenta if there is one to any earlier sector of the class."""
        representative, permutation = self._classes.members(sector.family)[sector.lines]
        for family, onward in self._earlier_members(representative, sector.family):
            candidates = (
                {line: onward[g[image]] for line, image in permutation.items()} for g in self._group(representative)
            )
            if found := self._with_momenta(sector.family, family, candidates):
                return found
        rows: list[Vector | None] = [None] * len(self._written[sector.family].rows)
        for line, image in permutation.items():
            rows[line - 1] = self._line_image(sector.family, line, representative.family, image)
        return ExactMap(representative.family, permutation, None, rows)

    def _earlier_members(self, representative: Sector, before: int) -> Iterator[tuple[int, Permutation]]:
        """The sectors of a class, the representative first, each as its family and the lines that stand for its own."""
        yield representative.family, {line: line for line in representative.lines}
        for family in range(representative.family, before):
            for lines, (to, permutation) in self._classes.members(family).items():
                if to == representative != (family, lines):
                    yield family, {image: line for line, image in permutation.items()}

    def _group(self, sector: Sector) -> Iterator[Permutation]:
        """The symmetries of a representative. The identity mostly does, so the others are found only when needed."""
        yield {line: line for line in sector.lines}
        if sector not in self._groups:
            self._groups[sector] = group(sector.lines, automorphisms(self._classes.representatives[sector]))[1:]
        yield from self._groups[sector]

    def _line_image(self, source: int, line: int, target: int, image: int) -> list[Scalar]:
        row = [self._field.zero] * (len(self._written[target].rows) + 1)
        row[image - 1] = self._scales[target][image - 1] / self._scales[source][line - 1]
        return row

    def _with_momenta(self, source: int, target: int, permutations: Iterable[Permutation]) -> ExactMap | None:
        """Prefer a map that only permutes the legs, and among those the one that keeps the most names."""
        fallback = None
        for tried, permutation in enumerate(permutations):
            if fallback and tried >= _TRIED_FOR_SIMPLICITY:
                break
            found = list(line_maps(self._normalised[source], self._normalised[target], permutation))
            for external in self._simple_isometries(source, target) if found else ():
                for partial in found:
                    if [linear.combine(self._field, leg, external) for leg in partial.legs] == partial.leg_images:
                        return self._checked(source, target, permutation, partial, external)
            fallback = fallback or (found and (permutation, found[0]))
        if not fallback:
            return None
        permutation, partial = fallback
        return self._checked(source, target, permutation, partial, self._extended(source, target, partial))

    def _simple_isometries(self, source: int, target: int) -> list[Matrix]:
        if (source, target) not in self._isometries:
            mine, theirs = (self._families[place].external_momenta for place in (source, target))
            namesakes = [[self._field(int(p == q)) for q in theirs] for p in mine]
            grams = self._written[source].gram, self._written[target].gram
            self._isometries[source, target] = simple_isometries(self._field, *grams, namesakes)
        return self._isometries[source, target]

    def _extended(self, source: int, target: int, partial: LineMap) -> Matrix | None:
        """Images of all external momenta: put them among those of the target in any way, then move the legs there."""
        field, mine, theirs = self._field, self._written[source].gram, self._written[target].gram
        if len(partial.legs) == len(mine):
            return [linear.combine(field, row, partial.leg_images) for row in linear.inverse(field, partial.legs) or ()]
        for inside in self._simple_isometries(source, target)[:1]:
            legs = [linear.combine(field, leg, inside) for leg in partial.legs]
            if turn := extend_isometry(field, theirs, theirs, legs, partial.leg_images):
                return [linear.combine(field, image, turn) for image in inside]
        return None

    def _checked(
        self, source: int, target: int, permutation: Permutation, partial: LineMap, external: Matrix | None
    ) -> ExactMap:
        """Put the map into the propagators as they are written, and withhold it unless it does what it claims."""
        mine, theirs = self._written[source], self._written[target]
        images: Sequence[Vector | None]
        if external is None:
            padding = [self._field.zero] * mine.loops
            old = [*partial.loops, *([*padding, *leg] for leg in partial.legs)]
            new = [*partial.loop_images, *([*padding, *leg] for leg in partial.leg_images)]
            images = [partial.image(row) for row in mine.rows]
        else:
            old, new = [mine.momentum(place) for place in range(mine.size)], list(partial.completed(external))
            images = [mine.substitute(row, new, theirs) for row in mine.rows]
        rows = tuple(None if image is None else theirs.expand(image) for image in images)
        if not _keeps_the_measure_and_the_invariants(mine, theirs, old, new) or any(
            rows[line - 1] != self._line_image(source, line, target, image) for line, image in permutation.items()
        ):
            raise UnsettledError(
                f"the map of sector {lines_text(permutation)} of {self._families[source].name} fails its check "
                "by substitution, so it is withheld; please report this"
            )
        return ExactMap(target, permutation, list(zip(old, new)), rows)


def _keeps_the_measure_and_the_invariants(source: Forms, target: Forms, old: Matrix, new: Matrix) -> bool:
    loops, one = source.loops, source.field.one
    before, after = (linear.determinant([q[:loops] for q in side[:loops]], one) for side in (old, new))
    legs = list(zip(old[loops:], new[loops:]))
    return before in (after, -after) and all(
        source.dot(p, q)[-1] == target.dot(u, v)[-1] for p, u in legs for q, v in legs
    )
