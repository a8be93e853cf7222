"""Times whole processes, with the peak memory of each and all its children."""

import contextlib
import itertools
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from statistics import median

import psutil


@dataclass(frozen=True)
class Job:
    command: Sequence[object]
    before: Callable[[], object] = lambda: None  # runs before each timing, untimed


@dataclass(frozen=True)
class Measured:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


def _peak(process: psutil.Process, done: threading.Event) -> int:
    """Looking for children is costly, and would take a core from what is being timed, so it is done seldom."""
    peak, family, samples = 0, [process], itertools.count()
    while not done.wait(0.02):
        if next(samples) % 12 == 11:
            with contextlib.suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
        with contextlib.suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in family))
    return peak


def _once(job: Job) -> Measured:
    job.before()
    done = threading.Event()
    with tempfile.TemporaryFile() as output, ThreadPoolExecutor(1) as pool:
        start = time.perf_counter()
        process = psutil.Popen([str(word) for word in job.command], stdout=output, stderr=subprocess.STDOUT)

        peak = pool.submit(_peak, process, done)
        _, status = os.waitpid(process.pid, 0)
        seconds = time.perf_counter() - start
        done.set()
        if status:
            output.seek(0)
            sys.exit(f"{job.command} failed:\n{output.read().decode()[-2000:]}")
    return Measured(seconds, peak.result() / 1e6)


def side_by_side(ours: Job, other: Job, runs: int) -> tuple[Measured, Measured]:
    """Medians. The two take turns, so that a slow spell of the machine hits both."""
    first, second = zip(*((_once(ours), _once(other)) for _ in range(runs)), strict=True)

    def middle(found: Sequence[Measured]) -> Measured:
        return Measured(median(each.seconds for each in found), median(each.megabytes for each in found))

    return middle(first), middle(second)
