"""One sector's maximal cut: its masters, and any combination of its integrals in terms of them, checked."""

from __future__ import annotations

import os
import random
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from math import prod

from azurite.algebra import linear
from azurite.algebra.fields import Element, Field, NumberField
from azurite.algebra.linear import Vector
from azurite.algebra.rational_functions import Scalar, ScalarField
from azurite.basis.search import analyze_sector
from azurite.basis.sector_table import SectorTable
from azurite.counting.bounds import verdict
from azurite.counting.problem import Problem
from azurite.counting.scheduler import settle
from azurite.cuts.exact import ExactReducer, Meter
from azurite.errors import AzuriteError, AzuriteWarning, InputError, UnsettledError
from azurite.execution.runner import Progress
from azurite.family.family import Family, forms_of
from azurite.family.forms import Forms
from azurite.family.indices import Integral, Lines, as_integrals, lines_text, parse_integral, sector_of
from azurite.family.points import LARGEST_PRIME, SECOND_PRIME, forms_at, random_element
from azurite.reduction.reducers import LaportaReducer, Reducer
from azurite.reduction.sector_space import Integrand, SectorSpace
from azurite.reduction.symmetry_relations import symmetry_span
from azurite.representations.factors import Factor, split, with_regular_gram
from azurite.singular.session import Session
from azurite.symmetry.normalisation import line_scales
from azurite.symmetry.sector_polynomials import automorphisms

DIMENSION = "#d"
"""The dimension's name while computing, which no symbol of a family can have."""

Combination = Mapping[Integral, Scalar]
"""Coefficients in the family's symbols. Integrals have an index for each auxiliary numerator too, if any."""

_SPECIAL = "the sample point under numerics is special for this sector; choose other numerics, or use --set"


def integral_in(family: Family, lines: Lines, source: object) -> Integral:
    """An integral that a user gave, which must belong to the sector."""
    integral = parse_integral(source, len(family.propagators))
    if (own := sector_of(integral)) != lines:
        hint = f"; ask for its own with --sector {lines_text(own)}" if own else ""
        raise InputError(
            f"the integral {lines_text(integral)} is not in sector {lines_text(lines)}, whose lines are exactly "
            f"those with a positive index{hint}"
        )
    return integral


