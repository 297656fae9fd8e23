"""Monomials as tuples of exponents."""

from collections.abc import Iterator
from itertools import combinations_with_replacement


def monomials(size: int, degree: int) -> Iterator[tuple[int, ...]]:
    """The exponents of one total degree, with the lowest variables first.

    >>> list(monomials(2, 2))
    [(2, 0), (1, 1), (0, 2)]
    """
    for chosen in combinations_with_replacement(range(size), degree):
        exponents = [0] * size
        for variable in chosen:
            exponents[variable] += 1
        yield tuple(exponents)
