"""``load_all``, and files that hold several families."""

import json

import pytest
from support import INPUTS

import azurite
from azurite.errors import InputError
from azurite.formats.loading import load_all

SHARED = "loop_momenta: [l]\nexternal_momenta: [p]\nkinematics: {p^2: s}\n"


@pytest.fixture
def read_all(tmp_path):
    def load(text, *family, **options):
        (tmp_path / "set").write_text(text)
        return load_all(tmp_path / "set", *family, **options)

    return load


def names(families):
    return [family.name for family in families]


def test_files_of_any_formats_come_in_their_order():
    paths = [INPUTS / "fire_kite.m", INPUTS / "kira_planar", str(INPUTS / "utf16.yaml")]
    families = load_all(paths)
    assert names(families)[:3] == ["fire_kite", "planar", "crossed"]
    assert families[2:] == [azurite.load(paths[1], "crossed"), azurite.load(paths[2])]
    assert names(load_all(paths, ["crossed", "fire_kite"])) == ["fire_kite", "crossed"]
    with pytest.raises(InputError, match="no family 'box', only fire_kite"):
        load_all(paths, "box")


@pytest.mark.parametrize(
    ("families", "expected"),
    [
        ("\n- {name: a, FIRST}\n- {name: b, SECOND}", ["a", "b"]),
        ("\n  a: {FIRST}\n  b: {SECOND}", ["a", "b"]),
        (" [{FIRST}, {SECOND}]", ["set_1", "set_2"]),
    ],
)
def test_keys_at_the_top_are_shared(read_all, bubble, families, expected):
    first, second = "propagators: [l^2-m^2, (l+p)^2]", "propagators: [l^2], kinematics: {p^2: t}"
    found = read_all(f"{SHARED}families:{families}".replace("FIRST", first).replace("SECOND", second))
    assert names(found) == expected
    assert (found[0], found[1].kinematics) == (bubble, {"p^2": "t"})


def test_a_fault_names_its_family_and_spares_the_others(read_all, read):
    text = f"{SHARED}families:\n- {{name: a, propagators: [l^2]}}\n- {{name: b, propagators: [(l+q)^2]}}"
    with pytest.raises(InputError, match=r"line 6: family b: .*if q is a momentum"):
        read_all(text)
    assert read(text, "a").propagators[0] == "l^2"
    with pytest.raises(InputError, match=r"choose one with --family: a \(line 5\), b"):
        read(text)
    with pytest.raises(InputError, match="line 6: two families are named 'a'"):
        read_all(text.replace("name: b", "name: a"))


@pytest.mark.parametrize(
    ("families", "cause"),
    [("[]", "is empty"), ("[a]", "key: value"), ("{name: a}", "must start with"), ("[{name: a}]", "is missing")],
)
def test_refusals(read_all, families, cause):
    with pytest.raises(InputError, match=cause):
        read_all(f"{SHARED}families: {families}")


def test_a_joint_result_holds_its_families(read_all):
    families = load_all(INPUTS / "kira_planar")
    result = {"schema": 1, "families": [family.to_dict() for family in families], "total": 15, "sectors": []}
    assert read_all(json.dumps(result)) == families


def test_seven_hundred_families(read_all):
    entries = "".join(f"- {{name: f{i}, propagators: [l^2-m^2, (l+p)^2-{i % 7}]}}\n" for i in range(700))
    found = read_all(f"{SHARED}families:\n{entries}")
    assert (len(set(names(found))), len(set(found))) == (700, 7)


def test_a_folder_of_family_files(folder):
    text = f"{SHARED}propagators: [l^2]"
    result = json.dumps({"schema": 1, "family": {"loop_momenta": ["l"], "propagators": ["l^2"]}})
    path = folder({"b.yaml": text, "a.yaml": text, "notes.txt": "two", "result.json": result})
    assert names(load_all([path, path / "a.yaml"])) == ["a", "b"]
    with pytest.raises(InputError, match=r"c\.yaml, line 4: remove the control character"):
        load_all(folder({"c.yaml": text + "\x1b", "empty.m": ""}))


def test_partial_fractions_work_in_every_reader(read_all):
    texts = [
        "loop_momenta: [l]\npropagators: [l^2-a, l^2-b]",
        "integralfamilies: [{name: set, loop_momenta: [l], propagators: [[l, a], [l, b]]}]\nkinematics: {}",
        "Internal = {l}; Propagators = {l^2-a, l^2-b}; PrepareIBP[]; Prepare[PositiveIndices -> 2]",
        "Declare[l, Vector]; NewDsSet[set, {sp[l]-a, sp[l]-b}, {l}]",
        "FCTopology[set, {SFAD[{l, a}], SFAD[{l, b}]}, {l}, {}, {}, {}]",
        "LoopIntegralFromPropagators(['l**2-a', 'l**2-b'], ['l'])",
    ]
    for text in texts:
        parts = read_all(text, partial_fractions=True)
        assert [(part.name, part.propagators) for part in parts] == [("set_1", ("l^2-a",)), ("set_2", ("l^2-b",))]
        with pytest.raises(InputError, match="--partial-fractions"):
            read_all(text)


def test_external_dimension(read_all):
    (family,) = read_all(f"{SHARED}external_dimension: 4\nfamilies: [{{propagators: [l^2]}}]")
    assert family.external_dimension == 4


def test_the_number_of_families_is_limited(read_all, monkeypatch):
    monkeypatch.setattr("azurite.limits.FAMILIES", 2)
    with pytest.raises(InputError, match="number of families is above the limit"):
        read_all(f"{SHARED}propagators: [l^2]\nfamilies: [{{}}, {{}}, {{}}]")
