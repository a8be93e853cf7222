"""Reads the time columns of a table, in each of their forms."""

import re

import numpy as np

from jcm_report.inputs.readings.stamped.columns import count_distinct
from jcm_report.inputs.readings.stamped.description import Export
from jcm_report.inputs.readings.stamped.layout import (
    DateColumn,
    MonthColumns,
    SlotColumns,
    StampColumns,
    StartEndColumns,
    TimeColumns,
)
from jcm_report.inputs.readings.stamped.long_stamps import with_stamps_shifted
from jcm_report.inputs.readings.stamped.row_times import (
    UNREAD,
    Stamps,
    Times,
    all_monthly,
    any_after_midnight,
    any_timed,
    as_stamped,
    as_whole_days,
    closing,
    in_order,
    moments_of,
    offsets_of,
    opening,
    stamp_meanings,
    with_clock,
    with_days_ended,
)
from jcm_report.inputs.readings.stamped.starts_and_ends import read_ranges, read_starts_and_ends
from jcm_report.parsing.date_order import settle_order
from jcm_report.parsing.dates import DAY, Meanings, Stamp
from jcm_report.parsing.numbers import DIGITS
from jcm_report.parsing.tables.calendar import choose_order, column_meanings
from jcm_report.parsing.tables.columns import Column, cell_text
from jcm_report.parsing.tables.table import Table

_SLOT = re.compile(r"[^\d:/.-]{0,12}(?P<number>[0-9]{1,4})[^\d:/.-]{0,4}")  # 7, SP07, 7日
_CLOCKS_OF_A_LOGGER = 3  # this many different times of day show that a day has several readings


def _as_whole_months(stamps: Stamps) -> Stamps:
    return [Stamp(stamp.day.replace(day=1), monthly=True) if stamp else None for stamp in stamps]


def _with_years(table: Table, *, month: int, year: int) -> Table:
    """Each month with its year, as if they stood in one cell."""
    texts = [f"{table.columns[year].text(row)}/{table.columns[month].text(row)}" for row in range(len(table))]
    return table.with_column(month, Column(np.arange(len(table)), list(texts)))


def _as_covering(table: Table, at: int, *, written: Stamps, covered: Stamps) -> Times:
    """Rows that each cover the whole day or month that they name."""
    start = moments_of(table.columns[at], covered, opening)
    end = moments_of(table.columns[at], covered, closing)
    return Times(
        start=start,
        end=with_days_ended(end),
        unread={at: start == UNREAD},
        timed=any_timed(written),
        monthly=all_monthly(written),
        start_offset=offsets_of(table.columns[at], covered),
    )


def _read_months(table: Table, columns: MonthColumns) -> Times:
    if columns.year is not None:
        table = _with_years(table, month=columns.month, year=columns.year)
    written = column_meanings(table, columns.month)
    order = choose_order(table, {columns.month: written}, settle_order(written, series=True, months=True))
    stamps = in_order(written, order)
    return _as_covering(table, columns.month, written=stamps, covered=_as_whole_months(stamps))


def _read_dates(table: Table, column: DateColumn) -> Times:
    written = stamp_meanings(table, column.date)
    order = choose_order(table, {column.date: written}, settle_order(written, series=True))
    stamps = in_order(written, order)
    if any_after_midnight(stamps):
        return as_stamped(table, column.date, stamps)
    return _as_covering(table, column.date, written=stamps, covered=as_whole_days(stamps))


def _a_second_later(meanings: Meanings) -> Meanings:
    return {order: stamp._replace(seconds=1) for order, stamp in meanings.items()}


def _read_days(table: Table, columns: StampColumns) -> Times:
    """The first of the columns alone."""
    written = stamp_meanings(table, columns.stamp)
    evidence = written
    if columns.clock is not None and len(table) > 1 and count_distinct(table, columns.clock) >= _CLOCKS_OF_A_LOGGER:
        # The dates alone would pass for one reading a day, or a month, when their spacing is judged.
        evidence = written + [_a_second_later(meanings) for meanings in written]
    order = choose_order(table, {columns.stamp: written}, settle_order(evidence, series=True))
    return as_stamped(table, columns.stamp, in_order(written, order))


def slot_number(text: str) -> int | None:
    found = _SLOT.fullmatch(text.translate(DIGITS))
    return int(found["number"]) if found else None


def _read_slots(table: Table, columns: SlotColumns, export: Export) -> Times:
    assert export.interval and export.first_slot is not None, "a description with slots has both"
    are_days = export.interval == DAY
    whole = _read_months(table, MonthColumns(columns.date)) if are_days else None
    whole = whole or _read_days(table, StampColumns(columns.date, clock=columns.slot))
    codes, cells = table.columns[columns.slot].distinct()
    numbers = [slot_number(cell_text(cell)) for cell in cells]
    slots = np.array([UNREAD if number is None else number - export.first_slot for number in numbers])[codes]
    midnight = whole.start // DAY * DAY
    start = midnight + slots * export.interval
    end = start + export.interval
    is_outside = (slots < 0) | (end > (midnight + DAY if whole.end is None else whole.end))
    unread = whole.unread | {columns.slot: is_outside}
    return Times(start=start, end=end, unread=unread, timed=not are_days, monthly=False)


def _read_stamps(table: Table, columns: StampColumns) -> Times:
    times = _read_days(table, columns)
    return times if columns.clock is None else with_clock(times, table, columns.clock)


def _read_by_form(table: Table, columns: TimeColumns, export: Export) -> Times:
    includes_last_day = export.last_day == "included"
    match columns:
        case MonthColumns():
            return _read_months(table, columns)
        case DateColumn():
            ranges = read_ranges(table, StampColumns(columns.date), includes_last_day=includes_last_day)
            return ranges or _read_dates(table, columns)
        case StartEndColumns():
            return read_starts_and_ends(table, columns, includes_last_day=includes_last_day)
        case SlotColumns():
            return _read_slots(table, columns, export)
        case StampColumns():
            return read_ranges(table, columns, includes_last_day=includes_last_day) or _read_stamps(table, columns)


def _whole_stamps(columns: TimeColumns) -> list[int]:
    """The columns whose cells may each hold a day and its time."""
    match columns:
        case DateColumn():
            return [columns.date]
        case StampColumns(clock=None):
            return [columns.stamp]
        case StartEndColumns():
            return _whole_stamps(columns.start) + _whole_stamps(columns.end)
    return []


def read_times(table: Table, columns: TimeColumns, export: Export) -> Times:
    """As they are written, whatever their zone."""
    times = _read_by_form(with_stamps_shifted(table, _whole_stamps(columns)), columns, export)
    return times.written_in(export.zone) if export.zone and times.is_read.any() else times
