"""HTML to PDF with the Edge, Chrome or Chromium that is there."""

from pathlib import Path

from jcm_report.findings import NOWHERE, Refusal
from jcm_report.render.printers.browser_page import page_for_browser
from jcm_report.render.printers.browser_pdf import finish
from jcm_report.render.printers.browser_process import BrowserFailure, print_page
from jcm_report.render.printers.browser_search import BROWSER_VARIABLE, find_browsers
from jcm_report.render.printers.printout import Printout
from jcm_report.system.failures import writing_temporary_files

_CURE = (
    "Run again. If it fails again, update the browser, and ask whoever manages this computer whether a policy forbids "
    f"it to run without a window (HeadlessMode). Or name another with {BROWSER_VARIABLE}, or install Pango."
)

_known_to_work: set[Path] = set()  # so that a browser which fails is not waited for at each PDF


def to_pdf(printout: Printout) -> bytes:
    """An office may forbid one browser and allow another, so each is tried."""
    page = page_for_browser(printout)
    browsers = find_browsers()
    failures = []
    for browser in [each for each in browsers if each in _known_to_work] or browsers:
        try:
            with writing_temporary_files():
                pdf = finish(print_page(browser, page), printout)
        except BrowserFailure as failure:
            failures.append(f"{browser} {failure}.")
        else:
            _known_to_work.add(browser)
            return pdf
    raise Refusal("browser-failed", NOWHERE, " ".join(["A PDF could not be printed.", *failures, _CURE]))
