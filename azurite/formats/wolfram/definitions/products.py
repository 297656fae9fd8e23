"""Scalar products that a script gives a value by assignment, as in ``sp[p, q] = s/2``."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from azurite.errors import InputError, Text
from azurite.formats.wolfram.definitions.script_state import ScriptState
from azurite.formats.wolfram.tokens import Token, split

_SETTERS = ("=", ":=", "^=")
_CLEARERS = ("FCClearScalarProducts", "ClearScalarProducts")


def assigned_products(state: ScriptState, heads: Collection[str]) -> list[tuple[Text, Text]]:
    """The rules in force, from ``head[p, q] = value``, alone or in ``SetConstraints[{p, q}, ...]``."""
    script = state.script
    latest: dict[frozenset[str], tuple[ScriptState, Sequence[Token], Sequence[Token]]] = {}
    for time in sorted({time for time, _ in script.calls(*heads, *_CLEARERS) if time < state.time}):
        if script.statements[time][0].text in _CLEARERS:
            latest.clear()
        for *lefts, right in _assignments(script.statements[time], heads, script.file):
            for left in lefts:
                momenta = frozenset("".join(token.text for token in part) for part in split(left[2:-1], ","))
                latest[momenta] = ScriptState(state.expander, time), left, right
    return [
        (then.expression(then.term(left)), state.expression(state.expander.expand(then.term(right), state.time)))
        for then, left, right in latest.values()
        if right
    ]


def _assignments(statement: Sequence[Token], heads: Collection[str], file: str) -> Iterator[list[Sequence[Token]]]:
    """The sides of each chain of assignments to products. The last is empty where one is unset."""
    is_tagged = [token.text for token in statement[1:3]] == ["/", ":"]
    parts = [statement[3:] if is_tagged else statement]
    if statement[0].text == "SetConstraints" and (inner := split(statement[2:-1], ","))[1:]:
        body = inner[1]
        is_wrapped = body and body[0].text in ("(", "{") and body[0].span == len(body) - 1
        parts = split(body[1:-1] if is_wrapped else body, ";", ",")
    for part in filter(None, parts):
        *lefts, right = [part[:-1], ()] if part[-1].text == "=." else split(part, *_SETTERS)
        if lefts and all(left[2:] and left[0].text in heads and left[1].span == len(left) - 2 for left in lefts):
            yield [*lefts, right]
            continue
        targets = len(lefts[0]) if lefts and part[0].text == "{" else 0
        for place, token in enumerate(part[:-1]):
            end = place + part[place + 1].span + 2
            if token.text in heads and (place < targets or (end < len(part) and part[end].text in _SETTERS)):
                cause = f"this assignment to {token.text}[...] cannot be read; write it plainly, at the top level"
                raise InputError(cause, file, token.line)
