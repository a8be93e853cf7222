"""A process beside this one, which gets ready for some work while this one goes on, and then has workers do it."""

import multiprocessing
import os
import signal
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from functools import cached_property, partial
from multiprocessing.connection import Connection
from typing import Generic

from jcm_report.system.scratch import temporary_folder
from jcm_report.system.workers import Outcome, Task, do_task, start_pool, when_parent_ends


class Helper(Generic[Task, Outcome]):
    """It tells of no failure: an outcome is then missing, and the caller does that task itself."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._takes_tasks = True

    @cached_property
    def is_ready(self) -> bool:
        """Waits until that is known."""
        with suppress(EOFError, OSError):
            return bool(self._connection.recv())
        return False

    def hand_over(self, task: Task) -> None:
        with suppress(OSError):
            self._connection.send(task)

    def wait_for_an_idle_worker(self) -> None:
        """No task can follow."""
        if self._takes_tasks:
            self._takes_tasks = False
            with suppress(EOFError, OSError):
                self._connection.send(None)
                self._connection.recv()

    def outcomes(self) -> Iterator[Outcome]:
        """In the order of the tasks, up to the first that fails. No task can follow."""
        self.wait_for_an_idle_worker()
        with suppress(EOFError, OSError):
            while (outcome := self._connection.recv()) is not None:
                yield outcome


@contextmanager
def helper_for(
    work: Callable[[Task], Outcome], *, load: Callable[[], bool], warm_up: Callable[[], object], workers: int
) -> Iterator[Helper[Task, Outcome] | None]:
    """Forks, so it is for Linux alone. `load` runs once, and says whether `work` can be done; `warm_up` in each worker.

    None where the system has no room for a process. Whatever is unfinished at the end is dropped.
    """
    forking = multiprocessing.get_context("fork")

    def serve(connection: Connection) -> None:
        if not load():
            return
        pool = start_pool(work, workers, warm_up=partial(_in_turn, forking.Lock(), warm_up))
        when_parent_ends(lambda: os.kill(os.getpid(), signal.SIGTERM))
        connection.send(True)
        futures = [pool.submit(do_task, task) for task in iter(connection.recv, None)]
        _wait_until_fewer_are_left(futures, than=workers)
        connection.send(True)
        for future in futures:
            connection.send(future.result())
        connection.send(None)

    with ExitStack() as stack:
        helper = None
        with suppress(OSError):
            ours, theirs = map(stack.enter_context, multiprocessing.Pipe())
            process = forking.Process(target=_run, args=(serve, theirs))
            process.start()
            stack.callback(process.join)
            stack.callback(process.terminate)
            theirs.close()
            helper = Helper[Task, Outcome](ours)
        yield helper


def _wait_until_fewer_are_left(futures: list[Future[Outcome]], *, than: int) -> None:
    left = set(futures)
    while len(left) >= than:
        left = wait(left, return_when=FIRST_COMPLETED).not_done


def _in_turn(lock: AbstractContextManager[object], warm_up: Callable[[], object]) -> None:
    """So that the workers together take one core from the parent, and the first is ready soon."""
    with lock:
        warm_up()


def _run(serve: Callable[[Connection], None], connection: Connection) -> None:
    """The workers' temporary files lie in a folder of this process, since it may stop them at any moment."""
    tidying = ExitStack()

    def end(*_signal: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        for worker in multiprocessing.active_children():
            worker.kill()
            worker.join()
        tidying.close()
        os._exit(0)

    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent, which then ends this
        signal.signal(signal.SIGTERM, end)
        tempfile.tempdir = str(tidying.enter_context(temporary_folder()))
        serve(connection)
    finally:
        end()  # which also keeps a failure from being printed
