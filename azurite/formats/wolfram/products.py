"""Scalar products that a script gives a value by assignment, as in ``sp[p, q] = s/2``."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from azurite.errors import InputError, Text
from azurite.formats.wolfram.moment import Moment
from azurite.formats.wolfram.tokens import Token, split

_CLEARERS = ("FCClearScalarProducts", "ClearScalarProducts")


def assigned_products(moment: Moment, heads: Collection[str]) -> list[tuple[Text, Text]]:
    """The rules in force, from ``head[p, q] = value``, alone or in ``SetConstraints[{p, q}, ...]``."""
    script = moment.script
    rules: dict[frozenset[str], tuple[Text, Text]] = {}
    for time in sorted({time for time, _ in script.calls(*heads, *_CLEARERS) if time < moment.time}):
        statement, then = script.statements[time], Moment(moment.expander, time)
        if statement[0].text in _CLEARERS:
            rules.clear()
        for *lefts, right in _assignments(statement, heads, script.file):
            for left in lefts:
                product = then.expression(then.term(left))
                key = frozenset("".join(token.text for token in part) for part in split(left[2:-1], ","))
                rules.pop(key, None)
                if right:
                    rules[key] = product, moment.expression(moment.expander.expand(then.term(right), moment.time))
    return list(rules.values())


def _assignments(statement: Sequence[Token], heads: Collection[str], file: str) -> Iterator[list[Sequence[Token]]]:
    """The sides of each chain of assignments to products. The last is empty where one is unset."""
    parts = [statement[2:] if statement[1:] and statement[1].text == "/" and statement[2:3] else statement]
    if statement[0].text == "SetConstraints" and (inner := split(statement[2:-1], ","))[1:]:
        body = inner[1]
        is_wrapped = body and body[0].text in "({" and body[0].span == len(body) - 1
        parts = [one for part in split(body[1:-1] if is_wrapped else body, ";") for one in split(part, ",")]
    for part in filter(None, parts):
        part = part[1:] if part[0].text == ":" else part
        *lefts, right = [part[:-1], ()] if part[-1].text == "=." else split(part, "=", ":=", "^=")
        if lefts and all(left[2:] and left[0].text in heads and left[1].span == len(left) - 2 for left in lefts):
            yield [*lefts, right]
            continue
        for place, token in enumerate(part[:-1]):
            after = part[place + part[place + 1].span + 2 :][:1] if token.text in heads else ()
            is_listed = token.text in heads and lefts and part[0].text == "{" and place < part[0].span
            if is_listed or (after and after[0].text in ("=", ":=", "^=")):
                raise InputError(
                    f"this assignment to {token.text}[...] cannot be read; write it plainly", file, token.line
                )
