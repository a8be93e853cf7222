"""Makes PDFs side by side, all with one printer. Those of a site that it made before come from the cache."""

import pickle
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from jcm_report.product import Printer
from jcm_report.publish.early_printers import EarlyPrinters
from jcm_report.render.pdf import Printout, choose_printer, to_pdf
from jcm_report.render.printers import weasy
from jcm_report.system.cache import Cache, key_of
from jcm_report.system.workers import FORKS, Outcome, Task, all_cores, cores_to_fork, run_all, run_in_threads


@dataclass(frozen=True, kw_only=True)
class PdfTask:
    """A PDF still to be made. Until then its file holds the pickled printout."""

    path: Path
    digest: str
    size: int

    def printout(self) -> Printout:
        printout: Printout = pickle.loads(self.path.read_bytes())
        return printout


def _key(digest: str, printer: Printer) -> str:
    return key_of(digest, printer)


def put_off_printing(path: Path, printout: Printout) -> PdfTask:
    path.write_bytes(pickle.dumps(printout))
    return PdfTask(path=path, digest=printout.digest, size=len(printout.html))


def _side_by_side(work: Callable[[Task], Outcome], tasks: list[Task], printer: Printer, jobs: int) -> Iterator[Outcome]:
    if printer == "browser":
        return run_in_threads(work, tasks, jobs)
    if FORKS and weasy.has_printed():  # Pango may have started a thread, for which a fork would wait for ever
        jobs = 1
    return run_all(work, tasks, jobs)


class PeriodPrinting:
    """One period's few PDFs. The early printers start on them at once."""

    def __init__(self, printouts: Mapping[str, Printout], *, asked: Printer | None, early: EarlyPrinters) -> None:
        self._printouts = printouts
        self._longest_first = sorted(printouts.values(), key=lambda printout: len(printout.html), reverse=True)
        self._early = early
        early.fill_up(self._longest_first)
        are_under_way = all(printout.digest in early.digests for printout in self._longest_first)
        self.printer: Printer = "weasyprint" if are_under_way else choose_printer(asked)

    def wait_for_a_free_core(self) -> None:
        self._early.wait_for_a_free_core()

    def finish(self) -> dict[str, bytes]:
        """The PDFs, by name."""
        by_digest = dict(self._early.pdfs())
        if left := {printout.digest: printout for printout in self._longest_first if printout.digest not in by_digest}:
            printer = choose_printer(self.printer)
            jobs = all_cores() if printer == "browser" else cores_to_fork()
            pdfs = _side_by_side(lambda digest: to_pdf(left[digest], printer), list(left), printer, jobs)
            by_digest.update(zip(left, pdfs, strict=True))
        return {name: by_digest[printout.digest] for name, printout in self._printouts.items()}


def _print(printer: Printer, cache_directory: Path | None, task: PdfTask) -> None:
    pdf = to_pdf(task.printout(), printer)
    task.path.write_bytes(pdf)
    Cache(cache_directory).store(_key(task.digest, printer), pdf)


class SitePrinting:
    def __init__(self, *, asked: Printer | None, early: EarlyPrinters, cache: Cache, jobs: int) -> None:
        self.asked = asked
        self.early = early
        self.cache = cache
        self.jobs = jobs

    def _is_cached(self, digest: str) -> bool:
        return self.cache.has(_key(digest, self.asked or "weasyprint"))

    def start_on(self, printouts: Iterable[Printout]) -> None:
        self.early.start_on(printout for printout in printouts if not self._is_cached(printout.digest))

    def _uncached(self, tasks: list[PdfTask]) -> Iterator[Printout]:
        """Each is read only when it is asked for."""
        return (task.printout() for task in tasks if not self._is_cached(task.digest))

    def start_on_tasks(self, tasks: list[PdfTask]) -> None:
        self.early.start_on(self._uncached(tasks))

    def _printer_for(self, tasks: list[PdfTask]) -> Printer:
        """Loading WeasyPrint takes a second, which a build with nothing left to print is spared."""
        if all(task.digest in self.early.digests or self._is_cached(task.digest) for task in tasks):
            return self.asked or "weasyprint"
        return choose_printer(self.asked)

    def _take_from_cache(self, tasks: list[PdfTask], printer: Printer) -> list[PdfTask]:
        """Gives the others."""
        unprinted = []
        for task in tasks:
            pdf = self.cache.load(_key(task.digest, printer))
            if isinstance(pdf, bytes):
                task.path.write_bytes(pdf)
            else:
                unprinted.append(task)
        return unprinted

    def _print_each(self, tasks: list[PdfTask], printer: Printer) -> Iterator[None]:
        """Yields as each is done."""
        work = partial(_print, printer, self.cache.directory)
        under_way = [task for task in tasks if task.digest in self.early.digests]
        yield from _side_by_side(work, [task for task in tasks if task not in under_way], printer, self.jobs)
        for digest, pdf in self.early.pdfs():
            self.cache.store(_key(digest, printer), pdf)
            for task in [task for task in under_way if task.digest == digest]:
                task.path.write_bytes(pdf)
                under_way.remove(task)
                yield
        yield from _side_by_side(work, under_way, printer, self.jobs)  # those that failed, to learn why

    def finish(self, tasks: list[PdfTask], progress: Callable[[int, int], None]) -> Printer:
        """Gives the printer that made them. `progress` hears how many are done, and of how many."""
        longest_first = sorted(tasks, key=lambda task: task.size, reverse=True)
        self.early.fill_up(self._uncached(longest_first))
        printer = self._printer_for(tasks)
        unprinted = self._take_from_cache(longest_first, printer)
        if unprinted:
            progress(0, len(unprinted))
        for done, _ in enumerate(self._print_each(unprinted, printer), start=1):
            progress(done, len(unprinted))
        return printer
