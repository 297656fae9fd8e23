"""Writing a basis for the program that comes next."""

from __future__ import annotations

from collections.abc import Callable

from azurite.basis.results import Basis, summary
from azurite.errors import InputError, shorten
from azurite.family.family import momenta_of
from azurite.family.indices import lines_text
from azurite.formats.kira.writing import kira_name
from azurite.formats.latex import LATEX_HEAD, aligned, latex_expression, latex_integral, latex_text
from azurite.formats.remarks import appended_remark, hash_comment
from azurite.formats.wolfram.text import comment, integral_text, list_text


def write_basis(basis: Basis, format: str) -> str:
    """The masters in one of `FORMATS`, with one index for each propagator, in the family's order."""
    if format not in _WRITERS:
        raise InputError(f"a basis has no format '{shorten(format)}'; choose one of {', '.join(FORMATS)}")
    return "\n".join(_WRITERS[format](basis)) + "\n"


def _warning(basis: Basis) -> list[str]:
    unsettled = "; ".join(lines_text(s.lines) for s in basis.sectors if s.status != "settled")
    return [] if basis.complete else [f"PARTIAL RESULT, not a basis. These sectors are not settled: {unsettled}"]


def _remarks(basis: Basis) -> list[str]:
    return [*_warning(basis), summary(basis), *appended_remark(basis.family)]


def _kira(basis: Basis) -> list[str]:
    name = kira_name(basis.family)
    return [*map(hash_comment, _remarks(basis)), *(integral_text(master, name) for master in basis.masters)]


def _fire(basis: Basis) -> list[str]:
    """The list comes first, for a reader that knows no comments, unless there is a warning."""
    masters = list_text((f"{{1, {{{','.join(map(str, m))}}}}}" for m in basis.masters), one_a_line=True)
    return [*map(comment, _warning(basis)), masters, *map(comment, appended_remark(basis.family))]


def _mathematica(basis: Basis) -> list[str]:
    return [*map(comment, _remarks(basis)), list_text(map(integral_text, basis.masters), one_a_line=True)]


def _latex(basis: Basis) -> list[str]:
    family = basis.family
    denominators = [
        f"D_{{{line}}} &= {latex_expression(text, momenta_of(family))}"
        + (r" \quad \text{(appended numerator)}" if line in family.appended else "")
        for line, text in enumerate(family.propagators, 1)
    ]
    masters = [f"M_{{{place}}} &= {latex_integral(master)}" for place, master in enumerate(basis.masters, 1)]
    return [
        LATEX_HEAD,
        *(f"\\noindent\\textbf{{{latex_text(text)}.}}\\par" for text in _warning(basis)),
        f"\\noindent {latex_text(summary(basis))}.",
        r"The integrand of $I(a_1, a_2, \dots)$ is $\prod_i D_i^{-a_i}$, with",
        *aligned(denominators),
        *(["The integrals are", *aligned(masters)] if masters else []),
    ]


_WRITERS: dict[str, Callable[[Basis], list[str]]] = {
    "kira": _kira,
    "fire": _fire,
    "mathematica": _mathematica,
    "latex": _latex,
}
FORMATS = tuple(_WRITERS)
