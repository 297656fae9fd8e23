"""One pass over some sectors, at the point that a set of options stands for."""

from __future__ import annotations

import random
from collections.abc import Iterable, Mapping
from fractions import Fraction

from azurite.basis.jobs import Job, Outcome, Point
from azurite.basis.options import Options
from azurite.basis.runner import Runner
from azurite.basis.sectors import Landscape
from azurite.family.errors import InputError
from azurite.family.fields import NumberField
from azurite.family.indices import Lines
from azurite.family.points import forms_at, random_element, random_forms, sample_values
from azurite.representations.factors import with_regular_gram
from azurite.topology.shapes import Shape, automorphisms


def point_of(landscape: Landscape, options: Options) -> Point:
    """The kinematics and the dimension as numbers."""
    field, rng = NumberField(options.prime), random.Random(f"point {options.seed} {options.prime}")
    dimension = random_element(field, rng) + field(Fraction(1, 37))
    if not options.numeric:
        forms = random_forms(landscape.forms, field, rng)
    else:
        values = sample_values(landscape.family)
        try:
            forms = forms_at(landscape.forms, field, {name: field(value) for name, value in values.items()})
        except ZeroDivisionError:
            raise InputError("the family is singular at the point under numerics; choose another") from None
    return Point.of(with_regular_gram(forms), len(forms.rows), dimension)


class Passes:
    """The sectors to settle. Those with the largest G start first, as they tend to take longest."""

    def __init__(self, landscape: Landscape, shapes: Mapping[Lines, Shape], runner: Runner) -> None:
        self.landscape = landscape
        self.shapes = shapes
        self._runner = runner
        self._symmetries: dict[Lines, tuple[Lines, ...]] = {}

    def _generators(self, lines: Lines) -> tuple[Lines, ...]:
        if lines not in self._symmetries:
            generators = automorphisms(self.shapes[lines])
            self._symmetries[lines] = tuple(tuple(g[line] for line in lines) for g in generators)
        return self._symmetries[lines]

    def run(self, options: Options, chosen: Iterable[Lines] | None = None) -> dict[Lines, Outcome]:
        """Settle the ``chosen`` sectors, by default all."""
        point = point_of(self.landscape, options)
        order = sorted(self.shapes if chosen is None else chosen, key=lambda s: -len(self.shapes[s].terms))
        settings = options.basis, options.method, options.degrees, options.dimension, options.second_opinion
        return self._runner.run(
            [Job(point, lines, self._generators(lines) if options.symmetry else (), *settings) for lines in order]
        )
