"""The fields that computations run over, and polynomial rings on them, behind one interface.

A field has ``zero`` and ``one`` and is called on an integer or a fraction. Its elements know the four
operations and are false when zero, so one algorithm serves Z/p, Q and exact kinematics.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import flint
from flint.utils.flint_exceptions import DomainError

from azurite.algebra.rational_functions import Scalar, ScalarField

Element = Any
Polynomial = Any
Monomial = tuple[int, ...]


class NumberField:
    """Z/p, or the rationals if ``prime`` is 0."""

    def __init__(self, prime: int) -> None:
        self.prime = prime
        self.zero, self.one = self(0), self(1)

    def __call__(self, number: int | Fraction) -> Element:
        if not self.prime:
            return flint.fmpq(number.numerator, number.denominator)
        top = flint.nmod(number.numerator, self.prime)
        return top if number.denominator == 1 else top / flint.nmod(number.denominator, self.prime)

    def plain(self, element: Element) -> int | Fraction:
        """An element as a Python number, which can be hashed, sorted and pickled."""
        return int(element) if self.prime else Fraction(int(element.p), int(element.q))


Field = NumberField | ScalarField


def square_root(element: Element) -> Element | None:
    """A square root in the element's own field, if there is one."""
    try:
        if isinstance(element, Scalar):
            return element.field.quotient(element.numerator.sqrt(), element.denominator.sqrt())
        if isinstance(element, flint.fmpq):
            return flint.fmpq(element.p.sqrt(), element.q.sqrt())
        return element.sqrt()
    except (DomainError, ValueError):
        return None


class Ring:
    """Polynomials in ``size`` unnamed variables over a field.

    Polynomials add, multiply and take powers among themselves; a field element goes through `constant`
    first. Over numbers they are FLINT polynomials, and over a `ScalarField` they are scalars of a wider one.
    """

    def __init__(self, field: Field, size: int) -> None:
        self.field = field
        self.size = size
        if isinstance(field, ScalarField):
            names = [f"#{i}" for i in range(size)]
            self._wide = ScalarField([*names, *field.names])
            self.gens: list[Polynomial] = [self._wide.symbol(name) for name in names]
        else:
            shape = ("v", max(size, 1))
            self._context = (
                flint.nmod_mpoly_ctx.get(shape, modulus=field.prime, ordering="degrevlex")
                if field.prime
                else flint.fmpq_mpoly_ctx.get(shape, "degrevlex")
            )
            self.gens = list(self._context.gens()[:size])
        self.zero, self.one = self.constant(field.zero), self.constant(field.one)

    def constant(self, element: Element) -> Polynomial:
        """A field element as a polynomial."""
        if isinstance(self.field, ScalarField):
            return self._wide.adopt(element)
        return self._context.constant(int(element) if self.field.prime else element)

    def combine(self, coefficients: Any, polynomials: Any) -> Polynomial:
        """The sum of field elements times polynomials."""
        return sum((self.constant(c) * p for c, p in zip(coefficients, polynomials) if c), self.zero)

    def derivative(self, polynomial: Polynomial, variable: int) -> Polynomial:
        """The partial derivative in the variable with this position."""
        return polynomial.derivative(f"#{variable}" if isinstance(polynomial, Scalar) else variable)

    def terms(self, polynomial: Polynomial) -> dict[Monomial, Element]:
        """The non-zero coefficients, by exponents."""
        field, size = self.field, self.size
        if isinstance(field, NumberField):
            pairs = zip(polynomial.monoms(), polynomial.coeffs())
            return {tuple(map(int, e[:size])): field(int(c)) if field.prime else c for e, c in pairs}
        groups: dict[Monomial, dict[Monomial, Any]] = {}
        for exponents, coefficient in polynomial.numerator.terms():
            groups.setdefault(tuple(map(int, exponents[:size])), {})[exponents[size:] or (0,)] = coefficient
        bottom = field.adopt(Scalar(self._wide, polynomial.denominator)).numerator
        return {e: field.quotient(field.context.from_dict(group), bottom) for e, group in groups.items()}

    def from_terms(self, terms: Mapping[Monomial, Element]) -> Polynomial:
        """The polynomial with these coefficients."""
        if isinstance(self.field, NumberField):
            modular = self.field.prime
            return self._context.from_dict({e or (0,): int(c) if modular else c for e, c in terms.items() if c})
        return self.combine(terms.values(), map(self.monomial, terms))

    def monomial(self, exponents: Monomial, values: Any = None) -> Polynomial:
        """A product of powers of the variables, or of the polynomials in ``values``."""
        result = self.one
        for value, exponent in zip(self.gens if values is None else values, exponents):
            if exponent:
                result = result * value**exponent
        return result
