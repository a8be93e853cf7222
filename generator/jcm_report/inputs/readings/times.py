"""The time that each row of a readings file covers."""

from dataclasses import dataclass, replace

import numpy as np

from jcm_report.findings import Refusal
from jcm_report.inputs.readings.layout import Layout
from jcm_report.inputs.settings import MONTH, Export
from jcm_report.parsing.dates import DAY, Stamp, day_of, moment, next_month, parse_time, settle_order
from jcm_report.parsing.tables.calendar import choose_order, column_meanings
from jcm_report.parsing.tables.columns import Column, Ints, Mask, cell_text
from jcm_report.parsing.tables.table import Table

UNREAD = -1


@dataclass
class Times:
    start: Ints  # for an export, the stamp as written
    end: Ints | None  # None for an export, whose intervals are worked out for each meter
    unread: dict[int, Mask]  # by column
    timed: bool  # some row has a time of day
    monthly: bool


def _first(stamp: Stamp) -> int:
    return moment(stamp.day) + (stamp.seconds or 0)


def _last(stamp: Stamp) -> int:
    if stamp.monthly:
        return moment(next_month(stamp.day))
    return moment(stamp.day) + (DAY if stamp.seconds is None else stamp.seconds)


def _with_years(table: Table, month: int, year: int) -> Table:
    """Each month with its year, as if they stood in one cell."""
    texts = [f"{table.columns[year].text(row)}/{table.columns[month].text(row)}" for row in range(len(table))]
    columns = list(table.columns)
    columns[month] = Column(np.arange(len(table)), list(texts))
    return replace(table, body=replace(table.body, columns=columns))


def read_times(table: Table, layout: Layout) -> Times:
    if "year" in layout.times:
        month = layout.times["month"]
        return read_times(_with_years(table, month, layout.times["year"]), Layout({"month": month}))
    written = {at: column_meanings(table, at) for name, at in layout.times.items() if name != "clock"}
    dates = [each for column in written.values() for each in column]
    if "clock" in layout.times and len(table) > 1 and len(table.columns[layout.times["clock"]].distinct()[1]) > 2:
        dates += [{order: stamp._replace(seconds=1) for order, stamp in each.items()} for each in dates]
    if "end" in layout.times:
        orders = settle_order(dates)
        spaced = settle_order(written[layout.times["start"]], series=True)
        orders = [order for order in orders if order in spaced] or orders
    else:
        orders = settle_order(dates, series=True, months="month" in layout.times)
    order = choose_order(table, written, orders)
    stamps = {name: [each.get(order) for each in written[at]] for name, at in layout.times.items() if at in written}
    read = [stamp for column in stamps.values() for stamp in column if stamp]
    timed = "clock" in layout.times or any(stamp.seconds is not None for stamp in read)
    if "month" in stamps:
        stamps["month"] = [stamp and Stamp(stamp.day.replace(day=1), None, True) for stamp in stamps["month"]]
    elif not any(stamp.seconds for stamp in read) and "time" not in stamps:  # 00:00 after every date says nothing
        stamps = {name: [s and s._replace(seconds=None) for s in column] for name, column in stamps.items()}

    def moments(name: str, last: bool = False) -> Ints:
        found = [(_last if last else _first)(stamp) if stamp else UNREAD for stamp in stamps[name]]
        return np.array(found, dtype=np.int64)[table.columns[layout.times[name]].distinct()[0]]

    first, *_ = stamps
    start = moments(first)
    unread = {layout.times[first]: start == UNREAD}
    if "clock" in layout.times:
        codes, cells = table.columns[layout.times["clock"]].distinct()
        clock = np.array([UNREAD if (s := parse_time(cell_text(c))) is None else s for c in cells], dtype=int)[codes]
        start, unread[layout.times["clock"]] = start // DAY * DAY + clock, clock == UNREAD
    end = None
    if first != "time" and not (first == "date" and any(stamp.seconds for stamp in read)):
        last = "end" if first == "start" else first
        end = moments(last, last=True)
        unread[layout.times[last]] = end == UNREAD
        end = np.where(end % DAY >= DAY - 60, end + -end % DAY, end)  # 23:59 ends its day
    return Times(start, end, unread, timed, bool(read) and all(stamp.monthly for stamp in read))


def _after_midnight(stamps: Ints, export: Export, table: Table, rows: Ints) -> Ints:
    days, midnight = stamps // DAY, stamps % DAY == 0
    if export.midnight == "same-day":
        # A file may open with a true 00:00 and end that same day with another.
        if len(stamps) > 1 and midnight[0] and stamps[1] > stamps[0] and (stamps[1:] == stamps[0]).any():
            midnight[0] = False
        return np.where(midnight, stamps + DAY, stamps)
    late = (
        (stamps % DAY >= DAY // 2) if len(stamps) and stamps[-1] >= stamps[0] // DAY * DAY else np.zeros_like(midnight)
    )
    backwards = midnight[1:] & late[:-1] & (days[1:] == days[:-1]) & np.append(days[2:] > days[1:-1], True)
    if backwards.any():
        row = int(rows[np.argmax(backwards) + 1])
        cause = "Time runs backwards here: this 00:00 carries the date of the day that has just ended."
        raise Refusal("time-backwards", table.place(row), f"{cause} {table.cure('`midnight: same-day`')}")
    return stamps


def _commonest_step(stamps: Ints, table: Table) -> int:
    steps = np.diff(np.sort(stamps))
    steps = steps[steps > 0]
    if not len(steps):
        cause = "A single time does not show how long its interval is."
        raise Refusal("ambiguous", table.place(0), f"{cause} {table.cure('its length, such as `interval: 15 min`')}")
    lengths, counts = np.unique(np.where(steps >= 240, (steps + 30) // 60 * 60, steps), return_counts=True)
    step = int(lengths[counts.argmax()])
    return MONTH if 28 * DAY <= step <= 31 * DAY else step


def _months_later(stamp: int, months: int) -> int:
    day = day_of(stamp)
    first, following = next_month(day, months), next_month(day, months + 1)
    return min(moment(first) + (day.day - 1) * DAY, moment(following)) + stamp % DAY


def intervals(times: Times, rows: Ints, export: Export, table: Table) -> tuple[Ints, Ints]:
    """The start and end of these rows, which are one meter's, in the file's order."""
    stamps = times.start[rows]
    if times.end is not None and export.kind != "register":
        return stamps, times.end[rows]
    if times.end is not None:
        return times.end[rows], times.end[rows]
    if times.timed and len(stamps) > 1:
        stamps = _after_midnight(stamps, export, table, rows)
    if export.kind == "register":
        if export.stamp == "end" and not times.timed:
            stamps = np.array([_months_later(s, 1) for s in stamps.tolist()]) if times.monthly else stamps + DAY
        return stamps, stamps
    step = export.interval or (MONTH if times.monthly else _commonest_step(stamps, table))
    at_end = export.stamp == "end" and not times.monthly
    if at_end and not times.timed and not (step == MONTH and all(day_of(s).day == 1 for s in stamps.tolist())):
        stamps = stamps + DAY  # a date alone names a whole day
    if step == MONTH:
        others = np.array([_months_later(stamp, -1 if at_end else 1) for stamp in stamps.tolist()])
    else:
        drift = (stamps + step // 2) % step - step // 2
        if step < DAY and np.abs(drift).max() <= min(step // 20, 59):  # a logger that stamps a second or two late
            stamps = stamps - drift
        others = stamps - step if at_end else stamps + step
    return (others, stamps) if at_end else (stamps, others)
