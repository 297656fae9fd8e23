"""The number of masters belongs to the integrals, and not to the way that they are written."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st
from support import EXPECTED, case

import azurite

NAMES = ["sunrise_equal_mass", "sunrise_on_shell", "kite", "banana_equal_mass", "double_box", "vacuum_three_loop"]
families = st.sampled_from([*NAMES, "mixed_linear", "phase_space"])
few = settings(max_examples=20)


def total(data, **options):
    return azurite.find_masters(azurite.Family(**data), jobs=1, **options).total


def replace(text, images):
    return re.sub(r"[A-Za-z]\w*", lambda match: images.get(match[0], match[0]), text)


@few
@given(families, st.data())
def test_shuffled_lines(name, data):
    family = case(name).to_dict()
    order = data.draw(st.permutations(range(len(family["propagators"]))))
    family["propagators"] = [family["propagators"][i] for i in order]
    family["top_sectors"] = [[order.index(line - 1) + 1 for line in top] for top in family["top_sectors"]]
    family["cut"] = [order.index(line - 1) + 1 for line in family.get("cut", [])]
    assert total(family) == EXPECTED[name]["total"]


@few
@given(st.sampled_from(NAMES), st.data())
def test_shifted_and_mixed_loop_momenta(name, data):
    family = case(name).to_dict()
    momenta = family["loop_momenta"] + family["external_momenta"]
    for _ in range(3):
        loop = data.draw(st.sampled_from(family["loop_momenta"]))
        other = data.draw(st.sampled_from([momentum for momentum in momenta if momentum != loop]))
        own, foreign = data.draw(st.sampled_from([1, -1, 2])), data.draw(st.integers(-2, 2))
        image = {loop: f"({own}*{loop}+({foreign})*{other})"}
        family["propagators"] = [replace(text, image) for text in family["propagators"]]
    assert total(family) == EXPECTED[name]["total"]


@few
@given(st.sampled_from(NAMES), st.data())
def test_negated_and_scaled_denominators(name, data):
    family = case(name).to_dict()
    factors = st.sampled_from(["1", "-1", "2", "-3/7", "y"])
    family["propagators"] = [f"{data.draw(factors)}*({text})" for text in family["propagators"]]
    assert total(family) == EXPECTED[name]["total"]


@few
@given(families, st.permutations(["I", "E", "d", "h", "v0", "ring", "μ", "lambda", "z1", "N", "i"]))
def test_renamed_symbols(name, names):
    family = case(name)
    images = dict(zip([*family.symbols, *family.loop_momenta, *family.external_momenta], names))
    data = family.to_dict()
    for key in ("loop_momenta", "external_momenta", "propagators"):
        data[key] = [replace(text, images) for text in data[key]]
    data["kinematics"] = {replace(a, images): replace(b, images) for a, b in data["kinematics"].items()}
    assert total(data) == EXPECTED[name]["total"]


@few
@given(families, st.integers(), st.sampled_from([0, 9001, 32003, 536870879]))
def test_the_masters_do_not_depend_on_the_seed_or_the_prime(name, seed, prime):
    basis = azurite.find_masters(case(name), jobs=1, seed=seed, prime=prime)
    assert basis == azurite.find_masters(case(name), jobs=1)
    assert basis.total == EXPECTED[name]["total"]


def test_the_sign_of_a_linear_denominator_matters():
    """The two factors are equal only if both poles lie on the same side."""

    def classes(second):
        family = azurite.Family(
            loop_momenta=["k", "l"],
            external_momenta=["v"],
            kinematics={"v^2": 1},
            propagators=["k^2-m^2", "l^2-m^2", "k*v+w", second],
        )
        return azurite.sectors(family).mapped

    assert classes("l*v+w")[1, 2, 4] == (1, 2, 3)
    assert (1, 2, 4) not in classes("-l*v-w")


@few
@given(st.permutations(["(k+l)^2-m^2", "(k-l+p)^2-m^2", "k^2-m^2", "l^2-m^2"]))
def test_two_graphs_keep_their_symmetries_in_any_order(lines):
    """A sunrise, a vacuum sunrise and one product of tadpoles, though no graph has all four lines."""
    tops = [[i for i, line in enumerate(lines, 1) if absent not in line] for absent in ("k+l", "k-l")]
    family = azurite.Family(
        loop_momenta=["k", "l"], external_momenta=["p"], kinematics={"p^2": "s"}, propagators=lines, top_sectors=tops
    )
    basis = azurite.find_masters(family)
    assert (basis.total, basis.notes) == (2 + 1 + 1, ())
    assert [note.code for note in azurite.find_masters(family, "1-4").notes] == ["not-a-graph"]
