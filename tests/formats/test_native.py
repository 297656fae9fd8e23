"""Family files in YAML and JSON, as people save and type them."""

import json
import subprocess
import sys

import pytest
from support import CASES

import azurite
from azurite.basis.results import Basis
from azurite.errors import InputError

TEXT = """\
loop_momenta: [l]
external_momenta: [p]
kinematics:
  p^2: s
propagators:
  - l^2 - m^2
  - (l+p)^2
"""
DATA = {
    "loop_momenta": ["l"],
    "external_momenta": ["p"],
    "kinematics": {"p^2": "s"},
    "propagators": ["l^2-m^2", "(l+p)^2"],
}


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(read, bubble, encoding, newline):
    assert read(f"# Grüße\n{TEXT}".replace("\n", newline).encode(encoding)) == bubble


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("  ", "\t"),
        (": ", ":\t"),
        (" ", "\xa0"),
        ("[l]", "[l,]"),
        ("[l]", "l"),
        ("loop_momenta", "Loop Momenta"),
        ("propagators", "PROPAGATORS"),
        ("p^2: s", "p^2:s"),
        ("p^2: s", "p^2: - (-s)"),
        ("p^2: s", "- p^2 -> s"),
        ("p^2: s", "- p^2: s"),
        ("p^2: s", "- [p^2, s]"),
        ("p^2: s", "{p^2:s}"),
        ("p^2: s", "{p^2 = s,}"),
        ("p^2: s", "p^2: s\n  p*p: s"),
        ("^2", "²"),
        ("-", "−"),
        ("  - ", "  • "),
        ("l^2 - m^2", "“l^2 – m^2”"),
        ("l^2 - m^2", "l^2 -\n    m^2"),
        ("propagators:", "cut:\nnumerics: null\npropagators:"),
        ("  - (l+p)^2", "\t- (l+p)^2"),
        (TEXT, f"```yaml\n{TEXT}```\n"),
        ("loop_momenta", "// exported: today\nloop_momenta"),
        ("loop_momenta", "---\nloop_momenta"),
        ("(l+p)^2\n", "(l+p)^2\n---\n"),
    ],
)
def test_habits(read, bubble, old, new):
    assert read(TEXT.replace(old, new)) == bubble


@pytest.mark.parametrize("options", [{}, {"indent": "\t"}, {"separators": (",", ":")}])
def test_json(read, bubble, options):
    text = json.dumps(DATA | {"name": "\U0001d45a"}, **options)
    assert read(text) == read(text.replace('"]', '",]')) == bubble
    assert read(text).name == "\U0001d45a"


def test_a_result_loads_as_its_family(read, bubble):
    assert read(json.dumps(Basis(bubble, ()).to_dict())) == bubble


def test_yaml_gives_no_scalar_a_type(read):
    family = read(
        "name: 010\nloop_momenta: [no]\nexternal_momenta: [on]\nkinematics: {on^2: 010}\n"
        "propagators: [no^2 - y, (no+on)^2 - 0.1*true]\nnumerics: {y: 1.10}"
    )
    assert (family.name, family.loop_momenta, family.symbols) == ("010", ("no",), ("true", "y"))
    assert (family.kinematics, str(family.numerics["y"])) == ({"on^2": "10"}, "11/10")


@pytest.mark.parametrize(
    ("text", "tops"),
    [
        ("[1, 2]", ((1, 2),)),
        ("1-2", ((1, 2),)),
        ("1,2", ((1, 2),)),
        ("[[1.0, 2.0]]", ((1, 2),)),
        ("[[1-2]]", ((1, 2),)),
        ("[[1], [2]]", ((1,), (2,))),
        ("['1,2', '2']", ((1, 2), (2,))),
    ],
)
def test_ways_to_write_sectors(read, text, tops):
    assert read(f"{TEXT}top_sectors: {text}").top_sectors == tops


def test_optional_keys(read):
    family = read(f"{TEXT}cut: [2]\nzero_sectors: [[2]]", name="mine.yaml")
    assert (family.name, family.cut, family.zero_sectors) == ("mine", (2,), ((2,),))


