"""An executor on a running Dask cluster."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager

from azurite.errors import InputError, SingularError, shorten

_CONNECT_SECONDS = 10
_POLL_SECONDS = 1


@contextmanager
def dask_executor(address: str | None) -> Iterator[Executor | None]:
    """Connect to the scheduler at ``address``; None without an address."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError('--scheduler needs Dask: install the extra "cluster", or `pip install distributed`') from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {shorten(address)}: {shorten(error, 120)}") from None
    with client, _watching(lambda: len(client.nthreads()), address):
        try:
            yield client.get_executor(pure=False)
        except (KilledWorker, CancelledError, ImportError) as error:
            raise SingularError(f"the cluster failed: {shorten(error, 300) or 'the scheduler is gone'}") from None


@contextmanager
def _watching(count_workers: Callable[[], int], address: str) -> Iterator[None]:
    """Say when the cluster has no workers, at the start or later: Dask waits for them in silence, and for ever."""
    finished = threading.Event()

    def watch() -> None:
        waiting = False
        while not finished.is_set():
            try:
                workers = count_workers()
            except (OSError, RuntimeError, CancelledError):
                return  # The scheduler is gone, which the run itself reports.
            if waiting == bool(workers):
                waiting = not workers
                message = "has no workers; waiting for one to join" if waiting else "has a worker now; going on"
                print(f"note: the Dask cluster at {shorten(address)} {message}", file=sys.stderr, flush=True)
            finished.wait(_POLL_SECONDS)

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join(_POLL_SECONDS)
