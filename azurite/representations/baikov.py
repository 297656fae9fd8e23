"""The Baikov polynomial, whole or on a cut.

The denominators z_i are linear in the scalar products, so they can serve as the variables of integration (Baikov,
hep-ph/9611449). With L loops and E independent legs, an integral is then

    ∫ dz f(z)^((d - L - E - 1)/2) / Π z_i^(a_i),

where f is the Gram determinant of the parts of the loop momenta that are orthogonal to the legs. To *cut* a line is
to take the residue at z_i = 0. On the maximal cut every integral that lacks a line of the sector vanishes, and every
identity still holds. So masters can be counted one sector at a time.
"""

from __future__ import annotations

from collections.abc import Sequence

from azurite.algebra import linear
from azurite.algebra.fields import Polynomial, Ring
from azurite.family.forms import Forms


def scalar_products(forms: Forms, ring: Ring, denominators: Sequence[Polynomial]) -> list[list[Polynomial]]:
    """The Gram matrix of all momenta, where the denominators have the given values."""
    values = [*denominators, ring.one]
    matrix = [[ring.zero] * forms.size for _ in range(forms.size)]
    for a in range(forms.size):
        for b in range(a, forms.size):
            matrix[a][b] = matrix[b][a] = ring.combine(forms.expansions[a][b], values)
    return matrix


def baikov_polynomial(forms: Forms, ring: Ring, denominators: Sequence[Polynomial]) -> Polynomial:
    """det(l⊥_a · l⊥_b), the ratio of the Gram determinants with and without the loop momenta.

    Raises ZeroDivisionError if the Gram determinant of the external momenta vanishes.

    >>> from azurite.algebra.fields import NumberField
    >>> field = NumberField(0)
    >>> tadpole, ring = Forms(field, 1, [], [[field(1), field(-5)]]), Ring(field, 1)  # z = l² - 5
    >>> baikov_polynomial(tadpole, ring, ring.gens)  # l²
    v0 + 5
    """
    inverse = linear.inverse(forms.field, forms.gram)
    if inverse is None:
        raise ZeroDivisionError("the external Gram determinant vanishes")
    loops = forms.loops
    products = scalar_products(forms, ring, denominators)[:loops]
    raised = [[ring.combine(row, own[loops:]) for row in inverse] for own in products]
    transverse = [
        [own[b] - sum((x * y for x, y in zip(own[loops:], raised[b])), ring.zero) for b in range(loops)]
        for own in products
    ]
    return linear.determinant(transverse, ring.one)


def on_maximal_cut(forms: Forms, lines: int) -> tuple[Ring, Polynomial]:
    """The polynomial with the first ``lines`` denominators at zero, in a ring of the others."""
    ring = Ring(forms.field, len(forms.rows) - lines)
    return ring, baikov_polynomial(forms, ring, [ring.zero] * lines + ring.gens)


def dimension_offset(forms: Forms) -> int:
    """h in the exponent (d - h)/2: the number of loop and independent external momenta, plus 1."""
    return forms.size + 1