def test_edges_and_legs(read, bubble):
    text = "loop_momenta: [l]\nedges: [[1, 2, m], [2, 1]]\nlegs: {p: 2, -p: 1}\nkinematics: {p^2: s}"
    assert read(text) == bubble


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("propagators", "propogators", 5, "did you mean 'propagators'"),
        ("propagators", "colour", 5, "the keys are"),
        ("external_momenta", "LOOP_MOMENTA", 2, "given twice, first on line 1"),
        ("p^2: s", "p^2: s\n  p^2: t", 5, "contradicts"),
        ("p^2: s", "p^2:", 4, "expression is expected"),
        ("p^2: s", "p^2: null", 4, "expression is expected"),
        ("p^2: s", "p^2: 1_000", 4, "unexpected"),
        ("p^2: s", "p^2: 1:30", 4, "unexpected"),
        ("p^2: s", "p^2: 0x10", 4, "decimal"),
        ("p^2: s", "p^2: NaN", 4, "no value"),
        ("  p^2: s", "    p^2:\n\tx: s", 5, "width of a tab"),
        ("p^2: s", "p^2: .inf", 4, "unexpected"),
        ("p^2: s", "{p^2: 1,5}", 4, "expression is expected"),
        ("p^2: s", "p^2: [s]", 4, "single value"),
        ("p^2: s", "p^2: !!python/name:os.system s", 4, "tag"),
        ("p^2: s", "p^2: *s", 4, "anchor"),
        ("  - (l+p)^2", "    - (l+p)^2", 6, "runs on"),
        ("- l^2 - m^2\n  - (l+p)^2", "[l^2 - m^2\n   (l+p)^2]", 6, "runs on"),
        ("[p]", "[p", 2, "closing bracket"),
        ("- (l+p)^2", "- '(l+p)^2", 7, "quotation"),
        ("(l+p)^2", "(l+q)^2", 7, "if q is a momentum"),
        ("(l+p)^2", "l^2", 7, "partial fractions"),
        ("(l+p)^2", "(l+p)^2 \x07", 7, "control character"),
        ("(l+p)^2", "(l+p)^2\ntop_sectors: [[1, 3]]", 8, "out of range"),
        ("(l+p)^2", "(l+p)^2\ntop_sectors: [1-1, 2-2]", 8, "one sector or several"),
        ("(l+p)^2", "(l+p)^2\nedges: [[1, 1]]", 8, "not both"),
        ("(l+p)^2", "(l+p)^2\nlegs: {p: 1}", 8, "goes with 'edges'"),
        ("(l+p)^2", "(l+p)^2\n---\nname: other", 9, "second YAML document"),
        ("loop_momenta: [l]\n", "", 1, "'loop_momenta' is missing"),
    ],
)
def test_refusals_name_the_file_and_the_line(read, tmp_path, old, new, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(TEXT.replace(old, new))
    assert (caught.value.file, caught.value.line) == (str(tmp_path / "input"), line)


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n" for i in range(1, 90))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        pytest.param(b"", "empty", id="empty"),
        pytest.param("# nothing\n", "empty", id="comment"),
        pytest.param(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\xff", "binary", id="binary"),
        pytest.param(TEXT.replace("m^2", "µ²").encode("latin-1"), "line 6.*save it as UTF-8", id="code page"),
        pytest.param("(* Content-type *)\nNotebook[{Cell[]}]", "notebook", id="notebook"),
        pytest.param("#" * 10_000_001, "limit of 10000000 bytes", id="size"),
        pytest.param("a: " + "[" * 100_000, "nesting", id="nesting"),
        pytest.param(BOMB, "entries", id="aliases"),
        pytest.param("a: &a [*a]", "anchor", id="cycle"),
    ],
)
def test_files_that_hold_no_family(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_missing_file_folder_and_name(read, tmp_path):
    with pytest.raises(InputError, match=r"absent\.yaml: there is no such file"):
        azurite.load(tmp_path / "absent.yaml")
    with pytest.raises(InputError, match=r"holds no integralfamilies\.yaml"):
        azurite.load(tmp_path)
    with pytest.raises(InputError, match="no family 'other', only input"):
        read(TEXT, family="other")


def test_reading_imports_nothing_heavy():
    code = "import sys, azurite; azurite.load(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code, CASES / "box.yaml"], text=True).split()
    assert not {"sympy", "networkx", "rich", "matplotlib", "azurite.formats.wolfram"}.intersection(loaded)
