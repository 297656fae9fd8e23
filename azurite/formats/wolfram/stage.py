"""The family that a script has defined at one point."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from azurite import limits
from azurite.errors import InputError, Text, blame
from azurite.expressions import syntax
from azurite.family.family import Family, cubic_lines, sample_point, with_sectors
from azurite.family.indices import lines_text
from azurite.formats.choice import Build
from azurite.formats.located import Items, error_at, text_at
from azurite.formats.wolfram.dialects import SAMPLE_POINTS, Dialect, missing
from azurite.formats.wolfram.expansion import Expander, entries
from azurite.formats.wolfram.terms import Call, Term, is_call, parse_term
from azurite.notes import ASSUMED_TOP, Note

Result = TypeVar("Result")


class Stage:
    """The definitions just before the statement number ``time``. They hold for the given ``statements``."""

    def __init__(self, expander: Expander, dialect: Dialect, time: int) -> None:
        self.expander, self.script, self.dialect = expander, expander.script, dialect
        self.time = time
        self.statements: set[int] = set()
        self.notes: list[Note] = []
        self.here = Text("", self.script.file)
        self.parts: dict[str, Any] = {
            "loop_momenta": self._read(dialect.loops, self._expression),
            "external_momenta": self._read(dialect.legs, self._expression),
            "propagators": self._read(dialect.propagators, self._expression),
            "kinematics": self._read(dialect.rules, self._rule),
            "conservation": self._read(dialect.conservation, self._rule),
        }
        self.place = self.parts["propagators"]
        self.last_line = max(part.line or 0 for part in self.parts.values())

    def identity(self) -> str:
        """Text that is the same for two stages that define the same family."""
        return str((self.parts, self._read('AMFlowInfo["Cut"]', self.expander.integer)))

    def _read(self, name: str, convert: Callable[[Term], Result]) -> Items[Result]:
        """The converted entries of a list, which is empty if the script does not define it."""
        assignment = self.script.latest(name, self.time)
        if assignment is None:
            return Items([], None)
        with blame(assignment.name, "" if assignment.obstacle else name):
            value = self.expander.value(assignment, self.time)
            self.here = assignment.name
            terms = [value] if is_call(value, "Rule") else entries(value)
            return Items(map(convert, terms), assignment.name)

    def _expression(self, term: Term) -> Text:
        tree = self.expander.tree(term)
        place = next((name for name in syntax.names(tree) if isinstance(name, Text)), self.here)
        return text_at(place, syntax.write(tree))

    def _rule(self, term: Term) -> tuple[Text, Text]:
        if not isinstance(term, Call) or term.head != "Rule":
            raise error_at(getattr(term, "head", term), "each entry must be a rule, left -> right")
        return self._expression(term.arguments[0]), self._expression(term.arguments[1])

    def _numbers(self, term: Term) -> list[int]:
        return [self.expander.integer(entry) for entry in entries(term)]

    def name(self) -> str:
        """The name that the script gives the family, if any."""
        for key in ('AzuriteInfo["Name"]', 'AMFlowInfo["Family"]'):
            assignment = self.script.latest(key, self.time)
            if assignment and assignment.value and len(assignment.value) == 1:
                return re.sub(r'\\(.)|"', r"\1", assignment.value[0].text)
        return ""

    def families(self, name: str, build: Build) -> list[Family]:
        """The family, with a note on each thing that had to be assumed."""
        dialect, parts = self.dialect, self.parts
        if parts["external_momenta"] and not self.script.latest(dialect.rules, self.time):
            raise missing(self.script, dialect.rules)
        with blame(self.place):
            family = Family(name=name, top_sectors=[[1]], **parts)
        cut = self._cut()
        tops = self._named_tops() or self._assumed_top(family, cut)
        family = with_sectors(family, tops, cut, self._read('AzuriteInfo["ZeroSectors"]', self._numbers))
        self._add_sample_point(family)
        family.notes = (*self.notes, *self._remarks(family))
        return [family]

    def _cut(self) -> Items[int]:
        size = len(self.place)
        if flags := self._read('AMFlowInfo["Cut"]', self.expander.integer):
            if len(flags) != size or not set(flags) <= {0, 1}:
                raise error_at(flags, f'AMFlowInfo["Cut"] needs a 0 or a 1 for each of the {size} propagators')
            return Items((line for line, flag in enumerate(flags, 1) if flag), flags)
        if restrictions := self._read("RESTRICTIONS", self._numbers):
            single = [row for row in restrictions if len(row) == size and [sign for sign in row if sign] == [-1]]
            if len(single) < sum(map(any, restrictions)):
                message = "RESTRICTIONS is followed only where it cuts one line; scaleless sectors are found anew"
                self.notes.append(Note("ignored-restrictions", message))
            return Items({row.index(-1) + 1 for row in single}, restrictions)
        return self._read("CutIndices", self.expander.integer)

    def _named_tops(self) -> Items[list[int]]:
        """The sectors of ``FindAllMIs[{...}]``, FIRE's ``PositiveIndices -> n``, or a converted file."""
        tops: Items[list[int]] = Items([], None)
        for count, (time, place) in enumerate(self.script.calls("FindAllMIs", "PositiveIndices")):
            word, *rest = self.script.statements[time][place : place + 500]
            if time not in self.statements or not rest or rest[0].text not in ("[", "->", "@"):
                continue
            limits.require(count, limits.SECTORS, f"the number of uses of {word.text}")
            end = 1
            while end < len(rest) and rest[end].text not in (",", "]", "}", ")", ";", "//"):
                end += rest[end].span + 1
            try:
                limits.require(end, len(rest), "the length of the sector")
                term = parse_term(rest[1:end], self.script.file)
                term = term if word.text == "FindAllMIs" else Call("Range", (term,))
                lines = self._numbers(self.expander.expand(term, time))
                tops = Items([*tops, lines], Text("", self.script.file, word.line))
            except InputError as error:
                message = f"the sector of {word.text} on line {word.line} is ignored: {error.cause}"
                self.notes.append(Note("ignored-top-sector", message))
        return tops or self._read('AzuriteInfo["TopSectors"]', self._numbers)

    def _assumed_top(self, family: Family, cut: list[int]) -> Items[list[int]]:
        """As many leading denominators as a cubic graph has lines, and any that are cut."""
        count = min(len(self.place), cubic_lines(family))
        lines = sorted({*range(1, count + 1), *cut})
        message = (
            f"the file names no top sector; lines {lines_text(lines)} of its {len(self.place)} denominators "
            "are assumed, and --sector changes that"
        )
        self.notes.append(Note(ASSUMED_TOP, message, tuple(lines)))
        return Items([lines], self.place)

    def _add_sample_point(self, family: Family) -> None:
        """Few runs need a sample point, so one that cannot be read is dropped with a note."""
        for name in SAMPLE_POINTS:
            try:
                rules = [rule for rule in self._read(name, self._rule) if rule[0] in family.symbols]
                family.numerics = family.numerics or sample_point(rules, family.symbols)
            except InputError as error:
                self.notes.append(Note("ignored-sample-point", f"the sample point is ignored: {error}"))

    def _remarks(self, family: Family) -> Iterator[Note]:
        names = {*family.symbols, *family.loop_momenta, *family.external_momenta}
        if indexed := [f"{w} as {n}" for n, w in self.expander.spellings.items() if n != w and n in names]:
            yield Note("indexed-names", f"reading {', '.join(indexed)}")
        if "I" in family.symbols:
            yield Note("imaginary-unit", "I is read as a generic symbol, not as the imaginary unit")
        for name in self.dialect:
            last = self.script.latest(name, self.time)
            earlier = last and self.script.latest(name, last.time)
            if last and earlier and not any(token.text == name.partition("[")[0] for token in last.value or ()):
                message = f"{name} on line {last.name.line} replaces that on line {earlier.name.line}"
                yield Note("redefined", message)
