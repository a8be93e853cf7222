"""Warnings about a table that could be read, but perhaps not as its writer meant."""

from decimal import Decimal

import numpy as np

from jcm_report.findings import Findings
from jcm_report.inputs.readings.stamped.columns import column_name, opens_with
from jcm_report.inputs.readings.stamped.description import LONGEST_MONTH, SHORTEST_MONTH
from jcm_report.inputs.readings.stamped.headers import names_months
from jcm_report.inputs.readings.stamped.intervals import Intervals
from jcm_report.inputs.readings.stamped.layout import DateColumn, Layout, ValueColumn
from jcm_report.inputs.readings.stamped.row_times import Times
from jcm_report.inputs.readings.stamped.sums import ColumnValues
from jcm_report.inputs.readings.stamped.values import StampedValues
from jcm_report.inputs.readings.stamped.zones import NO_ZONE, THAI_OFFSET, show_offset
from jcm_report.inputs.spans import TimeSpan
from jcm_report.parsing.dates import DAY, day_of, meanings, show_span
from jcm_report.parsing.tables.columns import Ints, Mask, ShownAsMonth
from jcm_report.parsing.tables.numeric import read_cell
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import fold, quote

_TOO_LONG_TO_BE_MONTHLY = 5_000  # rows
_NEARLY_ALWAYS = 0.8  # of the rows, which is more than the weekdays on which a peak tariff applies
_MOST_SHIFTS = 6  # a column with no more different numbers than this may number shifts, tariffs or panels


def warn_of_monthly_dates(table: Table, layout: Layout, times: Times, *, good: Mask, findings: Findings) -> None:
    """Dates a month apart are read as single days, though months were probably meant."""
    if not isinstance(layout.times, DateColumn) or len(table) >= _TOO_LONG_TO_BE_MONTHLY:
        return
    steps = np.diff(np.unique(times.start[good]))
    in_whole_days = steps // DAY * DAY
    is_a_month = (in_whole_days >= SHORTEST_MONTH) & (in_whole_days <= LONGEST_MONTH)
    if len(steps) > 1 and is_a_month.all():
        findings.tell("monthly-dates", table.header_place)


def is_labelled_by_month(table: Table, at: int, times: Times) -> bool:
    """Whether a column names months, if only by their first days under a heading or a format that says so."""
    if times.monthly:
        return True
    starts = times.start[times.is_read]
    if not 0 < len(starts) < _TOO_LONG_TO_BE_MONTHLY or (starts % DAY).any():
        return False
    if any(day_of(start).day != 1 for start in starts.tolist()):
        return False
    is_shown_as_months = any(isinstance(cell, ShownAsMonth) for cell in table.columns[at].distinct().cells)
    return is_shown_as_months or names_months(table.headers[at])


def warn_of_other_zone(table: Table, times: Times, findings: Findings) -> None:
    """For a project that names no time zone."""
    if times.start_offset is None:
        return
    is_foreign = (times.start_offset != NO_ZONE) & (times.start_offset != THAI_OFFSET) & times.is_read
    if is_foreign.any():
        row = int(np.argmax(is_foreign))
        findings.tell("other-zone", table.place(row), zone=show_offset(int(times.start_offset[row])))


def _is_number(text: str) -> bool:
    return isinstance(read_cell(text, mark=None).value, Decimal)


def _is_word(text: str) -> bool:
    return any(map(str.isalpha, text)) and not _is_number(text)


def _is_under_heading_of(table: Table, at: int, *, headed: int) -> bool:
    """Whether the cells are merged, or else a second row of headings names both columns."""
    for merged in table.appearance.merged:
        if merged.line == table.header_line and merged.first == headed and at <= merged.last:
            return True
    return len(table) > 0 and _is_word(table.columns[headed].text(0)) and _is_word(table.columns[at].text(0))


def warn_of_merged_headings(table: Table, layout: Layout, findings: Findings) -> None:
    """Only the first of the columns under a merged heading bears its name."""
    for column in layout.values:
        at = column.at + 1
        if at not in layout.unused or table.headers[at] or not table.headers[column.at]:
            continue
        if _is_under_heading_of(table, at, headed=column.at) and opens_with(table, at, _is_number):
            heading = quote(table.headers[column.at])
            findings.tell("heading-merged", table.header_place, heading=heading, column=column_name(table, at))


