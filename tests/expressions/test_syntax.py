"""The expression parser and evaluator, against SymPy's arithmetic."""

import contextlib
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from azurite.algebra.rational_functions import ScalarField
from azurite.errors import InputError
from azurite.expressions import syntax
from azurite.expressions.evaluation import Evaluator

a, b, c = sympy.symbols("a b c")


def value(text):
    tree = syntax.parse(text)
    return Evaluator(ScalarField(sorted(set(syntax.names(tree)))), ()).scalar(tree).to_sympy()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b", a * b),
        ("a.b", a * b),
        ("2a", 2 * a),
        ("2 (a+b)", 2 * a + 2 * b),
        ("a(1-b)", a - a * b),
        ("1/2 a", a / 2),
        ("a/b/c", a / (b * c)),
        ("a-b-c", a - b - c),
        ("-a^2", -(a**2)),
        ("a**-2 b", b / a**2),
        ("2^3^2", 512),
        ("a*-b+c", c - a * b),
        ("0.1", sympy.Rational(1, 10)),
        (".25a", a / 4),
        ("1.5e-3", sympy.Rational(3, 2000)),
        ("010", 10),
        ("a² − b⁻¹", a**2 - 1 / b),
        ("a·b × ½", a * b / 2),
        ("\U0001d44e\u200b\xa0+ 1", a + 1),
        ("mp2[a+b]", (a + b) ** 2),
        (a**2 / 3 - b, a**2 / 3 - b),
        (Fraction(-2, 7), sympy.Rational(-2, 7)),
        (0.1, sympy.Rational(1, 10)),
    ],
)
def test_meaning(text, expected):
    assert sympy.cancel(value(text) - expected) == 0


@pytest.mark.parametrize("name", ["I", "E", "S", "N", "gamma", "lambda", "None", "m_t", "μ"])
def test_every_name_is_an_ordinary_symbol(name):
    assert value(f"{name}^2") == sympy.Symbol(name) ** 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "expected"),
        ("a+", "ends too early"),
        ("(a", "never closed"),
        ("a)", "out of place"),
        ("(a+b)2", "operator is missing"),
        ("1 000", "operator is missing"),
        ("1_000", "unexpected '_'"),
        ("1,5", "unexpected ','"),
        ("1:30", "unexpected ':'"),
        ("1.000.000", "unclear"),
        ("0x10", "decimal"),
        ("0o17", "decimal"),
        ("2e3", "ambiguous"),
        ("m(1)^2", "indexed name"),
        ("m[1]", "function m"),
        ("sqrt(a)", "function sqrt"),
        ("a^(1/2)", "not an integer"),
        ("a^b", "not an integer"),
        ("0^0", "no value"),
        ("1/(a-a)", "division by zero"),
        ("0^-1", "division by zero"),
        ("__import__('os')", "unexpected"),
        ("\ufffd", "UTF-8"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        value(text)


def _combine(parts):
    (left, x), mark, (right, y) = parts
    if mark == "^":
        return f"({left})^2", x**2
    if mark == "/" and sympy.cancel(y) == 0:
        return left, x
    return f"({left}){mark}({right})", x / y if mark == "/" else {"+": x + y, "-": x - y}.get(mark, x * y)


_EXPRESSIONS = st.recursive(
    st.sampled_from([("a", a), ("b", b), ("-a", -a), ("0.5", sympy.S.Half), ("3", sympy.Integer(3))]),
    lambda inner: st.tuples(inner, st.sampled_from("+-*/^ "), inner).map(_combine),
    max_leaves=7,
)


@settings(max_examples=40)
@given(_EXPRESSIONS)
def test_arithmetic_agrees_with_sympy_also_after_rewriting(expression):
    text, expected = expression
    assert sympy.cancel(value(text) - expected) == 0
    assert sympy.cancel(value(syntax.write(syntax.parse(text))) - expected) == 0


@settings(max_examples=200)
@given(st.text("ab019 +-*/^().e²−[]_", max_size=20) | st.text(max_size=10))
def test_whatever_parses_can_be_written_and_parsed_again(text):
    with contextlib.suppress(InputError):
        expected = value(text)
        try:
            again = value(syntax.write(syntax.parse(text)))
        except InputError as error:
            pytest.fail(str(error))
        assert again == expected
