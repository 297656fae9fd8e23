"""Polynomials up to a permutation of their variables: scalelessness, equivalence and automorphisms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import flint

from azurite.family.indices import Lines

Permutation = dict[int, int]
"""The image of each line."""

Colours = dict[int, int]


@dataclass(frozen=True)
class SectorPolynomial:
    """A sector's polynomial G. A term is its lines as a bit mask, its lines with repeats, and its coefficient.

    ``marks`` sets lines apart, as those that are cut: a line only maps to one with the same mark.
    """

    lines: Lines
    terms: tuple[tuple[int, Lines, int], ...]
    marks: Mapping[int, int]

    @classmethod
    def of(cls, lines: Lines, terms: Mapping[tuple[int, ...], int], marks: Mapping[int, int]) -> SectorPolynomial:
        """From coefficients by exponents, with one exponent for each of ``lines``."""
        words = ((tuple(i for i, e in zip(lines, es) for _ in range(e)), c) for es, c in terms.items())
        return cls(lines, tuple((_mask(word), word, c) for word, c in words), marks)

    def restricted(self, lines: Lines) -> SectorPolynomial:
        """The shape of a subsector."""
        absent = ~_mask(lines)
        return SectorPolynomial(lines, tuple(term for term in self.terms if not term[0] & absent), self.marks)

    def is_scaleless(self) -> bool:
        """Lee's criterion: Σ k_i x_i ∂_i G = G for some k, so that the constant 1 is a combination of exponents.

        A rescaling that merely keeps G, as a light-like linear propagator allows, says nothing of subsectors.
        """
        exponents = [[*map(word.count, self.lines), 1] for _, word, _ in self.terms]
        echelon, _, rank = flint.fmpz_mat(exponents).rref()
        return not rank or any(echelon[rank - 1, column] for column in range(len(self.lines)))

    @cached_property
    def colours(self) -> Colours:
        """A number for each line that no permutation can change."""
        return self.refine({line: self.marks.get(line, 0) for line in self.lines}, rounds=1)

    @property
    def fingerprint(self) -> Hashable:
        """Equal for equivalent shapes, and seldom otherwise."""
        return tuple(sorted(self.colours.values()))

    def refine(self, colours: Colours, rounds: int) -> Colours:
        """Tell lines apart by the terms that they occur in, until that stops helping."""
        for _ in range(rounds):
            refined = {line: hash((colour, 0)) for line, colour in colours.items()}
            for _, word, coefficient in self.terms:
                weight = hash((coefficient, len(word), sum(map(colours.__getitem__, word)) ** 2))
                for line in word:
                    refined[line] += weight
            before, colours = len(set(colours.values())), refined
            if len(set(colours.values())) in (before, len(colours)):
                break
        return colours

    def maps_onto(self, other: SectorPolynomial, permutation: Permutation) -> bool:
        """Whether renaming the lines turns this polynomial into the other."""
        images = {(tuple(sorted(map(permutation.__getitem__, word))), c) for _, word, c in self.terms}
        return images == {term[1:] for term in other.terms} and all(
            self.marks.get(line) == other.marks.get(image) for line, image in permutation.items()
        )


def _mask(lines: Iterable[int]) -> int:
    return sum(1 << line for line in set(lines))


def equivalence(source: SectorPolynomial, target: SectorPolynomial) -> Permutation | None:
    """A renaming of lines that turns ``source`` into ``target``, if there is one."""
    return _match(source, target, source.colours, target.colours)


def _single_out(shape: SectorPolynomial, colours: Colours, line: int) -> Colours:
    return shape.refine(colours | {line: hash((colours[line], 1))}, rounds=len(colours))


def _undecided(colours: Colours) -> int | None:
    sizes = Counter(colours.values())
    return next((line for line, colour in colours.items() if sizes[colour] > 1), None)


def _match(source: SectorPolynomial, target: SectorPolynomial, mine: Colours, theirs: Colours) -> Permutation | None:
    """Colours only prune the search: a permutation is returned after it was checked term by term."""
    if sorted(mine.values()) != sorted(theirs.values()):
        return None
    guess = dict(sorted(zip(sorted(mine, key=mine.__getitem__), sorted(theirs, key=theirs.__getitem__))))
    if source.maps_onto(target, guess):
        return guess
    line = _undecided(mine)
    if line is None:
        return None
    fixed = _single_out(source, mine, line)
    for image in (other for other in theirs if theirs[other] == mine[line]):
        if found := _match(source, target, fixed, _single_out(target, theirs, image)):
            return found
    return None


def automorphisms(shape: SectorPolynomial) -> list[Permutation]:
    """Generators of the permutations that keep the polynomial, found along a chain of stabilisers."""

    def generators(colours: Colours) -> list[Permutation]:
        line = _undecided(colours)
        if line is None:
            return []
        fixed = _single_out(shape, colours, line)
        found = generators(fixed)
        for image in (other for other in colours if colours[other] == colours[line]):
            if image not in _orbit(line, found) and (
                permutation := _match(shape, shape, fixed, _single_out(shape, colours, image))
            ):
                found.append(permutation)
        return found

    return generators(shape.colours)


def _orbit(line: int, generators: list[Permutation]) -> list[int]:
    orbit = [line]
    for member in orbit:
        orbit += {g[member] for g in generators}.difference(orbit)
    return orbit


def group(lines: Lines, generators: list[Permutation]) -> list[Permutation]:
    """Every element of the group, with the identity first."""
    elements, seen = [lines], {lines}
    for element in elements:
        new = {tuple(g[line] for line in element) for g in generators} - seen
        seen |= new
        elements += new
    return [dict(zip(lines, element)) for element in sorted(elements)]
