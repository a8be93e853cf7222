"""Runs tasks in worker processes. A worker that dies is an error, and no worker outlives the build."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from typing import Any, TypeVar

from jcm_report.findings import NOWHERE, Refusal
from jcm_report.system.stack import with_stack_room

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

FORKS = sys.platform == "linux"  # a fork inherits the imported libraries, which saves each worker about a second
_MOST_WORKERS = 60  # on Windows, a pool cannot wait for more than 61 processes

_work: list[Callable[[Any], Any]] = []  # in a worker, the last is what it does with each task


def all_cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))  # only those that this process may use
    return os.cpu_count() or 1


def _may_have_children() -> bool:
    return not multiprocessing.current_process().daemon


def may_fork() -> bool:
    return FORKS and _may_have_children()


def start_pool(
    function: Callable[[Any], Any], workers: int, *, warm_up: Callable[[], object] | None = None
) -> ProcessPoolExecutor:
    """In its workers, `do_task` stands for `function`."""
    context = multiprocessing.get_context("fork" if FORKS else "spawn")
    pool = ProcessPoolExecutor(workers, context, initializer=_prepare_worker, initargs=(function, warm_up))
    if warm_up:
        pool.submit(bool)  # only a task starts the workers
    return pool


def run_all(function: Callable[[Task], Outcome], tasks: Sequence[Task], jobs: int) -> Iterator[Outcome]:
    """The outcomes, in the order of the tasks. Unless workers are forked, `function` must be fit to pickle."""
    workers = min(jobs, len(tasks), _MOST_WORKERS)
    if workers <= 1 or not _may_have_children():
        yield from map(function, tasks)
        return
    pool = start_pool(function, workers)
    try:
        yield from pool.map(do_task, tasks)
    except BrokenProcessPool:
        message = "A worker process died, most likely for want of memory. Close other programs, or build with --jobs 1."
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


def cores_to_fork() -> int:
    """For work so short that starting a new interpreter would outlast it."""
    return all_cores() if FORKS else 1


def _prepare_worker(function: Callable[[Any], Any], warm_up: Callable[[], object] | None) -> None:
    _work.append(function)
    gc.freeze()  # what it has inherited is no garbage
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C ends it at once, with no traceback
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    when_parent_ends(lambda: os._exit(1))
    if warm_up:
        with suppress(Exception):  # a task will meet the same failure, and pass it on
            warm_up()


def do_task(task: Any) -> Any:
    return with_stack_room(lambda: _work[-1](task))


def when_parent_ends(action: Callable[[], object]) -> None:
    def wait() -> None:
        parent = multiprocessing.parent_process()
        if parent:
            parent.join()
            action()

    threading.Thread(target=wait, daemon=True).start()
