"""Opens any table file, and gives the rows below its header."""

import gc
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from jcm_report.editions import edition_in_force
from jcm_report.findings import Findings, Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.tables import delimited
from jcm_report.parsing.tables.columns import Body, CellRow, Column, Mask, collect
from jcm_report.parsing.tables.headers import CONVINCING, Known, headers_with_units, joined_header, texts_of
from jcm_report.parsing.tables.headers import split_header as split_header
from jcm_report.parsing.tables.html_table import html_sheets, is_html
from jcm_report.parsing.tables.overlong_rows import named_width, overlong_rows, with_own_columns_named
from jcm_report.parsing.tables.placement import Heading, locate_heading
from jcm_report.parsing.tables.separators import weightiest
from jcm_report.parsing.tables.settings import FileSettings as FileSettings
from jcm_report.parsing.tables.sheet import Appearance, Sheet
from jcm_report.parsing.tables.swapped_dates import find_swapped_dates
from jcm_report.parsing.tables.workbooks import UNCALCULATED, is_xls, is_xlsx, xls_sheets, xlsx_sheets
from jcm_report.parsing.text import fold, quote, some, suggest

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls")
_MOST_BAD_ROWS = 200  # that are reported


@dataclass(kw_only=True)
class Table:
    file: str
    headers: list[str]  # "" over a column that has none
    header_line: int
    body: Body
    separator: str | None  # None in a workbook
    settings: FileSettings
    sheet: str | None = None
    header_parts: list[list[str]] = field(default_factory=list)  # by column: its text in each row of the heading
    titles: list[str] = field(default_factory=list)  # the cells above the heading
    appearance: Appearance = field(default_factory=Appearance)

    def __len__(self) -> int:
        return len(self.body.lines)

    @property
    def columns(self) -> list[Column]:
        return self.body.columns

    @property
    def where_headers_are_sought(self) -> str:
        """A sentence for a table whose header is not understood, if the true one may lie further down."""
        if len(self) == 0 or self.body.lines[-1] <= limits.PREAMBLE_LINES:
            return ""
        return f" A header must lie within the first {limits.PREAMBLE_LINES} lines."

    @property
    def header_place(self) -> Place:
        return Place(self.file, self.header_line)

    def place(self, row: int) -> Place:
        return Place(self.file, int(self.body.lines[row]))

    def parts_of(self, at: int) -> list[str]:
        """A column's heading, row by row."""
        parts = self.header_parts[at] if at < len(self.header_parts) else []
        if len(parts) > 1:
            return parts
        return [self.headers[at]] if self.headers[at] else []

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
    header: Heading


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


def _rows_to_read(sheet: Sheet, settings: FileSettings) -> Iterator[CellRow]:
    """A web page is read as far as the end of the table that is named."""
    if settings.table is None or settings.table > len(sheet.table_ends):
        return sheet.rows()
    return islice(sheet.rows(), sheet.table_ends[settings.table - 1])


def _headed(empty: Table, heading: Heading, body: Body) -> Table:
    return replace(
        empty,
        headers=[joined_header(parts) for parts in heading.parts],
        header_parts=heading.parts,
        header_line=heading.line,
        titles=[text for row in heading.titles for text in texts_of(row) if text],
        body=body,
    )


def _read_sheet(sheets: list[Sheet], empty: Table, known: Known, findings: Findings) -> Table:
    settings = empty.settings
    candidates = []
    for sheet in _sheets_to_search(sheets, settings.sheet, empty.file):
        first_rows = list(islice(_rows_to_read(sheet, settings), limits.PREAMBLE_LINES))
        numbers = list(range(1, len(first_rows) + 1))
        if found := locate_heading(first_rows, numbers, settings, known):
            candidates.append(_HeadedSheet(sheet, found))
    if not candidates:
        return empty
    sheet, heading = _best_sheet(candidates, empty, findings)
    rows_below = islice(_rows_to_read(sheet, settings), heading.body_position, None)
    body = collect(rows_below, width=len(heading.parts), file=empty.file)
    return replace(_headed(empty, heading, body), sheet=sheet.name, appearance=sheet.appearance())


