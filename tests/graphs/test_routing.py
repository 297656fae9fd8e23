"""Families from edges and legs."""

import subprocess
import sys

import pytest

from azurite import Family, family_from_graph
from azurite.errors import InputError, Text

BUBBLE = {"edges": [[1, 2], [2, 1]], "legs": {"p": 1, "-p": 2}, "kinematics": {"p^2": "s"}}
SQUARE = [[1, 2], [2, 3], [3, 4], [4, 1]]
ON_SHELL = {"k1^2": 0, "k2^2": 0, "k3^2": 0, "k4^2": 0, "(k1+k2)^2": "s"}


def test_a_box_is_routed_as_by_hand():
    legs = {"k1": 1, "k2": 2, "k3": 3, "k4": 4}
    family = family_from_graph(edges=SQUARE, legs=legs, kinematics=ON_SHELL | {"(k1+k4)^2": "t"})
    assert family == Family(
        loop_momenta=["l1"],
        external_momenta=["k1", "k2", "k3"],
        kinematics={"k1^2": 0, "k2^2": 0, "k3^2": 0, "k1*k2": "s/2", "k2*k3": "t/2", "k1*k3": "-s/2-t/2"},
        propagators=["l1^2", "(l1+k2)^2", "(l1+k2+k3)^2", "(l1-k1)^2"],
    )


def test_outgoing_legs_and_a_chosen_conservation_rule():
    family = family_from_graph(
        edges=SQUARE,
        legs=[["k1", 1], ["k2", 2], ["-k3", 3], ["-k4", 4]],
        kinematics=ON_SHELL | {"(k1-k4)^2": "t"},
        conservation={"k3": "k1+k2-k4"},
        loop_momenta=["q"],
    )
    assert family.external_momenta == ("k1", "k2", "k4")
    assert family.propagators == ("q^2", "(q+k2)^2", "(q-k1+k4)^2", "(q-k1)^2")


def test_masses_are_squared_and_vertices_are_names():
    family = family_from_graph(
        edges=[[1, "b", "m1+m2"], ["1", "b", 2], ["b", 1, "0"]],
        legs={"p": "1", "q": "b"},
        kinematics={"q^2": "s"},
    )
    assert family.propagators[:3] == ("l1^2-(m1+m2)^2", "l2^2-2^2", "(l1+l2-p)^2")
    assert family.kinematics == {"p^2": "s"}


def test_tadpoles_need_no_legs():
    assert family_from_graph(edges=[[1, 1, "m"], [1, 1, "M"]]).propagators[:2] == ("l1^2-m^2", "l2^2-M^2")


def test_loop_momenta_avoid_the_names_in_use():
    family = family_from_graph(edges=[[1, 2, "l1"], [1, 2]], legs={"p": 1, "-p": 2}, kinematics={"p^2": "ll1"})
    assert family.symbols == ("l1", "ll1")
    assert family.loop_momenta == ("lll1",)


def test_a_leg_may_hold_symbols_once_the_momenta_are_declared():
    family = family_from_graph(**BUBBLE | {"legs": {"x*p": 1, "-x*p": 2}}, external_momenta=["p"])
    assert family.propagators == ("l1^2", "(l1-x*p)^2")


def test_the_other_keys_reach_the_family():
    family = family_from_graph(**BUBBLE, cut=[1], zero_sectors=[[2]], numerics={"s": 3}, name="bubble")
    assert (family.cut, family.zero_sectors, family.numerics, family.name) == (
        (1,),
        ((2,),),
        {"s": 3},
        "bubble",
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"edges": []}, "edges is empty"),
        ({"edges": "1-2"}, "edges must be a list"),
        ({"edges": [[1, 2], [1]]}, r"edge 2: write it as \[vertex, vertex\]"),
        ({"edges": [[1, 2], [1, [2]]]}, "edge 2: a vertex is a number or a name"),
        ({"edges": [[1, 2], [1, 2, "m+"]]}, "edge 2: the expression ends too early"),
        ({"edges": [[1, 2], [1, 2, "p"]]}, "the mass of edge 2: p must not hold a momentum"),
        ({"edges": [[1, 2], [1, 2], [3, 3]]}, "not connected: no path leads from edge 1 to edge 3"),
        ({"edges": [[1, 2], [2, 3]]}, "the graph is a tree"),
        ({"edges": [[1, 2], [1, 2], [2, 3]]}, "edge 3 is a bridge"),
        ({"edges": [[1, 2], [2, 3], [3, 1]]}, "linearly dependent"),
        ({"edges": [[1, 2]] * 11}, "the number of loops is above the limit"),
        ({"legs": {"p": 1, "-p": 7}}, "the leg -p: no edge ends at its vertex 7; the vertices are 1, 2"),
        ({"legs": {1: "p", 2: "-p"}}, "write the momentum first"),
        ({"legs": ["p", "-p"]}, "legs must pair each incoming momentum with its vertex"),
        ({"legs": {"p": 1}}, "momentum conservation makes it zero"),
        ({"legs": [["p", 1], ["p", 2]]}, "momentum conservation makes it zero"),
        ({"legs": {"p": 1, "q^2": 2}}, "is not a sum of momenta"),
        ({"legs": {"p": 1, "q": 2}, "conservation": {"q": "p"}}, r"the legs add up to 2\*p, not to zero"),
        ({"legs": {"p": 1, "q": 2}, "external_momenta": ["p"]}, "if q is a momentum, declare it"),
        ({"loop_momenta": ["a", "b"]}, "one momentum per loop: 1, not 2"),
        ({"loop_momenta": ["p"]}, "declared twice"),
    ],
)
def test_bad_graphs_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        family_from_graph(**BUBBLE | change)


@pytest.mark.parametrize(
    "change",
    [
        {"edges": [[1, 2], [1, 2], [Text("2", "f.yaml", 9), 3]]},
        {"edges": [[1, 2], [Text("1", "f.yaml", 9), 2, "p"]]},
        {"edges": [[1, 2], [2, 3], [Text("3", "f.yaml", 9), 1]]},
        {"legs": {"p": 1, Text("-p", "f.yaml", 9): 7}},
    ],
)
def test_errors_name_the_line_of_the_file(change):
    with pytest.raises(InputError, match=r"^f\.yaml, line 9: "):
        family_from_graph(**BUBBLE | change)


def test_routing_needs_no_heavy_library():
    script = (
        f"import sys, azurite; azurite.family_from_graph(**{BUBBLE});"
        "print(sorted({'networkx', 'sympy', 'matplotlib'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "[]\n"