class Cut:
    """Symbols in ``fixed`` have those values; the others, and d, stay exact."""

    def __init__(
        self,
        family: Family,
        lines: Lines,
        *,
        masters: Iterable[object] | None,
        symmetry: bool,
        fixed: Mapping[str, Fraction],
        singular: str | os.PathLike[str] | None,
        progress: Progress | None,
    ) -> None:
        self.lines, self._fixed = lines, fixed
        given = as_integrals(masters)
        chosen = None if given is None else tuple(integral_in(family, lines, master) for master in given)
        with warnings.catch_warnings(action="ignore", category=AzuriteWarning):
            basis = analyze_sector(family, lines, symmetry=symmetry, singular=singular, generic=True)
        if not basis.complete:
            raise UnsettledError(next(note.message for note in basis.notes if note.code == "unsettled"))
        self.notes = tuple(note for note in basis.notes if note.code in ("zero-sector", "dots"))
        self.masters = basis.masters if chosen is None else chosen
        if len(self.masters) != basis.total:
            raise InputError(
                f"the masters given are no basis: sector {lines_text(lines)} has {basis.total} "
                f"{'with' if symmetry else 'without'} symmetries, not {len(self.masters)}"
            )
        self.field = ScalarField([DIMENSION, *(name for name in family.symbols if name not in fixed)])
        self.forms = with_regular_gram(forms_of(family))
        self._scales = line_scales(self.forms, lines)
        self._generators = automorphisms(SectorTable(family, lines).polynomials[0]) if symmetry and self.masters else []
        self._session = Session(singular)
        self._meter = Meter(progress)
        self._rng = random.Random("cut")
        self._chosen = chosen is not None

    def _converter(self, field: Field, values: Mapping[str, Element]) -> Callable[[Scalar], Element]:
        def convert(scalar: Scalar) -> Element:
            try:
                return scalar.at(field, values) if scalar else field.zero
            except ZeroDivisionError:
                raise InputError(_SPECIAL) from None

        return convert

    def _values(self, field: Field, value: Callable[[str], Element]) -> dict[str, Element]:
        return {name: value(name) for name in self.field.names} | {n: field(v) for n, v in self._fixed.items()}

    def _normalised(self, field: Field, values: Mapping[str, Element]) -> Forms:
        try:
            forms = forms_at(self.forms.scaled(self._scales), field, values)
        except ZeroDivisionError:
            raise InputError(_SPECIAL) from None
        if not forms.has_regular_gram:
            raise InputError(_SPECIAL)
        return forms

    def _miscounted(self) -> AzuriteError:
        return InputError(_SPECIAL) if self._fixed else UnsettledError("the count differs at another point")

    def _numeric_reducer(self, factor: Factor, dimension: Element) -> Reducer:
        problem = Problem(factor, dimension, self._session)
        bounds = settle(problem)
        if not verdict(bounds) or not bounds.upper:
            raise self._miscounted()
        return LaportaReducer(problem, bounds, reroute=False)

    @cached_property
    def _exact(self) -> tuple[SectorSpace, dict[str, Element]]:
        field, values = NumberField(LARGEST_PRIME), self._values(self.field, self.field.symbol)
        point = {name: random_element(field, self._rng) for name in self.field.names}
        forms, reducers = self._normalised(self.field, values), []
        for factor in split(forms, self.lines):
            sample = replace(factor, forms=factor.forms.convert(field, self._converter(field, point)))
            guide = self._numeric_reducer(sample, point[DIMENSION])
            reducers.append(ExactReducer(factor, values[DIMENSION], guide, self._meter))
        return SectorSpace(forms, reducers), values

    @cached_property
    def _checking(self) -> tuple[SectorSpace, dict[str, Element]]:
        """Built from the start at a fresh point modulo another prime, with Singular's identities."""
        field = NumberField(SECOND_PRIME)
        values = self._values(field, lambda _: random_element(field, self._rng))
        forms = self._normalised(field, values)
        return SectorSpace(
            forms, [self._numeric_reducer(f, values[DIMENSION]) for f in split(forms, self.lines)]
        ), values

    def padded(self, integral: Integral) -> Integral:
        """With the index 0 for each auxiliary numerator."""
        return (*integral, *[0] * (len(self.forms.rows) - len(integral)))

    def single(self, integral: Integral) -> Combination:
        """One integral as a combination."""
        return {self.padded(integral): self.forms.field.one}

    def _evaluate(
        self,
        space: SectorSpace,
        values: Mapping[str, Element],
        combinations: Sequence[Combination],
        raised: bool,
    ) -> list[Vector]:
        field, convert = space.field, self._converter(space.field, values)
        scales = [convert(scale) for scale in self._scales]

        def integrand(combination: Combination, raised: bool) -> Integrand:
            total: Integrand = defaultdict(lambda: field.zero)
            for integral, coefficient in combination.items():
                weight = prod((s**a for s, a in zip(scales, integral) if a and s != 1), start=convert(coefficient))
                for term, value in space.integrand(integral, raised).items():
                    total[term] += weight * value
            return {term: value for term, value in total.items() if value}

        span = symmetry_span(space, self._generators)
        if len(span) + len(self.masters) != space.size:
            raise self._miscounted()
        first = len(span)
        for master, vector in zip(self.masters, space.reduce([integrand(self.single(m), False) for m in self.masters])):
            if not span.add(vector):
                cause = "a combination of those before it" if any(vector) else "zero"
                raise InputError(
                    f"the masters given are no basis: {lines_text(master)} is {cause} on the cut"
                    if self._chosen
                    else _SPECIAL
                )
        change = [(span.express(linear.unit(field, space.size, i)) or [])[first:] for i in range(space.size)]
        vectors = space.reduce([integrand(combination, raised) for combination in combinations])
        return [linear.combine(field, vector, change) for vector in vectors]

    def _at_fresh_point(self, rows: Sequence[Vector]) -> list[list[Element]]:
        """Exact results at the checking point."""
        space, values = self._checking
        return [[entry.at(space.field, values) for entry in row] for row in rows]

    def check_combination(self, coefficients: Vector, rows: Sequence[Vector], total: Vector) -> None:
        """Check a linear relation that was derived from results of `reduce`."""
        weights, expected, *vectors = self._at_fresh_point([coefficients, total, *rows])
        _require(linear.combine(self._checking[0].field, weights, vectors) == expected)

    def reduce(self, combinations: Sequence[Combination], raised: bool = False) -> list[Vector]:
        """The coefficients of each combination on the masters; if ``raised``, of the one in d + 2."""
        if not self.masters:
            return [[] for _ in combinations]
        expected = self._evaluate(*self._checking, combinations, raised)
        found = self._evaluate(*self._exact, combinations, raised)
        _require(self._at_fresh_point(found) == expected)
        return found


def _require(passed: bool) -> None:
    """Withhold a result that fails its check."""
    if not passed:
        raise UnsettledError("the exact result fails its check at a fresh point, so it is withheld; please report this")
