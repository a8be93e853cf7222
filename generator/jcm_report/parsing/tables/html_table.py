"""The HTML tables that web portals hand out under the name .xls."""

import re
from contextlib import suppress
from html.parser import HTMLParser

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.encoding import codec, decode
from jcm_report.parsing.tables.columns import Cell, Row, check_size
from jcm_report.parsing.tables.workbooks import Sheet


def is_html(data: bytes) -> bool:
    start = data[:8000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return start.startswith(b"<") and re.search(rb"<(table|html|body)\b", start, re.IGNORECASE) is not None


class _Rows(HTMLParser):
    """All rows of all tables, in order, with merged cells kept in their columns."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self.file = file
        self.rows: list[Row] = []
        self.text: list[str] | None = None
        self.spans = (1, 1)
        self.held: dict[int, tuple[int, Cell]] = {}  # by column: the rows still to cover, and with what
        self.widest = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "td", "th"):
            self.close_cell()
            if tag == "tr" or not self.rows:
                self.rows.append((self.getpos()[0], []))
            self.fill_held()
        if tag in ("td", "th"):
            sizes = (dict(attrs).get(name) or "" for name in ("colspan", "rowspan"))
            across, down = (int(size) if re.fullmatch("[1-9][0-9]{0,3}", size) else 1 for size in sizes)
            self.text, self.spans = [], (across, down)
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("tr", "td", "th", "table"):
            self.close_cell()

    def handle_data(self, data: str) -> None:
        if self.text is not None:
            self.text.append(data)

    def fill_held(self) -> None:
        cells = self.rows[-1][1]
        while len(cells) in self.held:
            left, text = self.held.pop(len(cells))
            if left > 1:
                self.held[len(cells)] = left - 1, text
            cells.append(text)

    def close_cell(self) -> None:
        if self.text is None:
            return
        line, cells = self.rows[-1]
        text = " ".join("".join(self.text).split())
        if self.spans[1] > 1:  # a label holds for each row that it covers; an amount counts once
            self.held[len(cells)] = self.spans[1] - 1, "" if re.fullmatch(r"[\d.,]+", text) else text
        cells.extend([text, *[""] * (self.spans[0] - 1)])
        self.widest = max(self.widest, len(cells))
        check_size(self.file, line, len(self.rows) * (limits.TABLE_CELLS // limits.WORKBOOK_CELLS), self.widest)
        self.text = None


def html_sheets(data: bytes, file: str, encoding: str | None, findings: Findings) -> list[Sheet]:
    text = None
    if encoding is None and (declared := re.search(rb"charset=[\"']?([\w-]+)", data[:8000], re.IGNORECASE)):
        with suppress(ValueError, Refusal):  # portals often declare one encoding and write another
            text = decode(data, file, codec(declared[1].decode()), findings)
    parser = _Rows(file)
    try:
        parser.feed(text or decode(data, file, encoding, findings))
    except AssertionError:  # how the standard library refuses a broken declaration
        raise Refusal("unreadable", Place(file), "This web page is damaged. Download it again.") from None
    parser.close_cell()
    return [Sheet("", True, lambda: ((line, list(cells)) for line, cells in parser.rows))]
