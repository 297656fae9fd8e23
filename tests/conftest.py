import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from support import ROOT

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture
def examples():
    return ROOT / "examples"


@st.composite
def _bridgeless(draw, most_loops, most_legs, pinch):
    """Edges and leg vertices of a 2-connected cubic graph, with up to ``pinch`` edges then contracted."""
    edges, size = [(0, 1)] * 3, 2

    def new_vertex():
        nonlocal size
        u, v = edges.pop(draw(st.integers(0, len(edges) - 1)))
        edges.extend([(u, size), (size, v)])
        size += 1
        return size - 1

    for _ in range(draw(st.integers(2, most_loops)) - 2):
        edge = new_vertex(), new_vertex()
        edges.append(edge)
    legs = [new_vertex() for _ in range(draw(st.sampled_from([0, *range(2, most_legs + 1)])))]
    for _ in range(draw(st.integers(0, pinch))):
        if links := [edge for edge in edges if edge[0] != edge[1]]:
            kept, gone = draw(st.sampled_from(links))
            edges.remove((kept, gone))
            edges[:] = [tuple(kept if vertex == gone else vertex for vertex in edge) for edge in edges]
            legs = [kept if vertex == gone else vertex for vertex in legs]
    return draw(st.permutations(edges)), legs


@pytest.fixture(scope="session")
def bridgeless():
    """A strategy for Feynman graphs: ``bridgeless(most_loops, most_legs, pinch)``."""
    return _bridgeless
