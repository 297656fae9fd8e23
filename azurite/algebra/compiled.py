"""Inner loops that run as Python while the work is small, and as machine code once it is not.

Loading numba takes half a second, which is more than a small family takes in all. So a process interprets the
loops until they have cost about half of that, and then compiles them. The source is the same, so the results are.
"""

from __future__ import annotations

import os
import threading
from array import array
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    Buffer = array[int]
else:
    Buffer = array

INTERPRETED_STEPS = 1_200_000
"""How many passes through an innermost loop a process interprets before it compiles."""

_steps = 0
_lock = threading.Lock()


def buffer(entries: Iterable[int] = ()) -> Buffer:
    """32-bit integers, as the loops take them: residues, columns and places."""
    return array("i", entries)


def zeros(size: int, kind: str = "i") -> Buffer:
    """A buffer of zeros; of the ``kind`` "q" it holds signed 64-bit integers."""
    return array(kind, [0]) * size


def steps_left() -> int:
    """How many more steps will be interpreted."""
    return max(INTERPRETED_STEPS - _steps, 0)


def count_steps(steps: int) -> None:
    """Record work that was done, or that is about to be."""
    global _steps
    _steps += steps


class InnerLoop:
    """A function of integers and buffers alone, in the subset of Python that numba compiles. Use it as a decorator.

    Its callers report its work by `count_steps`. Integers must fit in 63 bits, since compiled ones wrap around.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._interpreted = function
        self._compiled: Callable[..., Any] | None = None
        self.__doc__ = function.__doc__

    def __call__(self, *arguments: int | Buffer) -> Any:
        if steps_left():
            return self._interpreted(*arguments)
        with _lock:
            self._compiled = self._compiled or _compile(self._interpreted)
        return self._compiled(*arguments)


def _compile(function: Callable[..., Any]) -> Callable[..., Any]:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numba loads NumPy, whose idle threads would spin.
    import numba

    compiled: Callable[..., Any]
    try:
        compiled = numba.njit(function, cache=True, nogil=True, error_model="numpy")
    except RuntimeError:  # There is no writable folder for the machine code.
        compiled = numba.njit(function, nogil=True, error_model="numpy")
    return compiled
