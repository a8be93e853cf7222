"""Runs tasks in worker processes. A worker that dies is an error, and no worker outlives the build."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import TypeVar

from jcm_report.findings import NOWHERE, Refusal

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _follow_parent() -> None:
    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=wait, daemon=True).start()


def run_all(
    function: Callable[[Task], Outcome],
    tasks: Sequence[Task],
    jobs: int,
    meanwhile: Callable[[], object] = lambda: None,
) -> Iterator[Outcome]:
    """The outcomes, in the order of the tasks. `meanwhile` is optional work for this process while it waits."""
    if jobs < 2 or len(tasks) < 2:
        yield from map(function, tasks)
        return
    # A fork inherits the imported libraries, which saves each worker about a second.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    pool = ProcessPoolExecutor(min(jobs, len(tasks), 60), context, initializer=_follow_parent)
    try:
        outcomes = pool.map(function, tasks)
        meanwhile()
        yield from outcomes
    except BrokenProcessPool:
        message = "A worker process died, most likely for want of memory. Run again with --jobs 1."
        raise Refusal("worker-died", NOWHERE, message) from None
    finally:
        pool.shutdown(cancel_futures=True)
