"""Reading a list of integrals, as Azurite or another program wrote it.

Nothing is skipped in silence: whatever is not an integral, a comment or punctuation is refused with its line.
"""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from azurite.basis.family_set import as_families, distinct_names
from azurite.errors import InputError, Text, blame, shorten
from azurite.expressions import syntax
from azurite.family.family import Family
from azurite.family.indices import integral_with, lines_text, parse_lines
from azurite.formats.decoding import read_text
from azurite.formats.programs.kira.writing import kira_name
from azurite.formats.wolfram.text import comment, fire_problems
from azurite.formats.writing.latex import LATEX_HEAD, latex_text

Label = str | int | None
"""What a list calls a family: a name, FIRE's problem number, or nothing."""

_Found = Iterator[tuple[Label, str, int | None]]
"""Each integral's label, indices and line."""

_INDICES = r"[-+]? ?[0-9]+(?:\s*,\s*[-+]?\s*[0-9]+)*"
_HEAD = r"""(?P<head>[^\s\[\]{}(),;*"'=#-][^\s\[\]{}(),;*"'=#]*)"""
_LABEL = r"""(?P<label>"(?:[^"\\\n]|\\.)*"|[^\W\d][\w$`]*)"""
_FORMS = [
    re.compile(pattern.replace("~", r"\s*").replace("INDICES", f"(?P<indices>{_INDICES})"))
    for pattern in (
        rf"{_HEAD}~\[~{_LABEL}~\]~\[~INDICES~\]",  # Int["box"][1,1]
        rf"{_HEAD}~\[~{_LABEL}~,~INDICES~\]",  # LiteRed and AMFlow: j[box,1,1]
        rf"{_HEAD}~\[~{_LABEL}~,~\{{~INDICES~\}}~\]",  # FeynCalc and Blade: GLI[box,{1,1}]
        r"(?:\w+~\[|\{)~(?P<problem>[0-9]{1,9})~,~\{~INDICES~\}~[\]}]",  # FIRE: {1,{1,1}} and G[1,{1,1}]
        rf"{_HEAD} *\[~\{{?~INDICES~\}}?~\]",  # Kira and NeatIBP: box[1,1]
        rf"{_HEAD}\(~INDICES~\)",
        r"[\[{(]~INDICES~[\]})]",
        r"(?m:^) *(?P<indices>[-+]?[0-9]+(?:(?: *[,;] *|[ \t]+)[-+]?[0-9]+)*)[ \t,;]*(?m:$)",
    )
]
_ASSIGNMENT = re.compile(r"""[\w$`]+(?:\[[^\[\]\n]*\])* *(?:\^?=|:=) *(?=\s*\{)""")
_PUNCTUATION = re.compile(r"""(?m:^) *- +(?=[^\s0-9])|[\s,;{}\[\]"']""")
_COMMENT_MARK = re.compile(r'\(\*|\*\)|#|"(?:[^"\\\n]|\\.)*"')
_FACTOR = re.compile(r"(?<=\]) *\*[^\[\]\n]*$", re.MULTILINE)
_NAMELESS = ("G", "Int", "I", "F", "j")

_HEADING = r"(.+) adds [0-9]+ master integrals? in [0-9]+ sectors?"
_TABLE_HEADER = re.compile(r"^[ \t]*sector\s+masters\s+numerators\b|^[^#(\n]*: 0 master integrals in", re.MULTILINE)
_TABLE_ROW = re.compile(r"([0-9]+(?:,[0-9]+)*)\s+([0-9]+|\?)\s+([^\[]*)(?:\[.*)?")
_POWER = r"z([0-9]{1,3})(?:\^([0-9]{1,3}))?"