def first_rows_by_separator(data: bytes, file: str) -> dict[str, list[CellRow]]:
    """The first rows of a text, as each likely separator would give them."""
    if declared := delimited.declared_separator(data):
        return {declared: delimited.head(data, file, declared)[1:]}  # less the line that declares it
    return {separator: delimited.head(data, file, separator) for separator in delimited.likely_separators(data)}


def _best_separator(data: bytes, candidates: dict[str, Heading]) -> str:
    """The one under which most of the header is known, and then most of the file's cells are whole values."""
    by_fit = sorted(candidates, key=lambda each: candidates[each].fit, reverse=True)
    most_known = candidates[by_fit[0]].fit.known_cells
    rivals = [each for each in by_fit if candidates[each].fit.known_cells == most_known]
    return weightiest(data, rivals) if edition_in_force().weighs_separators else rivals[0]


def _read_text(data: bytes, empty: Table, known: Known, findings: Findings) -> Table:
    first_rows = first_rows_by_separator(data, empty.file)
    candidates = {}
    for separator, rows in first_rows.items():
        if found := locate_heading(rows, [row.line for row in rows], empty.settings, known):
            candidates[separator] = found
    if not candidates:
        return empty
    separator = _best_separator(data, candidates)
    heading = candidates[separator]
    rows_above = first_rows[separator][: heading.body_position]
    skip = rows_above[-1].line if rows_above else int(delimited.declared_separator(data) is not None)
    body = delimited.body(data, empty.file, separator=separator, skip=skip, width=len(heading.parts))
    return replace(_headed(empty, heading, body), separator=separator)


def _without_blank_rows(table: Table) -> Table:
    blank = np.ones(len(table), dtype=bool)
    for column in table.columns:
        if not blank.any():
            break
        blank &= column.blank()
    return table.take(~blank)


def _without_overlong_rows(table: Table, findings: Findings) -> Table:
    headers = with_own_columns_named(table.body, table.headers) if table.settings.places_heading else table.headers
    overlong = overlong_rows(table.body, headers, table.separator)
    cause = f"This row has a cell too many: the header names {named_width(headers)}"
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


def _read_as_written(folder: Folder, file: str, *, settings: FileSettings, known: Known, findings: Findings) -> Table:
    """The header, and every row below it."""
    no_rows = collect([], width=0, file=file)
    empty = Table(file=file, headers=[], header_line=1, body=no_rows, separator=None, settings=settings)
    if folder.size(file) >= delimited.LARGE:
        gc.collect()  # an earlier period's steps refer to one another, and would keep its readings
    data = folder.read(file)
    sheets = sheets_of(data, file, settings.encoding, findings)
    if sheets is None:
        data = delimited.as_utf8(data, file, settings.encoding, findings)  # which frees the file as it was
        return _read_text(data, empty, known, findings)
    return _read_sheet(sheets, empty, known, findings)


def read_table(
    folder: Folder, file: str, settings: FileSettings | None, known: Known, findings: Findings, is_series: bool = False
) -> Table:
    """An empty file gives a table with no headers. The rows of a series follow one another in time."""
    settings = settings or FileSettings.model_construct(file=file)
    table = _read_as_written(folder, file, settings=settings, known=known, findings=findings)
    encoding_by_sheet = folder.tables.setdefault(file, {})
    encoding_by_sheet[table.sheet] = settings.encoding

    table = _without_blank_rows(table)
    table = _without_overlong_rows(table, findings)
    table = _with_a_header_for_each_column(table)
    table = _with_unit_row(table)
    _note_hidden_rows(table, findings)
    return _with_swaps_undone(table, findings, is_series=is_series)
