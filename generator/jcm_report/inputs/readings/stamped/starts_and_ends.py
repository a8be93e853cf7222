"""Rows that say when they start and when they end: in two columns, or as a range in one."""

from dataclasses import replace
from itertools import chain

import numpy as np

from jcm_report.editions import edition_in_force
from jcm_report.inputs.readings.stamped.layout import StampColumns, StartEndColumns
from jcm_report.inputs.readings.stamped.row_times import (
    ShiftedColumn,
    Stamps,
    Times,
    any_after_midnight,
    as_stamped,
    as_whole_days,
    closing,
    in_order,
    moments_of,
    stamp_meanings,
    with_clock,
    with_days_ended,
)
from jcm_report.parsing.date_order import settle_order
from jcm_report.parsing.dates import DAY, MINUTE
from jcm_report.parsing.tables.calendar import choose_order
from jcm_report.parsing.tables.columns import cell_text, column_of
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.time_ranges import split_ranges

_TICKS = (1, MINUTE)  # by which an end such as 00:14 or 00:14:59 falls short of the next start
_ROUND_TIME = 5 * MINUTE


def _at(table: Table, columns: StampColumns, stamps: Stamps) -> Times:
    days = as_stamped(table, columns.stamp, stamps)
    return days if columns.clock is None else with_clock(days, table, columns.clock)


def _without_ticks(times: Times) -> Times:
    """00:00–00:14, 00:15–00:29 and so on leave no time out. Nor do 00:01–00:15, 00:16–00:30."""
    assert times.end is not None
    starts = times.start[times.is_read]
    ends = times.end[times.is_read]
    for tick in _TICKS:
        if 2 * np.isin(ends + tick, starts).sum() < len(starts) or np.isin(ends, starts).mean() > 0.5:
            continue
        if (starts % _ROUND_TIME == tick).all():
            return replace(times, start=times.start - tick)
        return replace(times, end=np.where(times.end % DAY == 0, times.end, times.end + tick))
    return times


def read_starts_and_ends(table: Table, columns: StartEndColumns, *, includes_last_day: bool) -> Times:
    written = {at: stamp_meanings(table, at) for at in (columns.start.stamp, columns.end.stamp)}
    fitting = settle_order(chain.from_iterable(written.values()))
    evenly_spaced = settle_order(written[columns.start.stamp], series=True)
    best = [order for order in fitting if order in evenly_spaced]
    order = choose_order(table, written, best or fitting)

    start_stamps = in_order(written[columns.start.stamp], order)
    end_stamps = in_order(written[columns.end.stamp], order)
    starts = _at(table, columns.start, start_stamps)
    ends = _at(table, columns.end, end_stamps)
    has_clocks = columns.end.clock is not None or any_after_midnight(start_stamps + end_stamps)
    end = ends.start
    if columns.end.clock is None and includes_last_day:
        closed = end_stamps if has_clocks else as_whole_days(end_stamps)
        end = moments_of(table.columns[columns.end.stamp], closed, closing)
    if has_clocks and not columns.is_plain:
        is_past_midnight = (end < starts.start) & (end // DAY == starts.start // DAY)  # as in 23:30–00:00
        end = np.where(is_past_midnight, end + DAY, end)

    times = Times(
        start=starts.start,
        end=with_days_ended(end),
        unread=starts.unread | ends.unread,
        timed=starts.timed or ends.timed,
        monthly=starts.monthly and ends.monthly,
        start_offset=starts.start_offset,
        end_offset=ends.start_offset,
    )
    return _without_ticks(times) if has_clocks and not columns.is_plain and times.is_read.any() else times


def read_ranges(table: Table, columns: StampColumns, *, includes_last_day: bool) -> Times | None:
    """None unless the last of these columns holds ranges."""
    at = columns.positions[-1]
    if not edition_in_force().reads_time_ranges or isinstance(table.columns[at], ShiftedColumn):
        return None
    codes, cells = table.columns[at].distinct()
    ranges = split_ranges([cell_text(cell) for cell in cells], of_clocks=columns.clock is not None)
    if ranges is None:
        return None
    end_at = len(table.columns)
    table = table.with_column(at, column_of(codes, (each.start if each else "" for each in ranges)))
    table = table.with_added_column("", column_of(codes, (each.end if each else "" for each in ranges)))
    end = StampColumns(end_at) if columns.clock is None else StampColumns(columns.stamp, clock=end_at)
    times = read_starts_and_ends(table, StartEndColumns(start=columns, end=end), includes_last_day=includes_last_day)
    unread = dict(times.unread)
    unread[at] = unread[at] | unread.pop(end_at)
    return replace(times, unread=unread)
