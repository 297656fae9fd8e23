"""The one parser of user expressions. It builds a tree of arithmetic, and evaluates nothing."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from azurite import limits
from azurite.errors import InputError, shorten


@dataclass(frozen=True)
class Sum:
    """Terms, each with its sign ``"+"`` or ``"-"``."""

    terms: tuple[tuple[str, Node], ...]


@dataclass(frozen=True)
class Product:
    """Factors, each with its operator ``"*"`` or ``"/"``."""

    factors: tuple[tuple[str, Node], ...]


@dataclass(frozen=True)
class Power:
    """A base and an exponent."""

    base: Node
    exponent: Node


Node = Sum | Product | Power | Fraction | str

_SUPERSCRIPTS = re.compile("[⁻⁺]?[⁰¹²³⁴-⁹]+")
_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("·⋅∙•×∗\u2062", "*")
    | dict.fromkeys("∕⁄÷", "/")
    | dict.fromkeys("ˆ∧", "^")
    | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u00ad", "")
)
NAME = r"[^\W\d_]\w*"
_TOKEN = re.compile(
    rf"\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|(?<![\w)])\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<name>{NAME})|(?P<mark>\*\*|\S))"
)
_FUNCTIONS = re.compile(r"sqrt|exp|log|ln|sin|cos|tan|abs|pow|rational|symbol|dot|sp|spd", re.IGNORECASE)
_SQUARE = "mp2"
# These would parse as products, which is seldom what they mean.
_MISLEADING = (
    (re.compile(r"(?<![\w.])0[xob][0-9a-fA-F]\w*"), "write numbers in decimal"),
    (re.compile(r"\b[^\W\d]\w*+\( *[0-9]+ *\)"), "write an indexed name as m1, and a product with *"),
)


def normalise(text: str) -> str:
    """Undo what a PDF or a word processor does to a formula: superscripts, dashes, fancy letters."""
    text = _SUPERSCRIPTS.sub(lambda match: f"^{match[0]} ", text).translate(_LOOKALIKES)
    text = re.sub("[¼-¾⅐-⅞]", lambda match: f"({match[0]})", text)
    return unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)


def parse_name(source: object) -> str:
    """The name of a momentum or symbol."""
    name = normalise(str(source)).strip()
    if not re.fullmatch(NAME, name):
        mend = encoding_hint(name) or ": use a letter, then letters, digits or _"
        raise InputError(f"'{shorten(source)}' is not a name{mend}")
    return name


def encoding_hint(text: str) -> str:
    """The end of a message about text that holds a byte which could not be decoded."""
    return "; the file is in a legacy encoding, so save it as UTF-8" if "\ufffd" in text else ""


def parse(source: object) -> Node:
    """The tree of a string, a number or a SymPy expression.

    >>> write(parse("2 k1.k2 − 0.5m²"))
    '2*k1*k2-1/2*m^2'
    """
    if source is None or isinstance(source, bool | list | tuple | dict | set | bytes) or source == "":
        raise InputError("an expression is expected here")
    for atom in source.atoms() if hasattr(source, "atoms") else ():
        if not (atom.is_Symbol or atom.is_Rational or atom.is_Float):
            raise InputError(f"SymPy's {shorten(atom)} is no rational number, and would pass for a generic symbol")
    text = str(source)
    limits.require(len(text), limits.EXPRESSION_CHARACTERS, "the length of the expression")
    text = normalise(text)
    for pattern, mend in _MISLEADING:
        if (found := pattern.search(text)) and not _FUNCTIONS.fullmatch(found[0].partition("(")[0]):
            raise InputError(f"{shorten(found[0])} is unclear; {mend}")
    parser = _Parser(text)
    tree = parser.sum(0)
    if parser.kind != "end":
        raise parser.unexpected()
    return tree


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = ((str(match.lastgroup), match[str(match.lastgroup)]) for match in _TOKEN.finditer(text.strip()))
        self.kind = self.text = ""
        self.advance()

    def advance(self) -> str:
        taken = self.text
        self.kind, self.text = next(self.tokens, ("end", ""))
        return taken

    def unexpected(self) -> InputError:
        if self.kind == "end":
            return InputError("the expression ends too early")
        if self.text == ")":
            return InputError("a ')' is out of place")
        mend = encoding_hint(self.text) or "; only names, numbers, + - * / ^ and ( ) are read"
        return InputError(f"unexpected {shorten(self.text)!r}{mend}")

    def sign(self) -> str:
        negative = False
        while self.text in ("+", "-"):
            negative ^= self.advance() == "-"
        return "-" if negative else "+"

    def sum(self, depth: int) -> Node:
        terms = [(self.sign(), self.product(depth))]
        while self.text in ("+", "-"):
            terms.append((self.sign(), self.product(depth)))
        return terms[0][1] if len(terms) == 1 and terms[0][0] == "+" else Sum(tuple(terms))

    def product(self, depth: int) -> Node:
        factors = [("*", self.power(depth))]
        while True:
            if self.text in ("*", ".", "/"):
                operator = self.advance()
                if operator == "." and self.kind == "number":
                    raise InputError(f"the dot before {shorten(self.text)} is unclear; for a product, write *")
                factors.append(("/" if operator == "/" else "*", self.signed(depth)))
            elif self.kind == "number":
                raise InputError(f"an operator is missing before {shorten(self.text)}")
            elif self.kind == "name" or self.text == "(":
                factors.append(("*", self.power(depth)))
            else:
                return factors[0][1] if len(factors) == 1 else Product(tuple(factors))

    def signed(self, depth: int) -> Node:
        sign, node = self.sign(), self.power(depth)
        return node if sign == "+" else Sum((("-", node),))

    def power(self, depth: int) -> Node:
        limits.require(depth, limits.NESTING, "the nesting of brackets and powers")
        base = self.atom(depth)
        if self.text in ("^", "**"):
            self.advance()
            return Power(base, self.signed(depth + 1))
        return base

    def atom(self, depth: int) -> Node:
        if self.kind == "number":
            return parse_number(self.advance())
        if self.text == "(":
            return self.bracket(depth)
        if self.kind != "name":
            raise self.unexpected()
        name = self.advance()
        if name == _SQUARE and self.text == "[":
            return Power(self.bracket(depth), Fraction(2))
        if self.text == "[" or (self.text == "(" and _FUNCTIONS.fullmatch(name)):
            raise InputError(f"the function {shorten(name)} is not supported; give its value a plain name")
        return name

    def bracket(self, depth: int) -> Node:
        opening = self.advance()
        inner = self.sum(depth + 1)
        if self.kind == "end":
            raise InputError(f"a '{opening}' is never closed")
        if self.text != {"(": ")", "[": "]"}[opening]:
            raise self.unexpected()
        self.advance()
        return inner


def parse_number(text: str) -> Fraction:
    """Digits with a decimal point and an exponent, as an exact fraction."""
    if ambiguous := re.fullmatch(r"([0-9]+)([eE][0-9]+)", text):
        raise InputError(
            f"{shorten(text)} is ambiguous: write the number out, or {shorten('*'.join(ambiguous.groups()))}"
        )
    mantissa, _, exponent = text.lower().partition("e")
    limits.require(len(text), limits.DIGITS, "the number of digits")
    limits.require(len(mantissa) + abs(int(exponent or 0)), limits.DIGITS, "the number of digits")
    return Fraction(text)


def names(node: Node) -> Iterator[str]:
    """The names in a tree, from left to right, with repeats."""
    match node:
        case str():
            yield node
        case Sum(parts) | Product(parts):
            for _, part in parts:
                yield from names(part)
        case Power(base, exponent):
            yield from names(base)
            yield from names(exponent)


def write(node: Node, binding: int = 0) -> str:
    """A tree as text with explicit operators, which `parse`, SymPy and Mathematica all read alike."""
    match node:
        case Sum(terms):
            text, strength = "".join(sign + write(term, 1) for sign, term in terms).removeprefix("+"), 0
        case Product(factors):
            text = "".join(op + write(factor, 2 if i else 1) for i, (op, factor) in enumerate(factors))[1:]
            strength = 1
        case Power(base, exponent):
            text, strength = f"{write(base, 3)}^{write(exponent, 3)}", 2
        case Fraction():
            text, strength = str(node), 3 if node.denominator == 1 else 1
        case _:
            text, strength = node, 3
    return f"({text})" if strength < binding else text
