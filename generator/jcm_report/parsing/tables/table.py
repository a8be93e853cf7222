"""Opens any table file, and gives the rows below its header."""

from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import WithJsonSchema

from jcm_report.editions import edition_in_force
from jcm_report.findings import Findings, Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.encoding import codec
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.schema import Model, Text, from_text
from jcm_report.parsing.tables import delimited
from jcm_report.parsing.tables.columns import Body, Column, Mask, collect
from jcm_report.parsing.tables.headers import CONVINCING, FoundHeader, Known, find_header, headers_with_units, texts_of
from jcm_report.parsing.tables.headers import split_header as split_header
from jcm_report.parsing.tables.html_table import html_sheets, is_html
from jcm_report.parsing.tables.overlong_rows import named_width, overlong_rows
from jcm_report.parsing.tables.separators import fraction_of_values, sample_lines
from jcm_report.parsing.tables.sheet import Appearance, Sheet
from jcm_report.parsing.tables.swapped_dates import find_swapped_dates
from jcm_report.parsing.tables.workbooks import UNCALCULATED, is_xls, is_xlsx, xls_sheets, xlsx_sheets
from jcm_report.parsing.text import fold, quote, some, suggest

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls")
_MOST_BAD_ROWS = 200  # that are reported


class FileSettings(Model):
    """What a file cannot say for itself."""

    file: Text
    """The file's name. Under `readings`, a pattern such as plant-*.csv will do."""
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal[".", ","] | None = None
    encoding: Annotated[str, from_text(codec), WithJsonSchema({"type": "string"})] | None = None
    sheet: Text | None = None


@dataclass(kw_only=True)
class Table:
    file: str
    headers: list[str]  # "" over a column that has none
    header_line: int
    body: Body
    separator: str | None  # None in a workbook
    settings: FileSettings
    sheet: str | None = None
    appearance: Appearance = field(default_factory=Appearance)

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

    def with_column(self, at: int, column: Column) -> "Table":
        columns = list(self.columns)
        columns[at] = column
        return replace(self, body=replace(self.body, columns=columns))

    def with_added_column(self, header: str, column: Column) -> "Table":
        return replace(self, headers=[*self.headers, header], body=replace(self.body, columns=[*self.columns, column]))

    def cure(self, setting: str) -> str:
        """Where to put a setting for this file."""
        name = self.file.split("/")[-1]
        block = "`readings:` in period.yaml" if "/readings/" in self.file else "`files:` in project.yaml"
        return f"Under {block}, add `- file: {name}` with {setting}."


def explain_cell(text: str, cause: str) -> str:
    """The end of a sentence about a cell that could not be read."""
    if text == UNCALCULATED:
        return "is a formula with no stored value. Open the workbook in Excel and save it."
    return f"is {quote(text)}, which {cause}. Correct the cell."


def sheets_of(data: bytes, file: str, encoding: str | None, findings: Findings) -> list[Sheet] | None:
    """A workbook's sheets, or None for delimited text. The content decides, since names often lie."""
    if is_xlsx(data):
        return xlsx_sheets(data, file)
    if is_xls(data):
        return xls_sheets(data, file)
    if is_html(data):
        return html_sheets(data, file, encoding, findings)
    return None


class _HeadedSheet(NamedTuple):
    sheet: Sheet
    header: FoundHeader


def _sheets_to_search(sheets: list[Sheet], wanted: str | None, file: str) -> list[Sheet]:
    """The sheet that the user has named, or else all that are visible. A web page's one sheet has no name."""
    if not wanted:
        return [sheet for sheet in sheets if sheet.visible]
    named = [sheet for sheet in sheets if not sheet.name or fold(sheet.name) == fold(wanted)]
    if not named:
        others = suggest(wanted, (sheet.name for sheet in sheets))
        raise Refusal("unknown-sheet", Place(file), f"There is no sheet {quote(wanted)}. {others}")
    return named


def _best_sheet(candidates: list[_HeadedSheet], empty: Table, findings: Findings) -> _HeadedSheet:
    """The sheet whose header fits best. It is refused if another comes within one known cell of it."""
    place = Place(empty.file)
    best = max(candidates, key=lambda each: each.header.fit)
    enough_to_rival = max(CONVINCING, best.header.fit.known_cells - 1)
    rivals = [each.sheet.name for each in candidates if each.header.fit.known_cells >= enough_to_rival]
    if len(rivals) > 1:
        cause = f"Several sheets hold such a table: {some(map(quote, rivals))}."
        cure = empty.cure("`sheet: NAME`, once for each sheet to read")
        raise Refusal("ambiguous", place, f"{cause} {cure}")
    others = [each.sheet.name for each in candidates if each is not best]
    if others:
        findings.tell("sheet-assumed", place, sheet=best.sheet.name, others=some(others))
    return best


def _read_sheet(sheets: list[Sheet], empty: Table, known: Known, findings: Findings) -> Table:
    candidates = []
    for sheet in _sheets_to_search(sheets, empty.settings.sheet, empty.file):
        first_rows = list(islice(sheet.rows(), limits.PREAMBLE_LINES))
        if found := find_header(first_rows, known):
            candidates.append(_HeadedSheet(sheet, found))
    if not candidates:
        return empty
    sheet, header = _best_sheet(candidates, empty, findings)
    rows_below = islice(sheet.rows(), header.position + 1, None)
    body = collect(rows_below, width=len(header.row.cells), file=empty.file)
    table = replace(empty, headers=texts_of(header.row), header_line=header.row.line, body=body)
    return replace(table, sheet=sheet.name, appearance=sheet.appearance())


