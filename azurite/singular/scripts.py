"""Rendering the templates. Only numbers and generated variable names ever get into a script."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from pathlib import Path

import flint
import jinja2

from azurite.algebra.fields import Monomial, Polynomial


def monomial_text(exponents: Monomial) -> str:
    """A monomial in the variables v0, v1, ..."""
    return "*".join(f"v{i}^{e}" for i, e in enumerate(exponents) if e) or "1"


def _polynomial_text(polynomial: Polynomial) -> str:
    """Expanded and flat. Singular would divide two integers as integers, so fractions are cast."""
    if isinstance(polynomial, flint.nmod_mpoly):
        return str(polynomial)
    return "+".join(f"number({c.p})/number({c.q})*{monomial_text(e)}" for e, c in polynomial.terms()) or "0"


def _polynomials_text(polynomials: Iterable[Polynomial]) -> str:
    return ", ".join(_polynomial_text(p) if p else "0" for p in polynomials)


@cache
def _environment() -> jinja2.Environment:
    here = Path(__file__).parent
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([here / "templates", here.parent.parent / "singular_templates"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        auto_reload=False,
    )
    environment.filters["polynomials"] = _polynomials_text
    return environment


def render(template: str, **context: object) -> str:
    """The Singular program of a template."""
    return _environment().get_template(f"{template}.sing.j2").render(context)
