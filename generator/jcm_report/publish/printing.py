"""Makes PDFs side by side, all with one printer. Those of a site that it made before come from the cache."""

import pickle
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from jcm_report.product import Printer
from jcm_report.render.pdf import Printout, choose_printer, to_pdf
from jcm_report.render.printers import weasy
from jcm_report.system.cache import Cache, key_of
from jcm_report.system.workers import FORKS, Meanwhile, Outcome, Task, all_cores, cores_to_fork, run_all, run_in_threads


@dataclass(frozen=True, kw_only=True)
class PdfTask:
    """A PDF still to be made. Until then its file holds the pickled printout."""

    path: Path
    digest: str
    size: int

    def key(self, printer: Printer) -> str:
        return key_of(self.digest, printer)


def put_off_printing(path: Path, printout: Printout) -> PdfTask:
    path.write_bytes(pickle.dumps(printout))
    return PdfTask(path=path, digest=printout.digest, size=len(printout.html))


def _printer_for(tasks: list[PdfTask], asked: Printer | None, cache: Cache) -> Printer:
    """Loading WeasyPrint takes a second, which a build with nothing to print is spared."""
    preferred = asked or "weasyprint"
    if all(cache.has(task.key(preferred)) for task in tasks):
        return preferred
    return choose_printer(asked)


def _side_by_side(
    work: Callable[[Task], Outcome], tasks: list[Task], printer: Printer, jobs: int, meanwhile: Meanwhile
) -> Iterator[Outcome]:
    if printer == "browser":
        return run_in_threads(work, tasks, jobs, meanwhile)
    if FORKS and weasy.has_printed():  # Pango may have started a thread, for which a fork would wait for ever
        jobs = 1
    return run_all(work, tasks, jobs, meanwhile)


def print_few(printouts: Mapping[str, Printout], printer: Printer, meanwhile: Meanwhile) -> dict[str, bytes]:
    """One period's, by name."""
    names = sorted(printouts, key=lambda name: len(printouts[name].html), reverse=True)
    jobs = all_cores() if printer == "browser" else cores_to_fork()
    pdfs = _side_by_side(lambda name: to_pdf(printouts[name], printer), names, printer, jobs, meanwhile)
    return dict(zip(names, pdfs, strict=True))


def _print(printer: Printer, cache_directory: Path | None, task: PdfTask) -> None:
    pdf = to_pdf(pickle.loads(task.path.read_bytes()), printer)
    task.path.write_bytes(pdf)
    Cache(cache_directory).store(task.key(printer), pdf)


def print_all(
    tasks: list[PdfTask],
    *,
    asked: Printer | None,
    cache: Cache,
    jobs: int,
    progress: Callable[[int, int], None],
    meanwhile: Meanwhile,
) -> Printer:
    """Gives the printer that made them. `progress` hears how many are done, and of how many."""
    printer = _printer_for(tasks, asked, cache)
    unprinted = []
    for task in tasks:
        pdf = cache.load(task.key(printer))
        if isinstance(pdf, bytes):
            task.path.write_bytes(pdf)
        else:
            unprinted.append(task)
    if unprinted:
        progress(0, len(unprinted))
    longest_first = sorted(unprinted, key=lambda task: task.size, reverse=True)
    printed = _side_by_side(partial(_print, printer, cache.directory), longest_first, printer, jobs, meanwhile)
    for done, _ in enumerate(printed, start=1):
        progress(done, len(unprinted))
    return printer
