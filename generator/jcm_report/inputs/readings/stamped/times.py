"""Reads the time columns of a table, in each of their forms."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from jcm_report.inputs.readings.stamped.columns import count_distinct
from jcm_report.inputs.readings.stamped.layout import (
    DateColumn,
    MonthColumns,
    StampColumns,
    StartEndColumns,
    TimeColumns,
)
from jcm_report.parsing.dates import DAY, MINUTE, Meanings, Order, Stamp, moment, next_month, parse_time, settle_order
from jcm_report.parsing.tables.calendar import choose_order, column_meanings
from jcm_report.parsing.tables.columns import Column, Ints, Mask, cell_text
from jcm_report.parsing.tables.table import Table

_UNREAD = -1  # in place of a moment
_LAST_MINUTE = DAY - MINUTE  # an end at 23:59 or later ends its day
_CLOCKS_OF_A_LOGGER = 3  # this many different times of day show that a day has several readings

_Stamps = list[Stamp | None]  # one for each distinct cell of a column; None where it is no date


@dataclass(frozen=True, kw_only=True)
class Times:
    """The time of each row of a table, as moments."""

    start: Ints  # where there is no `end`, the stamp as written
    end: Ints | None  # None where the rows do not say, so that intervals are worked out for each meter
    unread: dict[int, Mask]  # by column: the rows whose cell is no date or time
    timed: bool  # some row has a time of day
    monthly: bool  # every row names only a month


def _opening(stamp: Stamp) -> int:
    return moment(stamp.day) + (stamp.seconds or 0)


def _closing(stamp: Stamp) -> int:
    if stamp.monthly:
        return moment(next_month(stamp.day))
    if stamp.seconds is None:
        return moment(stamp.day) + DAY
    return moment(stamp.day) + stamp.seconds


def _moments(column: Column, stamps: _Stamps, moment_of: Callable[[Stamp], int]) -> Ints:
    moments = [moment_of(stamp) if stamp else _UNREAD for stamp in stamps]
    return np.array(moments, dtype=np.int64)[column.distinct().codes]


def _in_order(written: list[Meanings], order: Order) -> _Stamps:
    return [meanings.get(order) for meanings in written]


def _any_timed(stamps: _Stamps) -> bool:
    return any(stamp.seconds is not None for stamp in stamps if stamp)


def _any_after_midnight(stamps: _Stamps) -> bool:
    return any(stamp.seconds for stamp in stamps if stamp)


def _all_monthly(stamps: _Stamps) -> bool:
    return any(stamps) and all(stamp.monthly for stamp in stamps if stamp)


def _as_whole_days(stamps: _Stamps) -> _Stamps:
    """For a column in which 00:00 follows every date, and so says nothing."""
    return [stamp._replace(seconds=None) if stamp else None for stamp in stamps]


def _as_whole_months(stamps: _Stamps) -> _Stamps:
    return [Stamp(stamp.day.replace(day=1), monthly=True) if stamp else None for stamp in stamps]


def _with_days_ended(end: Ints) -> Ints:
    to_midnight = -end % DAY
    return np.where(end % DAY >= _LAST_MINUTE, end + to_midnight, end)


def _with_years(table: Table, *, month: int, year: int) -> Table:
    """Each month with its year, as if they stood in one cell."""
    texts = [f"{table.columns[year].text(row)}/{table.columns[month].text(row)}" for row in range(len(table))]
    columns = list(table.columns)
    columns[month] = Column(np.arange(len(table)), list(texts))
    return replace(table, body=replace(table.body, columns=columns))


def _as_stamped(table: Table, at: int, stamps: _Stamps) -> Times:
    """Rows that have one moment each."""
    start = _moments(table.columns[at], stamps, _opening)
    unread = {at: start == _UNREAD}
    return Times(start=start, end=None, unread=unread, timed=_any_timed(stamps), monthly=_all_monthly(stamps))


def _as_covering(table: Table, at: int, *, written: _Stamps, covered: _Stamps) -> Times:
    """Rows that each cover the whole day or month that they name."""
    start = _moments(table.columns[at], covered, _opening)
    end = _moments(table.columns[at], covered, _closing)
    return Times(
        start=start,
        end=_with_days_ended(end),
        unread={at: start == _UNREAD},
        timed=_any_timed(written),
        monthly=_all_monthly(written),
    )


def _read_months(table: Table, columns: MonthColumns) -> Times:
    if columns.year is not None:
        table = _with_years(table, month=columns.month, year=columns.year)
    written = column_meanings(table, columns.month)
    order = choose_order(table, {columns.month: written}, settle_order(written, series=True, months=True))
    stamps = _in_order(written, order)
    return _as_covering(table, columns.month, written=stamps, covered=_as_whole_months(stamps))


def _read_dates(table: Table, column: DateColumn) -> Times:
    written = column_meanings(table, column.date)
    order = choose_order(table, {column.date: written}, settle_order(written, series=True))
    stamps = _in_order(written, order)
    if _any_after_midnight(stamps):
        return _as_stamped(table, column.date, stamps)
    return _as_covering(table, column.date, written=stamps, covered=_as_whole_days(stamps))


def _read_starts_and_ends(table: Table, columns: StartEndColumns) -> Times:
    written = {at: column_meanings(table, at) for at in columns.positions}
    fitting = settle_order(written[columns.start] + written[columns.end])
    evenly_spaced = settle_order(written[columns.start], series=True)
    best = [order for order in fitting if order in evenly_spaced]
    order = choose_order(table, written, best or fitting)

    starts = _in_order(written[columns.start], order)
    ends = _in_order(written[columns.end], order)
    stamps = starts + ends
    if not _any_after_midnight(stamps):
        ends = _as_whole_days(ends)
    start = _moments(table.columns[columns.start], starts, _opening)
    end = _moments(table.columns[columns.end], ends, _closing)
    return Times(
        start=start,
        end=_with_days_ended(end),
        unread={columns.start: start == _UNREAD, columns.end: end == _UNREAD},
        timed=_any_timed(stamps),
        monthly=_all_monthly(stamps),
    )


def _a_second_later(meanings: Meanings) -> Meanings:
    return {order: stamp._replace(seconds=1) for order, stamp in meanings.items()}


def _with_clock(days: Times, table: Table, at: int) -> Times:
    codes, cells = table.columns[at].distinct()
    parsed = [parse_time(cell_text(cell)) for cell in cells]
    seconds = np.array([_UNREAD if time is None else time for time in parsed], dtype=int)[codes]
    start = days.start // DAY * DAY + seconds
    return replace(days, start=start, unread=days.unread | {at: seconds == _UNREAD}, timed=True)


def _read_stamps(table: Table, columns: StampColumns) -> Times:
    written = column_meanings(table, columns.stamp)
    evidence = written
    if columns.clock is not None and len(table) > 1 and count_distinct(table, columns.clock) >= _CLOCKS_OF_A_LOGGER:
        # The dates alone would pass for one reading a day, or a month, when their spacing is judged.
        evidence = written + [_a_second_later(meanings) for meanings in written]
    order = choose_order(table, {columns.stamp: written}, settle_order(evidence, series=True))
    times = _as_stamped(table, columns.stamp, _in_order(written, order))
    return times if columns.clock is None else _with_clock(times, table, columns.clock)


def read_times(table: Table, columns: TimeColumns) -> Times:
    match columns:
        case MonthColumns():
            return _read_months(table, columns)
        case DateColumn():
            return _read_dates(table, columns)
        case StartEndColumns():
            return _read_starts_and_ends(table, columns)
        case StampColumns():
            return _read_stamps(table, columns)
