"""What the tests share: the reference families, and the command line as a subprocess."""

import contextlib
import functools
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import sympy

import azurite

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "data" / "cases"
INPUTS = ROOT / "tests" / "data" / "inputs"
ENDLESS = [ROOT / "tests" / "data" / "five_loop_banana.yaml", "--method", "baikov"]
EXPECTED = json.loads((CASES / "expected.json").read_text())
RELATED = ROOT / "tests" / "data" / "minimal"
MINIMAL = json.loads((RELATED / "expected.json").read_text())
SLOW = ROOT / "tests" / "data" / "slow"
SLOWEST = json.loads((SLOW / "expected.json").read_text())
COMMAND = [sys.executable, "-m", "azurite"]


@functools.cache
def case(name):
    return azurite.load(CASES / f"{name}.yaml")


def load_bytes(data):
    """The family of a file with this content, which is called "file" and is alone in its folder."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("file").write_bytes(data)
        return azurite.load("file")


def run(*words, **options):
    return subprocess.run([*COMMAND, *map(str, words)], capture_output=True, text=True, timeout=500, **options)


def run_json(*words, **options):
    done = run(*words, "--format", "json", **options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def counts(basis):
    return {",".join(map(str, sector.lines)): len(sector.masters) for sector in basis.sectors}


def same(found, expected):
    """Whether two lists of rational functions, as text or SymPy objects, are equal."""
    return all(sympy.cancel(sympy.sympify(a) - b) == 0 for a, b in zip(found, expected, strict=True))


def in_invariants(family, expression):
    """A SymPy polynomial in the momenta, with each scalar product as its value or as a symbol of its own."""
    momenta = sympy.symbols([*family.loop_momenta, *family.external_momenta])
    known = {sympy.sympify(left): sympy.sympify(right) for left, right in family.kinematics.items()}
    total = sympy.Integer(0)
    for exponents, coefficient in sympy.Poly(expression, *momenta).terms():
        product = sympy.prod(p**n for p, n in zip(momenta, exponents))
        total += coefficient * (known.get(product, sympy.Symbol(str(product))) if any(exponents) else 1)
    return sympy.cancel(total)