def load_integrals(path: str | os.PathLike[str], family: Family | Iterable[Family]) -> list[tuple[str | None, str]]:
    """The integrals in a file, for `check_basis` and the ``prefer`` of `find_masters`.

    Each is a pair: the name of its family, or None if the file gives none, and its indices as text, such as
    ``1,1,0,-1``. The file is in any form that ``azurite masters`` writes, or is a list of Kira, FIRE, NeatIBP,
    LiteRed, AMFlow, Blade or FeynCalc, or FIRE's tables, of which the masters are taken.
    """
    file, families = os.fspath(path), distinct_names(as_families(family))[0]
    text = syntax.normalise(read_text(file))
    with blame(Text("", file)):
        if re.match(r'\s*\{\s*"[^"\n]*"\s*:', text):
            found = list(_in_result(text))
        elif _TABLE_HEADER.search(text):
            found = list(_in_table(text, families))
        elif LATEX_HEAD in text or "The integrand of $" in text:
            found = list(_in_latex(text))
        elif re.match(r'\s*(?:\{\s*){3}"?[0-9]+"?\s*,\s*\{\s*[{}]', text):
            found = list(_in_fire_tables(text))
        else:
            found = list(_in_list(text))
        labels = {label for label, _, _ in found}
        names = {label: _name(label, families, len(labels) == 1) for label in labels}
    return [(names[label], Text(" ".join(indices.split()), file, line)) for label, indices, line in found]


def _name(label: Label, families: Sequence[Family], alone: bool) -> str | None:
    """The name that a family has here. An unknown one stays, since it may be that of a crossed family."""
    if isinstance(label, int):
        numbers = dict(zip(fire_problems(families), families))
        if label not in numbers and not (alone and len(families) == 1):
            known = shorten(", ".join(f"{family.name} is {number}" for number, family in numbers.items()))
            raise InputError(f"there is no family with FIRE's problem number {label}: {known}")
        return numbers.get(label, families[0]).name
    spellings = {comment(f.name)[3:-3]: f.name for f in families} | {kira_name(f): f.name for f in families}
    spellings |= {latex_text(f.name): f.name for f in families} | {f.name: f.name for f in families}
    if label in spellings:
        return spellings[label]
    if (crossed := re.fullmatch(r"(.+?)\\?(_x[0-9]+x*)", label or "")) and crossed[1] in spellings:
        return spellings[crossed[1]] + crossed[2]
    return None if label in _NAMELESS else label


def _in_list(source: str) -> _Found:
    text, comments = _without_comments(source)
    text = _without_factors(text)
    said = "\n".join(remark for _, remark in comments)
    problems = {int(n): name for n, name in re.findall(r"(?m)^problem ([0-9]{1,9}) is the family (.+)$", said)}
    headings = [(start, match[1]) for start, remark in comments if (match := re.fullmatch(_HEADING, remark))]
    position, line, opened = 0, 1, []
    while position < len(text):
        if match := _ASSIGNMENT.match(text, position):
            pass
        elif match := next(filter(None, (form.match(text, position) for form in _FORMS)), None):
            parts = match.groupdict()
            label: Label = parts.get("head")
            if parts.get("label"):
                label = re.sub(r"\\(.)", r"\1", parts["label"].removeprefix("Global`").strip('"'))
            elif parts.get("problem"):
                label = problems.get(int(parts["problem"]), int(parts["problem"]))
            elif label == "G":
                label = next((name for start, name in reversed(headings) if start < position), label)
            yield label, re.sub(r"(?<=[-+])\s+", "", parts["indices"]).replace(";", ","), line
        elif match := _PUNCTUATION.match(text, position):
            if match[0] in "{[":
                opened.append(line)
            elif match[0] in "}]" and not (opened and opened.pop()):
                raise InputError(f"this '{match[0]}' closes nothing", line=line)
        else:
            rest = text[position : position + 100].partition("\n")[0]
            raise InputError(f"'{shorten(rest)}' is no integral; write one as box[1,1,0,-1]", line=line)
        line += match[0].count("\n")
        position = match.end()
    if opened:
        raise InputError("a bracket is never closed, so the list may be cut short", line=opened[-1])


def _without_comments(text: str) -> tuple[str, list[tuple[int, str]]]:
    """The text with blanks in place of its comments, and each of those with its position."""
    parts, comments, depth = [], [], 0
    position = start = done = 0
    while mark := _COMMENT_MARK.search(text, position):
        position, start = mark.end(), start if depth else mark.start()
        if mark[0] == "#" and not depth:
            position = end if (end := text.find("\n", position)) >= 0 else len(text)
        elif mark[0] == "(*" or (mark[0] == "*)" and depth):
            depth += 1 if mark[0] == "(*" else -1
        else:
            position = mark.start() + 1 if depth else position
            continue
        if not depth:
            comments.append((start, text[start:position].removeprefix("(*").removesuffix("*)").strip()))
            parts += [text[done:start], re.sub("[^\n]", " ", text[start:position])]
            done = position
    if depth:
        raise InputError("a comment is never closed with *)", line=text.count("\n", 0, start) + 1)
    return "".join([*parts, text[done:]]), comments


