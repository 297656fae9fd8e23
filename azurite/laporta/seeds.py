"""The integrals that identities are written for, and the numbering of those that then occur.

An integral of a factor is a pair of monomials: one counts the dots on its lines, the other its numerators.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise, product
from math import comb
from operator import mul

from azurite.algebra.fields import Monomial
from azurite.compiling.inner_loops import Buffer, buffer, zeros

_BITS = 8
"""A byte holds any exponent that the limits allow."""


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


def _steps(size: int) -> list[int]:
    """What each variable adds to a monomial's *code*: an integer that rises with the degree first of all."""
    return [(1 << _BITS * size) - (1 << _BITS * i) for i in range(size)]


@lru_cache(maxsize=64)
def _patterns(size: int, degree: int, below: tuple[Monomial, ...]) -> frozenset[int]:
    """The codes of the divisors of the monomials ``below``, times any monomial up to a degree."""
    steps = _steps(size)
    codes = {0}
    for pattern in below:
        divisors = [0]
        for exponent, step in zip(pattern, steps):
            divisors = [code + power * step for power in range(exponent + 1) for code in divisors]
        codes.update(divisors)
    newest = codes
    for _ in range(degree):
        newest = {raised for code in newest for step in steps if (raised := code + step) not in codes}
        codes |= newest
    return frozenset(codes)


class Powers:
    """The monomials of the seeds in one kind of variable, and all that one more variable gives, simplest first.

    The tables have a row of ``size`` entries for each monomial: its exponents, and the places of the monomials
    with one power more or less. They are meant for ``seeds``, which hold all their own divisors.
    """

    def __init__(self, size: int, seeds: frozenset[int]) -> None:
        self.size, self._steps = size, _steps(size)
        self._codes = sorted({*seeds, *(code + step for code in seeds for step in self._steps)})
        places = self._places = {code: place for place, code in enumerate(self._codes)}
        self.seeds = sorted(map(places.__getitem__, seeds))
        tabled = self._codes[: self.seeds[-1] + 1]
        self.exponents = buffer([e for place in range(len(tabled)) for e in self[place]])
        self.raised = buffer([places.get(code + step, 0) for code in tabled for step in self._steps])
        self.lowered = buffer([places.get(code - step, 0) for code in tabled for step in self._steps])
        starts = [bisect_right(self._codes, degree << _BITS * size) for degree in range(sum(self[-1]) + 1)]
        self.by_degree = [range(*ends) for ends in pairwise([0, *starts])]

    def __len__(self) -> int:
        return len(self._codes)

    def __getitem__(self, place: int) -> Monomial:
        return tuple((-self._codes[place] % (1 << _BITS * self.size)).to_bytes(self.size, "little"))

    @cached_property
    def monomials(self) -> list[Monomial]:
        """All of them."""
        return list(map(self.__getitem__, range(len(self))))

    @cached_property
    def narrowed(self) -> Buffer:
        """A row for each monomial: its place without each variable, among the monomials in the others.

        This and `widened` hold for seeds up to a degree, where a monomial has the same place whatever that degree is.
        """
        fewer = powers_up_to(self.size - 1, len(self.by_degree) - 2, ())
        return buffer(fewer.place(m[:k] + m[k + 1 :]) or 0 for m in self.monomials for k in range(self.size))

    @cached_property
    def widened(self) -> Buffer:
        """A row for each monomial of the seeds: its place with a further variable before each one, and at the end."""
        more, seeds = (
            powers_up_to(self.size + 1, max(len(self.by_degree) - 3, 0), ()),
            self.monomials[: len(self.seeds)],
        )
        return buffer(more.place((*m[:k], 0, *m[k:])) or 0 for m in seeds for k in range(self.size + 1))

    def place(self, monomial: Iterable[int]) -> int | None:
        """Where a monomial is, if it is there."""
        return self._places.get(sum(map(mul, monomial, self._steps)))


@lru_cache(maxsize=128)
def powers_up_to(size: int, degree: int, below: tuple[Monomial, ...] = ()) -> Powers:
    """Those for the seeds up to a degree, on top of any divisor of the monomials ``below``."""
    return Powers(size, _patterns(size, degree, below))


class Columns:
    """A number for every integral that the identities of some seeds can hold, which rises with its complexity.

    Integrals are ordered by their number of dots, so that those without are the simplest, then by their numerators,
    and last by where the dots are. ``in_dots`` swaps the two roles. ``table`` has a row for each monomial of dots.
    """

    def __init__(self, lines: int, numerators: int, seeds: Seeds, in_dots: bool) -> None:
        self.dots = powers_up_to(lines, seeds.dots, seeds.dotted)
        self.numerators = powers_up_to(numerators, seeds.numerators, ())
        width = len(self.numerators)
        self.table: Buffer = zeros(len(self.dots) * width)
        worse, better = (self.numerators, self.dots) if in_dots else (self.dots, self.numerators)
        outer, inner = (1, width) if in_dots else (width, 1)
        column = 0
        for heavy, light in product(worse.by_degree, better.by_degree):
            corner, end = heavy[0] * outer + light[0] * inner, column + len(heavy) * len(light)
            if len(heavy) < len(light):  # Either loop fills the same block. The shorter one is quicker.
                for k, start in enumerate(range(corner, corner + len(heavy) * outer, outer)):
                    self.table[start : start + len(light) * inner : inner] = buffer(range(column + k, end, len(heavy)))
            else:
                for k, start in zip(range(column, end, len(heavy)), range(corner, len(self.table), inner)):
                    self.table[start : start + len(heavy) * outer : outer] = buffer(range(k, k + len(heavy)))
            column = end

    def __len__(self) -> int:
        return len(self.table)

    def of(self, monomial: Monomial) -> int | None:
        """The column of an integral, whose exponent on a line is -k for k dots; None if it is out of reach."""
        lines = self.dots.size
        dots = self.dots.place(-e for e in monomial[:lines])
        numerators = self.numerators.place(monomial[lines:])
        if dots is None or numerators is None:
            return None
        return self.table[dots * len(self.numerators) + numerators]


@lru_cache(maxsize=32)
def columns_for(lines: int, numerators: int, seeds: Seeds, in_dots: bool) -> Columns:
    """The numbering, which all factors of one size share."""
    return Columns(lines, numerators, seeds, in_dots)
