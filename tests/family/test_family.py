"""Families made in Python: kinematics, completion, substitution and refusals."""

import pickle

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from support import case

from azurite import Family
from azurite.errors import InputError
from azurite.family.family import with_sectors
from azurite.family.indices import parse_integral, parse_lines

BUBBLE = {
    "loop_momenta": ["l"],
    "external_momenta": ["p"],
    "kinematics": {"p^2": "s"},
    "propagators": ["l^2-m^2", "(l+p)^2"],
}


def bubble(**changes):
    return Family(**BUBBLE | changes)


def test_rules_on_sums_and_on_a_removed_momentum_fix_every_product():
    family = bubble(
        external_momenta=["a", "b", "c", "e"],
        conservation={"e": "-a-b-c"},
        kinematics={"a^2": 0, "b^2": 0, "c^2": 0, "e^2": "M", "(a+b)^2": "s", "(b+c)^2": "t", "2 a b": "s"},
        propagators=["l^2", "(l-e)^2"],
    )
    assert family.external_momenta == ("a", "b", "c")
    assert family.propagators[1] == "(l+a+b+c)^2"
    assert family.expand("2 a c") == sympy.Symbol("M") - sum(sympy.symbols("s t"))


def test_sympy_objects_give_the_same_family_as_strings():
    k, p, m, s = sympy.symbols("l p m s")
    made = Family(loop_momenta=[k], external_momenta=[p], kinematics={p**2: s}, propagators=[k**2 - m**2, (k + p) ** 2])
    assert made == bubble()
    assert hash(made) == hash(bubble())


def test_the_sign_of_a_denominator_is_part_of_the_family():
    assert bubble(propagators=["m^2-l^2", "(l+p)^2"]) != bubble()
    assert bubble(propagators=["l*l-m*m", "l^2+2 l.p+s"]) == bubble()


@pytest.mark.parametrize(("name", "size"), [("double_box", 9), ("pentagon_box", 11), ("triple_box", 15)])
def test_there_is_one_denominator_for_each_scalar_product(name, size):
    assert len(case(name).propagators) == size


def test_appended_numerators_stay_out_of_the_default_top_sector():
    family = bubble(loop_momenta=["l", "k"], propagators=["l^2", "k^2", "(l+k+p)^2"])
    assert (family.appended, family.top_sectors) == ((4, 5), ((1, 2, 3),))


_VECTOR = st.lists(st.integers(-3, 3), min_size=3, max_size=3).map(sympy.Matrix)


@settings(max_examples=20)
@given(st.lists(_VECTOR, min_size=4, max_size=4))
def test_expansion_holds_for_explicit_vectors(vectors):
    k, q, p, r = vectors
    family = Family(
        loop_momenta=["k", "q"],
        external_momenta=["p", "r"],
        kinematics={"p^2": p.dot(p), "(p-r)^2": (p - r).dot(p - r), "r*(p+r)": r.dot(p + r)},
        propagators=["3-k^2", "q^2", "(k+p)^2", "(q-r)^2-1", "2*k*r", "(k-q)^2", "(q+2p)^2"],
    )
    squares = [v.dot(v) for v in (k, q, k + p, q - r, k - q, q + 2 * p)]
    values = [3 - squares[0], *squares[1:3], squares[3] - 1, 2 * k.dot(r), *squares[4:]]
    point = dict(zip(sympy.symbols("z1:8"), values))
    assert family.expand("(k+r)*(q-p)").subs(point) == (k + r).dot(q - p)


def test_substitution_is_the_family_written_with_the_values():
    assert bubble().substitute({"s": "4*m^2"}) == bubble(kinematics={"p^2": "4 m^2"})
    assert bubble().substitute({"s": "m^2", "m": 0}).symbols == ()
    with pytest.raises(InputError, match="its symbols are m, s"):
        bubble().substitute({"t": 0})


def test_a_pickled_family_keeps_what_was_appended():
    family = bubble(loop_momenta=["l", "k"], propagators=["l^2", "k^2", "(l+k+p)^2"])
    copy = pickle.loads(pickle.dumps(family))
    assert (copy, copy.appended) == (family, (4, 5))


def test_other_sectors_leave_the_original_alone():
    family = bubble()
    assert with_sectors(family, ["2"], [2], []).top_sectors == ((2,),)
    assert (family.top_sectors, family.cut) == (((1, 2),), ())


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"external_momenta": ["p", "q"]}, r"do not fix p\*q, q\^2"),
        ({"kinematics": {"p^2": "s", "(2p)^2": "s"}}, r"contradicts the rules for p\^2"),
        ({"kinematics": {"p^2": "s", "l*p": 0}}, "holds a loop momentum"),
        ({"kinematics": {"p^2": "s", "q^2": 0}}, "if q is a momentum"),
        ({"propagators": ["l^2", "l^2-m^2"]}, r"D2 = D1-m\^2\. .*--partial-fractions"),
        ({"propagators": ["l^2", "(l+q)^2"]}, "if q is a momentum"),
        ({"propagators": ["l^2", "l*q"]}, "if q is a momentum"),
        ({"propagators": ["l^2", "l+p"]}, "square it"),
        ({"propagators": ["l^2", "l^2+2lp"]}, r"write l\*p"),
        ({"propagators": ["l^4"]}, "degree in the momenta"),
        ({"propagators": ["(l*p)^2"]}, "degree in the momenta"),
        ({"propagators": ["1/l^2"]}, "cannot divide"),
        ({"propagators": ["l^2-1/(s-s)"]}, "division by zero"),
        ({"propagators": ["l^2", "p^2"]}, "no loop momentum"),
        ({"propagators": []}, "empty"),
        ({"propagators": "l^2"}, "must be a list"),
        ({"external_momenta": ["l"]}, "declared twice"),
        ({"conservation": {"p": "l"}}, "external momenta only"),
        ({"top_sectors": [[1, 3]]}, "no propagator 3"),
        ({"top_sectors": [[0, 1]]}, "no propagator 0"),
        ({"top_sectors": [[1]], "cut": [2]}, "no top sector holds"),
        ({"numerics": {"s": "m"}}, "must be a number"),
        ({"numerics": [("s", 1), ("s", 2)]}, "given twice"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        bubble(**changes)


def test_sectors_and_integrals_from_text():
    assert parse_lines("{5–7, 1}", 9) == (1, 5, 6, 7)
    assert parse_integral("[1, 2, 0, −1]", 4) == (1, 2, 0, -1)
    with pytest.raises(InputError, match="listed twice"):
        parse_lines("1,1,1,0", 4)
    with pytest.raises(InputError, match="3 indices"):
        parse_integral("1,1,1", 4)


def test_sympy_equations_are_rules_but_its_imaginary_unit_is_no_symbol():
    k, p, m = sympy.symbols("k p m")
    given = {"loop_momenta": [k], "external_momenta": [p], "kinematics": [sympy.Eq(p**2, m**2)]}
    assert Family(propagators=[k**2], **given).kinematics == {"p^2": "m^2"}
    with pytest.raises(InputError, match="SymPy's I"):
        Family(propagators=[(k + sympy.I * p) ** 2], **given)
