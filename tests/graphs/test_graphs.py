"""Graphs from propagators."""

import json
import pickle
import re
from itertools import combinations, permutations

import networkx as nx
import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import EXPECTED, case

from azurite import Family, family_from_graph, feynman_graph
from azurite.errors import InputError

LINEAR = {"eikonal_two_loop", "mixed_linear"}


def algebra(text):
    return sympy.sympify(text, {name: sympy.Symbol(name) for name in re.findall(r"[A-Za-z]\w*", text)})


def stars(graph):
    """Each vertex as its lines and its legs."""
    return sorted(
        (sorted(line for *_, line in graph.edges(vertex, keys=True)), sorted(legs))
        for vertex, legs in graph.nodes(data="legs")
    )


def assert_conserves_momentum(graph):
    balance = {vertex: sum(map(algebra, legs)) for vertex, legs in graph.nodes(data="legs")}
    for u, v, edge in graph.edges(data=True):
        assert {edge["tail"], edge["head"]} == {u, v}
        balance[edge["head"]] += algebra(edge["momentum"])
        balance[edge["tail"]] -= algebra(edge["momentum"])
    assert not any(map(sympy.expand, balance.values()))


def assert_is_graph_of(graph, family, lines):
    assert_conserves_momentum(graph)
    assert nx.is_connected(graph)
    assert sorted(line for *_, line in graph.edges(keys=True)) == sorted(lines)
    assert len(lines) - len(graph) + 1 == len(family.loop_momenta)
    for *_, edge in graph.edges(data=True):
        denominator = family.expand(f"({edge['momentum']})^2-({edge['mass_squared']})")
        ratio = denominator / sympy.Symbol(f"z{edge['line']}")
        assert ratio.is_Rational
        assert ratio != 0


def are_alike(first, second):
    """Isomorphic, with the same masses on lines and legs."""

    def labelled(graph):
        result = nx.MultiGraph(graph)
        for vertex in graph:
            squares = [leg["square"] for leg in graph.graph["legs"] if leg["vertex"] == vertex]
            result.nodes[vertex]["squares"] = sorted(squares)
        return result

    def masses(bundle):
        return sorted(edge["mass_squared"] for edge in bundle.values())

    return nx.is_isomorphic(
        labelled(first),
        labelled(second),
        node_match=lambda a, b: a["squares"] == b["squares"],
        edge_match=lambda a, b: masses(a) == masses(b),
    )


def generic(edges, vertices, **options):
    """The family of a graph with a light-like leg at each of ``vertices``, or p and -p at two."""
    names = [f"k{i}" for i in range(1, len(vertices) + 1)]
    rules = {f"{a}*{b}": f"s{a}{b}" for a, b in combinations(names[:-1], 2)}
    rules |= {f"{name}^2": 0 if len(names) > 2 else "s" for name in names[:-1]}
    return family_from_graph(edges=edges, legs=dict(zip(names, vertices)), kinematics=rules, **options)


def independent(edges, vertices):
    """A drawn graph as a family. Graphs with a repeated momentum are no families, and are skipped."""
    try:
        return generic(edges, vertices)
    except InputError as error:
        assume("dependent" not in str(error))
        raise


def one_loop(*propagators, **kinematics):
    return Family(
        loop_momenta=["l"],
        external_momenta=["p"],
        kinematics={"p^2": "s"},
        propagators=propagators,
        **kinematics,
    )


def vacuum(loops, *propagators):
    return Family(loop_momenta=loops.split(), propagators=propagators)


def test_the_pentagon_box_has_the_seven_vertices_of_the_paper():
    assert stars(feynman_graph(case("pentagon_box"))) == [
        ([1, 2], ["k1"]),
        ([1, 7, 8], []),
        ([2, 3], ["k2"]),
        ([3, 4], ["k3"]),
        ([4, 5, 8], []),
        ([5, 6], ["k4"]),
        ([6, 7], ["-k1-k2-k3-k4"]),
    ]


