"""Reads the rows of a table that has a file of its own."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.headings import SLIP_LIKENESS, column_label, is_in_use, known_heading, slip_message, tell_ignored
from jcm_report.inputs.table_rows import Columns, FilledCell, TableRow, is_blank_cell
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.tables.calendar import settle_dates
from jcm_report.parsing.tables.headers import split_header
from jcm_report.parsing.tables.numeric import read_cell, settle_mark
from jcm_report.parsing.tables.summaries import check_total, is_total
from jcm_report.parsing.tables.table import SUFFIXES, FileSettings, Table, read_table
from jcm_report.parsing.tables.workbooks import UNCALCULATED
from jcm_report.parsing.text import fold, fold_key, nearest, quote, some

_OTHER_NAMES = {
    "from": ("start", "start_date", "since", "installed", "commissioned"),
    "until": ("to", "end", "end_date", "till", "retired", "removed"),
}
_REMARK_COLUMNS = ("name", "source")  # no figure depends on them, so a slip in their headers is let pass
_HEADERS_NAMED = 8
_COLUMNS_NAMED = 30
_TOTAL_MAY_DIFFER_BY_ONE_IN = 1000

# A row with one cell is a footnote if that has several words, and if a real row would have several cells.
_FOOTNOTE_WORDS = 3
_FOOTNOTE_COLUMNS_POSSIBLE = 6
_FOOTNOTE_COLUMNS_PRESENT = 3


class _FoundColumn(NamedTuple):
    at: int
    unit: str


class _TotalRow(NamedTuple):
    row: TableRow
    rows_above: int


def find_table(folder: Folder, name: str, directory: str = "") -> str | None:
    """The file that holds a table, in whichever format and letter case."""
    wanted = [fold_key(name) + suffix for suffix in SUFFIXES]
    files = [f"{directory}/{file}".lstrip("/") for file in folder.names(directory) if fold_key(file) in wanted]
    if len(files) > 1:
        raise Refusal("repeated", Place(files[1]), f"{some(files)} are the same table. Keep one of them.")
    return files[0] if files else None


def _by_folded_name(columns: Columns) -> dict[str, str]:
    return {fold_key(name): name for name in columns}


def _settings_for(file: str, settings: Sequence[FileSettings]) -> FileSettings | None:
    path_and_name = (fold(file), fold(file.split("/")[-1]))
    return next((item for item in settings if fold(item.file) in path_and_name), None)


def _refuse_unusable(table: Table, columns: Columns) -> None:
    if len(table) > limits.EQUIPMENT_ROWS:
        message = f"This table may have {limits.EQUIPMENT_ROWS:,} rows. Split the project."
        raise Refusal("too-large", Place(table.file), message)
    names = _by_folded_name(columns)
    if table.headers and not any(known_heading(header, names) for header in table.headers):
        cause = f"No header row was found: the likeliest holds {some(map(quote, table.headers), _HEADERS_NAMED)}"
        cure = f"Head the columns {some(columns, _COLUMNS_NAMED)}."
        raise Refusal("unknown-column", table.header_place, f"{cause}.{table.where_headers_are_sought} {cure}")


def _is_akin(header: str, name: str) -> bool:
    """Whether a header may be another name for a column."""
    if fold_key(header) in _OTHER_NAMES.get(name, ()):
        return True
    header_words = fold_key(header).split("_")
    name_words = fold_key(name).split("_")
    if len(name_words[0]) == 1:  # a symbol such as P_s says little without its subscript
        return header_words[:2] == name_words[:2]
    return name_words[0] in header_words


def _match_columns(table: Table, columns: Columns, findings: Findings) -> dict[str, _FoundColumn]:
    """Where each known column stands. Any other is a slip, or is ignored with a remark."""
    names = _by_folded_name(columns)
    found: dict[str, _FoundColumn] = {}
    unknown = []
    for at, header in enumerate(table.headers):
        heading = known_heading(header, names)
        if heading is None:
            if is_in_use(table, at):
                unknown.append(column_label(table, at))
        elif heading.name in found:
            findings.error("repeated", table.header_place, f"Two columns are headed {heading.name}. Keep one of them.")
        else:
            found[heading.name] = _FoundColumn(at, heading.unit)

    absent = [name for name in columns if name not in found and name not in _REMARK_COLUMNS]
    absent_figures = [name for name in absent if columns[name] in ("number", "date")]
    ignored = []
    for header in unknown:
        name, unit = split_header(header)
        if meant := nearest(name, absent, SLIP_LIKENESS):
            findings.error("unknown-column", table.header_place, slip_message(header, meant))
            found[meant] = _FoundColumn(table.headers.index(header), unit)  # spares an error on every row
            continue
        ignored.append(header)
        akin = [figure for figure in absent_figures if _is_akin(name, figure)]
        if akin:
            findings.tell("column-suspect", table.header_place, column=header, meant=akin[0])
    tell_ignored(table, ignored, findings)
    return found


class _RowReader:
    """Reads the rows of one table, under the decimal mark and the order of dates that fit it all."""

    def __init__(self, table: Table, columns: Columns, findings: Findings) -> None:
        self._table = table
        self._columns = columns
        self._findings = findings
        self._found = _match_columns(table, columns, findings)
        self._decimal_mark = settle_mark(table, self._positions_of("number"))
        self._date_order = settle_dates(table, self._positions_of("date"))

    def _positions_of(self, kind: str) -> list[int]:
        return [column.at for name, column in self._found.items() if self._columns[name] == kind]

    def rows(self) -> list[TableRow]:
        """Without footnotes, empty rows and totals."""
        rows: list[TableRow] = []
        totals = []
        for index in range(len(self._table)):
            row = self._read_row(index)
            filled_texts = [text for text in self._table.texts(index) if text]
            label = filled_texts[0] if filled_texts else ""
            if self._is_footnote(filled_texts):
                self._findings.tell("line-skipped", row.place, text=quote(label), count=1)
            elif not row.cells:
                continue
            elif rows and self._is_total(row, label):
                totals.append(_TotalRow(row, rows_above=len(rows)))
            else:
                rows.append(row)
        for total in totals:
            _check_total_row(total.row, rows[: total.rows_above], self._findings)
        return rows

    def _read_row(self, index: int) -> TableRow:
        place = self._table.place(index)
        cells = {}
        for name, column in self._found.items():
            cell = FilledCell(
                name,
                self._table.columns[column.at].cell(index),
                place,
                unit=column.unit,
                decimal_mark=self._decimal_mark,
                date_orders=(self._date_order,),
            )
            if is_blank_cell(cell.text, self._columns[name]):
                continue
            if cell.text == UNCALCULATED:
                self._findings.add(cell.refuse(cause="").finding)  # it is explained as a formula, whatever the cause
            cells[name] = cell
        return TableRow(place, cells)

    def _is_footnote(self, filled_texts: list[str]) -> bool:
        if len(self._columns) < _FOOTNOTE_COLUMNS_POSSIBLE or len(self._found) < _FOOTNOTE_COLUMNS_PRESENT:
            return False
        return len(filled_texts) == 1 and len(filled_texts[0].split()) >= _FOOTNOTE_WORDS

    def _is_total(self, row: TableRow, label: str) -> bool:
        """Whether it is called a total, and holds nothing else but numbers."""
        texts = [cell.text for name, cell in row.cells.items() if self._columns[name] != "number"]
        return is_total(label) and all(text == label for text in texts)


def _number_in(cell: FilledCell | None) -> Decimal | None:
    if cell is None:
        return None
    value = read_cell(cell.cell, cell.decimal_mark).value
    return value if isinstance(value, Decimal) else None


def _check_total_row(total_row: TableRow, rows_above: list[TableRow], findings: Findings) -> None:
    for name, cell in total_row.cells.items():
        total = _number_in(cell)
        if total is None:
            continue
        numbers = [_number_in(row.cells.get(name)) for row in rows_above]
        value = sum((number for number in numbers if number is not None), Decimal(0))
        room = abs(value) / _TOTAL_MAY_DIFFER_BY_ONE_IN
        check_total(total, [(value, room)], column=name, place=total_row.place, findings=findings)


def rows_from_file(
    folder: Folder, file: str, columns: Columns, *, settings: Sequence[FileSettings], findings: Findings
) -> list[TableRow]:
    """`settings` is the whole of `files:`, of which one item may be about this file."""
    is_known = partial(known_heading, names=_by_folded_name(columns))
    table = read_table(folder, file, settings=_settings_for(file, settings), known=is_known, findings=findings)
    _refuse_unusable(table, columns)
    return _RowReader(table, columns, findings).rows()
