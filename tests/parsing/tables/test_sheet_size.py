"""A sheet's size is counted in its bytes: exactly enough to refuse one past the limit, and never too high."""

import io
import zipfile

import pytest
import xlrd
import xlsxwriter
import xlwt

from jcm_report.findings import Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.tables.sheet_size import check_html_size, check_xlsx_size, xls_extent
from jcm_report.parsing.tables.workbooks import xlsx_sheets


def workbook(rows, last_column):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet()
        for row in range(rows):
            sheet.write(row, 0, "text")
            sheet.write(row, last_column, 1)
    return output.getvalue()


SPARSE = zipfile.ZipFile(io.BytesIO(workbook(rows=10, last_column=29))).read("xl/worksheets/sheet1.xml")
UNADDRESSED = b"<x:sheetData>" + (b"<x:row>" + b"<x:c><x:v>1</x:v></x:c><x:c/>" * 15 + b"</x:row>") * 10
PAGE = "<table><thead><TR>" + "<TH>a" * 30 + "<tr><td>1" * 9 + "<!-- <tr><tr> -->"


@pytest.mark.parametrize(
    ("check", "sheet"),
    [
        (check_xlsx_size, SPARSE.replace(b"A1:AD10", b"A1:A1")),
        (check_xlsx_size, SPARSE.replace(b"A1:AD10", b"A1:XFD1048576")),
        (check_xlsx_size, UNADDRESSED),
        (check_html_size, PAGE),
        (check_html_size, "<tr><td>1" * 9 + "<tr><td colspan=30>"),
    ],
    ids=["declared too small", "declared too large", "no addresses", "page", "merged"],
)
def test_300_cells(monkeypatch, check, sheet):
    monkeypatch.setattr(limits, "WORKBOOK_CELLS", 300)
    check(sheet, "book")
    monkeypatch.setattr(limits, "WORKBOOK_CELLS", 299)
    with pytest.raises(Refusal, match="may have 299 cells"):
        check(sheet, "book")


def test_extent_of_an_xls_sheet():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Readings")
    for row in range(40):
        sheet.write(row, 0, "text")
        for column in range(1, 7):
            sheet.write(row, column, row if row % 2 else 0.123456789)
    output = io.BytesIO()
    book.save(output)
    opened = xlrd.open_workbook(file_contents=output.getvalue(), on_demand=True)
    assert xls_extent(opened.mem, opened._sh_abs_posn[0]) == (40, 7)


def test_sheet_is_refused_once_it_is_read_beyond_its_head(monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_CELLS", 599)
    (sheet,) = xlsx_sheets(workbook(rows=300, last_column=1), "book")
    read = []
    with pytest.raises(Refusal):
        read.extend(sheet.rows())
    assert len(read) == limits.PREAMBLE_LINES


def test_sheet_may_be_full_to_its_last_row(monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_ROWS", 5)
    (sheet,) = xlsx_sheets(workbook(rows=5, last_column=1), "book")
    assert len(list(sheet.rows())) == 5
