"""The time of each row of a table, and how a column's distinct cells become such times."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from jcm_report.inputs.readings.stamped.zones import NO_ZONE, offsets_in, on_clock_of
from jcm_report.parsing.arrays import by_blocks, compact
from jcm_report.parsing.dates import DAY, MINUTE, ORDERS, Meanings, Order, Stamp, moment, next_month, parse_clock
from jcm_report.parsing.tables.calendar import column_meanings
from jcm_report.parsing.tables.columns import Cell, Column, Ints, Mask, cell_text
from jcm_report.parsing.tables.table import Table

UNREAD = -1  # in place of a moment
_LAST_MINUTE = DAY - MINUTE  # an end at 23:59 or later ends its day
# From 2001 to 2033, in seconds or in thousandths, millionths or billionths of one.
_UNIX_TIME = re.compile(r"(?P<seconds>1[0-9]{9})(?P<fraction>(?:[0-9]{3}){0,3}|[.,][0-9]+)")

Stamps = list[Stamp | None]  # one for each distinct cell of a column; None where it is no date


@dataclass(frozen=True, kw_only=True)
class Times:
    """The time of each row of a table, as moments."""

    start: Ints  # where there is no `end`, the stamp
    end: Ints | None  # None where the rows do not say, so that intervals are worked out for each meter
    unread: dict[int, Mask]  # by column: the rows whose cell is no date or time
    timed: bool  # some row has a time of day
    monthly: bool  # every row names only a month
    start_offset: Ints | None = None  # seconds ahead of UTC, or NO_ZONE; None where no row has a zone
    end_offset: Ints | None = None

    @property
    def is_read(self) -> Mask:
        is_read: Mask = ~np.logical_or.reduce(list(self.unread.values()))
        return is_read

    def written_in(self, zone: str) -> "Times":
        """Times that name a zone of their own keep it."""

        def offsets(moments: Ints, own: Ints | None) -> Ints:
            of_zone = offsets_in(zone, np.where(self.is_read, moments, moments.max()), are_utc=False)
            return of_zone if own is None else np.where(own == NO_ZONE, of_zone, own)

        end_offset = None if self.end is None else offsets(self.end, self.end_offset)
        return replace(self, start_offset=offsets(self.start, self.start_offset), end_offset=end_offset)

    def on_clock_of(self, zone: str) -> "Times":
        if self.start_offset is None:
            return self

        def moved(moments: Ints, offsets: Ints, is_read: Mask) -> Ints:
            return on_clock_of(zone, moments, np.where(is_read, offsets, NO_ZONE))

        start = by_blocks(moved, self.start, self.start_offset, self.is_read)
        if self.end is None:
            return replace(self, start=start)
        end_offset = self.start_offset if self.end_offset is None else self.end_offset
        return replace(self, start=start, end=by_blocks(moved, self.end, end_offset, self.is_read))


class ShiftedColumn(Column):
    """Stands for a long column of stamps. A row's time is that of its distinct cell, and a shift."""

    def __init__(
        self,
        codes: Ints,
        cells: list[Cell],
        *,
        written: Column,
        shift_codes: Ints,
        shifts: Ints,
        offsets: Ints,
        odd_rows: Ints,
    ) -> None:
        super().__init__(codes, cells)
        self._written = written
        self._shift_codes = shift_codes  # for each row, an index into the shifts and the offsets
        self._shifts = shifts
        self._offsets = offsets
        self._odd_rows = odd_rows  # whose distinct cell is all that there is to them

    def cell(self, row: int) -> Cell:
        return self._written.cell(row)

    def moments(self, of_cells: Ints) -> Ints:
        def shifted(codes: Ints, shift_codes: Ints) -> Ints:
            unshifted = of_cells[codes]
            return np.where(unshifted == UNREAD, UNREAD, unshifted + self._shifts[shift_codes])

        moments = by_blocks(shifted, self._codes, self._shift_codes)
        moments[self._odd_rows] = of_cells[self._codes[self._odd_rows]]
        return moments

    def offsets(self, of_cells: Ints) -> Ints | None:
        if (self._offsets == NO_ZONE).all() and (of_cells == NO_ZONE).all():
            return None
        offsets = self._offsets[self._shift_codes]
        offsets[self._odd_rows] = of_cells[self._codes[self._odd_rows]]
        return compact(offsets)


