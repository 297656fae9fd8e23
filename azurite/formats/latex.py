"""User text, names, expressions and integrals as LaTeX. Only ``amsmath`` is assumed."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction

from azurite.algebra.rational_functions import Scalar
from azurite.expressions import syntax
from azurite.formats.names import GREEK

LATEX_HEAD = r"% Needs \usepackage{amsmath}."

_ESCAPES = {c: f"\\{c}" for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}
# TeX has no command for a Greek letter that looks like a Latin one.
_LETTERS = {name for letter, name in GREEK.items() if letter in "ΓΔΘΛΞΠΣΥΦΨΩ" or letter.islower()} - {"omicron"}


def latex_text(text: str) -> str:
    r"""User text for text mode, in ASCII, so that none of it acts as a command.

    >>> print(latex_text(r"tt_h \input{x} μ"))
    tt\_h \textbackslash{}input\{x\} \ensuremath{\mu}
    """
    return "".join(map(_character, unicodedata.normalize("NFKC", text)))


def _character(c: str) -> str:
    if GREEK.get(c) in _LETTERS:
        return f"\\ensuremath{{\\{GREEK[c]}}}"
    if c.isspace() or not c.isprintable():
        return " "
    return _ESCAPES.get(c, c) if c.isascii() else f"{{[U+{ord(c):04X}]}}"


def latex_name(name: str) -> str:
    r"""A symbol or a momentum for math mode. Different names look different.

    >>> print(*map(latex_name, ["l1", "s12", "m_t", "msq", "μ2"]))
    l_{1} s_{12} m_{\mathrm{t}} \mathit{msq} \mu_{2}
    """
    match = re.fullmatch(r"([^\W\d_]+)(?:([0-9]+)|_([A-Za-z][A-Za-z0-9]*))?", name)
    stem = match and (GREEK.get(match[1]) if GREEK.get(match[1]) in _LETTERS else match[1])
    if not match or not stem or not stem.isascii():
        return f"\\text{{{latex_text(name)}}}"
    stem = f"\\{stem}" if stem != match[1] else stem if len(stem) == 1 else f"\\mathit{{{stem}}}"
    return stem + (f"_{{{match[2]}}}" if match[2] else f"_{{\\mathrm{{{match[3]}}}}}" if match[3] else "")


def aligned(rows: list[str]) -> list[str]:
    """Equations with an ``&`` each, which may run over several pages."""
    return [
        r"\begingroup\allowdisplaybreaks",
        r"\begin{align*}",
        "  " + " \\\\\n  ".join(rows),
        r"\end{align*}",
        r"\endgroup",
    ]


def latex_integral(integral: Sequence[int], head: str = "I") -> str:
    """An integral, as in ``I(1,1,0,{-1})``."""
    return f"{head}({','.join(f'{{{index}}}' if index < 0 else str(index) for index in integral)})"


def latex_expression(text: str, momenta: Sequence[str] = ()) -> str:
    r"""An expression as it is written, with a dot between two of the ``momenta``.

    >>> print(latex_expression("(l1-p)^2 - 2*l1*p - m^2/4", ["l1", "p"]))
    (l_{1} - p)^{2} - 2\,l_{1}\cdot p - \frac{m^{2}}{4}
    """
    return _latex(syntax.parse(text), momenta, 0)


def _latex(node: syntax.Node, momenta: Sequence[str], binding: int) -> str:
    match node:
        case syntax.Sum(terms):
            text = " ".join(f"{sign} {_latex(term, momenta, 1)}" for sign, term in terms)
            text, strength = re.sub(r"^\+ |(?<=^-) ", "", text), 0
        case syntax.Product(factors):
            above, below = ([factor for mark, factor in factors if mark == side] for side in "*/")
            text, strength = _product(above, momenta, bare=bool(below)), 1
            if below:
                text = f"\\frac{{{text}}}{{{_product(below, momenta, bare=True)}}}"
        case syntax.Power(base, exponent):
            text, strength = f"{_latex(base, momenta, 3)}^{{{_latex(exponent, momenta, 0)}}}", 2
        case Fraction():
            text, strength = _number(node), 3 if node.denominator == 1 else 1
        case _:
            text, strength = latex_name(node), 3
    return f"({text})" if strength < binding else text


def _product(factors: Sequence[syntax.Node], momenta: Sequence[str], bare: bool) -> str:
    text, after_momentum = "", False
    for factor in factors:
        is_momentum = any(name in momenta for name in syntax.names(factor))
        part = _latex(factor, momenta, 0 if bare and len(factors) == 1 else 1)
        if text:
            starts_with_number = part[0].isdigit() or part.startswith(r"\frac")
            text += r"\cdot " if (is_momentum and after_momentum) or starts_with_number else r"\,"
        text, after_momentum = text + part, after_momentum or is_momentum
    return text


def _number(number: Fraction) -> str:
    return str(number) if number.denominator == 1 else f"\\frac{{{number.numerator}}}{{{number.denominator}}}"


def latex_scalar(scalar: Scalar) -> str:
    r"""An exact rational function of any size, in factors.

    >>> from azurite.algebra.rational_functions import ScalarField
    >>> d, s = map(ScalarField(["d", "s"]).symbol, "ds")
    >>> print(latex_scalar((12 - 3 * d) / (2 * s * s)))
    -\frac{3\,(d - 4)}{2\,s^{2}}
    """
    if not scalar:
        return "0"
    number, factors = scalar.factors()
    sides = []
    for constant, sign in ((abs(number.numerator), 1), (number.denominator, -1)):
        powers = [(factor, sign * power) for factor, power in factors if sign * power > 0]
        alone = (
            len(powers) == 1
            and constant == 1
            and (number > 0 or number.denominator > 1 or min(p for _, p in factors) < 0)
        )
        parts = [str(constant)] if constant != 1 or not powers else []
        for factor, power in powers:
            text = _polynomial(factor)
            text = text if len(factor.numerator) == 1 or (alone and power == 1) else f"({text})"
            parts.append(text if power == 1 else f"{text}^{{{power}}}")
        sides.append(r"\,".join(parts))
    return ("-" if number < 0 else "") + (sides[0] if sides[1] == "1" else f"\\frac{{{sides[0]}}}{{{sides[1]}}}")


def _polynomial(scalar: Scalar) -> str:
    text = ""
    for exponents, coefficient in scalar.numerator.terms():
        powers = zip(map(latex_name, scalar.field.names), exponents)
        parts = [name if power == 1 else f"{name}^{{{power}}}" for name, power in powers if power]
        size = Fraction(abs(int(coefficient.p)), int(coefficient.q))
        text += (" - " if coefficient < 0 else " + ") + r"\,".join(
            parts if size == 1 and parts else [_number(size), *parts]
        )
    return re.sub(r"^ \+ |^ (-) ", r"\1", text)
