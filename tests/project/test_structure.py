"""The public names, the direction of imports, and what a search loads."""

import ast
import inspect
import subprocess
import sys

import networkx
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
    "Reducer": "families integrals lines rank dots improve prefer basis_from dimension crossings symmetry "
    f"global_symmetry basis generic effort seed {RUN}",
    "SingularError": None,
    "UnsettledError": None,
    "analyze_sector": "family lines options",
    "baikov": "family lines",
    "check_basis": "family integrals lines on_cuts crossings symmetry global_symmetry basis generic denominators "
    f"effort seed {RUN} dimension",
    "differential_equations": f"family lines operator {ON_CUT} full options",
    "dimension_shift": f"family lines {ON_CUT} full options",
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
    "compiling",
    "algebra",
    "reconstruction",
    "expressions",
    "family",
    "symmetry",
    "graphs",
    "representations",
    "singular",
    "execution",
    "classification",
    "laporta",
    "counting",
    "masters",
    "hidden_relations",
    "basis",
    "reduction",
    "quality",
    "search",
    "cuts",
    "complete",
    "checking",
    "exact",
    "formats",
    "drawing",
    "cli",
]
BEYOND_A_SEARCH = {"azurite.quality", "azurite.reconstruction.rational"}
WITHOUT_PHYSICS = [*BASE, "compiling", "algebra", "reconstruction", "singular", "execution"]


def _module(parent, name):
    return f"{parent}.{name}" if (ROOT / parent.replace(".", "/") / f"{name}.py").exists() else parent


def imports():
    """Each module with those of the package that it imports: at its top, in a function, or only for a type."""
    found = {}
    for path in (ROOT / "azurite").rglob("*.py"):
        names = set()
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                assert not node.level, path
                names |= {_module(node.module, alias.name) for alias in node.names}
            elif isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
        found[".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")] = names
    return {module: names & found.keys() for module, names in found.items()}


def test_the_public_names_and_their_arguments():
    assert azurite.__all__ == list(PUBLIC)
    for name, parameters in PUBLIC.items():
        public = getattr(azurite, name)
        assert public.__doc__
        assert parameters is None or list(inspect.signature(public).parameters) == parameters.split()


def test_imports_run_one_way():
    for module, imported in imports().items():
        if (part := [*module.split("."), ""][1]) in LAYERS:
            allowed = set(LAYERS[: LAYERS.index(part) + 1])
            allowed &= set(WITHOUT_PHYSICS if part in WITHOUT_PHYSICS else LAYERS)
            assert {[*name.split("."), "the package itself"][1] for name in imported} <= allowed, module


def test_no_modules_import_each_other():
    components = networkx.strongly_connected_components(networkx.DiGraph(imports()))
    assert [circle for circle in components if len(circle) > 1] == []


def test_no_part_has_the_name_of_a_public_function():
    """Importing the part would replace the function."""
    assert not set(LAYERS) & set(PUBLIC)


def test_every_part_has_a_place_in_the_order():
    parts = {path.relative_to(ROOT / "azurite").parts[0] for path in (ROOT / "azurite").rglob("*.py")}
    assert {part.removesuffix(".py") for part in parts} == {*LAYERS, "__init__", "__main__"}


def test_every_folder_says_what_it_is_for():
    for folder in {path.parent for path in (ROOT / "azurite").rglob("*.py")}:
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