def _without_factors(text: str) -> str:
    """Kira's preferred masters may be sums, with a term a line and blank lines between. A mere factor is left out."""
    for block in re.finditer(r"\S[^\n]*(?:\n[ \t]*\S[^\n]*)*", text) if "*" in text else ():
        if _FACTOR.search(block[0]) and block[0].count("[") > 1:
            cause = "this is a sum of integrals, but only single integrals can be masters here"
            raise InputError(cause, line=text.count("\n", 0, block.start()) + 1)
    return _FACTOR.sub(lambda match: " " * len(match[0]), text)


def _json(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"the file is damaged: {getattr(error, 'msg', error)}", line=getattr(error, "lineno", None)
        ) from None


def _in_result(text: str) -> _Found:
    """The JSON of ``azurite masters``."""
    data = _json(text)
    try:
        for sector in data["sectors"]:
            name = sector.get("family")
            yield from ((None if name is None else str(name), lines_text(m), None) for m in sector["masters"])
    except (LookupError, TypeError, AttributeError):
        raise InputError("this is no result of azurite masters: that has sectors, each with masters") from None


def _in_fire_tables(text: str) -> _Found:
    """The tables are ``{rules, names}``, and the masters are the integrals on the right sides of the rules."""
    data = _json(text.replace("\\\n", "").replace("{", "[").replace("}", "]").replace("\t", " "))
    try:
        rules, pairs = data
        names = dict(pairs)
        for key in dict.fromkeys(key for _, terms in rules for key, coefficient in terms if coefficient != "0"):
            yield int(names[key][0]), lines_text(names[key][1]), None
    except (LookupError, TypeError, ValueError):
        raise InputError("these are not FIRE's tables: those are a list of rules and a list of integrals") from None


def _in_table(text: str, families: Sequence[Family]) -> _Found:
    """The table that ``azurite masters`` prints. Its rows start with a digit, and nothing else that it prints does."""
    name, size = None, len(families[0].propagators)
    for line, content in enumerate(map(str.strip, text.split("\n")), 1):
        if heading := re.fullmatch(_HEADING, content):
            name = heading[1]
            origins = [f for f in families if re.fullmatch(re.escape(f.name) + "(_x[0-9]+x*)?", name)]
            size = len(max(origins or families, key=lambda family: len(family.name)).propagators)
        elif re.match(r"[0-9][0-9,]*(?:\s+[0-9?]|$)", content):
            with blame(Text("", None, line)):
                yield from ((name, indices, line) for indices in _row(content, size))


def _row(content: str, size: int) -> Iterator[str]:
    row = _TABLE_ROW.fullmatch(content)
    labels = row[3].replace(",", " ").split() if row else []
    if not row or row[2] not in ("?", str(len(labels))):
        raise InputError(f"the row '{shorten(content)}' does not have a sector, a number, and so many masters")
    lines = parse_lines(row[1], size)
    for label in labels:
        powers = [(sign == "/", int(z), int(n or 1)) for sign, z, n in re.findall(f"(/?){_POWER}", label)]
        is_label = re.fullmatch(rf"(?:1|{_POWER}(?:\*{_POWER})*)(?:/{_POWER})*", label)
        if not is_label or any(is_dot != (z in lines) or not 0 < z <= size for is_dot, z, _ in powers):
            raise InputError(f"'{shorten(label)}' is no integral of sector {row[1]} with {size} propagators")
        yield lines_text(integral_with(lines, size, [(z, n) for _, z, n in powers]))


def _in_latex(text: str) -> _Found:
    """The equations after "The integrals are"."""
    before, _, after = text.partition("The integrals are")
    for line, content in enumerate(after.split("\n"), before.count("\n") + 1):
        plain = re.sub(r"\}\\allowbreak \\text\{|\\allowbreak |(?<!\\)%.*", "", content)
        if match := re.search(r"(?:\\text\{(.*)\}[}\]])?\(([-0-9{}, ]+)\)[\s$\\]*$", plain):
            yield match[1], re.sub("[{}]", "", match[2]), line
        elif "&=" in plain or r"\displaystyle" in plain:
            raise InputError(f"'{shorten(content.strip())}' has no integral", line=line)
