"""The wall time and the memory of a whole ``azurite`` command."""

from __future__ import annotations

import contextlib
import json
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

_SAMPLE_SECONDS = 0.02


@dataclass(frozen=True)
class Measurement:
    """The median wall time, the peak of the resident memory of all processes together, and the JSON result."""

    seconds: float
    megabytes: float
    result: dict[str, Any]


def _resident(process: psutil.Process) -> int:
    total = 0
    with contextlib.suppress(psutil.Error):
        for member in (process, *process.children(recursive=True)):
            total += member.memory_info().rss
    return total


def measure(words: Sequence[str], repeats: int, limit: float) -> Measurement | None:
    """None past ``limit`` seconds. The first run is watched for memory, which slows it, so the others are timed.

    A command that takes over half a minute runs only once.
    """
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "result.json")
        command = [sys.executable, "-m", "azurite", *words, "-o", str(output)]
        started, peak = time.perf_counter(), 0
        with psutil.Popen(command, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None:
                if time.perf_counter() - started > limit:
                    process.send_signal(signal.SIGINT)
                    return None
                peak = max(peak, _resident(process))
                time.sleep(_SAMPLE_SECONDS)
        if not output.exists():
            raise SystemExit(f"azurite {' '.join(words)} failed with exit code {process.returncode}")
        watched, times = time.perf_counter() - started, []
        for _ in range(repeats if watched < 30 else 0):
            started = time.perf_counter()
            subprocess.run(command, stderr=subprocess.DEVNULL, check=False)
            times.append(time.perf_counter() - started)
        return Measurement(statistics.median(times or [watched]), peak / 1e6, json.loads(output.read_text()))
