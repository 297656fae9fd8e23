"""Running templates in this thread's Singular, within a time limit, keeping scripts on request."""

from __future__ import annotations

import copy
import os
import threading
from collections import defaultdict
from itertools import count
from pathlib import Path

from azurite.errors import ProcessDiedError
from azurite.files import make_folder, write_atomically
from azurite.limits import countdown
from azurite.singular.binary import find_singular
from azurite.singular.process import Process
from azurite.singular.scripts import render

_ATTEMPTS = 3
_local = threading.local()


class Session:
    """The gateway for one piece of work. Sessions are cheap: those of a thread share one process.

    ``remaining`` is the `countdown` of its time limit.
    """

    def __init__(
        self,
        binary: str | os.PathLike[str] | None = None,
        *,
        timeout: float | None = None,
        keep: str | None = None,
        label: str = "job",
    ) -> None:
        self.binary = find_singular(binary)
        self.remaining = countdown(timeout)
        self._keep = keep
        self._label = label
        self._scripts = count(1)

    @property
    def keeps_scripts(self) -> bool:
        """Whether a user wants to see every script."""
        return self._keep is not None

    @property
    def process(self) -> Process:
        """This thread's Singular, started or replaced as needed."""
        process: Process | None = getattr(_local, "process", None)
        if process is None or not process.usable or process.binary != self.binary.path:
            process = _local.process = Process(self.binary.path)
        return process

    def within(self, seconds: float) -> Session:
        """This session with at most so long from now on, for an attempt that may be given up."""
        self.process  # noqa: B018  # Its start does not count.
        hurried = copy.copy(self)
        hurried.remaining = countdown(min(seconds, self.remaining() or seconds))
        return hurried

    def run(self, template: str, **context: object) -> dict[str, list[str]]:
        """What the script prints as ``=key value`` lines, by key. A process that dies is replaced."""
        script = render(template, **context)
        if self._keep is not None:
            make_folder(self._keep)
            name = f"{self._label}_{next(self._scripts):02}_{template}.sing"
            write_atomically(Path(self._keep, name), f"{script}\nquit;\n")
        for attempt in range(1, _ATTEMPTS + 1):
            try:
                lines = self.process.run(script, self.remaining())
                break
            except ProcessDiedError:
                if attempt == _ATTEMPTS:
                    raise
        results = defaultdict(list)
        for line in lines:
            if line.startswith("="):
                key, _, value = line[1:].partition(" ")
                results[key].append(value)
        return results
