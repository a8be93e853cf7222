"""HTML to PDF with WeasyPrint, which may read the product's fonts and built-in images and nothing else."""

import contextlib
import gc
import io
import logging
import os
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache, lru_cache
from typing import Any

from jcm_report.findings import NOWHERE, Refusal
from jcm_report.inputs.glyphs import FONTS
from jcm_report.parsing.folder import sha256
from jcm_report.render.fonts import printable

_BASE = "jcm://theme/"
_EPOCH = datetime(1980, 1, 1, tzinfo=UTC)  # no output depends on the clock
_INSTALL = """PDFs need the Pango library, which could not be loaded. Install it, or leave PDFs out with --no-pdf.
  Debian, Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS:          brew install pango
  Windows:        install MSYS2, then run pacman -S mingw-w64-ucrt-x86_64-pango"""


@dataclass(frozen=True)
class Printout:
    """All that a PDF is made from."""

    html: str
    css: str
    attachments: tuple[tuple[str, bytes], ...] = ()

    @property
    def digest(self) -> str:
        parts = [self.html.encode(), self.css.encode(), *(name.encode() + data for name, data in self.attachments)]
        return sha256("".join(map(sha256, parts)).encode())


@cache
def load_weasyprint() -> Any:
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        raise Refusal("no-pdf-support", NOWHERE, _INSTALL) from None
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    return weasyprint


@cache
def _fetcher() -> Any:
    weasyprint = load_weasyprint()

    def fetch(self: Any, url: str, headers: object = None) -> Any:
        if font := FONTS.get(url.removeprefix(f"{_BASE}fonts/")):
            return weasyprint.urls.URLFetcherResponse(url, font.read_bytes())
        return weasyprint.URLFetcher.fetch(self, url)

    return type("OwnAssets", (weasyprint.URLFetcher,), {"fetch": fetch})(allowed_protocols=("data",))


@lru_cache(maxsize=2)
def _styles(css: str) -> tuple[Any, Any]:
    """Parsed once for all documents, with the fonts."""
    weasyprint = load_weasyprint()
    fonts = weasyprint.text.fonts.FontConfiguration()
    css = css.replace('url("fonts/', f'url("{_BASE}fonts/')
    return weasyprint.CSS(string=css, font_config=fonts, url_fetcher=_fetcher()), fonts


@contextlib.contextmanager
def _steady_and_quick() -> Iterator[None]:
    """Font subsets carry no date, and the collector, which would take a quarter of the time, waits."""
    epoch, collecting = os.environ.get("SOURCE_DATE_EPOCH"), gc.isenabled()
    os.environ["SOURCE_DATE_EPOCH"] = str(int(_EPOCH.timestamp()))
    gc.disable()
    try:
        yield
    finally:
        os.environ.pop("SOURCE_DATE_EPOCH")
        os.environ.update({} if epoch is None else {"SOURCE_DATE_EPOCH": epoch})
        if collecting:
            gc.enable()


def to_pdf(printout: Printout) -> bytes:
    weasyprint = load_weasyprint()
    with _steady_and_quick():
        stylesheet, fonts = _styles(printout.css)
        attachments = [
            weasyprint.Attachment(
                string=data, name=name, description=name, created=_EPOCH, modified=_EPOCH, relationship="Data"
            )
            for name, data in printout.attachments
        ]
        document = weasyprint.HTML(string=printable(printout.html), url_fetcher=_fetcher())
        pdf: bytes = document.write_pdf(
            stylesheets=[stylesheet],
            font_config=fonts,
            attachments=attachments,
            pdf_variant="pdf/a-3u",
            pdf_tags=True,
            pdf_identifier=printout.digest[:32].encode(),
        )
    return pdf
