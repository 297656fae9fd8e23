"""The change of momenta behind a permutation of lines."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from azurite.algebra import linear
from azurite.algebra.fields import Element, square_root
from azurite.algebra.linear import Matrix, Vector
from azurite.family.forms import Forms
from azurite.symmetry.isometries import extend_isometry
from azurite.symmetry.sector_polynomials import Permutation


def momentum_maps(source: Forms, target: Forms, permutation: Permutation) -> Iterator[list[list[Element]]]:
    """Images of the basic momenta that turn each line i of ``source`` into ``permutation[i]`` of ``target``.

    The momentum of a squared line must go to plus or minus that of its image. A choice of these signs on L
    independent lines fixes the loop momenta; the other lines then say where external momenta go. There is
    at most one map for each choice, and none is found if squares do not span the loop momenta.
    """
    field, loops = source.field, source.loops
    span, mine, theirs = linear.Span(field), [], []
    for line, image in permutation.items():
        square, other = source.as_square(source.rows[line - 1]), target.as_square(target.rows[image - 1])
        if square and other and (root := square_root(other[0] / square[0])) and span.add(square[1][:loops]):
            mine.append(square[1])
            theirs.append([root * entry for entry in other[1]])
    if len(mine) < loops or source.size != target.size:
        return
    here, flows = _flows(source, mine, list(permutation))
    _, images = _flows(target, theirs, list(permutation.values()))
    for signs in product((1, -1), repeat=loops):
        signed = [[signs[k % loops] * entry for entry in flow] for k, flow in enumerate(images)]
        if any(f[b] != signs[b] * g[b] for f, g in zip(flows, signed) for b in range(loops)):
            continue
        legs = [f[loops:] for f in flows], [g[loops:] for g in signed]
        external = extend_isometry(field, source.gram, target.gram, *legs)
        if external is None:
            continue
        adapted = [[sign * entry for entry in momentum] for sign, momentum in zip(signs, theirs)]
        adapted += [[field.zero] * loops + image for image in external]
        found = [linear.combine(field, row, adapted) for row in here]
        if all(
            source.substitute(source.rows[line - 1], found, target) == list(target.rows[image - 1])
            for line, image in permutation.items()
        ):
            yield found


def _flows(forms: Forms, loops: Matrix, lines: list[int]) -> tuple[Matrix, list[Vector]]:
    """With new loop momenta: the old momenta in terms of the new, and the gradients of the lines."""
    frame = [*loops, *(forms.momentum(place) for place in range(forms.loops, forms.size))]
    old = linear.inverse(forms.field, frame) or []
    return old, [flow for line in lines for flow in forms.gradient(forms.substitute(forms.rows[line - 1], old))]
