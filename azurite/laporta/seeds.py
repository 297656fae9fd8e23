"""The integrals that identities are written for, and the numbering of those that then occur.

An integral of a factor is a pair of monomials: one counts the dots on its lines, the other its numerators.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby, product
from math import comb

from azurite.algebra.compiled import Buffer, buffer, zeros
from azurite.algebra.fields import Monomial
from azurite.algebra.monomials import monomials


@dataclass(frozen=True)
class Seeds:
    """All integrals with at most so many ``dots`` and ``numerators``. Their identities reach one more of each.

    The dots come on top of any part of a pattern in ``dotted``, which suits a few targets with many dots.
    """

    dots: int
    numerators: int
    dotted: tuple[Monomial, ...] = ()

    def count(self, lines: int, numerators: int) -> int:
        """How many there are in a factor with so many variables."""
        dots = len(_patterns(lines, self.dots, self.dotted)) if self.dotted else comb(lines + self.dots, lines)
        return dots * comb(numerators + self.numerators, numerators)


def _simplest_first(found: Iterable[Monomial]) -> list[Monomial]:
    return sorted(found, key=lambda monomial: (sum(monomial), [-e for e in monomial[::-1]]))


def _changed(monomial: Monomial, place: int, step: int) -> Monomial:
    return (*monomial[:place], monomial[place] + step, *monomial[place + 1 :])


@lru_cache(maxsize=64)
def _patterns(size: int, degree: int, below: tuple[Monomial, ...]) -> frozenset[Monomial]:
    free = [monomial for total in range(degree + 1) for monomial in monomials(size, total)]
    parts = {part for pattern in below for part in product(*(range(e + 1) for e in pattern))}
    return frozenset(tuple(map(sum, zip(a, b))) for a in free for b in parts) if parts else frozenset(free)


class Powers:
    """The monomials of the seeds in one kind of variable, and all that one more variable gives, simplest first.

    The tables have a row of ``size`` entries for each monomial: its exponents, and the places of the monomials
    with one power more or less. They are filled for ``seeds``, which hold all their own divisors.
    """

    def __init__(self, size: int, seeds: frozenset[Monomial]) -> None:
        self.size = size
        self.monomials = _simplest_first({*seeds, *(_changed(m, i, 1) for m in seeds for i in range(size))})
        self.places = {monomial: place for place, monomial in enumerate(self.monomials)}
        self.seeds = sorted(map(self.places.__getitem__, seeds))
        self.exponents, self.raised, self.lowered = (zeros(size * (self.seeds[-1] + 1)) for _ in range(3))
        for place in self.seeds:
            monomial = self.monomials[place]
            for i, exponent in enumerate(monomial):
                self.exponents[size * place + i] = exponent
                self.raised[size * place + i] = self.places[_changed(monomial, i, 1)]
                self.lowered[size * place + i] = self.places.get(_changed(monomial, i, -1), 0)

    @cached_property
    def by_degree(self) -> list[list[int]]:
        """The places of each degree."""
        return [list(group) for _, group in groupby(range(len(self.monomials)), lambda i: sum(self.monomials[i]))]


@lru_cache(maxsize=128)
def _powers(size: int, degree: int, below: tuple[Monomial, ...]) -> Powers:
    return Powers(size, _patterns(size, degree, below))


class Columns:
    """A number for every integral that the identities of some seeds can hold, which rises with its complexity.

    Integrals are ordered by their dots and then by their numerators, so that those without dots are the simplest;
    ``in_dots`` swaps the two roles. ``table`` has a row for each monomial of dots.
    """

    def __init__(self, lines: int, numerators: int, seeds: Seeds, in_dots: bool) -> None:
        self.dots = _powers(lines, seeds.dots, seeds.dotted)
        self.numerators = _powers(numerators, seeds.numerators, ())
        width = len(self.numerators.monomials)
        self.table: Buffer = zeros(len(self.dots.monomials) * width)
        worse, better = (self.numerators, self.dots) if in_dots else (self.dots, self.numerators)
        outer, inner = (1, width) if in_dots else (width, 1)
        column = 0
        for heavy, light in product(worse.by_degree, better.by_degree):
            for place in heavy:
                start = place * outer + light[0] * inner
                self.table[start : start + len(light) * inner : inner] = buffer(range(column, column + len(light)))
                column += len(light)

    def __len__(self) -> int:
        return len(self.table)

    def of(self, monomial: Monomial) -> int | None:
        """The column of an integral, whose exponent on a line is -k for k dots; None if it is out of reach."""
        lines = self.dots.size
        dots = self.dots.places.get(tuple(-e for e in monomial[:lines]))
        numerators = self.numerators.places.get(monomial[lines:])
        if dots is None or numerators is None:
            return None
        return self.table[dots * len(self.numerators.monomials) + numerators]


@lru_cache(maxsize=32)
def columns_for(lines: int, numerators: int, seeds: Seeds, in_dots: bool) -> Columns:
    """The numbering, which all factors of one size share."""
    return Columns(lines, numerators, seeds, in_dots)
