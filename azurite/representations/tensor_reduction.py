"""From the numerators of the family to those of a sector's factors: tensor reduction.

Each loop momentum is its part along the legs of its factor plus a transverse part k⊥. A factor's denominators
do not change when its k⊥ are rotated, so a numerator may be replaced by its average over such rotations.
For one loop that gives k⊥^μ → 0 and k⊥^μ k⊥^ν → k⊥² g⊥^μν/(d - E), with E legs (Passarino and Veltman, 1979). What is
left are scalar products within each factor, and these are linear in the factor's own denominators.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import accumulate

from azurite.algebra import linear
from azurite.algebra.fields import Element, Monomial, Polynomial
from azurite.algebra.traced_polynomials import ring_over
from azurite.family.forms import Forms
from azurite.representations.baikov import baikov_polynomial, scalar_products
from azurite.representations.factors import Factor
from azurite.representations.rotation_averages import rotation_average


class TensorReduction:
    """Polynomials in the denominators of all factors, with every line on its cut except those ``kept``.

    The *vectors* are the k⊥ of all factors and then the family's external momenta. A scalar product of a k⊥
    with a vector outside its factor is a further variable, which `average` removes.
    """

    def __init__(self, forms: Forms, factors: Sequence[Factor], kept: Collection[int]) -> None:
        self.forms = forms
        self.factors = factors
        self._owners = [f for f, factor in enumerate(factors) for _ in range(factor.forms.loops)]
        self._starts = [0, *accumulate(len(factor.forms.rows) for factor in factors)]
        self._crossed = [
            (a, b)
            for a, f in enumerate(self._owners)
            for b in range(a, forms.size)
            if (self._owners[b] != f if b < forms.loops else not self._spans(factors[f], b))
        ]
        self.ring = ring = ring_over(forms.field, self._starts[-1] + len(self._crossed))
        self.values = [
            [ring.zero if line and line not in kept else z for line, z in zip(_padded(factor), ring.gens[start:])]
            for factor, start in zip(factors, self._starts)
        ]
        self._dots = [[ring.zero] * forms.size for _ in range(forms.size)]
        for (a, b), variable in zip(self._crossed, ring.gens[self._starts[-1] :]):
            self._dots[a][b] = self._dots[b][a] = variable
        for e, row in enumerate(forms.gram, forms.loops):
            self._dots[e][forms.loops :] = map(ring.constant, row)
        self._momenta = self._decompose()
        self._numerators: dict[int, Polynomial] = {}
        self._averages: dict[tuple[object, ...], Polynomial] = {}

    def _spans(self, factor: Factor, place: int) -> bool:
        legs = [*factor.momenta[factor.forms.loops :], self.forms.momentum(place)]
        return len(linear.independent(self.forms.field, legs)) < len(legs)

    def _decompose(self) -> list[list[Polynomial]]:
        """The family's basic momenta as combinations of the vectors; it fills in k⊥·k⊥ inside each factor."""
        forms, ring = self.forms, self.ring
        adapted = [[ring.one if a == b else ring.zero for b in range(forms.size)] for a in range(forms.size)]
        for f, factor in enumerate(self.factors):
            loops, first = factor.forms.loops, self._owners.index(f)
            products = scalar_products(factor.forms, ring, self.values[f])
            inverse = linear.inverse(forms.field, factor.forms.gram) or []
            for a in range(loops):
                along = [ring.combine(row, products[a][loops:]) for row in inverse]
                for e in range(forms.loops, forms.size):
                    adapted[first + a][e] = ring.combine((leg[e] for leg in factor.momenta[loops:]), along)
                for b in range(loops):
                    parallel = sum((x * y for x, y in zip(along, products[b][loops:])), ring.zero)
                    self._dots[first + a][first + b] = products[a][b] - parallel
        frame = linear.inverse(forms.field, self._frame()) or []
        return [[ring.combine(row, column) for column in zip(*adapted)] for row in frame]

    def _frame(self) -> list[linear.Vector]:
        loops = [k for factor in self.factors for k in factor.momenta[: factor.forms.loops]]
        return [*loops, *map(self.forms.momentum, range(self.forms.loops, self.forms.size))]

    def _dot(self, left: Sequence[Polynomial], right: Sequence[Polynomial]) -> Polynomial:
        pairs = ((x, y, entry) for x, row in zip(left, self._dots) if x for y, entry in zip(right, row))
        return sum((x * y * entry for x, y, entry in pairs if y and entry), self.ring.zero)

    def numerator(self, line: int) -> Polynomial:
        """One of the family's denominators, before averaging."""
        if line not in self._numerators:
            *row, constant = self.forms.rows[line - 1]
            terms = [
                (x, self._dot(self._momenta[a], self._momenta[b])) for (a, b), x in zip(self.forms.products, row) if x
            ]
            self._numerators[line] = self.ring.combine(*zip(*terms, (constant, self.ring.one)))
        return self._numerators[line]

    def raising_factor(self, dimension: Element) -> Polynomial:
        """What to insert in ``dimension`` to get the integral two dimensions higher (Lee's recurrence).

        For the measure d^d l/(iπ^(d/2)), it is (-2)^L f/(d-E-L+1)_L in each factor, and the squared Jacobian
        of the factors' loop momenta.
        """
        field, ring = self.forms.field, self.ring
        weight = (
            field.one
            / linear.determinant([k[: self.forms.loops] for k in self._frame()[: self.forms.loops]], field.one) ** 2
        )
        result = ring.one
        for factor, values in zip(self.factors, self.values):
            result = result * baikov_polynomial(factor.forms, ring, values)
            for a in range(factor.forms.loops):
                weight = -2 * weight / (dimension - len(factor.forms.gram) - a)
        return result * ring.constant(weight)

    def average(self, polynomial: Polynomial, dimension: Element) -> Polynomial:
        """Average over the rotations of one factor after another."""
        ring = self.ring
        for f in range(len(self.factors)):
            own = {v: pair for v, pair in enumerate(self._crossed, self._starts[-1]) if self._owners[pair[0]] == f}
            if not own:
                continue
            groups: dict[tuple[tuple[int, int], ...], dict[Monomial, Element]] = defaultdict(dict)
            for exponents, coefficient in ring.terms(polynomial).items():
                word = tuple(pair for v, pair in own.items() for _ in range(exponents[v]))
                groups[word][tuple(0 if v in own else e for v, e in enumerate(exponents))] = coefficient
            even = ((word, rest) for word, rest in groups.items() if len(word) % 2 == 0)
            polynomial = sum((self._mean(f, w, dimension) * ring.from_terms(rest) for w, rest in even), ring.zero)
        return polynomial

    def _mean(self, f: int, word: tuple[tuple[int, int], ...], dimension: Element) -> Polynomial:
        """The average of a product of k⊥_a·w_b over the pairs (a, b) in ``word``."""
        key = f, word, str(dimension)
        if key not in self._averages:
            ring = self.ring
            terms = rotation_average(ring.field, dimension - len(self.factors[f].forms.gram), word)
            transverse = {pair: self._transverse(f, *pair) for pair in {pair for _, ws in terms for pair in ws}}
            total = ring.zero
            for (ks, ws), weight in terms.items():
                term = ring.constant(weight)
                for (a, b), pair in zip(ks, ws):
                    term = term * self._dots[a][b] * transverse[pair]
                total = total + term
            self._averages[key] = total
        return self._averages[key]

    def _transverse(self, f: int, a: int, b: int) -> Polynomial:
        """The scalar product of the parts of two vectors that are orthogonal to the legs of a factor."""
        factor, ring = self.factors[f], self.ring
        legs = factor.momenta[factor.forms.loops :]
        left, right = ([ring.combine(leg, self._dots[v]) for leg in legs] for v in (a, b))
        inverse = linear.inverse(ring.field, factor.forms.gram) or []
        return self._dots[a][b] - sum((x * ring.combine(row, right) for x, row in zip(left, inverse)), ring.zero)

    def separate(self, exponents: Monomial) -> list[Monomial]:
        """A monomial as one for each factor."""
        return [exponents[start:end] for start, end in zip(self._starts, self._starts[1:])]


def _padded(factor: Factor) -> list[int]:
    """The family's line for each of a factor's denominators, and 0 for its numerators."""
    return [*factor.lines, *[0] * (len(factor.forms.rows) - len(factor.lines))]
