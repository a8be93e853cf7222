"""Chooses the printer, and has it make PDFs."""

from typing import get_args

from jcm_report.findings import NOWHERE, Finding, Refusal
from jcm_report.product import Printer
from jcm_report.render.printers import weasy
from jcm_report.render.printers.browser_search import BROWSER_VARIABLE, find_browsers
from jcm_report.render.printers.printout import Printout
from jcm_report.render.printers.weasy_loading import load_weasyprint

__all__ = ["Printout", "choose_printer", "notes_on", "to_pdf"]

_GET_PANGO = """\
To install Pango:
  Debian, Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS:          brew install pango
  Windows:        install MSYS2, then run pacman -S mingw-w64-ucrt-x86_64-pango"""
_GET_BROWSER = f"Install Edge, Chrome or Chromium, or set {BROWSER_VARIABLE} to the full path of one."
_NO_PANGO = f"WeasyPrint needs the Pango library, which could not be loaded. Use --printer browser.\n{_GET_PANGO}"
_NO_BROWSER = f"No browser was found to print with. {_GET_BROWSER}"
_NEITHER = (
    f"PDFs need a browser or the Pango library, and neither was found. {_GET_BROWSER} "
    f"A site can be built without PDFs, with --no-pdf.\n{_GET_PANGO}"
)

_PRINTED_BY_BROWSER = Finding(
    "printed-by-browser",
    "note",
    "A browser printed the PDFs, so they are not PDF/A. PDF/A takes WeasyPrint and its Pango library.",
)


def choose_printer(asked: Printer | None) -> Printer:
    """The one that is asked for, or else the best that works here. It is loaded, so forked workers have it too."""
    if asked not in (None, *get_args(Printer)):
        raise _no_printer(f"There is no printer {asked!r}. Choose weasyprint or browser.")
    if asked != "browser" and load_weasyprint():
        return "weasyprint"
    if asked == "weasyprint":
        raise _no_printer(_NO_PANGO)
    if find_browsers():
        return "browser"
    raise _no_printer(_NO_BROWSER if asked else _NEITHER)


def _no_printer(message: str) -> Refusal:
    return Refusal("no-pdf-support", NOWHERE, message)


def notes_on(printer: str | None) -> list[Finding]:
    """What a run says, once, of the PDFs that this printer made."""
    return [_PRINTED_BY_BROWSER] if printer == "browser" else []


def to_pdf(printout: Printout, printer: Printer = "weasyprint") -> bytes:
    if choose_printer(printer) == "weasyprint":
        return weasy.to_pdf(printout)
    from jcm_report.render.printers import browser

    return browser.to_pdf(printout)
