"""Local worker processes that need no ``__main__`` guard, are replaced if they die, and never outlive us.

`concurrent.futures.ProcessPoolExecutor` offers none of the three: it imports the user's script again or forks
a threaded process, breaks for good when a worker is killed, and leaves its workers behind after ``kill -9``.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future
from typing import Any, TypeVar

from azurite.execution.activity import announce

_ATTEMPTS = 3

T = TypeVar("T")
_Worker = subprocess.Popen[bytes]


class LocalPool(Executor):
    """Each worker is a fresh interpreter in a process group of its own, served by a thread here.

    Workers start at once and call ``prepare``, so that they load while the caller is still finding work.
    """

    def __init__(self, size: int, prepare: Callable[[], object]) -> None:
        self._calls: queue.SimpleQueue[tuple[Future[Any], bytes] | None] = queue.SimpleQueue()
        self._workers: set[_Worker] = set()
        self._lock = threading.Lock()
        self._closed = False
        self._prepare = pickle.dumps((prepare, (), {}))
        self._threads = [threading.Thread(target=self._serve, daemon=True) for _ in range(size)]
        for thread in self._threads:
            thread.start()

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        """Queue a call to an importable function."""
        future: Future[T] = Future()
        self._calls.put((future, pickle.dumps((fn, args, kwargs))))
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Kill the workers, whatever they are doing."""
        with self._lock:
            self._closed = True
            for worker in self._workers:
                _kill(worker)
        for _ in self._threads:
            self._calls.put(None)
        for thread in self._threads:
            thread.join()

    def _start(self) -> _Worker:
        with self._lock:
            if self._closed:
                raise OSError("the pool is closed")
            worker = subprocess.Popen(
                [sys.executable, "-P", "-m", "azurite.execution.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                start_new_session=True,
            )
            self._workers.add(worker)
        return worker

    def _retire(self, worker: _Worker | None) -> None:
        if worker is not None:
            with self._lock:
                self._workers.discard(worker)
                _kill(worker)
            with contextlib.suppress(OSError), worker:
                pass

    def _serve(self) -> None:
        worker = None

        def ask(call: bytes) -> tuple[bool, Any]:
            nonlocal worker
            for _ in range(_ATTEMPTS):
                try:
                    worker = worker or self._start()
                    assert worker.stdin is not None
                    assert worker.stdout is not None
                    pickle.dump(call, worker.stdin)
                    worker.stdin.flush()
                    while (answer := pickle.load(worker.stdout))[0] == "activity":
                        announce(*answer[1])
                    return answer[0] == "result", answer[1]
                except (OSError, EOFError, pickle.UnpicklingError):
                    self._retire(worker)
                    worker = None
            return False, BrokenExecutor(f"a worker died {_ATTEMPTS} times on one sector, perhaps out of memory")

        ask(self._prepare)
        while task := self._calls.get():
            future, call = task
            if future.set_running_or_notify_cancel():
                succeeded, value = ask(call)
                (future.set_result if succeeded else future.set_exception)(value)
        self._retire(worker)


def _kill(worker: _Worker) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(worker.pid, signal.SIGKILL)
