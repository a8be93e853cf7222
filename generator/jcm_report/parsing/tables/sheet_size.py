"""Sizes of sheets, counted in their bytes, so that one past the limit is refused without being read.

No count is ever too high, and none trusts the size that a sheet declares. What they miss is met in the reading.
"""

import re
import struct
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from jcm_report.findings import Place, Refusal
from jcm_report.parsing import limits

_SHEET_DATA = re.compile(rb"<(?P<prefix>(?:\w{1,20}:)?)sheetData[ >]")
_COLUMN = re.compile(rb"""[^<>]*?\sr=["'](?P<letters>[A-Z]{1,3})""")  # within a cell's tag
_NOT_SHOWN = re.compile(r"<(?:!--.*?(?:-->|\Z)|script.*?(?:</script|\Z))", re.DOTALL)
_ROW_START = re.compile(r"<tr[\s>]")
_COLUMN_SPAN = re.compile(r"""colspan=["']?([1-9][0-9]{0,3})\b""")

# An .xls sheet is a run of records, each with a type and a length. A cell's then has its row and its column.
_RECORD_HEAD = struct.Struct("<HH")
_CELL_POSITION = struct.Struct("<HH")
_LAST_COLUMN = struct.Struct("<H")  # which ends a record of several cells
_END_OF_SHEET = 0x000A
_ONE_CELL = {0x0203: 14, 0x027E: 10, 0x00FD: 10, 0x0201: 6}  # two kinds of number, a text and a blank, with lengths
_SEVERAL_CELLS = (0x00BD, 0x00BE)
_ANY_CELL = b"|".join(re.escape(_RECORD_HEAD.pack(kind, size)) + b".{%d}" % size for kind, size in _ONE_CELL.items())
_RUN_OF_CELLS = re.compile(b"(?:%s){0,255}(?P<last>%s)" % (_ANY_CELL, _ANY_CELL), re.DOTALL)


class Extent(NamedTuple):
    rows: int
    columns: int

    @property
    def cells(self) -> int:
        return self.rows * self.columns


def too_many_cells(file: str, line: int | None = None) -> Refusal:
    cause = f"A workbook may have {limits.WORKBOOK_CELLS:,} cells, with the blank ones up to the last that is in use"
    return Refusal("too-large", Place(file, line), f"{cause}. Delete unused columns, or save its data as CSV.")


def too_many_rows(file: str) -> Refusal:
    return Refusal("too-large", Place(file), f"A sheet may have {limits.WORKBOOK_ROWS:,} rows. Export its data as CSV.")


def _xlsx_row_widths(xml: bytes, *, start: int, prefix: bytes) -> Iterator[int]:
    """From the address of each row's last cell, which it need not have."""
    from openpyxl.utils import column_index_from_string

    row_end = b"</%srow>" % prefix
    cell_tag = b"<%sc " % prefix
    while (end := xml.find(row_end, start)) >= 0:
        last_cell = xml.rfind(cell_tag, start, end)
        column = _COLUMN.match(xml, last_cell + 1, end) if last_cell >= 0 else None
        yield column_index_from_string(column["letters"].decode()) if column else 0
        start = end + len(row_end)


def check_xlsx_size(xml: bytes, file: str) -> None:
    sheet_data = _SHEET_DATA.search(xml)
    if sheet_data is None:
        return
    prefix = sheet_data["prefix"]
    if xml.count(b"</%srow>" % prefix) > limits.WORKBOOK_ROWS:
        raise too_many_rows(file)
    if sum(xml.count(b"<%sc%s" % (prefix, after)) for after in (b" ", b">", b"/")) > limits.WORKBOOK_CELLS:
        raise too_many_cells(file)
    widths = _xlsx_row_widths(xml, start=sheet_data.end(), prefix=prefix)
    if any(cells > limits.WORKBOOK_CELLS for cells in accumulate(widths)):
        raise too_many_cells(file)


def xls_extent(stream: bytes, start: int) -> Extent:
    """Of the sheet whose records start here. Of a run of single cells, only the last is looked at."""
    rows = 0
    columns = 0
    position = start
    while position + _RECORD_HEAD.size <= len(stream):
        run = _RUN_OF_CELLS.match(stream, position)
        if run:
            position = run.start("last")
        kind, size = _RECORD_HEAD.unpack_from(stream, position)
        body = position + _RECORD_HEAD.size
        position = body + size
        if kind == _END_OF_SHEET or position > len(stream):
            break
        if run or (kind in _SEVERAL_CELLS and size > _CELL_POSITION.size):
            row, column = _CELL_POSITION.unpack_from(stream, body)
            if not run:
                (column,) = _LAST_COLUMN.unpack_from(stream, position - _LAST_COLUMN.size)
            rows = max(rows, row + 1)
            columns = max(columns, column + 1)
    return Extent(rows, columns)


def check_html_size(page: str, file: str) -> None:
    """All its tables count together, as they are read, at the width of the widest row."""
    page = page.lower()
    if "<!--" in page or "<script" in page:
        page = _NOT_SHOWN.sub("", page)
    rows = page.count("<tr>") + page.count("<tr ")
    most_columns = limits.WORKBOOK_CELLS // max(rows, 1)
    if rows and any(width > most_columns for width in _html_widths(page)):
        raise too_many_cells(file)


def _html_widths(page: str) -> Iterator[int]:
    """The span of each merged cell, and the number of cells in each row."""
    for span in _COLUMN_SPAN.finditer(page):
        yield int(span[1])
    for row, next_row in pairwise(_ROW_START.finditer(page)):
        cells = page[row.end() : next_row.start()]
        yield cells.count("<td") + cells.count("<th") - cells.count("<thead")
