"""Loads WeasyPrint while a command is still starting, and prints its first few PDFs beside it.

Most rebuilds and seals have no more than those. This module imports little, since it comes before all the rest.
"""

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from jcm_report.product import Printer
from jcm_report.render.printers import weasy
from jcm_report.render.printers.printout import Printout
from jcm_report.system.helper import Helper, helper_for
from jcm_report.system.workers import all_cores, may_fork

_MOST_PRINTERS = 4
_PDFS_FOR_EACH = 3  # they pass through memory
_MOST_OBJECTS_LEFT = 250_000  # uncollected, of earlier PDFs: about a dozen pages' worth, or 60 MB


class EarlyPrinters:
    """With no helper they take nothing."""

    def __init__(self, helper: Helper[Printout, bytes] | None = None, *, count: int = 0) -> None:
        self._helper = helper
        self._count = count
        self.digests: list[str] = []  # of the printouts that they have taken

    def start_on(self, printouts: Iterable[Printout]) -> None:
        """While the command is still rendering, for which one core is left. The longest PDF sets the pace."""
        if len(self.digests) < self._count - 1:
            longest_first = sorted(printouts, key=lambda printout: len(printout.html), reverse=True)
            self._take(longest_first, most=self._count - 1)

    def fill_up(self, printouts: Iterable[Printout]) -> None:
        """Once the command has nothing else to do."""
        self._take(printouts, most=self._count * _PDFS_FOR_EACH)

    def _take(self, printouts: Iterable[Printout], *, most: int) -> None:
        if self._helper is None:
            return
        for printout in printouts:
            if len(self.digests) >= most or not self._helper.is_ready:
                return
            if printout.digest not in self.digests:
                self._helper.hand_over(printout)
                self.digests.append(printout.digest)

    def wait_for_a_free_core(self) -> None:
        """They take nothing after that."""
        if self._helper and self.digests:
            self._helper.wait_for_an_idle_worker()

    def pdfs(self) -> Iterator[tuple[str, bytes]]:
        """With their printouts' digests. One that has failed is left out, and so are those after it."""
        if self._helper and self.digests:
            yield from zip(self.digests, self._helper.outcomes(), strict=False)


def _load() -> bool:
    gc.disable()  # in the helper and its workers. A collection would come between a finished PDF and its delivery.
    return weasy.preload()


def _print(printout: Printout) -> bytes:
    if gc.get_count()[0] > _MOST_OBJECTS_LEFT:
        gc.collect(generation=0)
    return weasy.to_pdf(printout)


_waiting: dict[int, EarlyPrinters] = {}  # by their count


def _count_for(jobs: int | None) -> int:
    return min(jobs or all_cores(), _MOST_PRINTERS)


@contextmanager
def early_printers(asked: Printer | None, *, jobs: int | None = None, wanted: bool = True) -> Iterator[EarlyPrinters]:
    count = _count_for(jobs)
    if not wanted or asked not in (None, "weasyprint") or count < 2 or not may_fork() or weasy.has_printed():
        yield EarlyPrinters()
    elif count in _waiting:
        yield _waiting.pop(count)
    else:
        with helper_for(_print, load=_load, warm_up=weasy.warm_up, workers=count) as helper:
            yield EarlyPrinters(helper, count=count)


@contextmanager
def printers_in_waiting() -> Iterator[None]:
    """Starts them as most commands want them. The first call of `early_printers` that does so takes them over."""
    with early_printers(asked=None) as printers:
        _waiting[_count_for(jobs=None)] = printers
        try:
            yield
        finally:
            _waiting.clear()
