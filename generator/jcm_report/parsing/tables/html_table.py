"""The HTML tables that web portals hand out under the name .xls."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser
from typing import NamedTuple

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.encoding import codec, decode
from jcm_report.parsing.tables.columns import CellRow, check_size
from jcm_report.parsing.tables.sheet import Appearance, MergedCells, Sheet
from jcm_report.parsing.tables.sheet_size import check_html_size, too_many_cells

_HEAD_BYTES = 8000  # in which the first tags and the encoding are sought
_MARKS_AND_SPACES = b"\xef\xbb\xbf\xff\xfe \t\r\n"  # byte-order marks and white space
_PAGE_TAG = re.compile(rb"<(table|html|body)\b", re.IGNORECASE)
_CHARSET = re.compile(rb"charset=[\"']?(?P<name>[\w-]+)", re.IGNORECASE)  # <meta charset="tis-620">
_SPAN = re.compile("[1-9][0-9]{0,3}")  # 1 to 9999
_AMOUNT = re.compile(r"[\d.,]+")
_CELL_TAGS = ("td", "th")


def is_html(data: bytes) -> bool:
    start = data[:_HEAD_BYTES].replace(b"\0", b"")  # as UTF-16 has them
    start = start.lstrip(_MARKS_AND_SPACES)
    return start.startswith(b"<") and _PAGE_TAG.search(start) is not None


class _OpenCell(NamedTuple):
    texts: list[str]
    column_span: int
    row_span: int


class _CellFromAbove(NamedTuple):
    """A merged cell that reaches down into further rows."""

    text: str
    rows_left: int


def _span(attribute: str | None) -> int:
    return int(attribute) if attribute and _SPAN.fullmatch(attribute) else 1


class _HtmlTableParser(HTMLParser):
    """All rows of all tables, in order, with merged cells kept in their columns."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self.file = file
        self.rows: list[CellRow] = []
        self.open_cell: _OpenCell | None = None
        self.from_above: dict[int, _CellFromAbove] = {}  # by column
        self.widest = 0
        self.merged: list[MergedCells] = []
        self.table_ends: list[int] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr" or tag in _CELL_TAGS:
            self.close_cell()
            if tag == "tr" or not self.rows:
                line, _offset = self.getpos()
                self.rows.append(CellRow(line, []))
            self.fill_from_above()
        if tag in _CELL_TAGS:
            attributes = dict(attrs)
            self.open_cell = _OpenCell(
                texts=[], column_span=_span(attributes.get("colspan")), row_span=_span(attributes.get("rowspan"))
            )
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("tr", "table") or tag in _CELL_TAGS:
            self.close_cell()
        if tag == "table" and len(self.rows) not in (0, *self.table_ends[-1:]):
            self.table_ends.append(len(self.rows))

    def handle_data(self, data: str) -> None:
        if self.open_cell is not None:
            self.open_cell.texts.append(data)

    def fill_from_above(self) -> None:
        """Continue the last row with the merged cells that reach into its next columns."""
        cells = self.rows[-1].cells
        while len(cells) in self.from_above:
            column = len(cells)
            merged = self.from_above.pop(column)
            if merged.rows_left > 1:
                self.from_above[column] = _CellFromAbove(merged.text, rows_left=merged.rows_left - 1)
            cells.append(merged.text)

    def close_cell(self) -> None:
        cell = self.open_cell
        if cell is None:
            return
        self.open_cell = None
        row = self.rows[-1]
        words = "".join(cell.texts).split()
        text = " ".join(words)
        if cell.row_span > 1:
            repeated = "" if _AMOUNT.fullmatch(text) else text  # a label holds for each row; an amount counts once
            self.from_above[len(row.cells)] = _CellFromAbove(repeated, rows_left=cell.row_span - 1)
        if cell.column_span > 1 and len(self.rows) <= limits.PREAMBLE_LINES:
            self.merged.append(MergedCells(row.line, len(row.cells), len(row.cells) + cell.column_span - 1))
        row.cells.append(text)
        row.cells.extend([""] * (cell.column_span - 1))
        self.widest = max(self.widest, len(row.cells))
        if len(self.rows) * self.widest > limits.WORKBOOK_CELLS:
            raise too_many_cells(self.file, row.line)
        check_size(self.file, row.line, rows=len(self.rows), columns=self.widest)


def _decode_as_declared(data: bytes, file: str, findings: Findings) -> str | None:
    declared = _CHARSET.search(data[:_HEAD_BYTES])
    if not declared:
        return None
    try:
        return decode(data, file, codec(declared["name"].decode()), findings)
    except (ValueError, Refusal):  # portals often declare one encoding and write another
        return None


def html_sheets(data: bytes, file: str, encoding: str | None, findings: Findings) -> list[Sheet]:
    """One sheet, with no name."""
    text = _decode_as_declared(data, file, findings) if encoding is None else None
    if not text:
        text = decode(data, file, encoding, findings)
    check_html_size(text, file)
    parser = _HtmlTableParser(file)
    try:
        parser.feed(text)
    except AssertionError:  # how the standard library refuses a broken declaration
        raise Refusal("unreadable", Place(file), "This web page is damaged. Download it again.") from None
    parser.close_cell()

    def rows() -> Iterator[CellRow]:
        for row in parser.rows:
            yield CellRow(row.line, list(row.cells))  # a copy, which the caller may alter

    appearance = Appearance(merged=parser.merged)
    return [Sheet(name="", visible=True, rows=rows, appearance=lambda: appearance, table_ends=parser.table_ends)]
