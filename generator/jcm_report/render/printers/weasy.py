"""HTML to PDF with WeasyPrint, which may read the product's fonts and built-in images and nothing else."""

import contextlib
import ctypes.util
import gc
import io
import logging
import os
import sys
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache, lru_cache
from multiprocessing.util import Finalize
from typing import Any, NamedTuple

from jcm_report.inputs.glyphs import FONTS
from jcm_report.product import DEFAULT_THEME
from jcm_report.render.fonts import printable
from jcm_report.render.pdf_fonts import BOLD_JAPANESE_FACE, embolden_japanese, font_for_pdf
from jcm_report.render.pdf_tags import drop_repeated_links, mend_tags
from jcm_report.render.printers.printout import PRINT_STYLES, Printout
from jcm_report.system.failures import writing_temporary_files

_FONTS_ADDRESS = "jcm://theme/fonts/"
_WINDOWS_VERSIONS = ("-0", "-1", "-0.0")  # how the names of libraries end there
_IDENTIFIER_LENGTH = 32  # hexadecimal digits of the digest
_EPOCH = datetime(1980, 1, 1, tzinfo=UTC)  # no output depends on the clock


class _Styles(NamedTuple):
    stylesheet: Any
    fonts: Any


@contextlib.contextmanager
def _own_names_only() -> Iterator[None]:
    """WeasyPrint tries each library under its names on all systems. On Linux, a vain search starts three programs."""
    search = ctypes.util.find_library

    def find_library(name: str) -> str | None:
        is_foreign = sys.platform == "linux" and (name.startswith("lib") or name.endswith(_WINDOWS_VERSIONS))
        return None if is_foreign else search(name)

    ctypes.util.find_library = find_library
    try:
        yield
    finally:
        ctypes.util.find_library = search


@cache
def load_weasyprint() -> Any:
    """None where Pango cannot be loaded."""
    try:
        with _own_names_only(), contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError, AttributeError):  # the last from another program's Pango, which lacks a function
        return None
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    return weasyprint


@cache
def _fetcher() -> Any:
    load_weasyprint()
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class BundledFontFetcher(URLFetcher):  # type: ignore[misc]  # WeasyPrint has no type annotations
        def fetch(self, url: str, headers: object = None) -> Any:
            name = url.removeprefix(_FONTS_ADDRESS)
            if name in FONTS:
                return URLFetcherResponse(url, font_for_pdf(name))
            return super().fetch(url)

    return BundledFontFetcher(allowed_protocols=("data",))


@lru_cache(maxsize=2)
def _styles(css: str) -> _Styles:
    """Parsed once for all documents, with the fonts."""
    weasyprint = load_weasyprint()
    fonts = weasyprint.text.fonts.FontConfiguration()
    css = f"{css}\n{BOLD_JAPANESE_FACE}"
    css = css.replace('url("fonts/', f'url("{_FONTS_ADDRESS}')
    # A worker ends with no last collection, which would leave WeasyPrint's copies of the fonts on the disk.
    Finalize(None, fonts.__del__, exitpriority=0)
    with writing_temporary_files():
        stylesheet = weasyprint.CSS(string=css, font_config=fonts, url_fetcher=_fetcher())
    return _Styles(stylesheet=stylesheet, fonts=fonts)


def has_printed() -> bool:
    return _styles.cache_info().currsize > 0


def preload() -> bool:
    """What the first PDF would load, short of starting Pango. False where Pango cannot be loaded."""
    if not load_weasyprint():
        return False
    _fetcher()
    for name in FONTS:
        font_for_pdf(name)
    return True


def warm_up() -> None:
    """Start Pango, and parse the default theme's styles, which most documents have."""
    css = "\n".join((DEFAULT_THEME / name).read_bytes().decode() for name in PRINT_STYLES)
    to_pdf(Printout(html="<html lang=en><title>a</title><p>a <b>b</b> <i>c</i>", css=css))


@contextlib.contextmanager
def _fixed_date() -> Iterator[None]:
    """fontTools would otherwise stamp each font subset with the time."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = str(int(_EPOCH.timestamp()))
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """The garbage collector would take a quarter of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _attachment(name: str, data: bytes) -> Any:
    return load_weasyprint().Attachment(
        string=data,
        name=name,
        description=name,
        created=_EPOCH,
        modified=_EPOCH,
        relationship="Data",
    )


def _finish(document: Any, pdf: Any) -> None:
    embolden_japanese(document, pdf)
    mend_tags(pdf)


def _print(printout: Printout) -> bytes:
    styles = _styles(printout.css)
    options = {
        "stylesheets": [styles.stylesheet],
        "attachments": [_attachment(name, data) for name, data in printout.attachments],
        "pdf_variant": "pdf/a-3u",
        "pdf_tags": True,
        "pdf_identifier": printout.digest[:_IDENTIFIER_LENGTH].encode(),
    }
    html = load_weasyprint().HTML(string=printable(printout.html), url_fetcher=_fetcher())
    document = html.render(font_config=styles.fonts, **options)
    drop_repeated_links(document)
    pdf: bytes = document.write_pdf(finisher=_finish, **options)
    return pdf


def to_pdf(printout: Printout) -> bytes:
    """The laid-out pages are garbage before the collector resumes, so that it frees them at its first pass."""
    with _fixed_date(), _collector_paused():
        return _print(printout)
