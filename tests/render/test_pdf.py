import io
import re
import subprocess

import pypdf
import pytest

from jcm_report.render.pdf import Printout, to_pdf
from support import COLUMNS, READINGS, VERIFICATION, Outcome, monthly, project_yaml, write

# In points.
POINTS_IN_MILLIMETRE = 72 / 25.4
SLACK = 1
MARGIN = 16 * POINTS_IN_MILLIMETRE - SLACK
A4 = [595, 842]

# In the output of pdftotext -bbox.
PAGE_SIZE = re.compile(r'width="(?P<width>[\d.]+)" height="(?P<height>[\d.]+)"')
WORD = re.compile(
    r'xMin="(?P<left>[-\d.]+)" yMin="[-\d.]+" xMax="(?P<right>[-\d.]+)" yMax="(?P<bottom>[-\d.]+)">(?P<text>[^<]*)'
)


def poppler(tool, *arguments):
    return subprocess.run([tool, *arguments], check=True, capture_output=True, text=True).stdout


def pages_of(pdf):
    """The text of each page. A form feed ends each."""
    return poppler("pdftotext", pdf, "-").split("\f")[:-1]


def fonts_of(pdf):
    _header, _rule, *fonts = poppler("pdffonts", pdf).splitlines()
    return fonts


def words_beyond_the_margins(pdf):
    """Each page must be A4, upright or on its side."""
    _head, *pages = poppler("pdftotext", "-bbox", pdf, "-").split("<page ")
    found = []
    for page in pages:
        size = PAGE_SIZE.match(page)
        width = float(size["width"])
        height = float(size["height"])
        assert sorted([round(width), round(height)]) == A4
        for word in WORD.finditer(page):
            if float(word["left"]) < MARGIN or float(word["right"]) > width - MARGIN or float(word["bottom"]) > height:
                found.append(word["text"])
    return found


@pytest.fixture
def example_pdfs(examples):
    pdfs = sorted(examples.rglob("*.pdf"))
    assert {pdf.stem for pdf in pdfs} == {"eligibility", "plan", "report", "trace", "verification"}
    return pdfs


def test_examples_keep_within_the_margins(example_pdfs):
    for pdf in example_pdfs:
        assert words_beyond_the_margins(pdf) == [], pdf


def test_every_page_is_numbered(example_pdfs):
    for pdf in example_pdfs:
        pages = pages_of(pdf)
        for number, text in enumerate(pages, start=1):
            assert f"page {number} of {len(pages)}" in text, pdf


def test_examples_are_tagged_pdf_a_3_with_an_outline(example_pdfs):
    for pdf in example_pdfs:
        reader = pypdf.PdfReader(pdf)
        assert reader.outline, pdf
        assert "/StructTreeRoot" in reader.root_object, pdf
        assert re.search(rb'pdfaid:part(="|>)3', reader.root_object["/Metadata"].get_data()), pdf


def test_only_the_bundled_fonts_are_used(example_pdfs):
    for pdf in example_pdfs:
        assert all("Report-" in font for font in fonts_of(pdf)), pdf


def test_report_has_thai_and_japanese(examples):
    first_page = pages_of(examples / "projects/lamphun-compressors/2025/report.pdf")[0]

    assert "見本デバイス株式会社" in first_page
    assert "ลำพูน".replace("ำ", "\u0e4d\u0e32") in first_page  # sara am is written as its two parts


def test_report_has_its_results_attached(examples):
    folder = examples / "projects/lamphun-compressors/2025"
    attachments = pypdf.PdfReader(folder / "report.pdf").attachments
    assert attachments["results.json"] == [(folder / "results.json").read_bytes()]


def test_draft_is_marked_on_every_page(examples):
    folder = examples / "projects/lamphun-compressors"
    assert all("DRAFT" in page for page in pages_of(folder / "2025/report.pdf"))
    assert all("DRAFT" in page for page in pages_of(folder / "2025/trace.pdf"))
    assert not any("DRAFT" in page for page in pages_of(folder / "2024/report.pdf"))


def test_table_heads_repeat_on_every_page(examples):
    *pages, _last = pages_of(examples / "projects/lamphun-compressors/2025/trace.pdf")
    assert all("Working or origin" in page for page in pages)


@pytest.mark.parametrize("printer", ["weasyprint", "browser"])
def test_long_names_are_not_cut_off(project, build, printer):
    long = "W" * 120
    long_id = "W" * 60
    settings = [
        f"participants: [{long}]",
        f"structure: {{role: {long}, duties: {long}}}",
        f"plan: {{EC_PJ: {{method: {long}}}}}",
    ]
    columns = 14
    wide_table = ["| Wide " * columns + "|", "|-" * columns + "|", f"| {'W' * 20} " * columns + "|"]
    code_block = f"    {long * 2}"
    files = {
        "project.yaml": project_yaml(more="\n".join(settings)).replace("Invented\n", f"{long}\n"),
        "compressors.csv": f"{COLUMNS},name,source\n{long_id},160,2,5,0.7,293,no,yes,yes,2,{long},{long}\n",
        READINGS: monthly({long_id: 80}),
        "periods/p1/notes.md": "\n".join([*wide_table, "", code_block, ""]),
        "periods/p1/verification.yaml": f"{VERIFICATION}allocation: {{{long}: 1}}\ndocuments: [{long}]",
    }
    write(project, files)

    pdfs = list(build(pdf=True, printer=printer).rglob("*.pdf"))

    assert pdfs
    for pdf in pdfs:
        assert words_beyond_the_margins(pdf) == [], pdf


def test_missing_glyph_is_a_finding(project):
    write(project, {"periods/p1/notes.md": "Fine\n\nChecked ✔"})

    finding = Outcome(project / "periods/p1").finding("missing-glyph")

    assert finding.file == "periods/p1/notes.md"
    assert finding.line == 3
    assert "U+2714" in finding.message


def test_no_file_is_read_into_a_pdf(tmp_path, caplog):
    secret = write(tmp_path, {"secret.txt": "confidential"}) / "secret.txt"
    html = f'<html lang="en"><link rel="attachment" href="{secret.as_uri()}">Text'

    pdf = to_pdf(Printout(html=html, css=""))

    assert not pypdf.PdfReader(io.BytesIO(pdf)).attachments
    assert "disallowed protocol" in caplog.text
    caplog.clear()
