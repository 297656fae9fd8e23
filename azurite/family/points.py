"""Numerical kinematics: the prime, the dimension, and a random or a given point."""

from __future__ import annotations

import random
from collections.abc import Mapping
from fractions import Fraction

import flint

from azurite.algebra.fields import Element, Field, NumberField
from azurite.algebra.rational_functions import ScalarField
from azurite.errors import InputError, blame, shorten
from azurite.expressions import syntax
from azurite.expressions.evaluation import Evaluator
from azurite.family.family import Family
from azurite.family.forms import Forms

LARGEST_PRIME = 536870909
"""The default field, and the largest in which every Singular ring works."""

SECOND_PRIME = 536870879
SMALLEST_PRIME = 101


def check_prime(prime: int) -> int:
    """Refuse a characteristic that Singular would silently replace."""
    if isinstance(prime, bool) or not isinstance(prime, int):
        raise InputError(f"the prime must be an integer, not {shorten(prime)}")
    if prime and not (SMALLEST_PRIME <= prime <= LARGEST_PRIME and flint.fmpz(prime).is_prime()):
        raise InputError(
            f"{shorten(prime)} is not a prime from {SMALLEST_PRIME} to {LARGEST_PRIME}; "
            "give one, or 0 for the rationals"
        )
    return prime


def parse_dimension(source: object) -> Fraction:
    """A rational value of d, from a number or from text such as ``1119/37``."""
    with blame(None, f"the dimension {shorten(source)}"):
        tree = syntax.parse(source)
        if any(syntax.names(tree)):
            raise InputError("it must be a rational number, such as 1119/37")
        return Evaluator(ScalarField(()), ()).scalar(tree).number() or Fraction(0)


def random_element(field: NumberField, rng: random.Random) -> Element:
    """A random non-zero residue; over Q a small integer, since coefficients swell, and so less generic."""
    return field(rng.randrange(1, field.prime) if field.prime else rng.randrange(2, 200))


def forms_at(exact: Forms, field: Field, values: Mapping[str, Element]) -> Forms:
    """Exact denominators at a point. Raises ZeroDivisionError where one is singular or they are dependent."""
    forms = exact.convert(field, lambda x: x.at(field, values) if x else field.zero)
    forms.expand(forms.rows[0])
    return forms


def random_values(exact: Forms, field: NumberField, rng: random.Random) -> dict[str, Element]:
    """A random value for each symbol of exact denominators."""
    assert isinstance(exact.field, ScalarField)
    return {name: random_element(field, rng) for name in exact.field.names}


def random_forms(exact: Forms, field: NumberField, rng: random.Random) -> Forms:
    """Exact denominators at a random point."""
    for _ in range(20):
        try:
            return forms_at(exact, field, random_values(exact, field, rng))
        except ZeroDivisionError:
            continue
    raise InputError(f"the family is singular modulo the prime {field.prime}; choose another prime")


def sample_values(family: Family) -> dict[str, Fraction]:
    """The family's own ``numerics``, which must give every symbol a usable value."""
    if missing := [name for name in family.symbols if name not in family.numerics]:
        raise InputError(f"--numeric needs a value under numerics for {', '.join(missing)}")
    for name, value in family.numerics.items():
        if not value:
            raise InputError(
                f"numerics sets {name} to 0, but a sample point must be generic: a vanishing mass or invariant "
                f"makes another family, so ask for that with --set {name}=0"
            )
    return dict(family.numerics)
