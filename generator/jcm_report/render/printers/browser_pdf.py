"""Finishes a browser's PDF: it gets its attachments, and loses all that tells when and where it was made."""

import io
import re

import pikepdf

from jcm_report.product import VERSION
from jcm_report.render.printers.browser_page import TITLE_MARK, headings_of
from jcm_report.render.printers.browser_process import BrowserFailure
from jcm_report.render.printers.printout import Printout

_FIRST_WITH_MARGIN_BOXES = 131  # the version of Chromium, and so of Edge and Chrome
_PRODUCER = re.compile(r"Skia/PDF m(?P<version>\d+)")


def finish(printed: bytes, printout: Printout) -> bytes:
    finished = io.BytesIO()
    try:
        with pikepdf.open(io.BytesIO(printed), attempt_recovery=False) as pdf:
            _check_version(pdf)
            _check_page(pdf)
            _rewrite_information(pdf)
            _drop_links_to_files(pdf)
            _mend_bookmarks(pdf, headings_of(printout))
            for name, data in printout.attachments:
                _attach(pdf, name, data)
            pdf.save(finished, object_stream_mode=pikepdf.ObjectStreamMode.generate, deterministic_id=True)
    except pikepdf.PdfError:
        raise BrowserFailure("wrote a damaged PDF") from None
    return finished.getvalue()


def _check_version(pdf: pikepdf.Pdf) -> None:
    """An older browser drops the margins in silence, and with them the page numbers and the mark of a draft."""
    producer = _PRODUCER.search(str(pdf.docinfo.get("/Producer", "")))
    if producer and int(producer["version"]) < _FIRST_WITH_MARGIN_BOXES:
        cause = f"is version {producer['version']}, and page numbers need {_FIRST_WITH_MARGIN_BOXES} or later"
        raise BrowserFailure(cause)


def _check_page(pdf: pikepdf.Pdf) -> None:
    """A browser that may not open the page prints its own notice of that, under another title."""
    if not str(pdf.docinfo.get("/Title", "")).startswith(TITLE_MARK):
        raise BrowserFailure("printed another page than ours, as it does where a policy forbids it to open files")


def _rewrite_information(pdf: pikepdf.Pdf) -> None:
    """The dates go, and so does the name of the computer's system."""
    information = pikepdf.Dictionary(
        Title=str(pdf.docinfo["/Title"]).removeprefix(TITLE_MARK).strip(),
        Creator=f"jcm-report {VERSION}",
        Producer=pdf.docinfo.get("/Producer", ""),
    )
    pdf.trailer.Info = pdf.make_indirect(information)


def _drop_links_to_files(pdf: pikepdf.Pdf) -> None:
    """A relative link leads into the temporary folder."""
    for page in pdf.pages:
        for link in page.obj.get("/Annots", pikepdf.Array()).as_list():
            if "/A" in link and str(link.A.get("/URI", "")).startswith("file:"):
                del link.A
                if "/Contents" in link:
                    del link.Contents


def _mend_bookmarks(pdf: pikepdf.Pdf, headings: list[str]) -> None:
    """A browser drops the space at which a heading wraps, and doubles a heading that it moves to the next page."""
    as_written = {_without_spaces(heading * 2): heading for heading in headings}
    as_written |= {_without_spaces(heading): heading for heading in headings}
    waiting = [pdf.Root.Outlines] if "/Outlines" in pdf.Root else []
    while waiting:
        bookmark = waiting.pop()
        waiting += [bookmark[link] for link in ("/First", "/Next") if link in bookmark]
        if "/Title" in bookmark:
            title = str(bookmark.Title)
            bookmark.Title = as_written.get(_without_spaces(title), title)


def _without_spaces(text: str) -> str:
    return "".join(text.split())


def _attach(pdf: pikepdf.Pdf, name: str, data: bytes) -> None:
    pdf.attachments[name] = pikepdf.AttachedFileSpec(
        pdf,
        data,
        description=name,
        filename=name,
        mime_type="application/json" if name.endswith(".json") else "application/octet-stream",
        creation_date="",
        mod_date="",
    )