def test_pinching_gives_the_triangle_box_of_the_paper():
    assert stars(feynman_graph(case("pentagon_box"), "1,4-8")) == [
        ([1, 4], ["k1", "k2", "k3"]),
        ([1, 7, 8], []),
        ([4, 5, 8], []),
        ([5, 6], ["k4"]),
        ([6, 7], ["-k1-k2-k3-k4"]),
    ]


@pytest.mark.parametrize("name", sorted(set(EXPECTED) - LINEAR))
def test_reference_sectors_have_graphs(name):
    family = case(name)
    masters = [tuple(map(int, key.split(","))) for key in EXPECTED[name].get("sectors", {})]
    for lines in {*family.top_sectors, *masters[:: len(masters) // 2 + 1]}:
        assert_is_graph_of(feynman_graph(family, lines), family, lines)


def test_every_subsector_has_a_graph_unless_a_loop_is_free():
    family = case("double_box")
    chains = [{1, 2, 3}, {4, 5, 6}, {7}]
    for lines in (lines for size in range(1, 8) for lines in combinations(range(1, 8), size)):
        if any(set(lines) <= chain for chain in chains):
            with pytest.raises(InputError, match="no graph: its lines constrain only 1 of the 2 loop momenta"):
                feynman_graph(family, lines)
        else:
            assert len(feynman_graph(family, lines)) == len(lines) - 1


def test_a_sector_outside_the_top_sector_is_built_directly():
    family = case("pentagon_box")
    graph = feynman_graph(family, [1, 9, 7, 10, 8])
    assert_is_graph_of(graph, family, [1, 9, 7, 10, 8])
    assert len(graph) == 4


def test_numerators_in_the_top_sector_leave_no_legs_behind():
    family = case("double_box")
    everything = Family(**family.to_dict() | {"top_sectors": [range(1, 10)]})
    assert are_alike(feynman_graph(everything, "1-7"), feynman_graph(family))


def test_factors_touch_where_their_legs_cancel():
    top = case("double_box")
    bow_tie = Family(**top.to_dict() | {"top_sectors": [range(1, 7)]})
    assert stars(feynman_graph(bow_tie)) == stars(feynman_graph(top, "1-6"))
    assert ([1, 3, 4, 6], []) in stars(feynman_graph(bow_tie))


def test_masses_and_cuts_survive_signs_and_scales():
    graph = feynman_graph(one_loop("m^2-l^2", "(2*l+2*p)^2-M^2", cut=[2]))
    edges = {
        line: (edge["momentum"], edge["mass_squared"], edge["cut"])
        for *_, line, edge in graph.edges(keys=True, data=True)
    }
    assert edges == {1: ("l", "m^2", False), 2: ("l+p", "M^2/4", True)}


@pytest.mark.parametrize(
    ("propagators", "leg"),
    [
        (["(l+p/2)^2", "(l-p/2)^2"], "p"),
        (["l^2", "l^2+2*l*p"], "p"),
        (["l^2", "(l+2*p)^2"], "2*p"),
        (["l^2", "(l+x*p)^2"], "x*p"),
    ],
)
def test_a_bubble_finds_its_leg(propagators, leg):
    assert stars(feynman_graph(one_loop(*propagators))) == [([1, 2], [f"-{leg}"]), ([1, 2], [leg])]


def test_kinematics_order_a_loop_when_the_names_cannot():
    """P1, P2, P3 are k1, k1+k2, k1+k2+k3 of a massless box."""
    rules = {"P1^2": 0, "(P2-P1)^2": 0, "(P3-P2)^2": 0, "P3^2": 0, "P2^2": "s", "(P3-P1)^2": "t"}
    family = Family(
        loop_momenta=["l"],
        external_momenta=["P1", "P2", "P3"],
        kinematics=rules,
        propagators=["l^2", "(l+P2)^2", "(l+P1)^2", "(l+P3)^2"],
    )
    assert [leg["square"] for leg in feynman_graph(family).graph["legs"]] == ["0"] * 4


def test_a_symmetric_two_point_graph_is_entered_at_its_first_line():
    graph = feynman_graph(generic([[1, 2], [2, 4], [1, 3], [3, 4], [2, 3]], [1, 4]))
    assert ([1, 3], ["k1"]) in stars(graph)


def test_a_removed_momentum_names_its_leg():
    graph = feynman_graph(generic([[1, 2], [2, 3], [3, 1]], [1, 2, 3]))
    assert [(leg["name"], leg["momentum"]) for leg in graph.graph["legs"]][-1] == ("k3", "-k1-k2")


@pytest.mark.parametrize(
    ("family", "cause"),
    [
        (one_loop("l^2", "2*l*p"), r"propagator 2, 2\*l\*p, is not a squared momentum"),
        (vacuum("a b", "a^2-1", "b^2-1", "a*b"), r"propagator 3, a\*b, is not a squared momentum"),
        (vacuum("a b", "a^2+b^2-1", "b^2"), "propagator 1, .* is not a squared momentum"),
        (vacuum("a b c", "a^2", "b^2", "c^2", "(a+b)^2", "(b+c)^2", "(a+c)^2"), "cannot be joined"),
        (vacuum("a b c", "a^2", "b^2", "c^2", "(a+b+c)^2", "(a+2*b+3*c)^2"), "cannot be joined"),
        (vacuum("a b", "a^2-1"), "only 1 of the 2 loop momenta"),
    ],
)
def test_a_sector_without_a_graph_says_why(family, cause):
    with pytest.raises(InputError, match=f"sector [0-9,]+ has no graph: .*{cause}"):
        feynman_graph(family)


@settings(max_examples=20)
@given(st.lists(st.tuples(*[st.sampled_from([0, 0, 1, 1, -1, 2])] * 5), max_size=5))
def test_any_squares_give_a_true_graph_or_a_refusal(rows):
    loops = ["a", "b", "c", "e"]
    sums = ["+".join(f"({n})*{name}" for n, name in zip(row, [*loops, "p"])) for row in rows]
    try:
        family = Family(
            loop_momenta=loops,
            external_momenta=["p"],
            kinematics={"p^2": "s"},
            propagators=[f"({momentum})^2-m" for momentum in loops + sums],
        )
        outcome = feynman_graph(family)
    except InputError as error:
        outcome = str(error)
    if isinstance(outcome, str):
        assert re.search("cannot be joined|linearly dependent|holds no loop momentum", outcome)
    else:
        assert_is_graph_of(outcome, family, family.top_sectors[0])


def test_the_ten_lines_of_the_four_loop_vacuum_have_no_graph():
    with pytest.raises(InputError, match="cannot be joined"):
        feynman_graph(case("vacuum_four_loop"), "1-10")


def test_the_four_loop_vacuum_is_a_prism_and_a_utility_graph():
    family = case("vacuum_four_loop")
    prism, utility = (nx.Graph(feynman_graph(family, top)) for top in family.top_sectors)
    assert nx.is_isomorphic(prism, nx.circular_ladder_graph(3))
    assert nx.is_isomorphic(utility, nx.complete_bipartite_graph(3, 3))


def disguised(family, lines, data):
    """The same sector with other loop momenta, with legs flipped, and with lines shuffled and rescaled."""
    loops, external = family.loop_momenta, family.external_momenta
    small = st.sampled_from([0, 1, -1, 2])
    images = {name: f"({data.draw(st.sampled_from('+-'))}{name})" for name in external}
    order = data.draw(st.permutations(loops))
    for i, name in enumerate(loops):
        shift = "".join(f"+({data.draw(small)})*{other}" for other in (*order[:i], *external))
        images[name] = f"({data.draw(st.sampled_from('+-'))}{order[i]}{shift})"

    def rewritten(text):
        return re.sub(r"\w+", lambda word: images.get(word[0], word[0]), text)

    factors = st.sampled_from(["1", "-1", "4", "-1/3"])
    return Family(
        loop_momenta=loops,
        external_momenta=data.draw(st.permutations(external)),
        kinematics={rewritten(left): right for left, right in family.kinematics.items()},
        propagators=[
            f"({data.draw(factors)})*({rewritten(family.propagators[line - 1])})"
            for line in data.draw(st.permutations(lines))
        ],
    )


@pytest.mark.parametrize(
    "name",
    ["pentagon", "double_pentagon", "tth_pentagon_box", "phase_space", "tennis_court", "quadruple_box"],
)
@settings(max_examples=3)
@given(data=st.data())
def test_the_way_of_writing_a_reference_family_does_not_matter(name, data):
    family = case(name)
    graph = feynman_graph(disguised(family, family.top_sectors[0], data))
    assert_conserves_momentum(graph)
    assert are_alike(graph, feynman_graph(family))


@settings(max_examples=20)
@given(data=st.data())
def test_the_way_of_writing_any_family_does_not_matter(bridgeless, data):
    edges, legs = data.draw(bridgeless(4, 4, pinch=5))
    family = independent([[*edge, data.draw(st.sampled_from([0, "m"]))] for edge in edges], legs)
    graph = feynman_graph(disguised(family, family.top_sectors[0], data))
    assert_conserves_momentum(graph)
    assert are_alike(graph, feynman_graph(family))


def test_a_tadpole_sits_at_the_same_leg_whatever_the_order_of_the_momenta():
    family = generic([[1, 2, "m"], [2, 3], [3, 4], [4, 1], [1, 1, "m"]], [1, 2, 3, 4])
    graphs = [
        feynman_graph(Family(**family.to_dict() | {"external_momenta": order}))
        for order in permutations(family.external_momenta)
    ]
    assert len({str([lines for lines, _ in stars(graph)]) for graph in graphs}) == 1


@settings(max_examples=15)
@given(data=st.data())
def test_edges_come_back_from_their_family(bridgeless, data):
    """A graph that is 3-connected once its legs are joined is the only one with its momenta."""
    edges, legs = data.draw(bridgeless(5, 5, pinch=0))
    assume(
        nx.node_connectivity(
            nx.Graph([*edges, *(("out", v) for v in legs if len(legs) > 2), *[legs] * (len(legs) == 2)])
        )
        >= 3
    )
    graph = feynman_graph(independent(edges, legs))
    expected = [
        ([line for line, edge in enumerate(edges, 1) if vertex in edge], legs.count(vertex))
        for vertex in {vertex for edge in edges for vertex in edge}
    ]
    assert [(lines, len(found)) for lines, found in stars(graph)] == sorted(expected)


@pytest.mark.parametrize("boxes", [5, 7])
def test_a_long_ladder_comes_back(boxes):
    ladder = nx.ladder_graph(boxes + 1)
    graph = feynman_graph(generic(list(ladder.edges), [0, boxes + 1, 2 * boxes + 1, boxes]))
    assert nx.is_isomorphic(nx.Graph(graph), ladder)
    assert all(bool(legs) == (graph.degree(vertex) == 2) for vertex, legs in graph.nodes(data="legs"))


def test_a_non_planar_graph_of_eight_loops_comes_back():
    heawood = nx.heawood_graph()
    assert nx.is_isomorphic(nx.Graph(feynman_graph(generic(list(heawood.edges), [0, 5, 9]))), heawood)


def test_a_polygon_with_shuffled_lines_keeps_the_order_of_its_legs():
    graph = feynman_graph(generic([[5 * i % 12, (5 * i + 1) % 12] for i in range(12)], range(12)))
    names = {leg["vertex"]: leg["name"] for leg in graph.graph["legs"]}
    sides = {frozenset((names[u], names[v])) for u, v in graph.edges()}
    assert sides == {frozenset((f"k{i + 1}", f"k{(i + 1) % 12 + 1}")) for i in range(12)}


def test_a_graph_is_plain_data():
    graph = feynman_graph(case("double_box"))
    assert isinstance(graph, nx.MultiGraph)
    assert pickle.loads(pickle.dumps(graph)).to_dict() == graph.copy().to_dict()
    assert json.loads(json.dumps(graph.to_dict()))["lines"] == [1, 2, 3, 4, 5, 6, 7]
