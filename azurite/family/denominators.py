"""Checking, completing and writing a list of denominators."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import combinations

from azurite.algebra import linear
from azurite.algebra.fields import Element
from azurite.algebra.linear import Matrix, Vector
from azurite.algebra.rational_functions import combination_text
from azurite.errors import InputError, blame, shorten
from azurite.expressions.evaluation import Value
from azurite.family.forms import Forms
from azurite.family.kinematics import product_name

_DEPENDENCE_ALLOWED = ContextVar("dependence_allowed", default=False)


def to_row(forms: Forms, value: Value) -> list[Element]:
    """An evaluated expression as a row, with the kinematics put in."""
    row = [forms.field.zero] * len(forms.products) + [value.get((), forms.field.zero)]
    for key, coefficient in value.items():
        if key and key[0] < forms.loops:
            row[forms.products[key[0], key[1]]] += coefficient
        elif key:
            row[-1] += coefficient * forms.gram[key[0] - forms.loops][key[1] - forms.loops]
    return row


@contextmanager
def dependent_lines_allowed() -> Iterator[None]:
    """Within this block a `Family` may have linearly dependent lines, whichever reader builds it.

    Such a family can be renamed, specialised and given sectors, but nothing can be computed in it: it must go
    through `azurite.family.partial_fractions.split_family`.
    """
    token = _DEPENDENCE_ALLOWED.set(True)
    try:
        yield
    finally:
        _DEPENDENCE_ALLOWED.reset(token)


def dependences(forms: Forms) -> Iterator[tuple[int, list[tuple[Element, str]]]]:
    """Each line that is a combination of earlier ones and a constant, with the terms of that combination."""
    span, kept = linear.Span(forms.field), []
    for line, row in enumerate(forms.rows, 1):
        if span.add(row[:-1]):
            kept.append(line)
            continue
        weights = span.express(row[:-1]) or []
        constant = row[-1] - linear.inner(forms.field, weights, [forms.rows[i - 1][-1] for i in kept])
        yield line, [*((weight, f"D{i}") for i, weight in zip(kept, weights)), (constant, "")]


def require_independent(forms: Forms, sources: Sequence[object]) -> None:
    """Refuse denominators that obey a linear relation, and print the relation. ``forms`` are `Metered`."""
    for line, terms in dependences(forms):
        with blame(source := sources[line - 1]):
            if not any(forms.rows[line - 1][:-1]):
                raise InputError(f"propagator {line}, {shorten(source)}, holds no loop momentum")
            if not _DEPENDENCE_ALLOWED.get():
                relation = combination_text((weight.value, name) for weight, name in terms)
                raise InputError(
                    f"the propagators are linearly dependent: D{line} = {shorten(relation, 200)}. If that is meant, "
                    "`azurite masters --partial-fractions` splits them into independent families by partial fractions"
                )


def _simple_momenta(forms: Forms) -> Iterator[list[Element]]:
    loops = [forms.momentum(a) for a in range(forms.loops)]
    yield from loops
    for first, second in combinations(loops, 2):
        yield [x - y for x, y in zip(first, second)]
    for loop in loops:
        for place in range(forms.loops, forms.size):
            yield [x + y for x, y in zip(loop, forms.momentum(place))]


def completed(forms: Forms, preferred: Matrix = ()) -> Forms:
    """Append rows until they span all scalar products: ``preferred`` ones, then the simplest squares."""
    span = linear.Span(forms.field)
    rows = [row for row in (*forms.rows, *preferred) if span.add(row[:-1])]
    for momentum in _simple_momenta(forms):
        if len(rows) < len(forms.products) and span.add((row := forms.dot(momentum, momentum))[:-1]):
            rows.append(row)
    return Forms(forms.field, forms.loops, forms.gram, rows)


def momentum_text(momentum: Vector, names: Sequence[str]) -> str:
    """An exact momentum, such as ``l1-k1-k2``."""
    return combination_text(zip(momentum, names))


def row_text(forms: Forms, row: Vector, names: Sequence[str]) -> str:
    """An exact row as a square minus a mass where it is one, and as scalar products otherwise."""
    if square := forms.as_square(row):
        scale, momentum, mass = square
        text = momentum_text(momentum, names)
        return combination_text([(scale, f"{text}^2" if text in names else f"({text})^2"), (-mass, "")])
    return combination_text(zip(row, [*(product_name(names, *pair) for pair in forms.products), ""]))
