"""Integration by parts in Feynman parameters, with the boundary terms that a maximal cut leaves out.

Up to Gamma functions, the integrals of a sector are ∫ P(x) G^s over x > 0, with G = U + F and s = -d/2. Each
power of x_i in the polynomial P, the *integrand*, is a dot on line i (Lee and Pomeransky, arXiv:1308.6676).
A vector field a that is tangent to G = 0, a·∇G + b G = 0, makes the total derivative ∇·(a G^s) an identity:

    ∫ (∇·a - s b) G^s  =  - Σ_i ∫ a_i G^s at x_i = 0.

The right side holds integrals of the subsectors. Where a combination of identities has no left side, it is a
relation among those alone, which none of their maximal cuts can show.
"""

from __future__ import annotations

import random
import re
from collections.abc import Iterable, Sequence
from functools import cache, cached_property, lru_cache

from azurite.algebra.fields import Element, Monomial, NumberField, Polynomial, Ring
from azurite.algebra.monomials import monomials
from azurite.algebra.sparse import as_combinations
from azurite.hidden_relations.integrands import Boundary, ParametricIntegrand
from azurite.hidden_relations.jobs import IdentityPlan
from azurite.singular.session import Session

_Packed = dict[int, int]
"""A `ParametricIntegrand` with a byte of one integer for each exponent, so that monomials multiply by adding."""

_TERM = re.compile(r"([-+]?)([0-9]*)\*?([^-+]*)")


class TangentField:
    """A vector field a with its b, from the text that Singular prints. Many are never used, and so never read."""

    def __init__(self, text: str, exponent: int) -> None:
        *self._components, self._weight = text.split(",")
        self._exponent = exponent

    @cached_property
    def components(self) -> list[_Packed]:
        """The components of a."""
        return [*map(_parsed, self._components)]

    @cached_property
    def degree(self) -> int:
        """By how much an identity's degree exceeds that of its monomial. Modulo 255, a number is its sum of bytes."""
        return max(1, *(monomial % 255 for component in self.components for monomial in component)) - 1

    @cached_property
    def divergence(self) -> _Packed:
        """∇·a - s b."""
        total = {monomial: -self._exponent * c for monomial, c in _parsed(self._weight).items()}
        for place, component in enumerate(self.components):
            for monomial, c in component.items():
                if power := monomial >> 8 * place & 255:
                    lower = monomial - (1 << 8 * place)
                    total[lower] = total.get(lower, 0) + power * c
        return total


