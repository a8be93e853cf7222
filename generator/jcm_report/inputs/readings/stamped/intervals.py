"""The time that each of one meter's readings covers."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from jcm_report.inputs.readings.stamped.description import LONGEST_MONTH, MONTH, SHORTEST_MONTH, VARIES, Export
from jcm_report.inputs.readings.stamped.row_times import Times
from jcm_report.inputs.readings.stamped.spacing import reach_forwards, rounded_steps
from jcm_report.parsing.arrays import blocks, by_blocks, picked
from jcm_report.parsing.dates import DAY, MINUTE, day_of, moment, next_month
from jcm_report.parsing.tables.columns import Ints, Mask
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.unsettled import OpenSetting, SettingRefusal

_NOON = DAY // 2
# A logger may stamp a little late: by less than a minute, and by at most a twentieth of its interval.
_MOST_DRIFT = MINUTE - 1
_DRIFTS_IN_A_STEP = 20


class Intervals(NamedTuple):
    """A register's reading has no length, so that its start equals its end."""

    start: Ints
    end: Ints
    is_assumed: Mask | None = None  # where the interval varies: no neighbour shows this one's length


def _with_midnights_moved_on(stamps: Ints) -> Ints:
    """For a file in which the 00:00 that ends a day carries that day's date."""
    ends_a_day = stamps % DAY == 0
    # A file may open with a true 00:00 and end that same day with another.
    if stamps[1] > stamps[0] and (stamps[1:] == stamps[0]).any():
        ends_a_day[0] = False
    return np.where(ends_a_day, stamps + DAY, stamps)


