"""The files of ``tests/data/inputs``, through ``azurite masters``."""

import json

import pytest
from support import INPUTS

from azurite.cli.main import main

EXPECTED = json.loads((INPUTS / "expected.json").read_text())
REFUSED = [name for name in EXPECTED if "refused" in EXPECTED[name]]


def masters(name):
    options = EXPECTED[name].get("options", [])
    return main(["masters", str(INPUTS / name), "--format", "json", "--jobs", "1", *options])


@pytest.mark.parametrize("name", [name for name in EXPECTED if name not in REFUSED])
def test_totals(name, capsys):
    assert masters(name) == 0
    assert json.loads(capsys.readouterr().out)["total"] == EXPECTED[name]["total"]


@pytest.mark.parametrize("name", REFUSED)
def test_refusals(name, capsys):
    assert masters(name) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert all(word in err.replace(str(INPUTS / name), "") for word in EXPECTED[name]["refused"])
