"""Finished sectors on disk, one file each, named by a hash of everything that the result depends on."""

from __future__ import annotations

import dataclasses
import hashlib
import json
import os
from pathlib import Path

from azurite.atomic import make_folder, write_atomically
from azurite.basis.jobs import Job, Outcome
from azurite.basis.results import SectorResult
from azurite.family.notes import Note

FORMAT = 1
"""The layout of an entry. Every later release must keep reading this one."""

REVISION = 1
"""Part of each key. It is raised when a correction changes some sector's result, which retires old entries."""


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True, default=str).encode()).hexdigest()


def _key(job: Job) -> str:
    return _digest([REVISION, vars(job) | {"point": vars(job.point)}])


class Checkpoint:
    """A folder that any number of runs, of any families, may share."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._folder = Path(folder)
        make_folder(folder)

    def load(self, job: Job) -> Outcome | None:
        """The stored outcome, or None if there is none or it is damaged."""
        key = _key(job)
        try:
            entry = json.loads((self._folder / f"{key}.json").read_bytes())
            data = entry["outcome"]
            if (entry["format"], entry["checksum"]) != (FORMAT, _digest([key, data])):
                return None
            found = data["result"]
            notes = tuple(Note(note["code"], note["message"], job.lines) for note in found["notes"])
            result = SectorResult(job.lines, tuple(map(tuple, found["masters"])), found["status"], notes)
            return Outcome(**data | {"result": result, "log": tuple(data["log"])})
        except (OSError, ValueError, LookupError, TypeError, RecursionError):
            return None

    def store(self, job: Job, outcome: Outcome) -> None:
        """Keep a settled sector. Any other gets a new try in the next run."""
        if outcome.result.status == "settled":
            key, data = _key(job), dataclasses.asdict(outcome)
            entry = {"format": FORMAT, "outcome": data, "checksum": _digest([key, data])}
            write_atomically(self._folder / f"{key}.json", json.dumps(entry))
