"""The short cuts must write just what XlsxWriter itself would."""

import io
import re
import zipfile

import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from jcm_report.render.workbook.quick_worksheet import QuickWorksheet


def parts_written_by(worksheet_class):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet("One", worksheet_class=worksheet_class)
        bold = workbook.add_format({"bold": True})
        for column, text in enumerate(["a", "<&>", "a", " ไทย "]):
            sheet.write_string(0, column, text, bold)
        for column, number in enumerate([0.0, -1.5, 1 / 3, 1e-30, 1e22]):
            sheet.write_number(1, column, number, bold)
            sheet.write_formula(2, column, '=IF(A2<B2,"a&b",SUM(A2:B2)>1)', bold, number)
        for column, stored in enumerate([True, "met", "#N/A", None]):
            sheet.write_formula(3, column, "=A1", bold, stored)
        sheet.write_boolean(4, 0, False, bold)
        sheet.write_blank(4, 30, None, bold)
        sheet.merge_range(5, 0, 5, 1, "", bold)
        sheet.write_string(5, 0, "Over two columns", bold)
        sheet.write_number(20, 3, 2.0, workbook.add_format({"italic": True}))
        sheet.write_number(20, 1, 1.0, workbook.add_format({"underline": True}))
        sheet.set_row(20, 31.5)
        sheet.write_string(8, 2, "Written last", bold)
        workbook.add_worksheet("Empty", worksheet_class=worksheet_class)
        workbook.add_worksheet("Indented", worksheet_class=worksheet_class).write_number(2, 3, 1.0, bold)
    with zipfile.ZipFile(output) as zipped:
        return {name: zipped.read(name) for name in zipped.namelist() if name.startswith("xl/")}


def test_only_the_optional_spans_are_left_out():
    expected = {name: re.sub(rb' spans="\d+:\d+"', b"", xml) for name, xml in parts_written_by(Worksheet).items()}
    assert parts_written_by(QuickWorksheet) == expected
