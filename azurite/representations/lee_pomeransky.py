"""The Symanzik polynomials U and F, whose sum G is the Lee-Pomeransky polynomial.

With a Feynman parameter x_i for each line, an integral is ∫ dx Π x_i^(a_i - 1) G^(-d/2), up to Gamma functions (Lee and
Pomeransky, arXiv:1308.6676). G does not depend on how the momenta are routed, and a subsector has the same G with
some x_i = 0. So it decides which sectors vanish and which are equal.
"""

from __future__ import annotations

from collections.abc import Sequence

from azurite.algebra import linear
from azurite.algebra.fields import Polynomial, Ring
from azurite.family.forms import Forms


def symanzik(forms: Forms, lines: Sequence[int]) -> tuple[Ring, Polynomial, Polynomial]:
    """A ring with one parameter x for each line, and U and F in it.

    With Σ x_i D_i = l·M·l + 2 l·Q + J, they are U = det M and F = Q·adj(M)·Q - J U. So for denominators
    q² - m², F is U Σ x m² minus the momentum terms.

    >>> from azurite.algebra.fields import NumberField
    >>> field = NumberField(0)
    >>> rows = [[field(1), field(0), field(0)], [field(1), field(2), field(7)]]  # l² and (l + p)², at p² = 7
    >>> symanzik(Forms(field, 1, [[field(7)]], rows), [1, 2])[1:]
    (v0 + v1, -7*v0*v1)
    """
    ring, loops = Ring(forms.field, len(lines)), forms.loops
    rows = [forms.rows[line - 1] for line in lines]
    gradients = [forms.gradients[line - 1] for line in lines]
    summed = [[ring.combine((g[a][b] for g in gradients), ring.gens) for b in range(forms.size)] for a in range(loops)]
    matrix, sources = [row[:loops] for row in summed], [row[loops:] for row in summed]
    first = linear.determinant(matrix, ring.one)
    second = -first * ring.combine((row[-1] for row in rows), ring.gens)
    for a in range(loops):
        lowered = [ring.combine(row, sources[a]) for row in forms.gram]
        products = [sum((x * y for x, y in zip(lowered, source)), ring.zero) for source in sources]
        second = second + linear.determinant([*matrix[:a], products, *matrix[a + 1 :]], ring.one)
    return ring, first, second


def lee_pomeransky(forms: Forms, lines: Sequence[int]) -> tuple[Ring, Polynomial]:
    """G = U + F. An integral is that of G^(-d/2) times a monomial, with one power for each dot."""
    ring, first, second = symanzik(forms, lines)
    return ring, first + second
