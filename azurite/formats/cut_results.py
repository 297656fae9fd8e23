"""Writing a result on a maximal cut as Mathematica rules or as LaTeX."""

from __future__ import annotations

from collections.abc import Sequence

from azurite.algebra.rational_functions import Scalar
from azurite.cuts.results import Equation, OnCut, equations_of, master_names, operator_of, remarks_of
from azurite.errors import InputError, shorten
from azurite.family.family import momenta_of
from azurite.formats.latex import LATEX_HEAD, aligned, latex_integral, latex_name, latex_scalar, latex_text
from azurite.formats.names import renaming_record
from azurite.formats.remarks import appended_remark
from azurite.formats.wolfram.text import (
    comment,
    integral_text,
    list_text,
    mathematica_names,
    mathematica_text,
)


def write_on_cut(result: OnCut, format: str) -> str:
    """The equations in ``mathematica`` or ``latex``, with where they hold."""
    if format not in _WRITERS:
        raise InputError(f"a result on a cut has no format '{shorten(format)}'; choose {' or '.join(_WRITERS)}")
    return "\n".join(_WRITERS[format](result)) + "\n"


def _mathematica(result: OnCut) -> list[str]:
    """One list of rules. ``D[Int[...], s]`` would evaluate to 0, so a derivative has a head of its own."""
    names = mathematica_names([*result.family.symbols, *momenta_of(result.family)])

    def total(coefficients: Sequence[Scalar], terms: Sequence[str]) -> str:
        pairs = zip(coefficients, terms)
        return " + ".join(f"({mathematica_text(c.factored_text(), names)})*{term}" for c, term in pairs if c) or "0"

    def left(equation: Equation) -> str:
        variable = equation.variable and mathematica_text(equation.variable, names)
        head = f"DInt[{variable}]" if variable else f"ShiftedInt[{equation.shift}]" if equation.shift else "Int"
        return integral_text(equation.integral, head)

    masters = list(map(integral_text, result.masters))
    equations = equations_of(result)
    rules = [f"{left(equation)} -> {total(equation.coefficients, masters)}" for equation in equations]
    remarks = [*remarks_of(result), *appended_remark(result.family)]
    remarks += renaming_record({old: new for old, new in names.items() if old in result.family.symbols})
    if any(equation.shift for equation in equations):
        remarks.append("ShiftedInt[n][...] is Int[...] in d + n dimensions")
    if operator := operator_of(result):
        variable, coefficients = mathematica_text(operator[0], names), operator[1]
        terms = [integral_text(result.masters[0], f"DInt[{variable}, {k}]") for k in range(1, len(coefficients))]
        rules.append(f"PicardFuchs[{variable}] -> {total(coefficients, [masters[0], *terms])}")
        remarks.append("PicardFuchs[x] vanishes, and DInt[x, k][...] is the derivative of order k")
    if any(equation.variable for equation in equations):
        remarks.append("DInt[x][...] is the derivative of Int[...] in x")
    return [*map(comment, remarks), list_text(rules, one_a_line=True)]


def _latex(result: OnCut) -> list[str]:
    masters = list(map(latex_name, master_names(result)))

    def total(coefficients: Sequence[Scalar], terms: Sequence[str]) -> str:
        parts = []
        for coefficient, term in ((c, term) for c, term in zip(coefficients, terms) if c):
            text, (number, factors) = latex_scalar(coefficient), coefficient.factors()
            if number == 1 and len(factors) == 1 == factors[0][1] and len(coefficient.numerator) > 1:
                text = f"({text})"
            parts.append(f"{'' if text[0] == '-' else '+'}{text}\\,{term}")
        return " \\\\\n    &\\quad ".join(parts).removeprefix("+") or "0"

    def left(equation: Equation) -> str:
        if not (equation.variable or equation.shift):
            return latex_integral(equation.integral)
        name = masters[result.masters.index(equation.integral)]
        return (
            f"\\partial_{{{latex_name(equation.variable)}}} {name}"
            if equation.variable
            else f"{name}(d{equation.shift:+})"
        )

    rows = [f"{name} &= {latex_integral(master)}" for name, master in zip(masters, result.masters)]
    rows += [f"{left(equation)} &= {total(equation.coefficients, masters)}" for equation in equations_of(result)]
    if operator := operator_of(result):
        orders = range(1, len(operator[1]))
        terms = [
            masters[0],
            *(f"\\partial_{{{latex_name(operator[0])}}}^{{{k}}} {masters[0]}" for k in orders),
        ]
        rows.append(f"0 &= {total(operator[1][::-1], terms[::-1])}")
    remarks = [*remarks_of(result), *appended_remark(result.family)]
    return [LATEX_HEAD, *(f"\\noindent {latex_text(remark)}.\\par" for remark in remarks), *aligned(rows)]


_WRITERS = {"mathematica": _mathematica, "latex": _latex}
