"""The exact Baikov and Symanzik polynomials of a family, for users."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from azurite.algebra import linear
from azurite.algebra.fields import Polynomial, Ring
from azurite.algebra.rational_functions import Scalar
from azurite.family.family import Family, field_with, forms_of, top_lines
from azurite.family.indices import Lines, lines_text
from azurite.family.points import has_dependent_invariants
from azurite.notes import SCHEMA, Note
from azurite.representations.baikov import baikov_polynomial, dimension_offset
from azurite.representations.factors import connected_parts
from azurite.representations.lee_pomeransky import symanzik


def _named(family: Family, ring: Ring, polynomial: Polynomial, names: list[str]) -> Scalar:
    field = field_with(family, names, "the name of an integration variable")
    return Scalar(
        field,
        *(part.project_to_context(field.context) for part in (polynomial.numerator, polynomial.denominator)),
    )


@dataclass(frozen=True)
class Baikov:
    """Up to a factor that depends on d alone, an integral is  prefactor × ∫ dz polynomial^exponent / Π z^a.

    ``polynomial`` is the Gram determinant of all momenta, with z_i = 0 for the lines in ``cut``, and
    ``prefactor`` a power of ``gram``, that of the external ones. If ``gram`` is 0, there is no such
    representation, and both are None. ``U`` and ``F`` belong to ``lines``, and are a product over ``factors``.
    """

    family: Family
    cut: Lines
    lines: Lines

    @cached_property
    def _gram(self) -> Scalar:
        forms = forms_of(self.family)
        gram: Scalar = linear.determinant(forms.gram, forms.field.one)
        return gram

    @cached_property
    def _polynomial(self) -> Scalar | None:
        if not self._gram:
            return None
        forms = forms_of(self.family)
        ring = Ring(forms.field, len(forms.rows))
        values = [ring.zero if line in self.cut else z for line, z in enumerate(ring.gens, 1)]
        polynomial = ring.constant(self._gram) * baikov_polynomial(forms, ring, values)
        return _named(self.family, ring, polynomial, [f"z{line}" for line in range(1, ring.size + 1)])

    @cached_property
    def _symanzik(self) -> list[Scalar]:
        ring, *polynomials = symanzik(forms_of(self.family), self.lines)
        letter = next(c for c in "xyaα" if not {f"{c}{line}" for line in self.lines} & set(self.family.symbols))
        return [_named(self.family, ring, p, [f"{letter}{line}" for line in self.lines]) for p in polynomials]

    @cached_property
    def _exponents(self) -> tuple[Scalar, Scalar]:
        d = field_with(self.family, ["d"], "the dimension").symbol("d")
        return (d - dimension_offset(forms_of(self.family))) / 2, (len(self.family.external_momenta) + 1 - d) / 2

    @property
    def polynomial(self) -> Any:
        """In z1, z2, ..., the denominators."""
        return None if self._polynomial is None else self._polynomial.to_sympy()

    @property
    def exponent(self) -> Any:
        """(d - L - E - 1)/2, for L loops and E independent external momenta."""
        return self._exponents[0].to_sympy()

    @property
    def gram(self) -> Any:
        """The Gram determinant of the independent external momenta."""
        return self._gram.to_sympy(factored=True)

    @property
    def prefactor(self) -> Any:
        """gram^((E + 1 - d)/2)."""
        return self.gram ** self._exponents[1].to_sympy() if self._gram else None

    @property
    def U(self) -> Any:
        """The first Symanzik polynomial, in a parameter x_i for line i (y_i if the family uses that name)."""
        return self._symanzik[0].to_sympy()

    @property
    def F(self) -> Any:
        """The second Symanzik polynomial: U Σ x m² minus the momentum terms, for denominators q² - m²."""
        return self._symanzik[1].to_sympy()

    @property
    def factors(self) -> tuple[Lines, ...]:
        """The sets of ``lines`` that share no loop momentum."""
        return tuple(connected_parts(forms_of(self.family), self.lines))

    @property
    def notes(self) -> tuple[Note, ...]:
        """Why the polynomial is missing or zero, if it is."""
        if has_dependent_invariants(self.family):
            message = (
                f"external_dimension {self.family.external_dimension} makes the Gram determinant vanish, and there is "
                "no Baikov representation then. This one is for independent invariants; U and F still hold"
            )
            return (Note("zero-gram", message),)
        if not self._gram:
            message = "the Gram determinant of the external momenta vanishes, so there is no Baikov representation"
            return (Note("zero-gram", f"{message}; U and F still hold"),)
        if not self._polynomial:
            return (Note("zero-cut", "the polynomial vanishes on this cut, so the sector has no master", self.cut),)
        return ()

    def _texts(self) -> dict[str, str | None]:
        exponent, power = (value.factored_text() for value in self._exponents)
        gram = self._gram.factored_text()
        return {
            "polynomial": None if self._polynomial is None else str(self._polynomial),
            "exponent": exponent,
            "gram": gram,
            "prefactor": f"({gram})^({power})" if self._gram else None,
            "U": str(self._symanzik[0]),
            "F": str(self._symanzik[1]),
        }

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data."""
        return {
            "schema": SCHEMA,
            "family": self.family.to_dict(),
            "cut": list(self.cut),
            "lines": list(self.lines),
            "factors": [list(lines) for lines in self.factors],
            **self._texts(),
            "notes": [note.to_dict() for note in self.notes],
        }

    def __str__(self) -> str:
        *baikov, first, second = (f"{name:<10} = {text or 'none'}" for name, text in self._texts().items())
        where = f"on the cut of lines {lines_text(self.cut)}" if self.cut else "without a cut"
        product = f", the product of {' and '.join(map(lines_text, self.factors))}" if self.factors[1:] else ""
        return "\n".join(
            [
                f"Baikov representation {where}: prefactor * polynomial^exponent",
                *baikov,
                f"\nSymanzik polynomials of lines {lines_text(self.lines)}{product}",
                first,
                second,
            ]
        )


def baikov(family: Family, lines: object = None) -> Baikov:
    """The Baikov representation on the cut of ``lines``, or whole; and U and F of ``lines``, or the top sectors.

    >>> bubble = Family(loop_momenta=["l"], external_momenta=["p"], kinematics={"p^2": "s"},
    ...                 propagators=["l^2", "(l+p)^2"])
    >>> found = baikov(bubble, [1, 2])
    >>> found.polynomial, found.exponent, found.U, found.F
    (-s**2/4, d/2 - 3/2, x1 + x2, -s*x1*x2)
    """
    chosen = tuple(sorted({line for top in top_lines(family, lines) for line in top}))
    return Baikov(family, () if lines is None else chosen, chosen)
