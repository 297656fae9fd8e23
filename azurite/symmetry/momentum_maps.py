"""The change of momenta behind a permutation of lines.

Equal polynomials U + F make two sectors equal as long as there is no numerator. To carry a numerator over, one
needs a linear map of the momenta that turns each line into its image and keeps the scalar products of the
external momenta. Most permutations come from such a map, but not all do: each factor of a product, or each half of a
graph that hangs on two vertices, can be turned round on its own, while one map must serve the whole.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from azurite.algebra import linear
from azurite.algebra.fields import Element, square_root
from azurite.algebra.linear import Matrix, Vector
from azurite.family.forms import Forms
from azurite.symmetry.isometries import extend_isometry
from azurite.symmetry.sector_polynomials import Permutation


@dataclass(frozen=True)
class LineMap:
    """As much of a change of momenta as the lines of a sector determine.

    ``loops`` are the momenta of some lines of ``source``, one for each loop, and ``legs`` a basis of the external
    momenta that the lines feel beyond these. A leg has no entries for loop momenta. The images are in ``target``.
    """

    source: Forms
    target: Forms
    loops: Matrix
    loop_images: Matrix
    legs: Matrix
    leg_images: Matrix

    @cached_property
    def _in_new_loops(self) -> Matrix:
        return _old_momenta(self.source, self.loops)

    def completed(self, external: Matrix) -> list[list[Element]]:
        """The images of all basic momenta, given those of the ``external`` ones, which must agree on the legs."""
        field, padding = self.source.field, [self.source.field.zero] * self.source.loops
        images = [*self.loop_images, *([*padding, *image] for image in external)]
        return [linear.combine(field, row, images) for row in self._in_new_loops]

    def image(self, row: Vector) -> list[Element] | None:
        """What a row of the source becomes; None if it holds an external momentum outside the span of the legs."""
        source, target, field = self.source, self.target, self.source.field
        shifted, legs = source.substitute(row, self._in_new_loops), linear.Span(field)
        for leg in self.legs:
            legs.add(leg)
        total = [field.zero] * len(target.products) + [shifted[-1]]
        # A row is Σ l·(the loop part + twice the external part of its gradient in l), plus its constant.
        for loop, gradient in zip(self.loop_images, source.gradient(shifted)):
            weights = legs.express(gradient[source.loops :])
            if weights is None:
                return None
            images = [*self.loop_images, *([field.zero] * source.loops + list(leg) for leg in self.leg_images)]
            partner = linear.combine(field, [*gradient[: source.loops], *(2 * w for w in weights)], images)
            total = [t + v if v else t for t, v in zip(total, target.dot(loop, partner))]
        return total


def line_maps(source: Forms, target: Forms, permutation: Permutation) -> Iterator[LineMap]:
    """The maps that turn each line i of ``source`` into ``permutation[i]`` of ``target``.

    The momentum of a squared line must go to plus or minus that of its image. A choice of these signs on L
    independent lines fixes the loop momenta. In these, the gradient of every other line must go to that of its image,
    which rules most signs out, and says where the legs go. None is found if squares do not span the loop momenta.
    The two families may have different external momenta.
    """
    field, loops = source.field, source.loops
    span, mine, theirs = linear.Span(field), [], []
    for line, image in permutation.items():
        square, other = source.squares[line - 1], target.squares[image - 1]
        if square and other and (root := square_root(other[0] / square[0])) and span.add(square[1][:loops]):
            mine.append(square[1])
            theirs.append([root * entry for entry in other[1]])
    if not len(mine) == loops == target.loops == len(linear.independent(field, [q[:loops] for q in theirs])):
        return
    here, masses = _gradients(source, mine, list(permutation))
    there, other_masses = _gradients(target, theirs, list(permutation.values()))
    if masses != other_masses:
        return
    legs = [gradient[loops:] for gradient in here]
    kept = linear.independent(field, legs)
    pairs = [(k % loops, b, f[b], g[b]) for k, (f, g) in enumerate(zip(here, there)) for b in range(loops)]
    if any(x not in (y, -y) for _, _, x, y in pairs):
        return
    same_sign = {(a, b, x == y) for a, b, x, y in pairs if x}
    for signs in product((1, -1), repeat=loops):
        if any((signs[a] == signs[b]) != same for a, b, same in same_sign):
            continue
        images = [g[loops:] if signs[k % loops] > 0 else [-x for x in g[loops:]] for k, g in enumerate(there)]
        joined = linear.independent(field, [[*leg, *image] for leg, image in zip(legs, images)])
        basis, moved = [legs[i] for i in kept], [images[i] for i in kept]
        if kept == joined == linear.independent(field, images) and _gram(source, basis) == _gram(target, moved):
            turned = [[sign * entry for entry in momentum] for sign, momentum in zip(signs, theirs)]
            yield LineMap(source, target, mine, turned, basis, moved)


def momentum_maps(source: Forms, target: Forms, permutation: Permutation) -> Iterator[list[list[Element]]]:
    """Images of all basic momenta that turn each line i of ``source`` into ``permutation[i]`` of ``target``.

    These are the `line_maps`, each extended to all external momenta and checked by substitution.

    >>> from azurite.family.family import Family, forms_of
    >>> bubble = forms_of(Family(loop_momenta=["l"], external_momenta=["p"], kinematics={"p^2": "s"},
    ...                          propagators=["l^2-m^2", "(l+p)^2-m^2"]))
    >>> list(momentum_maps(bubble, bubble, {1: 2, 2: 1}))  # l -> l + p with p -> -p, and l -> -l - p
    [[[1, 1], [0, -1]], [[-1, -1], [0, 1]]]
    """
    for partial in line_maps(source, target, permutation):
        external = extend_isometry(source.field, source.gram, target.gram, partial.legs, partial.leg_images)
        if external is None:
            continue
        found = partial.completed(external)
        if all(
            source.substitute(source.rows[line - 1], found, target) == list(target.rows[image - 1])
            for line, image in permutation.items()
        ):
            yield found


def _gram(forms: Forms, legs: Matrix) -> list[Element]:
    lowered = [linear.combine(forms.field, leg, forms.gram) for leg in legs]
    return [linear.inner(forms.field, p, q) for p in lowered for q in legs]


def _old_momenta(forms: Forms, loops: Matrix) -> Matrix:
    """The basic momenta in terms of new loop momenta and the external ones."""
    frame = [*loops, *(forms.momentum(place) for place in range(forms.loops, forms.size))]
    return linear.inverse(forms.field, frame) or []


def _gradients(forms: Forms, loops: Matrix, lines: list[int]) -> tuple[list[list[Element]], list[Element]]:
    """With new loop momenta: the gradient of each line in each of them, and the constant of each line."""
    old = _old_momenta(forms, loops)
    rows = [forms.substitute(forms.rows[line - 1], old) for line in lines]
    return [gradient for row in rows for gradient in forms.gradient(row)], [row[-1] for row in rows]
