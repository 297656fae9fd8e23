"""Where and how the sectors of one search run."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from azurite.errors import InputError, shorten
from azurite.execution.checkpoint import Checkpoint
from azurite.execution.jobs import Setup
from azurite.execution.pool import LocalPool
from azurite.execution.runner import Progress, Runner
from azurite.files import make_folder
from azurite.limits import require_integer
from azurite.singular.binary import find_singular

_SMALL = 8
"""Up to this many lines plus loops, a search is over before worker processes would have started."""

_SUBSECTORS_PER_WORKER = 32
_MOST_JOBS = 1024

Path = str | os.PathLike[str]


def usable_cores() -> int:
    """The cores that this process may run on, which a batch system may have limited."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def default_jobs(lines: int, loops: int) -> int:
    """The usable cores, unless a top sector of this size cannot keep them busy."""
    return 1 if lines + loops <= _SMALL else min(usable_cores(), max(2, (1 << lines) // _SUBSECTORS_PER_WORKER))


def check_jobs(jobs: int) -> None:
    """Refuse a number of jobs that is no positive integer."""
    require_integer(jobs, "the number of jobs", 1, _MOST_JOBS)


def check_timeout(seconds: object) -> None:
    """Refuse a limit that is no positive number."""
    if seconds is not None and not (isinstance(seconds, int | float) and seconds > 0):
        raise InputError(f"the timeout must be a positive number of seconds, not {shorten(seconds)}")


@contextmanager
def open_runner(
    jobs: int,
    executor: Executor | None,
    checkpoint: Path | None,
    timeout: float | None,
    singular: Path | None,
    keep_scripts: Path | None,
    progress: Progress | None,
    prepare: Callable[[], object],
) -> Iterator[Runner]:
    """Check the arguments, and start local workers if needed. They call ``prepare``, and end with the context."""
    check_jobs(jobs)
    check_timeout(timeout)
    binary = None if singular is None else os.fspath(singular)
    if executor is None:  # An executor's workers may be on other machines, and find a Singular of their own.
        binary = find_singular(singular).path
    if keep_scripts is not None:
        make_folder(keep_scripts)
    setup = Setup(binary, timeout, None if keep_scripts is None else os.path.abspath(keep_scripts))
    store = None if checkpoint is None else Checkpoint(checkpoint)
    if executor is not None or jobs == 1:
        yield Runner(setup, executor, store, progress)
        return
    with LocalPool(jobs, prepare) as pool:
        yield Runner(setup, pool, store, progress)
