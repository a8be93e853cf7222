"""Opens any table file, and finds its header among titles and preambles."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import islice
from typing import Annotated, Literal

import numpy as np
from pydantic import WithJsonSchema

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.encoding import codec
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.schema import Model, Text, from_text
from jcm_report.parsing.tables import delimited
from jcm_report.parsing.tables.columns import Body, Column, Mask, Row, cell_text, collect
from jcm_report.parsing.tables.html_table import html_sheets, is_html
from jcm_report.parsing.tables.summaries import is_event
from jcm_report.parsing.tables.workbooks import UNCALCULATED, Sheet, xls_sheets, xlsx_sheets
from jcm_report.parsing.text import clean, fold, quote, some, suggest
from jcm_report.parsing.units import is_unit

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls")
Known = Callable[[str], object]  # whether a cell is a header that the caller knows
_UNIT_LABEL = re.compile(r"(?i)-?|units?|単位|หน่วย|(?:yy|mm|dd|hh|ss|[ /:.-])+")
_HEADER = re.compile(r"([^\[(（［【]+?)[\s_]*[\[(（［【](.*)[\])）］】]", re.DOTALL)


class FileSettings(Model):
    """What a file cannot say for itself."""

    file: Text
    """The file's name. Under `readings`, a pattern such as plant-*.csv will do."""
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal[".", ","] | None = None
    encoding: Annotated[str, from_text(codec), WithJsonSchema({"type": "string"})] | None = None
    sheet: Text | None = None


@dataclass
class Table:
    file: str
    headers: list[str]  # "" over a column that has none
    header_line: int
    body: Body
    separator: str | None  # None in a workbook
    settings: FileSettings
    sheet: str | None = None

    def __len__(self) -> int:
        return len(self.body.lines)

    @property
    def columns(self) -> list[Column]:
        return self.body.columns

    @property
    def header_place(self) -> Place:
        return Place(self.file, self.header_line)

    def place(self, row: int) -> Place:
        return Place(self.file, int(self.body.lines[row]))

    def texts(self, row: int) -> list[str]:
        return [column.text(row) for column in self.columns]

    def take(self, rows: Mask) -> "Table":
        return replace(self, body=self.body.take(rows))

    def cure(self, setting: str) -> str:
        """Where to put a setting for this file."""
        name = self.file.rpartition("/")[2]
        block = "`readings:` in period.yaml" if "/readings/" in self.file else "`files:` in project.yaml"
        return f"Under {block}, add `- file: {name}` with {setting}."


def split_header(header: str) -> tuple[str, str]:
    """`motor_power [kW]` gives the name and the unit."""
    found = _HEADER.fullmatch(header) if len(header) < 300 else None
    return (found[1].strip(), found[2].strip()) if found else (header, "")


def explain_cell(text: str, cause: str) -> str:
    """The end of a sentence about a cell that could not be read."""
    if text == UNCALCULATED:
        return "is a formula with no stored value. Open the workbook in Excel and save it."
    return f"is {quote(text)}, which {cause}. Correct the cell."


def _texts(row: Row) -> list[str]:
    return [clean(cell_text(cell)) for cell in row[1]]


def _find_header(rows: list[Row], known: Known) -> tuple[tuple[int, int], int]:
    """How well the best row fits as a header, and its index."""
    texts = [_texts(row) for row in rows]
    filled = [sum(map(bool, row)) for row in texts]
    scores = [len({cell for cell in row if cell and known(cell)}) for row in texts]
    usual = Counter(count for count in filled if count).most_common(1)
    if not usual:
        return (-1, 0), 0
    if max(scores) > 1:
        return (max(scores), usual[0][0]), scores.index(max(scores))
    # Little is recognised, so take the first row that is as wide as the data, to show it to the user.
    wide = [at for at, count in enumerate(filled) if count >= usual[0][0]]
    return (max(scores), usual[0][0]), max(wide, key=lambda at: scores[at])