def _tells_apart(table: Table, at: int, *, row: int, other_row: int) -> bool:
    """A row's number, or the time of a download, does not make it another reading."""
    column = table.columns[at]
    texts = [column.text(row), column.text(other_row)]
    if not all(texts) or fold(texts[0]) == fold(texts[1]) or any(meanings(text) for text in texts):
        return False
    if all(_is_word(text) for text in texts):
        return True
    different = len(column.distinct().cells)
    return not _is_number(texts[0]) or (different <= _MOST_SHIFTS and different < len(table))


def warn_of_rows_alike(table: Table, layout: Layout, values: StampedValues, findings: Findings) -> None:
    """The same reading twice counts once, though a column such as `shift` may say that they are two."""
    starts = values.start
    if not layout.unused or (starts[1:] > starts[:-1]).all() or (starts[1:] < starts[:-1]).all():
        return
    order = np.lexsort((values.end, values.start))
    earlier = order[:-1]
    later = order[1:]
    are_alike: Mask = (values.start[earlier] == values.start[later]) & (values.end[earlier] == values.end[later])
    are_alike &= (values.value[earlier] == values.value[later]) & (values.value[later] != 0)
    rows = values.cell_rows[earlier[are_alike]]
    other_rows = values.cell_rows[later[are_alike]]
    if not len(rows):
        return
    for at in layout.unused:
        codes = table.columns[at].distinct().codes
        differing = np.flatnonzero(codes[rows] != codes[other_rows])
        if not len(differing):
            continue
        row = int(rows[differing[0]])
        other_row = int(other_rows[differing[0]])
        if _tells_apart(table, at, row=row, other_row=other_row):
            facts = {"id": values.id, "parameter": values.parameter, "line": table.place(row).line}
            findings.tell("rows-alike", table.place(other_row), column=quote(column_name(table, at)), **facts)
            return


def warn_of_assumed_length(
    table: Table, intervals: Intervals, rows: Ints, *, period: TimeSpan, findings: Findings
) -> None:
    """A length that is assumed decides how much of a reading lies in the period only if it crosses an edge."""
    if intervals.is_assumed is None:
        return
    for edge in period:
        crossing = np.flatnonzero(intervals.is_assumed & (intervals.start < edge) & (edge < intervals.end))
        for at in crossing[:1].tolist():
            dates = show_span(int(intervals.start[at]), int(intervals.end[at]))
            findings.tell("length-assumed", table.place(int(rows[at])), dates=dates)


def warn_of_jumps(
    table: Table, values: StampedValues, *, previous: ColumnValues, current: ColumnValues, findings: Findings
) -> None:
    """Where one row ends as the next starts, that one's previous reading should be this one's current reading."""
    filled = np.flatnonzero(values.filled & ~values.faulty)
    order = filled[np.argsort(values.start[filled], kind="stable")]
    rows = values.cell_rows[order]
    follows_on = values.end[order[:-1]] == values.start[order[1:]]
    differs = current.at_scale(values.scale)[rows[:-1]] != previous.at_scale(values.scale)[rows[1:]]
    for at in np.flatnonzero(follows_on & differs)[:1].tolist():
        row = int(rows[at + 1])
        readings = {"previous": previous.cells.text(row), "current": current.cells.text(int(rows[at]))}
        findings.tell("readings-disjoint", table.place(row), id=values.id, parameter=values.parameter, **readings)


def warn_of_blank_parts(
    table: Table, column: ValueColumn, values: StampedValues, *, parts: list[ColumnValues], findings: Findings
) -> None:
    """Tariffs may take turns. But if the columns are nearly always filled together, a blank is a lost reading."""
    rows = values.cell_rows[values.filled]
    is_present = np.array([part.present[rows] | part.faulty[rows] for part in parts])
    is_whole = is_present.all(axis=0)
    if _NEARLY_ALWAYS <= is_whole.mean() < 1:
        first = int(np.argmin(is_whole))
        blank = quote(column_name(table, column.positions[int(np.argmin(is_present[:, first]))]))
        facts = {"id": values.id, "parameter": values.parameter, "count": f"{int((~is_whole).sum()):,}"}
        findings.tell("part-blank", table.place(int(rows[first])), column=blank, **facts)
