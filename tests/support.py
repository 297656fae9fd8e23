"""What the tests share: the reference families, and the command line as a subprocess."""

import functools
import json
import subprocess
import sys
from pathlib import Path

import azurite

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "data" / "cases"
INPUTS = ROOT / "tests" / "data" / "inputs"
EXPECTED = json.loads((CASES / "expected.json").read_text())
COMMAND = [sys.executable, "-m", "azurite"]


@functools.cache
def case(name):
    return azurite.load(CASES / f"{name}.yaml")


def run(*words, **options):
    return subprocess.run(
        [*COMMAND, *map(str, words)], capture_output=True, text=True, timeout=500, **options
    )


def run_json(*words, **options):
    done = run(*words, "--format", "json", **options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)
