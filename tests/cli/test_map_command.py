"""``azurite map``, and the options that change which families a command sees."""

import pytest
from support import CASES, ROOT, run, run_json

DEPENDENT = """
loop_momenta: [a]
external_momenta: [w]
kinematics: {w^2: ww}
propagators: [a^2, (a+w)^2-mu, (a-w)^2-mu]
"""
SIX_POINT = ROOT / "tests" / "data" / "six_point" / "double_box.yaml"


@pytest.fixture
def dependent(tmp_path):
    (tmp_path / "f.yaml").write_text(DEPENDENT)
    return tmp_path / "f.yaml"


def test_a_file_given_twice_under_two_names_maps_onto_itself(tmp_path):
    (tmp_path / "box.yaml").write_text((CASES / "box.yaml").read_text())
    result = run_json("map", CASES / "box.yaml", tmp_path / "box.yaml", "--largest")
    (found,) = result["maps"]
    assert (found["family"], found["to"]) == ("box_2", {"family": "box", "lines": [1, 2, 3, 4]})
    assert all(old == new for old, new in found["momenta"].items())


def test_the_parts_of_a_split_are_mapped(dependent):
    done = run("map", dependent, "--partial-fractions", "--format", "mathematica")
    assert '{"f_2", {1, 2}} -> {\n    "To" -> {"f_1", {1, 2}}' in done.stdout
    assert done.stderr.count("is split by partial fractions") == 1


def test_dependent_lines_have_two_bubbles_and_a_tadpole(dependent):
    result = run_json("masters", dependent, "--partial-fractions")
    assert (result["total"], result["minimal"]) == (3, True)
    refused = run("masters", dependent)
    assert (refused.returncode, "--partial-fractions" in refused.stderr) == (2, True)


def test_values_are_set_before_the_split(dependent):
    """On shell and at threshold, each bubble is a multiple of the tadpole."""
    result = run_json("masters", dependent, "--partial-fractions", "--set", "mu=ww")
    assert (result["total"], result["minimal"]) == (1, False)


@pytest.mark.parametrize("command", ["reduce", "shift", "deq"])
def test_exact_results_refuse_dependent_invariants(command):
    done = run(command, SIX_POINT, "--external-dimension", "4")
    assert (done.returncode, "cannot honour external_dimension 4" in done.stderr) == (2, True)
