"""Adaptive parametrisation: a sector as a product of factors, each with only the legs that it feels.

A subsector seldom needs all momenta of its family. Legs that meet at a vertex enter as their sum only, and sets of
lines that share no loop momentum are separate integrals. Each such *factor* is a small family with few numerators,
and the masters of the sector are the products of those of its factors. `tensor_reduction` writes the numerators of
the whole family in those of the factors.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from azurite.algebra import linear
from azurite.algebra.fields import Element, Field
from azurite.algebra.linear import Matrix
from azurite.family.denominators import completed
from azurite.family.forms import Forms
from azurite.family.indices import Lines


@dataclass(frozen=True, eq=False)
class Factor:
    """Lines that share loop momenta, as a small family of their own.

    ``forms`` lists the lines and then a complete set of numerators. ``momenta`` are its loop and external
    momenta, written in those of the whole family. The loop momenta are those of its first lines, and the numerators
    are bare scalar products, which keeps the identities sparse.
    """

    lines: Lines
    forms: Forms
    momenta: Matrix

    def rerouted(self, lines: Sequence[int]) -> Factor:
        """The same factor with its lines in another order, and so with other loop momenta and numerators."""
        own = _factor(self.forms, tuple(self.lines.index(line) + 1 for line in lines))
        return Factor(tuple(lines), own.forms, [linear.combine(self.forms.field, k, self.momenta) for k in own.momenta])

    def convert(self, field: Field, function: Callable[[Element], Element]) -> Factor:
        """The same factor over another field."""
        return Factor(self.lines, self.forms.convert(field, function), [list(map(function, k)) for k in self.momenta])


def connected_parts(forms: Forms, lines: Lines) -> list[Lines]:
    """The finest split of lines into sets that depend on independent combinations of loop momenta.

    The loop momenta of the lines are taken in turn. One that is a combination of earlier ones ties those together.

    >>> from azurite import Family
    >>> from azurite.family.family import forms_of
    >>> vacuum = forms_of(Family(loop_momenta=["k", "l"], propagators=["k^2-1", "l^2-1", "(k+l)^2-1"]))
    >>> connected_parts(vacuum, (1, 3)), connected_parts(vacuum, (1, 2, 3))
    ([(1,), (3,)], [(1, 2, 3)])
    """
    span = linear.Span(forms.field)
    owners: list[int] = []
    parts = {line: {line} for line in lines}
    for line in lines:
        for direction in zip(*forms.gradients[line - 1]):
            if not any(direction):
                continue
            if (weights := span.express(direction)) is None:
                span.add(direction)
                owners.append(line)
            elif linked := [o for o, weight in zip(owners, weights) if weight and o not in parts[line]]:
                joined = parts[line].union(*(parts[owner] for owner in linked))
                parts.update(dict.fromkeys(joined, joined))
    return sorted({tuple(sorted(part)) for part in parts.values()})


def split(forms: Forms, lines: Lines) -> list[Factor]:
    """The factors of a sector that is not scaleless.

    The gradients of a factor's lines span its momenta: that merges legs which meet at a vertex. Merging can
    make the Gram determinant vanish; further legs are then kept until it does not, if the family has such
    legs. After `with_regular_gram` it has.
    """
    return [_factor(forms, part) for part in connected_parts(forms, lines)]


def _own_momenta(forms: Forms, lines: Lines) -> tuple[Matrix, Matrix]:
    """Loop momenta among the gradients of the lines, and the external momenta that the other gradients add."""
    field, size = forms.field, forms.loops
    flows = [flow for line in lines for flow in forms.gradients[line - 1] if any(flow)]
    span = linear.Span(field)
    loops = [flow for flow in flows if span.add(flow[:size])]
    rests = [
        linear.combine(field, [field.one, *(-w for w in span.express(flow[:size]) or ())], [flow, *loops])
        for flow in flows
    ]
    return loops, [rests[i] for i in linear.independent(field, rests)]


def merged_legs(forms: Forms, lines: Lines) -> Matrix:
    """A basis of the external momenta that a sector depends on, each with the first entry 1."""
    return [[x / next(filter(None, leg)) for x in leg] for leg in _own_momenta(forms, lines)[1]]


def _factor(forms: Forms, lines: Lines) -> Factor:
    field = forms.field
    loops, legs = _own_momenta(forms, lines)
    momenta = [*loops, *_regular(forms, legs)]
    frame = Forms(field, len(loops), _gram(forms, momenta[len(loops) :]), ())
    products = [forms.dot(momenta[a], momenta[b]) for a, b in frame.products]
    one = linear.unit(field, len(forms.products) + 1, len(forms.products))
    rows = linear.coordinates(field, [*products, one], [forms.rows[line - 1] for line in lines])
    bare = sorted(frame.products, key=lambda pair: pair[1] < frame.loops)
    rows += [linear.unit(field, len(products) + 1, frame.products[pair]) for pair in bare]
    complete = [rows[i] for i in linear.independent(field, [row[:-1] for row in rows])]
    return Factor(lines, Forms(field, frame.loops, frame.gram, complete), momenta)


def with_family_numerators(forms: Forms, factor: Factor) -> Factor:
    """The factor with those of the family's denominators as numerators that depend on its momenta alone.

    They are mostly squared momenta, in which the Baikov polynomial is shorter, and its syzygies are found sooner.
    """
    own, products = factor.forms, linear.Span(forms.field)
    for a, b in own.products:
        products.add(forms.dot(factor.momenta[a], factor.momenta[b]))
    products.add(linear.unit(forms.field, len(forms.products) + 1, len(forms.products)))
    rows = [row for row in map(products.express, forms.rows) if row is not None]
    lines = Forms(own.field, own.loops, own.gram, own.rows[: len(factor.lines)])
    return Factor(factor.lines, completed(lines, rows), factor.momenta)


def _gram(forms: Forms, legs: Matrix) -> list[list[Element]]:
    return [[forms.dot(p, q)[-1] for q in legs] for p in legs]


def _regular(forms: Forms, legs: Matrix) -> Matrix:
    """Add a partner for each combination of legs that is orthogonal to all of them."""
    basic = [forms.momentum(place) for place in range(forms.loops, forms.size)]
    while null := linear.relations(forms.field, _gram(forms, legs)):
        direction = linear.combine(forms.field, null[0], legs)
        partner = next((p for p in basic if forms.dot(direction, p)[-1]), None)
        if partner is None:
            break
        legs = [*legs, partner]
    return legs


def with_regular_gram(forms: Forms) -> Forms:
    """The family with an auxiliary leg, and its numerators, for each null direction of its Gram matrix.

    The integrals do not depend on such a leg. Without it there is no Baikov representation, and integration
    by parts misses the relations that Lorentz invariance gives.
    """
    field = forms.field
    null = linear.relations(field, forms.gram)
    if not null:
        return forms
    partners = [linear.unit(field, len(forms.gram), i) for i in linear.independent(field, list(zip(*null)))]
    gram = [[*row, *(partner[i] for partner in partners)] for i, row in enumerate(forms.gram)]
    gram += [[*partner, *[field.zero] * len(partners)] for partner in partners]
    wide = Forms(field, forms.loops, gram, ())
    images = [wide.momentum(a) for a in range(forms.size)]
    return completed(Forms(field, forms.loops, gram, [forms.substitute(row, images, wide) for row in forms.rows]))