def _refuse_backward_midnight(stamps: Ints, rows: Ints, table: Table) -> None:
    is_newest_first = stamps[-1] // DAY < stamps[0] // DAY
    if is_newest_first:
        return
    midnights = np.flatnonzero(by_blocks(lambda stamps: stamps % DAY == 0, stamps[1:])) + 1
    days = stamps[midnights] // DAY
    before = stamps[midnights - 1]
    after = stamps[np.minimum(midnights + 1, len(stamps) - 1)]
    follows_afternoon = before % DAY >= _NOON
    keeps_the_date = before // DAY == days
    is_last_of_its_date = (after // DAY > days) | (midnights == len(stamps) - 1)
    backwards = midnights[follows_afternoon & keeps_the_date & is_last_of_its_date]
    if len(backwards):
        row = int(rows[backwards[0]])
        cause = "Time runs backwards here: this 00:00 carries the date of the day that has just ended."
        refusal = SettingRefusal("time-backwards", table.place(row), f"{cause} {table.cure('`midnight: same-day`')}")
        raise refusal.wanting(OpenSetting("midnight", cause, choices={"same-day": "It ends the day that it names"}))


def _refuse_single_time(table: Table) -> SettingRefusal:
    cause = "A single time does not show how long its interval is."
    cure = table.cure("its length, such as `interval: 15 min`")
    refusal = SettingRefusal("ambiguous", table.place(0), f"{cause} {cure}")
    return refusal.wanting(OpenSetting("interval", cause, choices={}))


def _commonest_step(stamps: Ints, table: Table) -> int:
    in_order = stamps if (stamps[1:] >= stamps[:-1]).all() else np.sort(stamps)
    count_by_length: Counter[int] = Counter()
    for block in blocks(len(stamps) - 1):
        steps = (in_order[1:][block] - in_order[:-1][block]).astype(np.int64, copy=False)
        lengths, counts = np.unique(rounded_steps(steps[steps > 0]), return_counts=True)
        count_by_length.update(dict(zip(lengths.tolist(), counts.tolist(), strict=True)))
    if not count_by_length:
        raise _refuse_single_time(table)
    step = max(sorted(count_by_length), key=count_by_length.__getitem__)  # of equals, the shortest
    return MONTH if SHORTEST_MONTH <= step <= LONGEST_MONTH else step


def _varying(stamps: Ints, export: Export, table: Table, *, timed: bool) -> Intervals:
    different, position = np.unique(stamps.astype(np.int64), return_inverse=True)
    steps = np.diff(different)
    if not len(steps):
        raise _refuse_single_time(table)
    is_power = export.kind == "power"
    if export.stamp != "end":
        reach = reach_forwards(steps, export.longest, is_power=is_power)
        return Intervals(start=stamps, end=stamps + reach.seconds[position], is_assumed=reach.is_assumed[position])
    reach = reach_forwards(steps[::-1], export.longest, is_power=is_power)
    end = stamps if timed else stamps + DAY  # a date alone names a whole day
    return Intervals(start=end - reach.seconds[::-1][position], end=end, is_assumed=reach.is_assumed[::-1][position])


def _stamp_months_later(stamp: int, months: int) -> int:
    """The same day of another month, or that month's end if it is too short."""
    day = day_of(stamp)
    month_start = moment(next_month(day, months))
    month_end = moment(next_month(day, months + 1))
    return min(month_start + (day.day - 1) * DAY, month_end) + stamp % DAY


def _months_later(stamps: Ints, months: int) -> Ints:
    return np.array([_stamp_months_later(stamp, months) for stamp in stamps.tolist()])


def _without_drift(stamps: Ints, step: int) -> Ints:
    def drift(stamps: Ints) -> Ints:
        return (stamps + step // 2) % step - step // 2

    if step >= DAY:
        return stamps
    most_drift = max(np.abs(drift(stamps[block])).max() for block in blocks(len(stamps)))
    if 0 < most_drift <= min(step // _DRIFTS_IN_A_STEP, _MOST_DRIFT):
        return by_blocks(lambda stamps: stamps - drift(stamps), stamps)
    return stamps


def _register_moments(stamps: Ints, times: Times, export: Export) -> Ints:
    """With `stamp: end`, a register that has only a date or a month was read when that ended."""
    if export.stamp != "end" or times.timed:
        return stamps
    return _months_later(stamps, 1) if times.monthly else stamps + DAY


def _starting_at(stamps: Ints, step: int) -> Intervals:
    if step == MONTH:
        return Intervals(start=stamps, end=_months_later(stamps, 1))
    start = _without_drift(stamps, step)
    return Intervals(start=start, end=start + step)


def _ending_at(stamps: Ints, step: int, *, timed: bool) -> Intervals:
    if not timed:
        are_firsts_of_months = step == MONTH and all(day_of(stamp).day == 1 for stamp in stamps.tolist())
        if not are_firsts_of_months:
            stamps = stamps + DAY  # a date alone names a whole day
    if step == MONTH:
        return Intervals(start=_months_later(stamps, -1), end=stamps)
    end = _without_drift(stamps, step)
    return Intervals(start=end - step, end=end)


def stamps_of(times: Times, rows: Ints, export: Export, table: Table) -> Ints:
    """Of these rows, which are one meter's, in the file's order. Each midnight is on its right day."""
    stamps = picked(times.start, rows)
    if times.end is not None or not times.timed or len(stamps) < 2:
        return stamps
    if export.midnight == "same-day":
        return _with_midnights_moved_on(stamps)
    _refuse_backward_midnight(stamps, rows, table)
    return stamps


def intervals_of(times: Times, rows: Ints, export: Export, table: Table) -> Intervals:
    """The start and end of these rows, which are one meter's, in the file's order."""
    if times.end is not None:
        if export.kind != "register":
            return Intervals(start=picked(times.start, rows), end=picked(times.end, rows))
        read_at = times.start if export.month and export.stamp == "start" else times.end
        return Intervals(start=picked(read_at, rows), end=picked(read_at, rows))

    stamps = stamps_of(times, rows, export, table)
    if export.kind == "register":
        moments = _register_moments(stamps, times, export)
        return Intervals(start=moments, end=moments)

    if export.interval == VARIES:
        return _varying(stamps, export, table, timed=times.timed)
    if export.interval:
        step = export.interval
    elif times.monthly:
        step = MONTH
    else:
        step = _commonest_step(stamps, table)
    if export.stamp == "end" and not times.monthly:
        return _ending_at(stamps, step, timed=times.timed)
    return _starting_at(stamps, step)