def _header_by_separator(data: bytes, file: str, known: Known) -> dict[str, FoundHeader]:
    """The header that each likely separator would give."""
    declared = delimited.declared_separator(data)
    separators = [declared] if declared else delimited.likely_separators(data)
    headers = {}
    for separator in separators:
        first_rows = delimited.head(data, file, separator)
        if declared:
            first_rows = first_rows[1:]  # less the line that declares it
        if found := find_header(first_rows, known):
            headers[separator] = found
    return headers


def _best_separator(data: bytes, candidates: dict[str, FoundHeader]) -> str:
    """The one under which most of the header is known, and then most of the file's cells are whole values."""
    by_fit = sorted(candidates, key=lambda each: candidates[each].fit, reverse=True)
    most_known = candidates[by_fit[0]].fit.known_cells
    rivals = [each for each in by_fit if candidates[each].fit.known_cells == most_known]
    if len(rivals) == 1 or not edition_in_force().weighs_separators:
        return rivals[0]
    lines = sample_lines(data)
    return max(rivals, key=lambda each: fraction_of_values(lines, each))


def _read_text(data: bytes, empty: Table, known: Known, findings: Findings) -> Table:
    data = delimited.as_utf8(data, empty.file, empty.settings.encoding, findings)
    candidates = _header_by_separator(data, empty.file, known)
    if not candidates:
        return empty
    separator = _best_separator(data, candidates)
    header = candidates[separator].row
    body = delimited.body(data, empty.file, separator=separator, skip=header.line, width=len(header.cells))
    return replace(empty, headers=texts_of(header), header_line=header.line, body=body, separator=separator)


def _without_blank_rows(table: Table) -> Table:
    blank = np.ones(len(table), dtype=bool)
    for column in table.columns:
        if not blank.any():
            break
        blank &= column.blank()
    return table.take(~blank)


def _without_overlong_rows(table: Table, findings: Findings) -> Table:
    overlong = overlong_rows(table.body, table.headers, table.separator)
    cause = f"This row has a cell too many: the header names {named_width(table.headers)}"
    cure = 'If a number holds a comma, write it as "1,200" in quotes or as 1200. Otherwise head the column.'
    for row in np.flatnonzero(overlong)[:_MOST_BAD_ROWS]:
        findings.error("bad-row", table.place(row), f"{cause}. {cure}")
    return table.take(~overlong)


def _with_a_header_for_each_column(table: Table) -> Table:
    missing = len(table.columns) - len(table.headers)
    return replace(table, headers=table.headers + [""] * missing)


def _with_unit_row(table: Table) -> Table:
    """Loggers and tidy spreadsheets put the units in a row of their own."""
    if len(table) == 0:
        return table
    headers = headers_with_units(table.headers, first_row=table.texts(0))
    if headers is None:
        return table
    below_the_units = np.arange(len(table)) > 0
    return replace(table.take(below_the_units), headers=headers)


def _note_hidden_rows(table: Table, findings: Findings) -> None:
    if not table.appearance.hidden_lines:
        return
    hidden = np.flatnonzero(np.isin(table.body.lines, table.appearance.hidden_lines))
    if len(hidden):
        findings.tell("rows-hidden", table.place(int(hidden[0])), count=f"{len(hidden):,}")


def _with_swaps_undone(table: Table, findings: Findings, *, is_series: bool) -> Table:
    """Only a series shows by its order that dates were swapped. In another table they are just doubted."""
    if not table.sheet or not edition_in_force().mends_date_cells:
        return table
    for at, column in enumerate(table.columns):
        swapped = find_swapped_dates(column)
        if swapped is None:
            continue
        place = table.place(swapped.row)
        facts = {"stored": column.text(swapped.row), "swapped": swapped.mended.text(swapped.row)}
        if not is_series:
            findings.tell("dates-mixed", place, **facts)
        elif swapped.is_smoother:
            findings.tell("dates-swapped", place, **facts)
            table = table.with_column(at, swapped.mended)
    return table


def _read_as_written(data: bytes, file: str, *, settings: FileSettings, known: Known, findings: Findings) -> Table:
    """The header, and every row below it."""
    no_rows = collect([], width=0, file=file)
    empty = Table(file=file, headers=[], header_line=1, body=no_rows, separator=None, settings=settings)
    sheets = sheets_of(data, file, settings.encoding, findings)
    if sheets is None:
        return _read_text(data, empty, known, findings)
    return _read_sheet(sheets, empty, known, findings)


def read_table(
    folder: Folder, file: str, settings: FileSettings | None, known: Known, findings: Findings, is_series: bool = False
) -> Table:
    """An empty file gives a table with no headers. The rows of a series follow one another in time."""
    data = folder.read(file)
    settings = settings or FileSettings.model_construct(file=file)
    table = _read_as_written(data, file, settings=settings, known=known, findings=findings)
    encoding_by_sheet = folder.tables.setdefault(file, {})
    encoding_by_sheet[table.sheet] = settings.encoding

    table = _without_blank_rows(table)
    table = _without_overlong_rows(table, findings)
    table = _with_a_header_for_each_column(table)
    table = _with_unit_row(table)
    _note_hidden_rows(table, findings)
    return _with_swaps_undone(table, findings, is_series=is_series)
