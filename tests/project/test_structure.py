"""The public names, the direction of imports, and what a search loads."""

import ast
import inspect
import subprocess
import sys

import pytest
from support import CASES, ROOT

import azurite

ON_CUT = "masters symmetry numeric dimension prime singular progress"
PUBLIC = {
    "AzuriteError": None,
    "AzuriteWarning": None,
    "Basis": None,
    "Family": "loop_momenta propagators external_momenta kinematics conservation top_sectors cut zero_sectors "
    "numerics name",
    "InputError": None,
    "SingularError": None,
    "UnsettledError": None,
    "analyze_sector": "family lines options",
    "baikov": "family lines",
    "differential_equations": f"family lines operator {ON_CUT}",
    "dimension_shift": f"family lines {ON_CUT}",
    "draw": "subject path labels",
    "export": "source format",
    "family_from_graph": "edges legs kinematics loop_momenta external_momenta top_sectors cut zero_sectors numerics "
    "conservation name",
    "feynman_graph": "family lines",
    "find_masters": "family lines only_top symmetry global_symmetry basis method prime dimension numeric "
    "working_power highest_power seed verify jobs executor checkpoint timeout singular keep_scripts progress",
    "load": "path family",
    "reduce_on_cut": f"family integrals lines rank {ON_CUT}",
    "sectors": "family lines symmetry",
    "symmetries": "family lines",
}
LAYERS = [
    "version",
    "family",
    "atomic",
    "topology",
    "representations",
    "singular",
    "basis",
    "cuts",
    "formats",
    "drawing",
    "cli",
]


def test_the_public_names_and_their_arguments():
    assert azurite.__all__ == list(PUBLIC)
    for name, parameters in PUBLIC.items():
        public = getattr(azurite, name)
        assert public.__doc__
        assert parameters is None or list(inspect.signature(public).parameters) == parameters.split()


@pytest.mark.parametrize("part", LAYERS)
def test_imports_run_one_way(part):
    allowed = LAYERS[: LAYERS.index(part) + 1] if part != "singular" else ["family", "atomic", "singular"]
    paths = [*(ROOT / "azurite").glob(f"{part}/**/*.py"), *(ROOT / "azurite").glob(f"{part}.py")]
    assert paths
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "azurite":
                assert node.module.partition(".")[2].split(".")[0] in allowed, (path, node.module)


@pytest.mark.parametrize(
    ("words", "unused"),
    [
        (["--help"], {"flint", "yaml", "jinja2", "pexpect"}),
        (["masters", str(CASES / "double_box.yaml"), "--jobs", "1"], set()),
        (["masters", str(CASES / "double_box.yaml"), "--jobs", "2"], {"jinja2", "pexpect"}),
        (["reduce", str(CASES / "double_box.yaml")], set()),
    ],
)
def test_nothing_is_loaded_in_vain(words, unused):
    command = [sys.executable, "-X", "importtime", "-m", "azurite", *words]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in report.splitlines()}
    assert "argparse" in loaded
    assert not loaded & {"sympy", "networkx", "matplotlib", "numpy", "rich", "distributed", *unused}
