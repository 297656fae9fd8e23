"""Running jobs here or on an executor, through the checkpoint, with progress."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, as_completed
from dataclasses import dataclass, replace

from azurite.basis.checkpoint import Checkpoint
from azurite.basis.jobs import Job, Outcome, Setup
from azurite.family.errors import SingularError
from azurite.family.indices import Lines, lines_text

Progress = Callable[[int, int], object]
"""Told how many sectors are done, and how many there are so far."""

logger = logging.getLogger("azurite")


def prepare() -> None:
    """Load what a job needs."""
    import azurite.basis.sector  # noqa: F401


def execute(job: Job, setup: Setup) -> Outcome:
    """What every executor calls. The import is here, so that a process which only schedules is spared it."""
    from azurite.basis.sector import run_job

    return run_job(job, setup)


@dataclass
class Runner:
    """Without an executor, jobs run in this process."""

    setup: Setup
    executor: Executor | None = None
    checkpoint: Checkpoint | None = None
    progress: Progress | None = None
    resumed: int = 0
    _done: int = 0
    _total: int = 0
    _passes: int = 0

    def run(self, jobs: Sequence[Job]) -> dict[Lines, Outcome]:
        """The outcome of each job. They start in the order given."""
        self._passes += 1
        setup = replace(self.setup, label=f"pass{self._passes}_" if self._passes > 1 else "")
        stored = {job.lines: self.checkpoint.load(job) for job in jobs} if self.checkpoint else {}
        outcomes = {lines: outcome for lines, outcome in stored.items() if outcome}
        if outcomes:
            logger.info("%d of %d sectors come from the checkpoint", len(outcomes), len(jobs))
        self.resumed += len(outcomes)
        self._total += len(jobs)
        self._advance(len(outcomes))
        for job, outcome in self._finished([job for job in jobs if job.lines not in outcomes], setup):
            outcomes[job.lines] = outcome
            if self.checkpoint:
                self.checkpoint.store(job, outcome)
            result, steps = outcome.result, "".join(f"\n    {step}" for step in outcome.log)
            logger.info("sector %s: %d, %s%s", lines_text(job.lines), len(result.masters), result.status, steps)
            self._advance(1)
        return outcomes

    def _advance(self, finished: int) -> None:
        self._done += finished
        if self.progress:
            self.progress(self._done, self._total)

    def _finished(self, jobs: Sequence[Job], setup: Setup) -> Iterator[tuple[Job, Outcome]]:
        if self.executor is None:
            yield from ((job, execute(job, setup)) for job in jobs)
            return
        futures = {self.executor.submit(execute, job, setup): job for job in jobs}
        try:
            for future in as_completed(futures):
                yield futures[future], future.result()
        except BrokenExecutor as error:
            raise SingularError(f"the workers failed: {error}") from error
        finally:
            for future in futures:
                future.cancel()
