"""Lists of integrals as each program writes them."""

import functools
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import case

import azurite
from azurite.family.indices import parse_integral

BUBBLE = azurite.Family(
    loop_momenta=["l"], external_momenta=["p"], kinematics={"p^2": "s"}, propagators=["l^2-m^2", "(l+p)^2"], name="b"
)


def read(folder, text, families=BUBBLE, encoding="utf-8"):
    (folder / "list").write_bytes(text.encode(encoding))
    return azurite.load_integrals(folder / "list", families)


@pytest.mark.parametrize(
    "text",
    [
        "b[2,1] # 3\nb[1,-1] # 1\n",
        "b[2, 1]\r\n\r\nb[1, −1]\r\n\r\n",
        "b[2,1]*(d-4)\n\nb[1,-1]*(1)\n",
        "- [2,1]\n- [1,-1]\n",
        "{{1, {2, 1}},\n {1, {1, -1}}}",
        "{G[7, {2, 1}], G[7, {1, -1}]}",
        '{{{11,{{11,"1"}}},{12,{{11,"d/2"},{13,"1\\\n2"}}}},{{11,{1,{2,1}}},{12,{1,{3,1}}},{13,{1,{1,-1}}}}}',
        "{G[2, 1], G[1, \n -1]}",
        "MIs[b] ^= {j[b, 2, 1], (* a (* nested *) # comment *)\n j[b, 1, -1]};",
        'masters = {GLI["b", {2, 1}], BL[b, {1, -1}]}',
        "[[2, 1], [1, -1]]",
        "2 1\n1\t-1",
        "I(2,1)\nI(1,-1)",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_other_programs(tmp_path, text, encoding):
    found = read(tmp_path, text, encoding=encoding)
    assert [parse_integral(indices, 2) for _, indices in found] == [(2, 1), (1, -1)]
    assert {name for name, _ in found} <= {"b", None}


@functools.cache
def basis_of(several, kind):
    awkward = azurite.Family(**case("sunrise_three_masses").to_dict() | {"name": 'sun-rise "μ"_1'})
    families = [awkward, case("box"), BUBBLE] if several else [awkward]
    return families, azurite.find_masters(families, crossings="all" if several else None, basis=kind, jobs=1)


@pytest.mark.parametrize("form", ["text", "json", "kira", "fire", "neatibp", "mathematica", "latex"])
@pytest.mark.parametrize(("several", "kind"), [(False, "dots"), (True, "numerators")])
def test_whatever_masters_writes(tmp_path, form, several, kind):
    families, basis = basis_of(several, kind)
    text = {"text": str(basis), "json": json.dumps(basis.to_dict())}.get(form) or azurite.export(basis, form)
    found = [
        (name if several else None, tuple(map(int, own.split(",")))) for name, own in read(tmp_path, text, families)
    ]
    assert found == [(sector.family, master) for sector in basis.sectors for master in sector.masters]
    assert bool(basis.crossings) == several


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        ("b[1,1]\nb[1,n]", "no integral", 2),
        ("b[1,1]\nb[1,1.5]", "no integral", 2),
        ("b[1,1]\n\nb[1,0]*(2)\nb[2,1]*(s)\n", "sum of integrals", 3),
        ("{b[1,1] + b[1,0]}", "no integral", 1),
        ("{b[1,1] - b[1,0]}", "no integral", 1),
        ("{b[2,1] -> b[1,1]}", "no integral", 1),
        ("{\nb[1,1],\nb[1,0]", "cut short", 1),
        ("b[1,1]\n(* b[1,0]", "never closed", 2),
        ("b[1,1]\n\nb[1,0,0]", "has 3 indices", 3),
        ("b[1,1]\nc[1,0]", "is of the family c", 2),
        ("{{1,{1,1}},{2,{1,0}}}", "problem number 2", None),
        ('{"name": "b"}', "no result of azurite masters", None),
        ("sector  masters  numerators\n1,2  2  1\n", "so many masters", 2),
        ("sector  masters  numerators\n1,2  1  z1\n", "no integral of sector", 2),
    ],
)
def test_refusals(tmp_path, text, cause, line):
    with pytest.raises(azurite.InputError, match=cause) as caught:
        azurite.check_basis(BUBBLE, read(tmp_path, text))
    assert (caught.value.file, caught.value.line) == (str(tmp_path / "list"), line)


@settings(max_examples=150)
@given(st.lists(st.sampled_from([*'{}[](),;*#"\n -1', "b", "(*", "*)", '"sectors":', "sector masters numerators\n"])))
def test_any_text_is_read_or_refused(tmp_path_factory, pieces):
    try:
        found = read(tmp_path_factory.getbasetemp(), "".join(pieces))
    except azurite.InputError:
        return
    assert len(found) <= pieces.count("1")
