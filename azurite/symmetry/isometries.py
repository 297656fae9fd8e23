"""Linear maps of the external momenta that keep their scalar products.

A symmetry of a sector says only where the legs go that its lines feel. A numerator may hold the other legs too, so
the map must be extended. Witt's theorem says that this is always possible if the Gram matrix is regular, and its
proof is the algorithm: every such map is a product of reflections. Light-like legs need care, as they cannot be
mirrors. Vectors here are coefficients on the independent external momenta.
"""

from __future__ import annotations

from itertools import islice, product

from azurite.algebra import linear
from azurite.algebra.fields import Element, Field
from azurite.algebra.linear import Matrix, Vector

_MOST_SEARCHED_LEGS = 7
_MOST_ISOMETRIES = 400


class _Space:
    """Vectors with the scalar product that a Gram matrix defines."""

    def __init__(self, field: Field, gram: Matrix) -> None:
        self.field = field
        self.gram = gram
        self.basis = [linear.unit(field, len(gram), i) for i in range(len(gram))]

    def dot(self, left: Vector, right: Vector) -> Element:
        return linear.inner(self.field, left, linear.combine(self.field, right, self.gram))

    def products(self, vectors: Matrix) -> list[list[Element]]:
        return [[self.dot(u, v) for v in vectors] for u in vectors]

    def reflect(self, mirror: Vector, vector: Vector) -> list[Element]:
        weight = 2 * self.dot(mirror, vector) / self.dot(mirror, mirror)
        return [v - weight * m for v, m in zip(vector, mirror)]


def extend_isometry(
    field: Field, source: Matrix, target: Matrix, vectors: Matrix, images: Matrix
) -> list[list[Element]] | None:
    """The images of the basis under an invertible map with vectors → images that keeps scalar products.

    ``source`` and ``target`` are Gram matrices. First each null direction of the vectors gets a partner, so that
    they span a regular subspace. Then reflections take them to their images one by one, and carry the rest of the
    basis along. Where there is a choice, as with light-like legs, one map is picked that moves little. None if there
    is no such map. If the vectors and their partners do not span the source, the Gram matrices must be equal.

    >>> from azurite.algebra.rational_functions import ScalarField
    >>> field = ScalarField("s")
    >>> s, one, zero = field.symbol("s"), field.one, field.zero
    >>> massless = [[zero, s / 2], [s / 2, zero]]
    >>> extend_isometry(field, massless, massless, [[one, zero]], [[zero, one]])  # p1 -> p2 forces p2 -> p1
    [[0, 1], [1, 0]]
    """
    here, there = _Space(field, source), _Space(field, target)
    kept = linear.independent(field, vectors)
    joined = linear.independent(field, [[*v, *w] for v, w in zip(vectors, images)])
    if len(source) != len(target) or not kept == joined == linear.independent(field, images):
        return None
    vectors, images = [vectors[i] for i in kept], [images[i] for i in kept]
    if here.products(vectors) != there.products(images) or not _add_partners(here, there, vectors, images):
        return None
    if len(vectors) < len(source):
        if here.products(here.basis) != there.products(there.basis):
            return None
        _complete(here, vectors, images)
    inverse = linear.inverse(field, vectors)
    return None if inverse is None else [linear.combine(field, row, images) for row in inverse]


def simple_isometries(field: Field, source: Matrix, target: Matrix, preferred: Matrix) -> list[Matrix]:
    """Images of a basis, with entries 0 and ±1, that are independent and keep all scalar products.

    They exist if two families have the same legs under other names, with other signs or with another one removed
    by momentum conservation, or if the legs of the first are sums of those of the second. The images are chosen
    one at a time, among the vectors with the right square. The search is cut short if it grows large, and tries the
    ``preferred`` image of each basis vector first.

    >>> from azurite.algebra.rational_functions import ScalarField
    >>> field = ScalarField("s")
    >>> s, zero = field.symbol("s"), field.zero
    >>> simple_isometries(field, [[s]], [[zero, s / 2], [s / 2, zero]], [[zero, zero]])  # q -> ±(p1 + p2)
    [[[1, 1]], [[-1, -1]]]
    """
    space, entries = _Space(field, target), (field.zero, field.one, -field.one)
    vectors = [list(v) for v in product(entries, repeat=len(target))] if len(target) <= _MOST_SEARCHED_LEGS else []
    vectors = [v for v in (*map(list, preferred), *sorted(vectors, key=lambda v: sum(map(bool, v)))) if any(v)]
    squares = [space.dot(v, v) for v in vectors]
    partial: list[list[Vector]] = [[]]
    for place, (row, liked) in enumerate(zip(source, preferred)):
        fitting = {str(v): v for v, square in zip(vectors, squares) if square == row[place]}.values()
        longer = (
            [*images, v]
            for images in partial
            for v in sorted(fitting, key=lambda v: v != list(liked))
            if all(space.dot(v, other) == entry for other, entry in zip(images, row))
            and len(linear.independent(field, [*images, v])) > place
        )
        partial = list(islice(longer, _MOST_ISOMETRIES))
    return list(partial)