class Identities:
    """The identities of one sector at a numerical point. ``symmetries`` permute the places of its variables."""

    def __init__(
        self, ring: Ring, polynomial: Polynomial, exponent: Element, symmetries: Sequence[Monomial], session: Session
    ) -> None:
        assert isinstance(ring.field, NumberField)
        self._ring, self._polynomial, self._exponent = ring, polynomial, int(exponent)
        self._prime, self._size = ring.field.prime, ring.size
        self._symmetries, self._session = tuple(symmetries), session
        self._fields = (
            {} if session.keeps_scripts else _known_fields(str(polynomial), ring.size, self._prime, self._exponent)
        )

    def fields(self, degree: int) -> list[TangentField]:
        """Generators of the tangent fields whose identities have at most this degree, from Singular."""
        if degree not in self._fields:
            variables = [*(f"v{i}" for i in range(self._size)), "h"]
            context = {"prime": self._prime, "variables": variables, "polynomial": self._polynomial}
            answer = self._session.run("tangent_fields", degree=degree + 1, **context)
            self._fields[degree] = [TangentField(text, self._exponent) for text in answer["field"]]
        return self._fields[degree]

    def plan(self, field_degree: int, degree: int) -> IdentityPlan:
        """All identities up to a degree, lowest first."""
        seeds = tuple(
            (number, monomial)
            for total in range(degree + 1)
            for number, field in enumerate(self.fields(field_degree))
            if field.degree <= total
            for monomial in monomials(self._size, total - field.degree)
        )
        return IdentityPlan(field_degree, degree, seeds)

    def _left_side(self, field: TangentField, multiplier: Monomial) -> _Packed:
        start = _pack(multiplier)
        row = {start + monomial: c for monomial, c in field.divergence.items()}
        for place, power in enumerate(multiplier):
            if power:
                lower = start - (1 << 8 * place)
                for monomial, c in field.components[place].items():
                    row[lower + monomial] = row.get(lower + monomial, 0) + power * c
        return row

    def _right_side(self, seeds: Sequence[tuple[TangentField, Monomial]], weights: dict[int, int]) -> Boundary:
        sides: list[_Packed] = [{} for _ in range(self._size)]
        for number, weight in weights.items():
            field, multiplier = seeds[number]
            start = _pack(multiplier)
            for place, side in enumerate(sides):
                if not multiplier[place]:
                    for monomial, c in field.components[place].items():
                        if not monomial >> 8 * place & 255:
                            side[start + monomial] = side.get(start + monomial, 0) - weight * c
        prime, size = self._prime, self._size
        return [{tuple(m.to_bytes(size, "little")): c % prime for m, c in side.items() if c % prime} for side in sides]

    def reduce(
        self, targets: Sequence[ParametricIntegrand], masters: Sequence[ParametricIntegrand], plan: IdentityPlan
    ) -> tuple[list[tuple[list[int], Boundary]], IdentityPlan] | None:
        """Each target as a combination of the masters plus boundary terms, and the part of the plan that this took.

        None if the identities of the plan do not suffice.
        """
        fields, count = self.fields(plan.field_degree), len(plan.seeds)
        if any(number >= len(fields) for number, _ in plan.seeds):
            return None
        seeds = [(fields[number], multiplier) for number, multiplier in plan.seeds]
        rows = [self._left_side(*seed) for seed in seeds] + [*map(_packed, masters)]
        solutions = self._weights(rows, [*map(_packed, targets)], plan.degree)
        if solutions is None:
            return None
        reduced = [
            ([weights.pop(count + place, 0) for place in range(len(masters))], self._right_side(seeds, weights))
            for weights in solutions
        ]
        return reduced, plan._replace(seeds=tuple(plan.seeds[place] for place in sorted(set().union(*solutions))))

    def without_left_side(self, number: int, degree: int, rng: random.Random) -> list[Boundary]:
        """The right sides of random combinations of identities whose left sides cancel."""
        seeds = [(self.fields(degree)[place], multiplier) for place, multiplier in self.plan(degree, degree).seeds]
        rows = [self._left_side(*seed) for seed in seeds]
        draws = [[rng.randrange(self._prime) for _ in rows] for _ in range(number)]
        sums: list[_Packed] = [{} for _ in draws]
        for total, draw in zip(sums, draws):
            for weight, row in zip(draw, rows):
                for monomial, c in row.items():
                    total[monomial] = total.get(monomial, 0) + weight * c
        return [
            self._right_side(seeds, {place: weight - weights.get(place, 0) for place, weight in enumerate(draw)})
            for draw, weights in zip(draws, self._weights(rows, sums, degree) or ())
        ]

    def _weights(self, rows: Sequence[_Packed], targets: Sequence[_Packed], degree: int) -> list[dict[int, int]] | None:
        """`as_combinations`, where monomials that a symmetry maps to each other are one unknown."""
        columns, prime = _columns(self._size, degree, self._symmetries), self._prime

        def placed(row: _Packed) -> dict[int, int]:
            merged: dict[int, int] = {}
            for monomial, c in row.items():
                column = columns[monomial]
                merged[column] = (merged.get(column, 0) + c) % prime
            return merged

        return as_combinations([*map(placed, targets)], [*map(placed, rows)], prime, self._session.remaining)


@lru_cache(maxsize=256)
def _known_fields(polynomial: str, size: int, prime: int, exponent: int) -> dict[int, list[TangentField]]:
    """Those of each degree so far. They take up to seconds, and a sector is visited once for each round of draws."""
    return {}


@lru_cache(maxsize=256)
def _columns(size: int, degree: int, symmetries: Sequence[Monomial]) -> dict[int, int]:
    """A number for each monomial up to a degree, which it shares with its images under the symmetries."""
    columns: dict[int, int] = {}
    count = 0
    for monomial in (m for total in range(degree + 1) for m in monomials(size, total)):
        if _pack(monomial) not in columns:
            orbit = [monomial]
            for member in orbit:
                if _pack(member) not in columns:
                    columns[_pack(member)] = count
                    orbit += [tuple(member[i] for i in symmetry) for symmetry in symmetries]
            count += 1
    return columns


def _pack(monomial: Iterable[int]) -> int:
    return int.from_bytes(bytes(monomial), "little")


def _packed(integrand: ParametricIntegrand) -> _Packed:
    return {_pack(monomial): c for monomial, c in integrand.items()}


@cache
def _parsed_monomial(text: str) -> int:
    return sum(int(power or 1) << 8 * int(place) for place, power in re.findall(r"v([0-9]+)\^?([0-9]*)", text))


def _parsed(text: str) -> _Packed:
    """A polynomial as Singular prints it."""
    terms = _TERM.findall(text) if text != "0" else ()
    return {_parsed_monomial(rest): int(sign + (number or "1")) for sign, number, rest in terms if number or rest}
