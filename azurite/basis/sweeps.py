"""One sweep over some sectors, at the point that a set of options stands for."""

from __future__ import annotations

import random
from collections.abc import Iterable, Mapping
from fractions import Fraction

from azurite.algebra.fields import NumberField
from azurite.basis.options import Options
from azurite.basis.sector_job import Point, SectorJob, SectorOutcome
from azurite.basis.sector_table import SectorTable
from azurite.errors import InputError
from azurite.execution.runner import Runner
from azurite.family.indices import Lines
from azurite.family.points import forms_at, random_element, random_forms, sample_values
from azurite.representations.factors import with_regular_gram
from azurite.symmetry.sector_polynomials import SectorPolynomial, automorphisms


def point_of(table: SectorTable, options: Options) -> Point:
    """The kinematics and the dimension as numbers."""
    field, rng = NumberField(options.prime), random.Random(f"point {options.seed} {options.prime}")
    dimension = random_element(field, rng) + field(Fraction(1, 37))
    if not options.numeric:
        forms = random_forms(table.forms, field, rng, table.family)
    else:
        values = sample_values(table.family)
        try:
            forms = forms_at(table.forms, field, {name: field(value) for name, value in values.items()})
        except ZeroDivisionError:
            raise InputError("the family is singular at the point under numerics; choose another") from None
    return Point.of(with_regular_gram(forms), len(forms.rows), dimension)


class Sweeps:
    """The sectors to settle. Those with the largest G start first, as they tend to take longest."""

    def __init__(self, table: SectorTable, polynomials: Mapping[Lines, SectorPolynomial], runner: Runner) -> None:
        self.table = table
        self.polynomials = polynomials
        self._runner = runner
        self._symmetries: dict[Lines, tuple[Lines, ...]] = {}

    def _generators(self, lines: Lines) -> tuple[Lines, ...]:
        if lines not in self._symmetries:
            generators = automorphisms(self.polynomials[lines])
            self._symmetries[lines] = tuple(tuple(g[line] for line in lines) for g in generators)
        return self._symmetries[lines]

    def run(self, options: Options, chosen: Iterable[Lines] | None = None) -> dict[Lines, SectorOutcome]:
        """Settle the ``chosen`` sectors, by default all."""
        point = point_of(self.table, options)
        order = sorted(self.polynomials if chosen is None else chosen, key=lambda s: -len(self.polynomials[s]))
        settings = options.basis, options.method, options.degrees, options.dimension, options.second_opinion
        jobs = [SectorJob(point, s, self._generators(s) if options.symmetry else (), *settings) for s in order]
        return dict(zip(order, self._runner.run(jobs)))
