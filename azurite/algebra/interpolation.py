"""Rational functions of several variables over Q, from their values modulo primes, in few evaluations.

It suits a handful of short functions that are dear to evaluate. Values along some curves bound the degree in each
variable and the total one. The coefficients of the monomials within these bounds then solve a linear system, and
the Chinese remainder theorem lifts them to fractions (for this scheme see Peraro, arXiv:1608.01902).
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import gcd, isqrt, prod
from operator import mul

import flint

from azurite.algebra.fields import Monomial, NumberField
from azurite.algebra.rational_functions import Scalar, ScalarField
from azurite.errors import UnsettledError

Values = Sequence[int]
BlackBox = Callable[[int, Sequence[Values]], Sequence[Values]]
"""Given a prime and some points, the values of all functions at each point."""

_Curve = Callable[[int], Values]
_Powers = tuple[list[int], list[int]]
"""The powers that occur in the numerator and in the denominator of a function of one variable."""

_LARGEST_PRIME = 536870909
_MOST_PRIMES = 30
_HIGHEST_DEGREE = 200
_MOST_TERMS = 4000


class TooLargeError(UnsettledError):
    """The functions would take more points than are allowed."""


@dataclass
class _Ansatz:
    """The monomials of a numerator and a denominator, and their coefficients modulo the primes so far."""

    sides: tuple[list[Monomial], list[Monomial]]
    residues: list[int]
    modulus: int = 1


def interpolate(field: ScalarField, box: BlackBox, weights: Sequence[int], most_points: int) -> list[Scalar]:
    """The functions of ``field.names`` whose values the ``box`` gives. They hold at a fresh point of another prime.

    Any positive or zero ``weights`` of the variables will do. It takes the fewest points if they make the functions
    homogeneous. A `TooLargeError` says as early as possible that it would take more than ``most_points``.

    >>> def box(prime, points):
    ...     return [[(3 * x - 1) * pow(7 * y * y, -1, prime) % prime] for x, y in points]
    >>> interpolate(ScalarField(["x", "y"]), box, [0, 1], 100)
    [(3*x/7-1/7)/(y^2)]
    """
    rng, primes = random.Random("interpolation"), _primes()

    def points(prime: int, number: int) -> list[Values]:
        return [[rng.randrange(1, prime) for _ in weights] for _ in range(number)]

    prime = next(primes)
    scans = _scan(box, prime, weights, points(prime, 2), most_points)
    ansatzes = [_ansatz(powers, weights, min(most_points, _MOST_TERMS)) for powers in scans]
    pending = ansatzes
    for _ in range(_MOST_PRIMES):
        chosen = points(prime, max(len(ansatz.residues) for ansatz in pending) + 1)
        for ansatz, values in zip(ansatzes, zip(*box(prime, chosen))):
            if any(ansatz is other for other in pending):
                _solve(ansatz, prime, chosen, values)
        prime = next(primes)
        found, (fresh,) = [_lifted(ansatz, field) for ansatz in ansatzes], points(prime, 1)
        numbers = NumberField(prime)
        at = dict(zip(field.names, map(numbers, fresh)))
        checks = zip(ansatzes, found, box(prime, [fresh])[0])
        pending = [a for a, function, value in checks if function is None or function.at(numbers, at) != value]
        if not pending:
            return [function for function in found if function is not None]
    raise UnsettledError("the exact coefficients fail their check at a fresh point")


def _primes() -> Iterator[int]:
    return (number for number in range(_LARGEST_PRIME, 0, -2) if flint.fmpz(number).is_prime())


def _scan(box: BlackBox, prime: int, weights: Values, bases: Sequence[Values], most_points: int) -> list[list[_Powers]]:
    """For each function, its powers along each variable, along a scaling of all, and along a shifted scaling."""
    (base, shift), rng = bases, random.Random("curves")

    def along(place: int) -> _Curve:
        return lambda t: [*base[:place], t, *base[place + 1 :]]

    def scaling(offsets: Values) -> _Curve:
        return lambda t: [(x * pow(t, w, prime) + c) % prime for x, w, c in zip(base, weights, offsets)]

    curves = [*map(along, range(len(weights))), scaling([0] * len(weights)), scaling(shift)]
    samples: list[dict[int, Values]] = [{} for _ in curves]
    found: dict[int, list[_Powers]] = {}
    while unknown := [place for place in range(len(curves)) if place not in found]:
        if sum(map(len, samples)) > most_points or len(samples[unknown[0]]) > _HIGHEST_DEGREE:
            raise TooLargeError
        wanted = [(place, rng.randrange(prime)) for place in unknown for _ in range(2 + len(samples[place]) // 6)]
        for (place, t), values in zip(wanted, box(prime, [curves[place](t) for place, t in wanted])):
            samples[place][t] = values
        for place in unknown:
            powers = [_powers(list(samples[place]), values, prime) for values in zip(*samples[place].values())]
            if all(powers):
                found[place] = [own for own in powers if own]
    return [list(powers) for powers in zip(*(found[place] for place in range(len(curves))))]


def _powers(points: Values, values: Values, prime: int) -> _Powers | None:
    """The rational function of one variable through some points, if one of them is to spare.

    Euclid's algorithm, on the interpolating polynomial and the one that vanishes at the points, passes through all
    such functions. A quotient of a degree above 1 marks one that is shorter than the points allow.
    """
    t = flint.nmod_poly([0, 1], prime)
    vanishing, top = t**0, t * 0
    for point, value in zip(points, values):
        top += vanishing * ((value - top(point)) / vanishing(point))
        vanishing *= t - point
    before, bottom = (vanishing, t * 0), t**0
    while top:
        quotient, rest = divmod(before[0], top)
        if quotient.degree() > 1:
            above, below = ([power for power, c in enumerate(side.coeffs()) if c] for side in (top, bottom))
            return above, below
        before, top, bottom = (top, bottom), rest, before[1] - quotient * bottom
    return None


def _ansatz(powers: Sequence[_Powers], weights: Values, most_terms: int) -> _Ansatz:
    """All monomials that fit. The plain scaling cancels powers of t, so it only shows how far degrees are spread."""
    *single, scaled, shifted = powers
    sides: tuple[list[Monomial], list[Monomial]] = [], []
    for side, monomials in enumerate(sides):
        highest, spread = max(shifted[side]), max(scaled[side]) - min(scaled[side])
        choices = [own[side] for own in single]
        if prod(map(len, choices)) <= 1000 * most_terms:
            monomials += (m for m in product(*choices) if 0 <= highest - sum(map(mul, m, weights)) <= spread)
        if not monomials or sum(map(len, sides)) > most_terms:
            raise TooLargeError
    return _Ansatz(sides, [0] * sum(map(len, sides)))


def _solve(ansatz: _Ansatz, prime: int, points: Sequence[Values], values: Values) -> None:
    """Take in the solution modulo one more prime. Monomials that do not occur at the first one are dropped."""
    above, below = ansatz.sides
    rows = []
    for point, value in zip(points[: len(ansatz.residues) + 1], values):
        terms = [prod(pow(x, e, prime) for x, e in zip(point, monomial)) for monomial in (*above, *below)]
        rows.append([(term if place < len(above) else -value * term) % prime for place, term in enumerate(terms)])
    kernel, size = flint.nmod_mat(rows, prime).nullspace()
    if size != 1:
        raise UnsettledError("the exact coefficients do not fit the degrees found for them")
    solution = [kernel[place, 0] for place in range(len(ansatz.residues))]
    last = next(filter(None, reversed(solution)))
    new = [int(entry / last) for entry in solution]
    if ansatz.modulus == 1:
        ansatz.sides = [m for m, c in zip(above, new) if c], [m for m, c in zip(below, new[len(above) :]) if c]
        new = ansatz.residues = [c for c in new if c]
    step = pow(ansatz.modulus, -1, prime)
    ansatz.residues = [old + ansatz.modulus * ((c - old) * step % prime) for old, c in zip(ansatz.residues, new)]
    ansatz.modulus *= prime


def _lifted(ansatz: _Ansatz, field: ScalarField) -> Scalar | None:
    fractions = [_fraction(residue, ansatz.modulus) for residue in ansatz.residues]
    numbers = iter([flint.fmpq(f.numerator, f.denominator) for f in fractions if f is not None])
    if None in fractions:
        return None
    return field.quotient(*(field.context.from_dict({m: next(numbers) for m in side}) for side in ansatz.sides))


def _fraction(residue: int, modulus: int) -> Fraction | None:
    """The fraction with this residue whose numerator and denominator are below √(modulus/2), by Wang's method."""
    bound, before, top, bottom = isqrt(modulus // 2), (modulus, 0), residue, 1
    while top > bound:
        quotient = before[0] // top
        before, top, bottom = (top, bottom), before[0] - quotient * top, before[1] - quotient * bottom
    return Fraction(top, bottom) if abs(bottom) <= bound and gcd(top, bottom) == 1 else None
