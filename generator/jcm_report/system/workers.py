"""Runs tasks in worker processes. A worker that dies is an error, and no worker outlives the build."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from jcm_report.findings import NOWHERE, Refusal

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
Meanwhile = Callable[[], object]

FORKS = sys.platform == "linux"  # a fork inherits the imported libraries, which saves each worker about a second
_MOST_WORKERS = 60  # on Windows, a pool cannot wait for more than 61 processes

_work: list[Callable[[Any], Any]] = []  # in a worker, the last is what it does with each task


def all_cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))  # only those that this process may use
    return os.cpu_count() or 1


def run_all(
    function: Callable[[Task], Outcome], tasks: Sequence[Task], jobs: int, meanwhile: Meanwhile | None = None
) -> Iterator[Outcome]:
    """The outcomes, in the order of the tasks. This process does `meanwhile` while it waits, or else first.

    Unless workers are forked, `function` must be fit to pickle.
    """
    workers = min(jobs, len(tasks), _MOST_WORKERS)
    is_worth_a_fork = workers == 1 and jobs > 1 and meanwhile is not None and FORKS
    may_have_children = not multiprocessing.current_process().daemon
    if not (workers > 1 or is_worth_a_fork) or not may_have_children:
        if meanwhile:
            meanwhile()
        yield from map(function, tasks)
        return
    context = multiprocessing.get_context("fork" if FORKS else "spawn")
    pool = ProcessPoolExecutor(workers, context, initializer=_prepare_worker, initargs=(function,))
    try:
        outcomes = pool.map(_do, tasks)
        if meanwhile:
            meanwhile()
        yield from outcomes
    except BrokenProcessPool:
        message = "A worker process died, most likely for want of memory. Close other programs, or build with --jobs 1."
        raise Refusal("worker-died", NOWHERE, message) from None
    finally:
        pool.shutdown(cancel_futures=True)


def run_in_threads(
    function: Callable[[Task], Outcome], tasks: Sequence[Task], jobs: int, meanwhile: Meanwhile
) -> Iterator[Outcome]:
    """For tasks that only wait for another program. Those under way are finished, so they tidy up after Ctrl+C too."""
    pool = ThreadPoolExecutor(max_workers=jobs)
    try:
        outcomes = pool.map(function, tasks)
        meanwhile()
        yield from outcomes
    finally:
        pool.shutdown(cancel_futures=True)


def cores_to_fork() -> int:
    """For work so short that starting a new interpreter would outlast it."""
    return all_cores() if FORKS else 1


def run_beside(work: Callable[[], Outcome], meanwhile: Meanwhile) -> Outcome:
    """Only the outcome of `work` is sure to reach this process."""
    (outcome,) = run_all(lambda _: work(), [None], cores_to_fork(), meanwhile)
    return outcome


def _prepare_worker(function: Callable[[Any], Any]) -> None:
    _work.append(function)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C ends it at once, with no traceback
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _do(task: Any) -> Any:
    return _work[-1](task)


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent:
        parent.join()
        os._exit(1)
