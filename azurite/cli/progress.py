"""A progress bar on a terminal, and the log of ``-v``."""

from __future__ import annotations

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

_PATIENCE = 0.4
"""Seconds before a bar appears; a quicker run does not even import it."""


@contextmanager
def progress_bar(unit: str, verbose: bool = False) -> Iterator[Callable[[int, int], None] | None]:
    """A function of (done, total) that draws on standard error, or None where no bar belongs."""
    if verbose:
        logging.basicConfig(format="%(message)s", stream=sys.stderr)
        logging.getLogger("azurite").setLevel(logging.INFO)
    if verbose or not sys.stderr.isatty():
        yield None
        return
    started = time.monotonic()
    bars: list[tuple[Any, Any]] = []

    def update(done: int, total: int) -> None:
        if not bars and time.monotonic() - started > _PATIENCE:
            from rich import progress
            from rich.console import Console

            columns = progress.BarColumn(), progress.MofNCompleteColumn(), unit, progress.TimeElapsedColumn()
            bar = progress.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
            bars.append((stack.enter_context(bar), bar.add_task("")))
        for bar, task in bars:
            bar.update(task, completed=done, total=total or None)

    with ExitStack() as stack:
        yield update