def unix_time(text: str) -> Stamp | None:
    found = _UNIX_TIME.fullmatch(text)
    if not found:
        return None
    rounds_up = found["fraction"].lstrip(".,") >= "5"
    days, seconds = divmod(int(found["seconds"]) + rounds_up, DAY)
    return Stamp(date(1970, 1, 1) + timedelta(days), seconds, offset=0)


def stamp_meanings(table: Table, at: int) -> list[Meanings]:
    """As `column_meanings`, and Unix time too."""
    written = column_meanings(table, at)
    for code, cell in enumerate(table.columns[at].distinct().cells):
        if not written[code] and (stamp := unix_time(cell_text(cell))):
            written[code] = dict.fromkeys(ORDERS, stamp)
    return written


def in_order(written: list[Meanings], order: Order) -> Stamps:
    return [meanings.get(order) for meanings in written]


def opening(stamp: Stamp) -> int:
    return moment(stamp.day) + (stamp.seconds or 0)


def closing(stamp: Stamp) -> int:
    if stamp.monthly:
        return moment(next_month(stamp.day))
    if stamp.seconds is None:
        return moment(stamp.day) + DAY
    return moment(stamp.day) + stamp.seconds


def moments_of(column: Column, stamps: Stamps, moment_of: Callable[[Stamp], int]) -> Ints:
    moments = np.array([moment_of(stamp) if stamp else UNREAD for stamp in stamps], dtype=np.int64)
    return column.moments(moments) if isinstance(column, ShiftedColumn) else moments[column.distinct().codes]


def _by_row(column: Column, offsets: list[int | None]) -> Ints | None:
    filled = np.array([NO_ZONE if offset is None else offset for offset in offsets], dtype=np.int32)
    if isinstance(column, ShiftedColumn):
        return column.offsets(filled)
    return None if (filled == NO_ZONE).all() else filled[column.distinct().codes]


def offsets_of(column: Column, stamps: Stamps) -> Ints | None:
    return _by_row(column, [stamp.offset if stamp else None for stamp in stamps])


def any_timed(stamps: Stamps) -> bool:
    return any(stamp.seconds is not None for stamp in stamps if stamp)


def any_after_midnight(stamps: Stamps) -> bool:
    return any(stamp.seconds for stamp in stamps if stamp)


def all_monthly(stamps: Stamps) -> bool:
    return any(stamps) and all(stamp.monthly for stamp in stamps if stamp)


def as_whole_days(stamps: Stamps) -> Stamps:
    """For a column in which 00:00 follows every date, and so says nothing."""
    return [stamp._replace(seconds=None) if stamp else None for stamp in stamps]


def with_days_ended(end: Ints) -> Ints:
    def ended(end: Ints) -> Ints:
        to_midnight = -end % DAY
        return np.where(end % DAY >= _LAST_MINUTE, end + to_midnight, end)

    return by_blocks(ended, end)


def as_stamped(table: Table, at: int, stamps: Stamps) -> Times:
    """Rows that have one moment each."""
    start = moments_of(table.columns[at], stamps, opening)
    return Times(
        start=start,
        end=None,
        unread={at: compact(start == UNREAD)},
        timed=any_timed(stamps),
        monthly=all_monthly(stamps),
        start_offset=offsets_of(table.columns[at], stamps),
    )


def with_clock(days: Times, table: Table, at: int) -> Times:
    """These days, at the times that another column gives."""
    column = table.columns[at]
    codes, cells = column.distinct()
    clocks = [parse_clock(cell_text(cell)) for cell in cells]
    seconds = np.array([clock.seconds if clock else UNREAD for clock in clocks], dtype=np.int32)[codes]
    return replace(
        days,
        start=by_blocks(lambda day, clock: day // DAY * DAY + clock, days.start, seconds),
        unread=days.unread | {at: seconds == UNREAD},
        timed=True,
        start_offset=_by_row(column, [clock.offset if clock else None for clock in clocks]),
    )
