"""The Symanzik polynomials U and F, whose sum G is the Lee-Pomeransky polynomial."""

from __future__ import annotations

from collections.abc import Sequence

from azurite.algebra import linear
from azurite.algebra.fields import Polynomial, Ring
from azurite.family.forms import Forms


def symanzik(forms: Forms, lines: Sequence[int]) -> tuple[Ring, Polynomial, Polynomial]:
    """A ring with one parameter x for each line, and U and F in it.

    With Σ x_i D_i = l·M·l + 2 l·Q + J, they are U = det M and F = Q·adj(M)·Q - J U. So for denominators
    q² - m², F is U Σ x m² minus the momentum terms.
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
