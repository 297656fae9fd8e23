"""Starting work before it is asked for, on cores that would otherwise idle.

A long job takes its steps one after another, and each depends on the findings so far. But the steps that come second
and third now are mostly taken later. Threads run those ahead. The job still asks for the same steps in the same order,
and only finds some of them done. So its result depends neither on the clock nor on the number of cores.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from functools import partial
from typing import Generic, TypeVar

from azurite.execution.threads import start_thread

T = TypeVar("T")

_GLANCE = 0.03
"""Seconds between two looks at the idle cores."""

_idle_cores = 0
_local = threading.local()


class _AbandonedError(Exception):
    """The work of this thread is no longer wanted."""


def lend_cores(number: int) -> None:
    """Tell this process how many cores it may use beside its own, from now on."""
    global _idle_cores
    _idle_cores = number


def stop_if_abandoned() -> None:
    """Work that can run ahead calls this now and then."""
    if not getattr(_local, "is_wanted", lambda: True)():
        raise _AbandonedError


class Lookahead(Generic[T]):
    """The threads of one job. They end with `close`."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._likely: Mapping[Hashable, Callable[[], T]] = {}
        self._awaited: Hashable = None
        self._running: dict[Hashable, threading.Thread] = {}
        self._results: dict[Hashable, T] = {}
        self._failed: set[Hashable] = set()
        self._starter: threading.Thread | None = None
        self._closed = False

    def result(self, key: Hashable, work: Callable[[], T], likely: Mapping[Hashable, Callable[[], T]]) -> T:
        """What the work returns. Meanwhile the ``likely`` work runs ahead, in its order, and any other is given up.

        Work that failed in a thread is done again here, so that it fails where it would have.
        """
        with self._changed:
            self._likely, self._awaited = likely, key
            if likely and self._starter is None:
                with suppress(MemoryError):
                    self._starter = start_thread(self._start_ahead)
            self._changed.notify_all()
            self._changed.wait_for(lambda: key not in self._running)
            self._awaited = None
        return self._results.pop(key) if key in self._results else work()

    def close(self) -> None:
        """Give up what still runs, and wait until it has noticed."""
        with self._changed:
            self._closed, self._likely, self._awaited = True, {}, None
            threads = [*self._running.values(), self._starter]
            self._changed.notify_all()
        for thread in filter(None, threads):
            thread.join()

    def _start_ahead(self) -> None:
        """While the job only waits for a thread, its own core is free too."""
        with self._changed, suppress(MemoryError):
            while not self._closed:
                taken = {*self._running, *self._results, *self._failed}
                free = _idle_cores + (self._awaited in self._running) - len(self._running)
                for key in [key for key in self._likely if key not in taken][: max(free, 0)]:
                    self._running[key] = start_thread(partial(self._run, key, self._likely[key]))
                self._changed.wait(_GLANCE)

    def _run(self, key: Hashable, work: Callable[[], T]) -> None:
        _local.is_wanted = lambda: key == self._awaited or key in self._likely
        try:
            self._results[key] = work()
        except _AbandonedError:
            pass
        except Exception:
            self._failed.add(key)
        finally:
            with self._changed:
                del self._running[key]
                self._changed.notify_all()
