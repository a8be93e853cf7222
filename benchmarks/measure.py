"""Times whole processes, with the peak memory of each and all its children."""

import contextlib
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
from typing import NamedTuple

import psutil

_SECONDS_BETWEEN_SAMPLES = 0.02
# Looking for child processes is costly, and would take a core from what is being timed, so it is done seldom.
_SAMPLES_BETWEEN_SEARCHES = 12
_BYTES_IN_MEGABYTE = 1e6
_OUTPUT_SHOWN = 2000  # the last characters of a command that fails


@dataclass(frozen=True)
class Job:
    command: Sequence[object]
    before: Callable[[], object] = lambda: None  # runs before each timing, untimed
    repeats: int = 1  # in each turn. One run of a short command may fall wholly within a slow spell.

    @property
    def words(self) -> list[str]:
        return [str(word) for word in self.command]


class Jobs(NamedTuple):
    ours: Job
    other: Job


@dataclass(frozen=True)
class Measured:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


class Medians(NamedTuple):
    ours: Measured
    other: Measured


def side_by_side(jobs: Jobs, runs: int) -> Medians:
    """The two take turns, so that a slow spell of the machine hits both."""
    ours = []
    other = []
    for _ in range(runs):
        ours += [_measure(jobs.ours) for _ in range(jobs.ours.repeats)]
        other += [_measure(jobs.other) for _ in range(jobs.other.repeats)]
    return Medians(ours=_median(ours), other=_median(other))


def _median(runs: Sequence[Measured]) -> Measured:
    return Measured(seconds=median(run.seconds for run in runs), megabytes=median(run.megabytes for run in runs))


def _measure(job: Job) -> Measured:
    job.before()
    done = threading.Event()
    with tempfile.TemporaryFile() as output, ThreadPoolExecutor(max_workers=1) as sampler:
        start = time.perf_counter()
        process = psutil.Popen(job.words, stdout=output, stderr=subprocess.STDOUT)
        peak = sampler.submit(_peak_bytes, process, done)
        _pid, status = os.waitpid(process.pid, 0)
        seconds = time.perf_counter() - start
        done.set()
        if status:
            output.seek(0)
            sys.exit(f"{job.command} failed:\n{output.read().decode()[-_OUTPUT_SHOWN:]}")
    return Measured(seconds=seconds, megabytes=peak.result() / _BYTES_IN_MEGABYTE)


def _peak_bytes(process: psutil.Process, done: threading.Event) -> int:
    peak = 0
    samples = 0
    family = [process]
    while not done.wait(_SECONDS_BETWEEN_SAMPLES):
        samples += 1
        if samples % _SAMPLES_BETWEEN_SEARCHES == 0:
            with contextlib.suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
        with contextlib.suppress(psutil.Error):
            peak = max(peak, sum(member.memory_info().rss for member in family))
    return peak
