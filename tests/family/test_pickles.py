"""Families pickled by the first release open whole."""

import pickle
from fractions import Fraction

import pytest
from support import INPUTS, ROOT

import azurite


def opened(name):
    return pickle.loads((ROOT / "tests" / "data" / "pickles_format_1" / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize(
    ("source", "name"), [(INPUTS / "kira_planar", "planar"), (ROOT / "examples" / "crossed_vertex_graph.yaml", None)]
)
def test_a_pickle_is_the_family_of_its_file(source, name):
    family, fresh = opened(source.stem), azurite.load(source, family=name)
    assert (family, family.name, family.appended) == (fresh, fresh.name, fresh.appended)
    assert pickle.loads(pickle.dumps(family)) == fresh
    assert azurite.find_masters(family, jobs=1).masters == azurite.find_masters(fresh, jobs=1).masters


def test_a_pickle_keeps_its_notes_cut_and_numerics():
    family = opened("amflow_phase_space")
    assert [note.to_dict()["code"] for note in family.notes] == ["assumed-top-sector"]
    assert family.cut
    assert {type(value) for value in family.numerics.values()} == {Fraction}
