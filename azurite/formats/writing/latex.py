"""User text, names, expressions and integrals as LaTeX. Only ``amsmath`` is assumed.

These are the formulas; `azurite.formats.writing.typesetting` puts them on the page.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import zip_longest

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

FRACTION_WIDTH = 230
"""TeX cannot break a fraction, so none may be wider than this many points."""

_FACTOR_WIDTH = 90
_WIDTHS = dict.fromkeys("+-=", 13.0) | dict.fromkeys("(),.", 4.5) | dict.fromkeys("0123456789", 5.0) | {r"\,": 2.0}
_WIDTHS |= dict.fromkeys((r"\text", r"\mathit", r"\mathrm", r"\ensuremath"), 0.0) | {"m": 9.0, "w": 7.5, " ": 0.5}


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
    r"""A symbol or a momentum for math mode, as a physicist would write it.

    >>> print(*map(latex_name, ["l1", "m_1", "m_t", "msq", "μ2", "mu"]))
    l_{1} m_{1} m_{\mathrm{t}} \mathit{msq} \mu_{2} \mu
    """
    match = re.fullmatch(r"([^\W\d_]+)(?:_?([0-9]+)|_([^\W\d_][^\W_]*))?", name)
    stem = match and GREEK.get(match[1], match[1])
    if not match or not stem or not (stem in _LETTERS or match[1].isascii()):
        return _verbatim(name)
    stem = f"\\{stem}" if stem in _LETTERS else stem if len(stem) == 1 else f"\\mathit{{{stem}}}"
    if not match[3]:
        return f"{stem}_{{{match[2]}}}" if match[2] else stem
    if (index := GREEK.get(match[3], match[3])) in _LETTERS:
        return f"{stem}_{{\\{index}}}"
    return f"{stem}_{{\\mathrm{{{match[3]}}}}}" if match[3].isascii() else _verbatim(name)


def _verbatim(name: str) -> str:
    return f"\\text{{{latex_text(name)}}}"


def latex_names(names: Iterable[str]) -> dict[str, str]:
    r"""`latex_name` for each, but names that would look alike stay as they are typed, and so does ``d``.

    >>> print(*latex_names(["m1", "m_1", "m_2", "mu", "μ"]).values())
    \text{m1} \text{m\_1} m_{2} \text{mu} \text{\ensuremath{\mu}}
    """
    printed = {name: latex_name(name) for name in names}
    uses = Counter(["d", *printed.values()])
    return {name: text if uses[text] == 1 else _verbatim(name) for name, text in printed.items()}


def width(formula: str) -> float:
    """About how many points a formula takes in a font of 10 pt; rather too many than too few."""

    def atom(token: str, rest: Iterator[str]) -> float:
        if token == "{":
            return sum(atom(inner, rest) for inner in iter(rest.__next__, "}"))
        if token == r"\frac":
            return max(atom(next(rest), rest), atom(next(rest), rest)) + 3
        if token in "^_":
            return 0.85 * atom(next(rest), rest)
        return _WIDTHS.get(token, 10.0 if token.isupper() or len(token) > 1 else 6.0)

    tokens = iter(re.findall(r"\\[A-Za-z]+|\\.|.", formula))
    return sum(atom(token, tokens) for token in tokens)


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


def latex_expression(text: str, momenta: Collection[str] = (), names: Mapping[str, str] | None = None) -> str:
    r"""An expression as it is written, with a dot between two of the ``momenta``. ``names`` are `latex_names`.

    >>> print(latex_expression("(l1-p)^2 - 2*l1*p - m^2/4", ["l1", "p"]))
    (l_{1} - p)^{2} - 2\,l_{1}\cdot p - \frac{m^{2}}{4}
    """
    return _latex(syntax.parse(text), momenta, names or {}, 0)


def _latex(node: syntax.Node, momenta: Collection[str], names: Mapping[str, str], binding: int) -> str:
    match node:
        case syntax.Sum(terms):
            text = " ".join(f"{sign} {_latex(term, momenta, names, 1)}" for sign, term in terms)
            text, strength = re.sub(r"^\+ |(?<=^-) ", "", text), 0
        case syntax.Product(factors):
            above, below = ([factor for mark, factor in factors if mark == side] for side in "*/")
            text, strength = _product(above, momenta, names, bare=bool(below)), 1
            if below:
                text = _fraction(text, _product(below, momenta, names, bare=True))
        case syntax.Power(base, exponent):
            text, strength = f"{_latex(base, momenta, names, 3)}^{{{_latex(exponent, momenta, names, 0)}}}", 2
        case Fraction():
            text, strength = _number(node), 3 if node.denominator == 1 else 1
        case _:
            text, strength = names.get(node) or latex_name(node), 3
    return f"({text})" if strength < binding else text


def _product(factors: Sequence[syntax.Node], momenta: Collection[str], names: Mapping[str, str], bare: bool) -> str:
    text, after_momentum = "", False
    for factor in factors:
        is_momentum = any(name in momenta for name in syntax.names(factor))
        part = _latex(factor, momenta, names, 0 if bare and len(factors) == 1 else 1)
        if text:
            starts_with_number = part[0].isdigit() or part.startswith(r"\frac")
            text += r"\cdot " if (is_momentum and after_momentum) or starts_with_number else r"\,"
        text, after_momentum = text + part, after_momentum or is_momentum
    return text


def _fraction(above: str, below: str) -> str:
    is_narrow = max(width(above), width(below)) <= FRACTION_WIDTH
    return f"\\frac{{{above}}}{{{below}}}" if is_narrow else f"({above})/({below})"


def _number(number: Fraction) -> str:
    return str(number) if number.denominator == 1 else _fraction(str(number.numerator), str(number.denominator))


def latex_scalar(
    scalar: Scalar, names: Mapping[str, str] | None = None, abbreviate: Callable[[list[str]], str] | None = None
) -> str:
    r"""An exact rational function of any size, in factors.

    If it is too wide for one fraction, ``abbreviate`` gives a name for the terms of each long factor, and what is
    still too wide becomes a product of fractions.

    >>> from azurite.algebra.rational_functions import ScalarField
    >>> d, s = map(ScalarField(["d", "s"]).symbol, "ds")
    >>> print(latex_scalar((12 - 3 * d) / (2 * s * s)))
    -\frac{3\,(d - 4)}{2\,s^{2}}
    """
    if not scalar:
        return "0"
    number, pairs = scalar.factors()
    factors = [([str(n)], power) for n, power in ((abs(number.numerator), 1), (number.denominator, -1)) if n != 1]
    factors += [(_monomials(factor, names or {}), power) for factor, power in pairs]
    above, below = _sides(factors)
    if abbreviate and max(sum(map(width, side)) + 2 * len(side) for side in (above, below)) > FRACTION_WIDTH:
        factors = [([abbreviate(terms)] if width("".join(terms)) > _FACTOR_WIDTH else terms, n) for terms, n in factors]
        above, below = _sides(factors)
    sign = "-" if number < 0 else ""
    if not below:
        return sign + (_bare(above[0]) if len(above) == 1 and not sign else r"\,".join(above) or "1")
    pieces = zip_longest(_narrow_products(above), _narrow_products(below), fillvalue="1")
    return sign + r" \times ".join(f"({top})" if bottom == "1" else _fraction(top, bottom) for top, bottom in pieces)


def _sides(factors: Sequence[tuple[list[str], int]]) -> tuple[list[str], list[str]]:
    """The powers in the numerator, and those in the denominator."""

    def power(terms: list[str], exponent: int) -> str:
        return (f"({' '.join(terms)})" if terms[1:] else terms[0]) + (f"^{{{exponent}}}" if exponent > 1 else "")

    return [power(terms, n) for terms, n in factors if n > 0], [power(terms, -n) for terms, n in factors if n < 0]


def _bare(power: str) -> str:
    return power[1:-1] if power[0] == "(" and power[-1] == ")" else power


def _narrow_products(powers: Sequence[str]) -> list[str]:
    groups: list[list[str]] = []
    for power in powers:
        if not groups or width(r"\,".join([*groups[-1], power])) > FRACTION_WIDTH:
            groups.append([])
        groups[-1].append(power)
    return [_bare(group[0]) if len(group) == 1 else r"\,".join(group) for group in groups]


def _monomials(scalar: Scalar, names: Mapping[str, str]) -> list[str]:
    """The terms of a polynomial, each with its sign but for a leading plus."""
    symbols, terms = [names.get(name) or latex_name(name) for name in scalar.field.names], []
    for exponents, coefficient in scalar.numerator.terms():
        parts = [name if power == 1 else f"{name}^{{{power}}}" for name, power in zip(symbols, exponents) if power]
        size = Fraction(abs(int(coefficient.p)), int(coefficient.q))
        text = r"\,".join(parts if size == 1 and parts else [_number(size), *parts])
        terms.append(f"- {text}" if coefficient < 0 else f"+ {text}")
    return [terms[0].removeprefix("+ "), *terms[1:]]