def sheets_of(data: bytes, file: str, encoding: str | None, findings: Findings) -> list[Sheet] | None:
    """A workbook's sheets, or None for delimited text. The content decides, since names often lie."""
    if data.startswith(b"PK\x03\x04"):
        return xlsx_sheets(data, file)
    if data.startswith((b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")):
        return xls_sheets(data, file)
    return html_sheets(data, file, encoding, findings) if is_html(data) else None


def _read_sheet(sheets: list[Sheet], empty: Table, known: Known, findings: Findings) -> Table:
    place, wanted = Place(empty.file), empty.settings.sheet
    chosen = [s for s in sheets if (fold(s.name) == fold(wanted) or not s.name if wanted else s.visible)]
    if wanted and not chosen:
        others = suggest(wanted, (sheet.name for sheet in sheets))
        raise Refusal("unknown-sheet", place, f"There is no sheet {quote(wanted)}. {others}")
    heads = [list(islice(sheet.rows(), limits.PREAMBLE_LINES)) for sheet in chosen]
    fits = [_find_header(rows, known) for rows in heads]
    used = [at for at, (score, _) in enumerate(fits) if score[0] >= 0]
    if not used:
        return empty
    best = max(used, key=lambda at: fits[at][0])
    rivals = [chosen[at].name for at in used if fits[at][0][0] >= max(2, fits[best][0][0] - 1)]
    if len(rivals) > 1:
        cause = f"Several sheets hold such a table: {some(map(quote, rivals))}."
        raise Refusal("ambiguous", place, f"{cause} {empty.cure('`sheet: NAME`, once for each sheet to read')}")
    if len(used) > 1:
        others = some(chosen[at].name for at in used if at != best)
        findings.tell("sheet-assumed", place, sheet=chosen[best].name, others=others)
    index = fits[best][1]
    header = heads[best][index]
    body = collect(islice(chosen[best].rows(), index + 1, None), len(header[1]), empty.file)
    return replace(empty, headers=_texts(header), header_line=header[0], body=body, sheet=chosen[best].name)


def _read_text(data: bytes, empty: Table, known: Known, findings: Findings) -> Table:
    data = delimited.as_utf8(data, empty.file, empty.settings.encoding, findings)
    declared = delimited.declared_separator(data)
    present = [each for each in delimited.SEPARATORS if each.encode() in data[: limits.MIB]]
    heads = {each: delimited.head(data, empty.file, each) for each in ([declared] if declared else present or ",")}
    fits = {each: _find_header(rows[bool(declared) :], known) for each, rows in heads.items()}
    separator = max(fits, key=lambda each: fits[each][0])
    if fits[separator][0][0] < 0:
        return empty
    header = heads[separator][fits[separator][1] + bool(declared)]
    body = delimited.body(data, empty.file, separator, header[0], len(header[1]))
    return replace(empty, headers=_texts(header), header_line=header[0], body=body, separator=separator)


def _split_numbers(table: Table, rows: Mask, pairs: Iterable[int]) -> Mask:
    """Those of the rows in which an unquoted comma seems to have cut a number in two."""
    split = np.zeros(len(table), dtype=bool)
    if table.separator == "," and rows.any():
        for left in pairs:
            before, after = (table.columns[at].take(rows) for at in (left, left + 1))
            split[rows] |= before.where(str.isdigit) & after.where(re.compile(r"\d+(\.\d+)?").fullmatch)
    return split


def _without_overlong_rows(table: Table, findings: Findings) -> Table:
    """A cell beyond the header would shift or cut a value in silence."""
    count, widths = len(table.headers), table.body.widths
    named = max((at + 1 for at, header in enumerate(table.headers) if header), default=0)
    bad = np.zeros(len(table), dtype=bool)
    for at in range(named, len(table.columns)):
        filled = ~table.columns[at].blank()
        if table.separator and at >= count:
            bad |= filled
        elif at:
            bad |= _split_numbers(table, filled, [at - 1])
    if len(table) and widths.max() > count:
        longer = widths > max(count, int(np.bincount(widths).argmax()))
        bad |= _split_numbers(table, longer, range(count - 1))
    if bad.any():  # a logger's remark has a layout of its own
        bad[bad] = ~np.logical_or.reduce([column.take(bad).where(is_event) for column in table.columns[:3]])
    for row in np.flatnonzero(bad)[:200]:
        cause = f"This row has a cell too many: the header names {named}"
        cure = 'If a number holds a comma, write it as "1,200" in quotes or as 1200. Otherwise head the column.'
        findings.error("bad-row", table.place(row), f"{cause}. {cure}")
    table = table.take(~bad)
    return replace(table, headers=table.headers + [""] * (len(table.columns) - count))


def _without_blank_rows(table: Table) -> Table:
    blank = np.ones(len(table), dtype=bool)
    for column in table.columns:
        if blank.any():
            blank &= column.blank()
    return table.take(~blank)


def _unit_in(text: str) -> str | None:
    """The unit that a cell of a row of units states: "" for a label or a date format, None for anything else."""
    if bracketed := re.fullmatch(r"[\[(](.*)[\])]", text):
        return "" if _UNIT_LABEL.fullmatch(bracketed[1]) else bracketed[1]
    return "" if _UNIT_LABEL.fullmatch(text) else text if is_unit(text) else None


def _with_unit_row(table: Table) -> Table:
    """Loggers and tidy spreadsheets put the units in a row of their own."""
    units = [_unit_in(text) for text in table.texts(0)] if len(table) else []
    in_id = any(unit and fold(header) == "id" for header, unit in zip(table.headers, units, strict=False))
    if None in units or in_id or not any(units):
        return table
    headers = [
        f"{header} [{unit}]" if header and unit and not split_header(header)[1] else header
        for header, unit in zip(table.headers, units, strict=True)
    ]
    return replace(table.take(np.arange(len(table)) > 0), headers=headers)


def read_table(folder: Folder, file: str, settings: FileSettings | None, known: Known, findings: Findings) -> Table:
    """An empty file gives a table with no headers."""
    data, settings = folder.read(file), settings or FileSettings.model_construct(file=file)
    empty = Table(file, [], 1, collect([], 0, file), None, settings)
    sheets = sheets_of(data, file, settings.encoding, findings)
    table = _read_text(data, empty, known, findings) if sheets is None else _read_sheet(sheets, empty, known, findings)
    folder.tables.setdefault(file, {})[table.sheet] = settings.encoding
    return _with_unit_row(_without_overlong_rows(_without_blank_rows(table), findings))
