"""Writes rows as a file, in a random dialect."""

import csv
import io
from datetime import datetime
from decimal import Decimal

import xlsxwriter
import xlwt
from hypothesis import strategies as st

TITLES = {"cp874": "บันทึกการใช้ไฟฟ้า", "cp932": "電力使用量"}  # by code page
UP_TO_TWO = st.integers(0, 2)


def written_cell(cell, *, decimal_mark, grouped):
    if not isinstance(cell, Decimal):
        return cell
    text = f"{cell:,}" if grouped else f"{cell}"
    return text.translate(str.maketrans(".,", ",.")) if decimal_mark == "," else text


@st.composite
def text_files(draw, rows, script="ascii", *, shuffled=True):
    separator = draw(st.sampled_from(",;\t"))
    decimal_mark = draw(st.sampled_from(".,"))
    grouped = draw(st.booleans())
    column_order = range(len(rows[0]))
    if shuffled:
        column_order = draw(st.permutations(column_order))
    padding = draw(st.sampled_from(["", " "]))
    trailing_cells = [""] * draw(UP_TO_TWO)
    line_ending = draw(st.sampled_from(["\n", "\r\n", "\r"]))

    output = io.StringIO()
    if draw(st.booleans()):
        output.write(f"sep={separator}{line_ending}")
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    writer = csv.writer(output, delimiter=separator, lineterminator=line_ending, quoting=quoting)
    for _ in range(draw(UP_TO_TWO)):
        writer.writerow([TITLES.get(script, "Power log"), "2024"])
        writer.writerow([])
    for row in rows:
        cells = [written_cell(cell, decimal_mark=decimal_mark, grouped=grouped) for cell in row]
        writer.writerow([f"{padding}{cells[at]}{padding}" for at in column_order] + trailing_cells)
    for _ in range(draw(UP_TO_TWO)):
        writer.writerow([""] * len(column_order))

    code_page = script if script in TITLES else "cp1252"
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", code_page]))
    return output.getvalue().encode(encoding)


def xlsx(rows):
    """The table starts at B3."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows, start=2):
            sheet.write_row(at, 1, row)
    return output.getvalue()


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    as_date = xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    for at, row in enumerate(rows):
        for column, cell in enumerate(row):
            if isinstance(cell, datetime):
                sheet.write(at, column, cell, as_date)
            else:
                sheet.write(at, column, cell)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def html(rows):
    body = ""
    for row in rows:
        cells = "".join(f"<td>{cell}</td>" for cell in row)
        body += f"<tr>{cells}</tr>\n"
    return f"<html><body><table><tr><th colspan=3>Log</th></tr>\n{body}</table></body></html>".encode()


def saved_as(rows, writers):
    return st.sampled_from(writers).map(lambda write: write(rows))
