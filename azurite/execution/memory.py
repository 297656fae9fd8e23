"""What a process has computed so far and may be asked again. Local workers tell each other the dear results.

Only values that follow from their key alone belong here. Then no result depends on who knew what, and when.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")

_MOST_ENTRIES = 20_000
_WORTH_TELLING = 0.01
"""Seconds."""

_known: dict[Hashable, Any] = {}
_listeners: list[Callable[[Hashable, object], object]] = []


def remembered(key: Hashable, compute: Callable[[], T]) -> T:
    """The value of a key, computed only if it is new. It must not be None."""
    value: T | None = _known.get(key)
    if value is None:
        start = time.monotonic()
        learn(key, value := compute())
        for tell in _listeners if time.monotonic() - start > _WORTH_TELLING else ():
            tell(key, value)
    return value


def learn(key: Hashable, value: object) -> None:
    """Keep a value, which may come from another process."""
    if len(_known) > _MOST_ENTRIES:
        _known.clear()
    _known[key] = value


def tell_news_to(listener: Callable[[Hashable, object], object]) -> None:
    """Pass on each dear value that this process computes, as a worker does to its parent."""
    _listeners.append(listener)
