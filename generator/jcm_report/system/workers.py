"""Runs tasks in worker processes. A worker that dies is an error, and no worker outlives the build."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import TypeVar

from jcm_report.findings import NOWHERE, Refusal

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_MOST_WORKERS = 60  # on Windows, a pool cannot wait for more than 61 processes


def all_cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))  # only those that this process may use
    return os.cpu_count() or 1


def run_all(
    function: Callable[[Task], Outcome],
    tasks: Sequence[Task],
    jobs: int,
    meanwhile: Callable[[], object] = lambda: None,
) -> Iterator[Outcome]:
    """The outcomes, in the order of the tasks. `meanwhile` is optional work for this process while it waits."""
    workers = min(jobs, len(tasks), _MOST_WORKERS)
    if workers <= 1:
        yield from map(function, tasks)
        return
    pool = _start_pool(workers)
    try:
        outcomes = pool.map(function, tasks)
        meanwhile()
        yield from outcomes
    except BrokenProcessPool:
        message = "A worker process died, most likely for want of memory. Run again with --jobs 1."
        raise Refusal("worker-died", NOWHERE, message) from None
    finally:
        pool.shutdown(cancel_futures=True)


def run_in_threads(function: Callable[[Task], Outcome], tasks: Sequence[Task], jobs: int) -> Iterator[Outcome]:
    """For tasks that only wait for another program. Those under way are finished, so they tidy up after Ctrl+C too."""
    pool = ThreadPoolExecutor(max_workers=jobs)
    try:
        yield from pool.map(function, tasks)
    finally:
        pool.shutdown(cancel_futures=True)


def _start_pool(workers: int) -> ProcessPoolExecutor:
    # A fork inherits the imported libraries, which saves each worker about a second.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    return ProcessPoolExecutor(max_workers=workers, mp_context=context, initializer=_prepare_worker)


def _prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C ends it at once, with no traceback
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent:
        parent.join()
        os._exit(1)
