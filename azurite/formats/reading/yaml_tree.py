"""YAML and JSON as located text, lists and pairs.

Only PyYAML's parser is used. No scalar is given a type, so ``no``, ``010`` and ``1:30`` stay as written.
"""

from __future__ import annotations

import re
from functools import partial
from typing import Any

import yaml

from azurite import limits
from azurite.errors import InputError, Text, blame, shorten
from azurite.expressions import syntax
from azurite.formats.reading.located import Items, Pairs, error_at, scalar, text_at

_HABITS = (
    (re.compile(r"(?m)^([ \t]*+)[•◦▪](?=\s)"), r"\1-"),  # a bullet
    (re.compile(r"(?m)^([ \t]*+)//"), r"\1#"),  # a comment in JSON
    (re.compile(r"(?m)^([^\n:#\"'{}\[\]]++:)(?=\S)"), r"\1 "),  # key:value
    (re.compile(r"([:\[,][ \t]*+)-[ \t]++(?=\S)"), r"\1-"),  # key: - s
)
_NULLS = ("~", "null", "Null", "NULL")


def parse_yaml(text: str, file: str) -> Any:
    """The one document of a file, as `Text`, `Items` and `Pairs`. A null is an empty `Text`."""
    # YAML refuses these habits, though their meaning is plain.
    for pattern, mend in _HABITS:
        text = pattern.sub(mend, text)
    indented = re.search(r"^ *+\t", text, re.MULTILINE)
    if not indented:
        return _parse(text.replace("\t", " "), file)
    trees, errors = [], []
    for width in (8, 4, 2):
        try:
            trees.append(_parse(re.sub("(?m)^[ \t]+", partial(_expand, width), text).replace("\t", " "), file))
        except InputError as error:
            errors.append(error)
    if not trees:
        raise errors[0]
    if any(tree != trees[0] for tree in trees):
        line = text.count("\n", 0, indented.start()) + 1
        raise InputError("the meaning depends on the width of a tab; indent with spaces", file, line)
    return trees[0]


def _expand(width: int, indentation: re.Match[str]) -> str:
    return indentation[0][:200].expandtabs(width)


def _parse(text: str, file: str) -> Any:
    try:
        return _Builder(text, file).document()
    except yaml.MarkedYAMLError as error:
        raise _explain(error, text, file) from None
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"this is not valid YAML: {shorten(error)}", file) from None


def _explain(error: yaml.MarkedYAMLError, text: str, file: str) -> InputError:
    context, problem = error.context or "", error.problem or ""
    opened = "flow" in context or "quoted" in context or "simple key" in context
    mark = (error.context_mark if opened else None) or error.problem_mark
    line = min(mark.line, text.rstrip().count("\n")) + 1 if mark else None
    if "flow" in context:
        mend = "look for a missing comma or closing bracket"
    elif "quoted" in context:
        mend = "check the quotation marks"
    else:
        mend = "check the indentation, the ':' after each key and the '- ' before each entry"
    hint = syntax.encoding_hint(text.split("\n")[line - 1]) if line else ""
    return InputError(f"this is not valid YAML ({shorten(problem)}){hint or f'; {mend}'}", file, line)


class _Builder:
    def __init__(self, text: str, file: str) -> None:
        self.text, self.file = text, file
        self.events = yaml.parse(text, yaml.BaseLoader)
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.entries = 0

    def document(self) -> Any:
        found: Any = ""
        for event in self.events:
            if isinstance(event, yaml.NodeEvent) and (node := self.node(event, 0)) != "":
                if found != "":
                    raise error_at(node, "a second YAML document starts here; keep one in a file")
                found = node
        if found == "":
            raise InputError("the file is empty, apart from comments", self.file)
        return found

    def node(self, event: Any, depth: int) -> Any:
        place = Text("", self.file, event.start_mark.line + 1)
        before = self.entries
        with blame(place):
            limits.require(depth, limits.NESTING, "the nesting of lists and mappings")
            if isinstance(event, yaml.AliasEvent):
                if event.anchor not in self.anchors:
                    raise InputError(f"*{shorten(event.anchor)} refers to no earlier YAML anchor")
                node, size = self.anchors[event.anchor]
                self.count(size)
                return node
            if event.tag not in (None, "tag:yaml.org,2002:str"):
                raise InputError(f"the YAML tag {shorten(event.tag)} is not supported; remove it")
            self.count(1 + len(getattr(event, "value", "")) // 20)
        if isinstance(event, yaml.ScalarEvent):
            node = self.scalar(event, place)
        else:
            node = Items([], place)
            while not isinstance(inner := next(self.events), yaml.CollectionEndEvent):
                node.append(self.node(inner, depth + 1))
            if isinstance(event, yaml.MappingStartEvent):
                node = Pairs(map(_pair, node[::2], node[1::2]), place)
        if event.anchor:
            self.anchors[event.anchor] = node, self.entries - before
        return node

    def count(self, entries: int) -> None:
        self.entries += entries
        limits.require(self.entries, limits.ENTRIES, "the number of entries in the file")

    def scalar(self, event: Any, place: Text) -> Text:
        if event.style:
            joined = event.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            return text_at(place, joined.strip())
        # YAML joins an over-indented "- entry", or one after a forgotten comma, to the line before it.
        rows = self.text[event.start_mark.index : event.end_mark.index].split("\n")
        rows = [row.strip() for row in rows if row.strip()]
        for above, below in zip(rows, rows[1:]):  # noqa: RUF007
            if above[-1] not in "+-*/^(," and below[0] not in "+*/)":
                raise error_at(
                    place,
                    f"'{shorten(above, 40)}' runs on into '{shorten(below, 40)}'; check the indentation, "
                    "commas and closing brackets, or put one long entry in quotes",
                )
        if event.value in ("NaN", "Infinity", "-Infinity"):
            raise error_at(place, f"{event.value} is no value; if it is meant as a name, put it in quotes")
        return text_at(place, "" if event.value in _NULLS and not event.tag else event.value)


def _pair(key: Any, value: Any) -> tuple[Text, Any]:
    key = scalar(key, "a key")
    if value == "" and ":" in key:
        left, _, right = key.partition(":")
        return text_at(key, left), text_at(key, right)
    return key, text_at(key, "") if value == "" else value
