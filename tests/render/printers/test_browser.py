"""What the real browser makes of a printout."""

import io
import os
import re
import socket
import tempfile

import pypdf
import pytest
from PIL import Image

from jcm_report.findings import Findings
from jcm_report.inputs.site import Site
from jcm_report.render.pdf import Printout, to_pdf
from jcm_report.render.theme import Theme

LONG_HEADING = " ".join(["Compressors"] * 14)
PAGE = f"""<!doctype html><html lang="th"><head><title>A &amp; B</title></head><body class="is-draft">
<div class="running-left">&#34;}} \\41 &lt;/style&gt; string(foot)</div>
<div class="running-right">Report · <b>DRAFT</b></div>
<div class="running-foot">見本</div><div class="page-word">page</div><div class="of-word">of</div>
<h1>First</h1><p>โรงงาน <a href="other.html">Near</a> <a href="https://example.org/">Far</a></p>
<div style="height: 222mm"></div><h2>Moved</h2><p style="height: 40mm; break-inside: avoid">Text</p>
<section class="wide"><h2>{LONG_HEADING}</h2></section>
</body></html>"""


def printout_of(html, css=""):
    print_css = Theme(Site(), Findings()).print_css
    return Printout(html=html, css=print_css + css, attachments=(("results.json", b"{}"),))


@pytest.fixture(scope="module")
def pdf():
    return to_pdf(printout_of(PAGE), "browser")


@pytest.fixture
def reader(pdf):
    return pypdf.PdfReader(io.BytesIO(pdf))


def squeezed(page):
    return re.sub(r"\s", "", page.extract_text())


def test_every_page_has_its_running_heads_as_text(reader):
    assert [page.mediabox.width > page.mediabox.height for page in reader.pages] == [False, False, True]
    for number, page in enumerate(reader.pages, start=1):
        for expected in ['"}\\41</style>string(foot)', "Report·DRAFT", "見本", f"page{number}of3"]:
            assert expected in squeezed(page)


def test_it_has_title_language_bookmarks_and_attachments(reader):
    first, below = reader.outline

    assert reader.metadata.title == "A & B"
    assert reader.root_object["/Lang"] == "th"
    assert [bookmark.title for bookmark in [first, *below]] == ["First", "Moved", LONG_HEADING]
    assert reader.attachments["results.json"] == [b"{}"]


def test_it_claims_no_standard_and_tells_no_date_or_path(reader):
    links = [link.get_object() for link in reader.pages[0]["/Annots"]]

    assert "/Metadata" not in reader.root_object
    assert set(reader.metadata) == {"/Title", "/Creator", "/Producer"}
    assert [link["/A"]["/URI"] for link in links if "/A" in link] == ["https://example.org/"]


def test_equal_input_gives_equal_bytes_and_nothing_stays_behind(pdf, monkeypatch):
    with tempfile.TemporaryDirectory(suffix=" ไทย #1") as scratch:
        monkeypatch.setattr(tempfile, "tempdir", scratch)

        assert to_pdf(printout_of(PAGE), "browser") == pdf
        assert os.listdir(scratch) == []  # noqa: PTH208


def test_a_page_reaches_no_file_or_server_and_runs_no_script(tmp_path):
    (tmp_path / "secret.txt").write_text("confidential")
    (tmp_path / "secret.css").write_text("body::after { content: 'confidential' }")
    Image.new("RGB", (40, 40), "red").save(tmp_path / "secret.png")
    folder = tmp_path.as_uri()
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/"
        html = f"""<META http-equiv="refresh" content="0; url={folder}/secret.txt">
            <link rel="preconnect" href="{address}"><link rel="stylesheet" href="{folder}/secret.css">
            <style>@import "{folder}/secret.css"; p {{ background: url({address}) }}</style>
            <p>Ours</p><img src="{folder}/secret.png" alt=""><img src="{address}" alt="">
            <iframe src="{folder}/secret.txt"></iframe><object data="{folder}/secret.txt"></object>
            <script>document.write("ran")</script>"""
        css = f"/* </style><p>escaped */ html {{ background: url({folder}/secret.png) }}"

        (page,) = pypdf.PdfReader(io.BytesIO(to_pdf(Printout(html=html, css=css), "browser"))).pages

        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert squeezed(page) == "Ours"
    assert list(page.images) == []
