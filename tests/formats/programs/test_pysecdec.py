"""pySecDec's scripts, which are read and never run."""

import pytest
from support import case

import azurite
from azurite.errors import InputError
from azurite.formats.loading import load_all

LINES = "['l**2-m**2', '(l+p)**2']"


def call(lines=LINES, rules="[('p*p', 's')]", more=""):
    return f"LoopIntegralFromPropagators({lines}, ['l'], replacement_rules={rules}{more})"


def graph(lines, legs, rules):
    return f"li = psd.LoopIntegralFromGraph({lines}, external_lines={legs}, replacement_rules={rules})"


@pytest.mark.parametrize(
    "script",
    [
        f"if __name__ == '__main__':\n    psd.loop_package('x', psd.loop_integral.{call()})",
        f"lines = []\nlines = ['l**2-m**2'] + ['(l+p)**2']\n{call('lines')}\nlines = []",
        f"def main():\n    return {call('LINES')}\nLINES = {LINES}",
        "mass = 'm'\n" + call("(f'l**2-{mass}**2', '(l+' + 'p)**2')"),
        "k, q, s = sp.symbols('l p s')\n" + call("[k**2 - sp.Symbol('m')**2, (k + q)**2]", "[(q*q, 2*s/2)]"),
        call("['l**2-x', '(l+p)**2']", "[('x', 'm*m'), ('p**2', 'y'), ('y', 's')]"),
        call("['l**2-M*M', '(l+p)**2']", "[('M**2', 'm**2'), ('p*p', 's')]"),
        call("['l**2-m**2', '(l-q)**2']", "[('q', '-p'), ('q*q', 's')]"),
        call(rules="[('p*p', 's'), ('p*q', 1/2), ('r*r', 0.5)]", more=", external_momenta=['p', 'q', 'r']"),
        graph("[['m', [1, 2]], [0, [2, 1]]]", "[['p', 1], ['p', 2]]", "[('p*p', 's')]"),
    ],
)
def test_forms(read, bubble, script):
    family = read(script)
    if "Graph" in script:
        assert (family.propagators, family.kinematics) == (("l1^2-m^2", "(l1-p)^2"), {"p^2": "s"})
    else:
        assert (family, family.notes) == (bubble, ())


def test_legs_are_inferred_in_linear_and_scaled_lines(read):
    family = read(call("['l**2', '(l+x*p)**2', '2*l*v-w']", "[('p*p', 0), ('v*v', 1), ('p*v', 'y')]"))
    assert (family.external_momenta, family.symbols) == (("p", "v"), ("w", "x", "y"))


def test_powerlist_states_the_sector(read):
    assert read(call(more=", powerlist=[-1] + ['2'] * 1")).top_sectors == ((2,),)


def test_a_mass_rule_puts_a_leg_on_shell(read):
    script = graph("[['m', [1, 2]], [0, [2, 1]]]", "[['p', 1], ['q', 2]]", "[('p*p', 'msq'), ('m**2', 'msq')]")
    assert azurite.find_masters(read(script), jobs=1).total == 1


def test_rules_may_break_conservation_where_no_cut_needs_them(read):
    rules = "[('a*a', 's'), ('b*b', 0), ('c*c', 't'), ('a*b', 's/2'), ('a*c', 's/2'), ('b*c', 's/2')]"
    family = read(graph("[[0, [1, 2]], [0, [2, 3]], [0, [3, 1]]]", "[['a', 1], ['b', 2], ['c', 3]]", rules))
    assert family.kinematics == {"a^2": "s", "a*b": "-s/2+t/2", "b^2": "0"}


def test_the_double_box_from_its_graph(read):
    lines = [[0, ends] for ends in ([1, 2], [2, 5], [5, 3], [3, 4], [4, 6], [6, 1], [5, 6])]
    rules = [(f"p{i}*p{i}", 0) for i in range(1, 5)] + [("p1*p2", "s/2"), ("p2*p3", "t/2")]
    family = read(graph(lines, [[f"p{i}", i] for i in range(1, 5)], rules))
    assert (family.symbols, family.notes) == (case("double_box").symbols, ())
    assert azurite.find_masters(family, jobs=1).total == 8


def test_several_go_by_their_variables(folder):
    families = load_all(folder({"run.py": f"a = {call()}\nb = {call()}"}))
    assert [family.name for family in families] == ["a", "b"]


@pytest.mark.parametrize(
    ("script", "line", "cause"),
    [
        (f"x = {LINES}\nx.append('l*p')\n{call('x')}", 2, "x depends on how the script runs"),
        (f"x = {LINES}\nif heavy:\n    x = []\n{call('x')}", 3, "x depends"),
        (f"x = {LINES}\nfor i in y:\n    {call('x')}\n    x = []", 1, "x depends"),
        (f"x = {LINES}\ndef f(x):\n    {call('x')}", 2, "x depends"),
        (call("mine"), 1, "mine has no value"),
        (call("load()"), 1, r"load\(...\) cannot be read"),
        (call(more=", powerlist=[1, '1+eps']"), 1, r"power 1\+eps"),
        (call(more=", powerlist=[1]"), 1, "1 indices for 2"),
        (call(more=", **more"), 1, "cannot be read"),
        (call(rules="[('m', 'x'), ('x', 'm+1')]"), 1, "without end|limit"),
        (call("['l**2-m**2-m', '(l+p)**2']", "[('m**2', 'x')]"), 1, "outside that square"),
        (f"print 'x'\n{call()}", 1, "not valid Python 3"),
        (call("['l**2'] * 10000000000"), 1, "above the limit"),
        ("a0 = 'x'\n" + "".join(f"a{n + 1} = a{n} + a{n}; " for n in range(25)) + call("[a25]"), 2, "above the limit"),
        (call("[" * 100 + "]" * 100), 1, "nesting"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals(read, script, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(script)
    assert caught.value.line == line


@pytest.mark.parametrize("code", ["x = " + "1+" * 50_000 + "1", "x = 1\n" * 100_000], ids=["deep", "long"])
def test_limits(read, code):
    with pytest.raises(InputError, match="above the limit"):
        read(f"{code}\n{call()}")


def test_nothing_is_run(read, bubble, tmp_path):
    assert read(f"open(r'{tmp_path}/ran', 'w')\n{call()}") == bubble
    assert not (tmp_path / "ran").exists()
