"""Chooses the printer, and has it make PDFs."""

from contextlib import suppress
from typing import get_args

from jcm_report.findings import NOWHERE, Finding, Refusal
from jcm_report.product import Printer
from jcm_report.render.printers import weasy
from jcm_report.render.printers.printout import Printout

__all__ = ["Printout", "choose_printer", "notes_on", "preload_printer", "to_pdf"]

_PRINTED_BY_BROWSER = Finding(
    "printed-by-browser",
    "note",
    "A browser printed the PDFs, so they are not PDF/A. For PDF/A, install Pango and use --printer weasyprint.",
)


def choose_printer(asked: Printer | None) -> Printer:
    """The one that is asked for, or else the best that works here. It is loaded, so forked workers have it too."""
    if asked not in (None, *get_args(Printer)):
        raise Refusal("no-pdf-support", NOWHERE, f"There is no printer {asked!r}. Choose weasyprint or browser.")
    if asked == "browser":
        raise Refusal("no-pdf-support", NOWHERE, "No browser can print here. Use --printer weasyprint.")
    weasy.load_weasyprint()
    return "weasyprint"


def preload_printer(asked: Printer | None) -> None:
    """Optional work for a process that waits. A printer that is missing is told of once a PDF is needed."""
    with suppress(Refusal):
        choose_printer(asked)


def notes_on(printer: str | None) -> list[Finding]:
    """What a run says, once, of the PDFs that this printer made."""
    return [_PRINTED_BY_BROWSER] if printer == "browser" else []


def to_pdf(printout: Printout, printer: Printer = "weasyprint") -> bytes:
    return weasy.to_pdf(printout)
