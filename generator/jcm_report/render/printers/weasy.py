"""HTML to PDF with WeasyPrint, which may read the product's fonts and built-in images and nothing else."""

import contextlib
import gc
import os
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
from jcm_report.render.printers.weasy_loading import load_weasyprint, putting_off_font_tools
from jcm_report.system.failures import writing_temporary_files

_FONTS_ADDRESS = "jcm://theme/fonts/"
_IDENTIFIER_LENGTH = 32  # hexadecimal digits of the digest
_EPOCH = datetime(1980, 1, 1, tzinfo=UTC)  # no output depends on the clock


class _Styles(NamedTuple):
    stylesheet: Any
    fonts: Any


class _FontFaces:
    """Takes the place of a `FontConfiguration`, and only notes a stylesheet's @font-face rules."""

    def __init__(self) -> None:
        self.descriptors: list[dict[str, Any]] = []

    def add_font_face(self, descriptors: dict[str, Any], _url_fetcher: object) -> None:
        self.descriptors.append(descriptors)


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
def _parsed(css: str) -> tuple[Any, _FontFaces]:
    """Apart from the fonts, so that it can be done before Pango starts."""
    css = f"{css}\n{BOLD_JAPANESE_FACE}"
    css = css.replace('url("fonts/', f'url("{_FONTS_ADDRESS}')
    faces = _FontFaces()
    return load_weasyprint().CSS(string=css, font_config=faces, url_fetcher=_fetcher()), faces


@lru_cache(maxsize=2)
def _styles(css: str) -> _Styles:
    """Set up once for all documents."""
    stylesheet, faces = _parsed(css)
    fonts = load_weasyprint().text.fonts.FontConfiguration()
    # A worker ends with no last collection, which would leave WeasyPrint's copies of the fonts on the disk.
    Finalize(None, fonts.__del__, exitpriority=0)
    with writing_temporary_files():
        for descriptors in faces.descriptors:
            fonts.add_font_face(descriptors, _fetcher())
    return _Styles(stylesheet=stylesheet, fonts=fonts)


def _default_css() -> str:
    """The default theme's, which most documents have."""
    return "\n".join((DEFAULT_THEME / name).read_bytes().decode() for name in PRINT_STYLES)


def has_printed() -> bool:
    return _styles.cache_info().currsize > 0


def preload() -> bool:
    """What the first PDF would load, short of starting Pango, in a process of our own. False without Pango."""
    with putting_off_font_tools():
        if not load_weasyprint():
            return False
    _parsed(_default_css())
    for name in FONTS:
        font_for_pdf(name)
    return True


def warm_up() -> None:
    """Start Pango, and pay what only the first PDF costs."""
    to_pdf(Printout(html="<html lang=en><title>a</title><p>a <b>b</b> <i>c</i>", css=_default_css()))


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
