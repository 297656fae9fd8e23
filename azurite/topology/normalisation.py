"""A standard sign and scale for each quadratic denominator, so that neither can hide a symmetry."""

from __future__ import annotations

from math import lcm

from azurite.family import linear
from azurite.family.fields import Element
from azurite.family.forms import Forms
from azurite.family.indices import Lines


def line_scales(forms: Forms, lines: Lines) -> list[Element]:
    """What to multiply each exact denominator by, such that among ``lines`` squares become q² - m.

    Linear and bilinear denominators keep the scale 1: their sign fixes the side of the pole.
    """
    field = forms.field
    scales = [field.one] * len(forms.rows)
    directions: dict[int, list[Element]] = {}
    for line in lines:
        if square := forms.as_square(forms.rows[line - 1]):
            direction = square[1][: forms.loops]
            stretch = field(_primitive_factor(direction))
            directions[line] = [stretch * entry for entry in direction]
            scales[line - 1] = stretch**2 / square[0]
    for line, stretch in _unimodular_factors(forms, directions).items():
        scales[line - 1] *= stretch**2
    return scales


def _primitive_factor(direction: list[Element]) -> int:
    """The factor that makes a rational vector with the leading entry 1 a vector of coprime integers."""
    numbers = [entry.number() for entry in direction]
    return 1 if None in numbers else lcm(*(number.denominator for number in numbers))


def _unimodular_factors(forms: Forms, directions: dict[int, list[Element]]) -> dict[int, Element]:
    """Factors that make every direction a sum of some basic ones with signs, as the momenta of a graph are.

    They undo a routing such as l1+l2, l1-l2, 2 l1. They are fixed along a spanning forest of the entries;
    if other entries then are not ±1, there are no such factors, and the answer is empty.
    """
    span = linear.Span(forms.field)
    basic = [line for line, direction in directions.items() if span.add(direction)]
    entries = [
        (line, base, weight)
        for line, direction in directions.items()
        for base, weight in zip(basic, span.express(direction) or ())
        if weight
    ]
    factors: dict[int, Element] = {}
    for root in directions:
        factors.setdefault(root, forms.field.one)
        while edges := [entry for entry in entries if (entry[0] in factors) != (entry[1] in factors)]:
            line, base, weight = edges[0]
            if line in factors:
                factors[base] = factors[line] * weight
            else:
                factors[line] = factors[base] / weight
    regular = all((factors[line] * weight) ** 2 == factors[base] ** 2 for line, base, weight in entries)
    return factors if regular else {}


def normalised(forms: Forms, lines: Lines) -> Forms:
    """The exact denominators, multiplied by their `line_scales`."""
    rows = [[s * entry for entry in row] for s, row in zip(line_scales(forms, lines), forms.rows)]
    return Forms(forms.field, forms.loops, forms.gram, rows)
