"""Finished jobs on disk, one file each, named by a hash of everything that the result depends on."""

from __future__ import annotations

import hashlib
import json
import os
from pathlib import Path

from azurite.execution.jobs import Job, Outcome
from azurite.files import make_folder, write_atomically

FORMAT = 1
"""The layout of an entry. Every later release must keep reading this one."""


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True, default=str).encode()).hexdigest()


class Checkpoint:
    """A folder that any number of runs, of any families, may share."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._folder = Path(folder)
        make_folder(folder)

    def load(self, job: Job[Outcome]) -> Outcome | None:
        """The stored outcome, or None if there is none or it is damaged."""
        key = _digest(job.key())
        try:
            entry = json.loads((self._folder / f"{key}.json").read_bytes())
            if (entry["format"], entry["checksum"]) != (FORMAT, _digest([key, entry["outcome"]])):
                return None
            return job.from_stored(entry["outcome"])
        except (OSError, ValueError, LookupError, TypeError, RecursionError):
            return None

    def store(self, job: Job[Outcome], outcome: Outcome) -> None:
        """Keep an outcome, if the job thinks it final."""
        if (data := job.to_stored(outcome)) is not None:
            key = _digest(job.key())
            entry = {"format": FORMAT, "outcome": data, "checksum": _digest([key, data])}
            write_atomically(self._folder / f"{key}.json", json.dumps(entry))
