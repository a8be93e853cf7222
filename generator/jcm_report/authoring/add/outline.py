"""Finds the table in an export: where its rows start, how many rows its heading has, and whether time runs across."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, islice, pairwise

from jcm_report.authoring.add.cells import TIMES, Kind, is_any_unit, kind_of
from jcm_report.findings import Findings
from jcm_report.inputs.readings.stamped.times import slot_number
from jcm_report.parsing import limits
from jcm_report.parsing.tables import delimited
from jcm_report.parsing.tables.columns import CellRow
from jcm_report.parsing.tables.headers import split_header, stacked_parts, texts_of
from jcm_report.parsing.tables.separators import weightiest
from jcm_report.parsing.tables.sheet import Sheet
from jcm_report.parsing.tables.table import first_rows_by_separator, sheets_of
from jcm_report.parsing.text import fold

_FEWEST_TIMES_ACROSS = 3
_FEWEST_SLOTS_ACROSS = 24
_MOST_HEADING_ROWS = 3
_MOST_SUMMARY_ROWS = 3  # a run of figures this short, above another heading, is a summary among the titles
_DIGIT = re.compile(r"\d")


@dataclass(frozen=True)
class GridRow:
    """A row that is not blank."""

    number: int  # as `first_row` counts
    texts: list[str]

    def text(self, at: int) -> str:
        return self.texts[at] if at < len(self.texts) else ""

    def kind(self, at: int) -> Kind:
        return kind_of(self.text(at))

    def positions(self, *kinds: Kind) -> list[int]:
        return [at for at, text in enumerate(self.texts) if kind_of(text) in kinds]


@dataclass(frozen=True, kw_only=True)
class Outline:
    sheet: str  # blank in a text or a web page
    titles: list[GridRow]
    heading: list[GridRow]
    rows: list[GridRow]  # the first few
    across: range | None = None  # the columns that are headed by times
    last_table: int | None = None  # of a web page that has other tables after it

    @property
    def first_row(self) -> int:
        return self.heading[-1].number + 1 if self.heading else self.rows[0].number

    @property
    def header_parts(self) -> list[list[str]]:
        return stacked_parts([row.texts for row in self.heading])


def _times_across(row: GridRow) -> range | None:
    for kind in TIMES:
        positions = row.positions(kind)
        is_a_pair = len(positions) == 2 and positions[1] == positions[0] + 1 and not row.positions(Kind.NUMBER)
        if len({row.text(at) for at in positions}) >= _FEWEST_TIMES_ACROSS or (is_a_pair and positions[0] > 0):
            return range(positions[0], positions[-1] + 1)
    numbers = [slot_number(text) for text in row.texts]
    for _, run in groupby(range(len(numbers)), key=lambda at: None if numbers[at] is None else (numbers[at] or 0) - at):
        positions = list(run)
        if len(positions) >= _FEWEST_SLOTS_ACROSS and numbers[positions[0]] in (0, 1):
            return range(positions[0], positions[-1] + 1)
    return None


def _outline_across(sheet: str, rows: list[GridRow]) -> Outline | None:
    for at, row in enumerate(rows[:-1]):
        across = _times_across(row)
        if across is None:
            continue
        under = Counter(below.kind(column) for below in rows[at + 1 : at + 1 + _MOST_HEADING_ROWS] for column in across)
        is_right_above = any(rows[at + 1].kind(column) is Kind.NUMBER for column in across)
        is_likely = is_right_above or len(across) >= _FEWEST_TIMES_ACROSS
        if is_likely and under[Kind.NUMBER] > sum(under[kind] for kind in TIMES):
            return Outline(sheet=sheet, titles=rows[:at], heading=[row], rows=rows[at + 1 :], across=across)
    return None


class _RowsDown:
    """The rows of a table in which time runs down. Its anchor is the column that marks a row as one of readings."""

    def __init__(self, rows: list[GridRow]) -> None:
        self.rows = rows
        with_figures = [
            row for row in rows if row.positions(Kind.NUMBER) and len(row.positions(Kind.NUMBER, *TIMES)) > 1
        ]
        timed = Counter((at, row.kind(at)) for row in with_figures for at in row.positions(*TIMES))
        numbered = Counter((at, Kind.NUMBER) for row in with_figures for at in row.positions(Kind.NUMBER))
        has_times = 2 * max(timed.values(), default=0) >= len(with_figures)
        anchors = timed if has_times else numbered
        anchor = max(anchors, key=lambda each: anchors[each], default=(0, Kind.DATE))
        self.anchor: int = anchor[0]
        self.anchor_kind: Kind = anchor[1]
        self.figure_columns = {
            at for row in with_figures if self.is_anchored(row) for at in row.positions(Kind.NUMBER)
        } - {self.anchor}

    def is_anchored(self, row: GridRow) -> bool:
        return row.kind(self.anchor) == self.anchor_kind

    def has_figures(self, row: GridRow) -> bool:
        return any(row.kind(at) is Kind.NUMBER for at in self.figure_columns)

    def names_figures(self, row: GridRow) -> bool:
        return any(row.kind(at) is Kind.TEXT for at in self.figure_columns)

    def is_data(self, row: GridRow) -> bool:
        return self.is_anchored(row) and self.has_figures(row)

    def first_data(self, table_ends: list[int]) -> int | None:
        """A summary above the table is passed over."""
        positions = [at for at, row in enumerate(self.rows) if self.is_data(row)]
        if not positions:
            return None
        first = positions[0]
        for count, (at, following) in enumerate(pairwise(positions), start=1):
            above = self.rows[following - 1]
            is_new_heading = following > at + 1 and self.names_figures(above) and not self.has_figures(above)
            is_repeat = first > 0 and above.texts == self.rows[first - 1].texts
            is_new_table = any(self.rows[at].number <= end < self.rows[following].number for end in table_ends)
            is_short = count <= _MOST_SUMMARY_ROWS or is_new_table
            if is_new_heading and not is_repeat and is_short and 2 * count < len(positions):
                first = following
        while first > 0 and self._is_poor_data(self.rows[first - 1], below=self.rows[first]):
            first -= 1
        return first

    def _is_poor_data(self, row: GridRow, *, below: GridRow) -> bool:
        """A row with a blank or a fault, or whose time cannot be read."""
        if self.is_anchored(row):
            return len(row.texts) >= len(below.texts) or (len(row.texts) > 1 and not self.names_figures(row))
        anchor = row.text(self.anchor)
        return self.has_figures(row) and _DIGIT.match(anchor) is not None

    def heading_above(self, first: int) -> list[GridRow]:
        if first == 0:
            return []
        lowest = self.rows[first - 1]
        if not any(lowest.text(at) for at in self.figure_columns) or _is_title(lowest):
            return []
        heading = [lowest]
        for upper in reversed(self.rows[max(0, first - _MOST_HEADING_ROWS) : first - 1]):
            if upper.number + 1 != heading[0].number or not self._continues(upper, below=heading[0]):
                break
            heading.insert(0, upper)
        return heading

    def _continues(self, upper: GridRow, *, below: GridRow) -> bool:
        """Whether a row is part of the heading below it, which is not whole without it."""
        if not self.names_figures(upper) or upper.positions(*TIMES) or _is_title(upper):
            return False
        names = [below.text(at) for at in self.figure_columns]
        has_units = any(is_any_unit(name.strip("[]()")) for name in names)
        is_whole = below.text(self.anchor) not in ("", upper.text(self.anchor)) and len({*names} - {""}) == len(names)
        is_merged = not upper.text(self.anchor) or any(not upper.text(at) for at in self.figure_columns)
        states_unit = any(split_header(upper.text(at)).unit for at in self.figure_columns)
        is_as_wide = all(upper.text(at) for at in range(len(below.texts)) if below.text(at))
        return not is_whole or states_unit or (has_units and (is_as_wide or is_merged)) or not upper.text(self.anchor)


def _is_title(row: GridRow) -> bool:
    """As in "Meter no.:", "M0001"."""
    return any(text.endswith((":", "：")) for text in row.texts)


def _grid(rows: list[CellRow], numbers: list[int]) -> list[GridRow]:
    grid = [GridRow(number, texts_of(row)) for row, number in zip(rows, numbers, strict=True)]
    return [row for row in grid if any(row.texts)]


def _last_table(sheet: Sheet, down: _RowsDown, first: GridRow) -> int | None:
    """A page may go on in further tables of the same shape. Any other table that follows is left out."""
    ends = [end for end in sheet.table_ends if end >= first.number]
    if not ends:
        return None
    rows = list(sheet.rows())
    last_end = ends[0]
    for start, end in pairwise(ends):
        of_table = _grid(rows[start:end], list(range(start, end)))
        if any(down.is_data(row) and len(row.texts) == len(first.texts) for row in of_table):
            last_end = end
    return sheet.table_ends.index(last_end) + 1 if last_end < len(rows) else None


def _outline(rows: list[GridRow], sheet: Sheet | None) -> Outline | None:
    name = sheet.name if sheet else ""
    if across := _outline_across(name, rows):
        return across
    down = _RowsDown(rows)
    first = down.first_data(sheet.table_ends if sheet else [])
    if first is None:
        return None
    heading = down.heading_above(first)
    return Outline(
        sheet=name,
        titles=rows[: first - len(heading)],
        heading=heading,
        rows=rows[first:],
        last_table=_last_table(sheet, down, rows[first]) if sheet else None,
    )


def outlines_in(data: bytes, file: str, *, encoding: str | None, sheet: str | None = None) -> list[Outline]:
    """One for each sheet that holds a table of figures. A hidden sheet counts only if it is named."""
    unheard = Findings()  # they are told when the file is read
    sheets = sheets_of(data, file, encoding, unheard)
    found = []
    if sheets is None:
        text = delimited.as_utf8(data, file, encoding, unheard)
        by_separator = first_rows_by_separator(text, file)
        rows = by_separator[weightiest(text, list(by_separator))]
        found.append(_outline(_grid(rows, [row.line for row in rows]), sheet=None))
    for each in sheets or []:
        is_wanted = fold(each.name) in ("", fold(sheet)) if sheet else each.visible
        if is_wanted:
            rows = list(islice(each.rows(), limits.PREAMBLE_LINES))
            found.append(_outline(_grid(rows, list(range(1, len(rows) + 1))), each))
    return [outline for outline in found if outline]