def _add_partners(here: _Space, there: _Space, vectors: list[Vector], images: list[Vector]) -> bool:
    """Pair each null direction with a vector that is not orthogonal to it, on both sides; False if that fails.

    The partner's image must have the right products with all images so far, which is a linear condition. Adding a
    multiple of the null direction's image then changes none of these, and puts its square right.
    """
    field = here.field
    for weights in linear.relations(field, here.products(vectors)):
        null, image = (linear.combine(field, weights, side[: len(weights)]) for side in (vectors, images))
        if any(here.dot(null, vector) for vector in vectors):
            continue
        partner = next((p for p in here.basis if here.dot(null, p)), None)
        if partner is None:
            if any(there.dot(image, p) for p in there.basis):
                return False
            continue
        span = linear.Span(field)
        usable = [p for p in (partner, *there.basis) if span.add([there.dot(p, w) for w in images])]
        found = span.express([here.dot(partner, v) for v in vectors])
        if found is None:
            return False
        match = linear.combine(field, found, usable)
        excess = (here.dot(partner, partner) - there.dot(match, match)) / (2 * here.dot(null, partner))
        vectors.append(partner)
        images.append([m + excess * n for m, n in zip(match, image)])
        return _add_partners(here, there, vectors, images)
    return True


def _complete(space: _Space, vectors: list[Vector], images: list[Vector]) -> None:
    """Fill both lists up to bases: null directions map among themselves, and the rest by reflections.

    If u² = v² ≠ 0, the mirror u - v takes u to v. If u - v is light-like, the mirrors u + v and v do it together.
    As the vectors are made orthogonal first, no later mirror moves an earlier image.
    """
    field = space.field
    mirrors: list[Vector] = []

    def moved(vector: Vector) -> Vector:
        for mirror in mirrors:
            vector = space.reflect(mirror, vector)
        return vector

    for vector, image in _orthogonal(space, list(zip(vectors, images))):
        current = moved(vector)
        gap = [u - v for u, v in zip(current, image)]
        if space.dot(gap, gap):
            mirrors.append(gap)
        elif any(gap):
            mirrors += [[u + v for u, v in zip(current, image)], list(image)]
    radical = linear.relations(field, space.gram)
    for side in (vectors, images):
        pool = [*side, *radical]
        side[:] = [pool[i] for i in linear.independent(field, pool)]
    pool = [*vectors, *space.basis]
    rest = [pool[i] for i in linear.independent(field, pool)][len(vectors) :]
    vectors += rest
    images += map(moved, rest)


def _orthogonal(space: _Space, pairs: list[tuple[Vector, Vector]]) -> list[tuple[Vector, Vector]]:
    """Gram-Schmidt on the vectors, with the same steps done to their images; null directions drop out."""
    found: list[tuple[Vector, Vector]] = []
    while True:
        sums = (([a + b for a, b in zip(u, v)], [a + b for a, b in zip(x, y)]) for u, x in pairs for v, y in pairs)
        pivot = next((pair for group in (pairs, sums) for pair in group if space.dot(pair[0], pair[0])), None)
        if pivot is None:
            return found
        found.append(pivot)
        (vector, image), norm = pivot, space.dot(pivot[0], pivot[0])
        weights = [space.dot(u, vector) / norm for u, _ in pairs]
        pairs = [
            ([a - w * b for a, b in zip(u, vector)], [a - w * b for a, b in zip(x, image)])
            for w, (u, x) in zip(weights, pairs)
        ]
