"""A workbook's cells are read as their writer saw them."""

import io
import zipfile
from datetime import date, datetime, timedelta

import pytest
import xlsxwriter
import xlwt

from jcm_report import editions
from jcm_report.findings import Findings
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.tables.table import read_table


def book_of(cells, number_format="yyyy-mm-dd", hidden=(), **options):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, options) as book:
        sheet = book.add_worksheet()
        style = book.add_format({"num_format": number_format})
        sheet.write(0, 0, "heading")
        sheet.write_column(1, 0, cells, style)
        for line in hidden:
            sheet.set_row(line - 1, options={"hidden": True})
    return output.getvalue()


def with_replaced(data, replacements):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as before, zipfile.ZipFile(output, "w") as after:
        for name in before.namelist():
            part = before.read(name).decode()
            for old, new in replacements.items():
                part = part.replace(old, new)
            after.writestr(name, part)
    return output.getvalue()


def in_built_in_format(cell, number):
    return with_replaced(book_of([cell], number_format=2), {'numFmtId="2"': f'numFmtId="{number}"'})


@pytest.fixture
def findings():
    return Findings()


@pytest.fixture
def read(tmp_path, findings):
    def cells_in(data, is_series=True):
        (tmp_path / "book").write_bytes(data)
        table = read_table(Folder(tmp_path), "book", None, lambda text: False, findings, is_series=is_series)
        return [table.columns[0].text(row) for row in range(len(table))]

    return cells_in


@pytest.mark.parametrize(
    ("number", "cell", "shown"),
    [(68, 0.02, "2 %"), (71, 243984, "2568-01-01"), (31, 45658, "2025-01-01"), (75, 0.5, "12:00:00"), (60, 1.5, "1.5")],
)
def test_thai_and_japanese_built_in_formats(read, number, cell, shown):
    assert read(in_built_in_format(cell, number)) == [shown]


def test_thai_per_cent_in_an_old_workbook(read):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    sheet.write(0, 0, "heading")
    book._Workbook__styles._num_formats["0.00%"] = 68  # xlwt offers no other way to name a built-in format
    sheet.write(1, 0, 0.02, xlwt.easyxf(num_format_str="0.00%"))
    output = io.BytesIO()
    book.save(output)
    assert read(output.getvalue()) == ["2 %"]


def test_short_buddhist_year(read):
    assert read(book_of([date(1968, 1, 31), date(1995, 1, 31)])) == ["2025-01-31", "1995-01-31"]
    assert read(book_of([datetime(1970, 1, 1, 0, 15)])) == ["1970-01-01 00:15:00"]


def test_end_of_day_in_a_1904_workbook(read):
    assert read(book_of([0.5, 1], "h:mm", date_1904=True)) == ["12:00:00", "24:00:00"]


def strict(data):
    usual = "http://schemas.openxmlformats.org"
    return with_replaced(
        data,
        {
            f"{usual}/spreadsheetml/2006/main": "http://purl.oclc.org/ooxml/spreadsheetml/main",
            f"{usual}/officeDocument/2006/relationships": "http://purl.oclc.org/ooxml/officeDocument/relationships",
        },
    )


def test_strict_open_xml(read):
    assert read(strict(book_of(["text", date(2025, 1, 31)]))) == ["text", "2025-01-31"]


def test_hidden_rows_are_read_and_noted(read, findings):
    assert read(book_of(["a", "b"], hidden=[3])) == ["a", "b"]
    assert [(finding.code, finding.line) for finding in findings] == [("rows-hidden", 3)]


def half_swapped(days):
    return book_of([date(day.year, day.day, day.month) if day.day <= 12 else f"{day:%d/%m/%Y}" for day in days])


@pytest.mark.parametrize(("first", "count"), [(date(2025, 1, 1), 365), (date(2025, 12, 1), 31), (date(2025, 3, 9), 7)])
def test_swapped_dates_are_swapped_back_in_a_series(read, findings, first, count):
    days = [first + timedelta(number) for number in range(count)]
    assert read(half_swapped(days)) == [str(day) if day.day <= 12 else f"{day:%d/%m/%Y}" for day in days]
    assert [finding.code for finding in findings] == ["dates-swapped"]


def test_one_typed_date_among_months_is_no_swap(read, findings):
    cells = [date(2025, 1, 1), date(2025, 2, 1), date(2025, 3, 1), "15/04/2025"]
    assert read(book_of(cells)) == [str(cell) for cell in cells]
    assert list(findings) == []


def test_swapped_dates_are_only_doubted_in_another_table(read, findings):
    assert read(half_swapped([date(2025, 3, 9), date(2025, 3, 20)]), is_series=False)[0] == "2025-09-03"
    assert [finding.code for finding in findings] == ["dates-mixed"]


def test_first_edition_keeps_its_reading(read):
    with editions.under(editions.FIRST):
        assert read(in_built_in_format(0.02, 68)) == ["0.02"]
        assert read(book_of([date(1968, 1, 31)])) == ["1968-01-31"]
        assert read(strict(book_of(["text"]))) == []
        assert read(half_swapped([date(2025, 3, 9), date(2025, 3, 20)]))[0] == "2025-09-03"


def test_separator_is_chosen_by_the_cells_that_it_gives(read):
    assert read(b"When;Energy, all;Power, mean\n2025-01-17 00:00;60019,94;3,5\n") == ["2025-01-17 00:00"]
