"""The public names, the direction of imports, and what a search loads."""

import ast
import inspect
import subprocess
import sys

import pytest
from support import CASES, ROOT

import azurite

ON_CUT = "masters symmetry numeric dimension prime jobs timeout singular progress"
RUN = "jobs executor checkpoint timeout singular keep_scripts progress"
PUBLIC = {
    "AzuriteError": None,
    "AzuriteWarning": None,
    "Basis": None,
    "Family": "loop_momenta propagators external_momenta kinematics conservation top_sectors cut zero_sectors "
    "numerics name external_dimension",
    "InputError": None,
    "SingularError": None,
    "UnsettledError": None,
    "analyze_sector": "family lines options",
    "baikov": "family lines",
    "check_basis": "family integrals lines on_cuts crossings symmetry global_symmetry basis generic denominators "
    f"effort seed {RUN}",
    "differential_equations": f"family lines operator {ON_CUT}",
    "dimension_shift": f"family lines {ON_CUT}",
    "draw": "subject path labels",
    "export": "source format",
    "family_from_graph": "edges legs kinematics loop_momenta external_momenta top_sectors cut zero_sectors numerics "
    "conservation name external_dimension",
    "feynman_graph": "family lines",
    "find_masters": "family lines only_top on_cuts crossings symmetry global_symmetry basis improve prefer "
    f"method prime dimension numeric generic working_power highest_power effort seed verify {RUN}",
    "load": "path family",
    "load_all": "paths family partial_fractions",
    "load_integrals": "path family",
    "partial_fractions": "arguments",
    "reduce_on_cut": f"family integrals lines rank {ON_CUT}",
    "relations": f"family lines crossings symmetry global_symmetry basis generic effort seed {RUN}",
    "sector_maps": "families lines largest progress",
    "sectors": "family lines symmetry",
    "symmetries": "family lines",
}
BASE = ["version", "errors", "notes", "limits", "markup", "files"]
LAYERS = [
    *BASE,
    "algebra",
    "expressions",
    "family",
    "symmetry",
    "graphs",
    "representations",
    "singular",
    "laporta",
    "counting",
    "reduction",
    "execution",
    "basis",
    "cuts",
    "formats",
    "drawing",
    "cli",
]
BEYOND_A_SEARCH = {"azurite.basis.quality", "azurite.algebra.reconstruction"}
NARROW = {"singular": [*BASE, "algebra", "singular"], "execution": [*BASE, "singular", "execution"]}


def test_the_public_names_and_their_arguments():
    assert azurite.__all__ == list(PUBLIC)
    for name, parameters in PUBLIC.items():
        public = getattr(azurite, name)
        assert public.__doc__
        assert parameters is None or list(inspect.signature(public).parameters) == parameters.split()


@pytest.mark.parametrize("part", LAYERS)
def test_imports_run_one_way(part):
    allowed = NARROW.get(part, LAYERS[: LAYERS.index(part) + 1])
    paths = [*(ROOT / "azurite").glob(f"{part}/**/*.py"), *(ROOT / "azurite").glob(f"{part}.py")]
    assert paths
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "azurite":
                names = node.module.split(".")[1:2] or [alias.name for alias in node.names]
                assert set(names) <= set(allowed), (path, node.module)


def test_every_part_has_a_place_in_the_order():
    parts = {path.relative_to(ROOT / "azurite").parts[0] for path in (ROOT / "azurite").rglob("*.py")}
    assert {part.removesuffix(".py") for part in parts} == {*LAYERS, "__init__", "__main__"}


def test_every_folder_is_small_and_says_what_it_is_for():
    for folder in {path.parent for path in (ROOT / "azurite").rglob("*.py")}:
        assert len(list(folder.glob("[!_]*.py"))) <= 16, folder
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text())), folder


@pytest.mark.parametrize(
    ("words", "unused"),
    [
        (["--help"], {"flint", "yaml", "jinja2", "pexpect"}),
        (["masters", str(CASES / "double_box.yaml"), "--jobs", "1"], BEYOND_A_SEARCH),
        (["masters", str(CASES / "double_box.yaml"), "--jobs", "2"], {"jinja2", "pexpect", *BEYOND_A_SEARCH}),
        (["reduce", str(CASES / "double_box.yaml")], set()),
    ],
)
def test_nothing_is_loaded_in_vain(words, unused):
    command = [sys.executable, "-X", "importtime", "-m", "azurite", *words]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in report.splitlines()}
    assert "argparse" in loaded
    assert not loaded & {"sympy", "networkx", "matplotlib", "numpy", "rich", "distributed", *unused}
