import re
import subprocess
import sys

import pypdf
import pytest

from jcm_report.render.pdf import Printout, to_pdf
from support import COLUMNS, READINGS, VERIFICATION, Outcome, monthly, project_yaml, write

MARGIN = 16 / 25.4 * 72 - 1


def poppler(tool, *arguments):
    return subprocess.run([tool, *arguments], check=True, capture_output=True, text=True).stdout


def pages_of(pdf):
    return poppler("pdftotext", pdf, "-").split("\f")[:-1]


def words_beyond_the_margins(pdf):
    found = []
    for page in poppler("pdftotext", "-bbox", pdf, "-").split("<page ")[1:]:
        width, height = (float(size) for size in re.match(r'width="([\d.]+)" height="([\d.]+)"', page).groups())
        assert sorted((round(width), round(height))) == [595, 842]
        boxes = re.findall(r'xMin="([-\d.]+)" yMin="[-\d.]+" xMax="([-\d.]+)" yMax="([-\d.]+)">([^<]*)', page)
        found += [
            w
            for left, right, low, w in boxes
            if float(left) < MARGIN or float(right) > width - MARGIN or float(low) > height
        ]
    return found


def test_example_pdfs(examples):
    pdfs = sorted(examples.rglob("*.pdf"))
    assert {pdf.stem for pdf in pdfs} == {"eligibility", "plan", "report", "trace", "verification"}
    for pdf in pdfs:
        reader, pages = pypdf.PdfReader(pdf), pages_of(pdf)
        assert words_beyond_the_margins(pdf) == [], pdf
        assert all(f"page {at} of {len(pages)}" in text for at, text in enumerate(pages, 1)), pdf
        assert reader.outline and "/StructTreeRoot" in reader.root_object
        assert re.search(rb'pdfaid:part(="|>)3', reader.root_object["/Metadata"].get_data())
        assert all("Report-" in line for line in poppler("pdffonts", pdf).splitlines()[2:]), pdf


def test_report_has_thai_japanese_and_its_results(examples):
    folder = examples / "projects/lamphun-compressors/2025"
    text = pages_of(folder / "report.pdf")[0]
    assert "見本デバイス株式会社" in text and "ลำพูน".replace("ำ", "\u0e4d\u0e32") in text
    assert pypdf.PdfReader(folder / "report.pdf").attachments["results.json"] == [
        (folder / "results.json").read_bytes()
    ]


def test_draft_is_marked_and_table_heads_repeat_on_every_page(examples):
    folder = examples / "projects/lamphun-compressors"
    assert all("DRAFT" in page for name in ("report", "trace") for page in pages_of(folder / f"2025/{name}.pdf"))
    assert all("Working or origin" in page for page in pages_of(folder / "2025/trace.pdf")[:-1])
    assert not any("DRAFT" in page for page in pages_of(folder / "2024/report.pdf"))


def test_long_names_are_not_cut_off(project, build):
    long = "W" * 120
    table = f"{COLUMNS},name,source\n{long[:60]},160,2,5,0.7,293,no,yes,yes,2,{long},{long}\n"
    settings = project_yaml(
        more=f"participants: [{long}]\nstructure: {{role: {long}, duties: {long}}}\nplan: {{EC_PJ: {{method: {long}}}}}"
    )
    notes = f"| {' | '.join(['Wide'] * 14)} |\n|{'-|' * 14}\n| {' | '.join([long[:20]] * 14)} |\n\n    {long * 2}\n"
    files = {"compressors.csv": table, READINGS: monthly({long[:60]: 80}), "periods/p1/notes.md": notes}
    files |= {"periods/p1/verification.yaml": f"{VERIFICATION}allocation: {{{long}: 1}}\ndocuments: [{long}]"}
    write(project, files | {"project.yaml": settings.replace("Invented\n", f"{long}\n")})
    assert {pdf.name: words for pdf in build(pdf=True).rglob("*.pdf") if (words := words_beyond_the_margins(pdf))} == {}


def test_missing_glyph_is_a_finding_and_prints_as_a_box(project):
    finding = Outcome(write(project, {"periods/p1/notes.md": "Fine\n\nChecked ✔"}) / "periods/p1").finding(
        "missing-glyph"
    )
    assert (finding.file, finding.line, "U+2714" in finding.message) == ("periods/p1/notes.md", 3, True)


def test_no_file_is_read_into_a_pdf(tmp_path, caplog):
    secret = write(tmp_path, {"secret.txt": "confidential"}) / "secret.txt"
    (tmp_path / "out.pdf").write_bytes(
        to_pdf(Printout(f'<html lang="en"><link rel="attachment" href="{secret.as_uri()}">Text', ""))
    )
    assert not pypdf.PdfReader(tmp_path / "out.pdf").attachments
    assert "disallowed protocol" in caplog.text
    caplog.clear()


@pytest.mark.parametrize(("flags", "code", "said"), [(["--no-pdf"], 0, "Wrote"), ([], 1, "apt-get install libpango")])
def test_without_pango(project, content, tmp_path, flags, code, said):
    script = """
import cffi
def dlopen(self, name, *flags):
    raise OSError(f"cannot load library {name}")
cffi.FFI.dlopen = dlopen
from jcm_report.cli import main
main()"""
    command = [sys.executable, "-c", script, "build", content, "-o", tmp_path / "site", "--no-cache", *flags]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, said in done.stdout + done.stderr, "Traceback" in done.stderr) == (code, True, False)
