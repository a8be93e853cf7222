"""Works out which columns give each row its time, and in which form."""

import re
from itertools import permutations

import numpy as np

from jcm_report.authoring.add.cells import Kind, sample_of
from jcm_report.authoring.add.draft import Draft, Keys
from jcm_report.authoring.add.questions import Choice, Question, shell_word
from jcm_report.authoring.add.split_dates import refuse_split_dates
from jcm_report.inputs.readings.stamped.columns import count_distinct
from jcm_report.inputs.readings.stamped.description import show_interval
from jcm_report.inputs.readings.stamped.headers import names_months
from jcm_report.inputs.readings.stamped.layout import StampColumns, StartEndColumns
from jcm_report.inputs.readings.stamped.row_times import Times, unix_time
from jcm_report.inputs.readings.stamped.shaping import FROM_NAME, FROM_TITLE, dates_of_file
from jcm_report.inputs.readings.stamped.starts_and_ends import read_starts_and_ends
from jcm_report.inputs.readings.stamped.times import slot_number
from jcm_report.parsing.date_order import settle_order
from jcm_report.parsing.dates import DAY, MINUTE, ORDERS, day_of, meanings, parse_time
from jcm_report.parsing.tables.columns import cell_text
from jcm_report.parsing.tables.summaries import mentions_statistic
from jcm_report.parsing.text import quote

_SLOTS_IN_A_DAY = (24, 48, 96, 144, 288, 1440)
_DAYS_IN_A_MONTH = range(28, 32)
_DATES_SAMPLED = 1000
_MOSTLY = 0.8  # of a column's cells; the others may be totals and remarks
_FINER = 2  # times as many different cells: such a column is the time, and another beside it only a helper
_TIME_WORD = re.compile(r"(?i)time|date|stamp|epoch|unix|^ts$|day|month|period|วัน|เวลา|เดือน|日|時|月")
_CLOCK_WORD = re.compile(r"(?i)time|hour|^hr$|เวลา|時刻|時間|^時$")
_ONLY_A_CLOCK = re.compile(r"(?i)time|เวลา|時刻")
_SLOT_WORD = re.compile(r"(?i)slot|period|interval|ช่วง|コマ|時刻コード")
_DAY_WORD = re.compile(r"(?i)^(?:day|date|วัน|วันที่|日|日付)$")
_YEAR_WORD = re.compile(r"(?i)^(?:year|ปี|พ\.ศ\.|年)$")
_START_WORD = re.compile(r"(?i)start|from|begin|เริ่ม|ตั้งแต่|開始|^自$")
_END_WORD = re.compile(r"(?i)end|\bto\b|until|stop|สิ้นสุด|ถึง|終了|^至$")
_IN_UTC = re.compile(r"(?i)(?<![a-z])(?:utc|gmt)(?![a-z])(?! ?[+-] ?0?[1-9])")
_OTHER_ZONE = re.compile(r"(?i)(?<![a-z])(?:jst|(?:utc|gmt) ?(?:-|\+ ?(?!0?7(?::?00)?(?!\d))))")


def _mostly(texts: list[str], passes: list[bool]) -> bool:
    return bool(texts) and sum(passes) >= _MOSTLY * len(texts) - 1 and any(passes)


def _dates_as_numbers(draft: Draft) -> list[int]:
    """Unix time, 20250131 or a spreadsheet's own number for a day. Readings can look so, hence the heading."""
    numbers = draft.columns_of(Kind.NUMBER)
    found = []
    for at in numbers:
        texts = sample_of(draft.table.columns[at])
        is_likely = at == numbers[0] or _TIME_WORD.search(draft.table.headers[at])
        if is_likely and _mostly(texts, [bool(unix_time(text) or meanings(text)) for text in texts]):
            found.append(at)
    headed = [at for at in found if _TIME_WORD.search(draft.table.headers[at])]
    return headed or found


def _without_helpers(draft: Draft, columns: list[int]) -> list[int]:
    """Less those that change far less often than another, or that say when a peak was."""
    columns = [at for at in columns if not mentions_statistic(draft.table.headers[at])] or columns
    if len(columns) < 2:
        return columns
    counts = {at: len({*draft.table.columns[at].distinct().cells} - {""}) for at in columns}
    return [at for at in columns if _FINER * counts[at] > max(counts.values())]


def _slot_numbers(draft: Draft, at: int) -> set[int]:
    """Those of a column that holds every number from 0 or 1 to its highest, or else none."""
    texts = sample_of(draft.table.columns[at])
    if not _mostly(texts, [slot_number(text) is not None for text in texts]):
        return set()
    written = (slot_number(cell_text(cell)) for cell in draft.table.columns[at].distinct().cells)
    numbers = {number for number in written if number is not None}
    return numbers if min(numbers) <= 1 and len(numbers) == max(numbers) - min(numbers) + 1 else set()


def _within_the_day(draft: Draft, others: list[int]) -> Keys | None:
    """The keys for a column of numbers that are slots, or times such as 1315. `time` names just that column."""
    for at in others:
        numbers = _slot_numbers(draft, at)
        header = draft.table.headers[at]
        time = {"time": draft.name(at)}
        if numbers == set(range(24)):
            return time  # hours of the clock, of which 0 may end an interval as well as start one
        if len(numbers) in _SLOTS_IN_A_DAY:
            return time | {"first_slot": str(min(numbers)), "interval": show_interval(DAY // len(numbers))}
        if numbers and (_SLOT_WORD.search(header) or "interval" in draft.keys):
            if "interval" not in draft.keys:
                text = f"{quote(draft.name(at))} numbers the intervals of a day. How long is one, such as 30 min?"
                draft.settle("interval", text, {}, about=[at])
            return time | {"first_slot": str(min(numbers))}
        texts = sample_of(draft.table.columns[at])
        if _CLOCK_WORD.search(header) and _mostly(texts, [parse_time(text) is not None for text in texts]):
            return time
    return None


def _within_the_month(draft: Draft, others: list[int]) -> Keys | None:
    for at in others:
        numbers = _slot_numbers(draft, at)
        if 0 not in numbers and (len(numbers) in _DAYS_IN_A_MONTH or (numbers and _DAY_WORD.search(draft.name(at)))):
            return {"time": draft.name(at), "first_slot": "1", "interval": "1 day"}
    return None


def _settle_date(draft: Draft, *, monthly: bool) -> None:
    """For rows that have no date of their own."""
    if draft.keys.get("date"):
        return
    found = {source: dates_of_file(draft.table, source, monthly=monthly) for source in (FROM_TITLE, FROM_NAME)}
    single = [source for source, dates in found.items() if len(dates) == 1]
    days = [set(meanings(found[source][0]).values()) for source in single]
    if len(single) == sum(map(bool, found.values())) and single and set.intersection(*days):
        is_name_plainer = len(days) > 1 and len(days[1]) < len(days[0])
        draft.set(date=FROM_NAME if is_name_plainer else single[0])
        return
    wanted = "month, as year-month" if monthly else "date, as year-month-day"
    draft.settle(
        "date", f"The rows have no date, and the title and the name do not settle it. What is their {wanted}?", {}
    )


def _times_between(draft: Draft, start: StampColumns, end: StampColumns) -> Times:
    return read_starts_and_ends(draft.table, StartEndColumns(start=start, end=end), includes_last_day=False)


def _gaps_to_next_start(times: Times) -> list[int]:
    """From each row's end to the next start that there is."""
    assert times.end is not None
    starts = times.start[times.is_read]
    different = np.unique(starts)
    following = np.searchsorted(different, starts, side="right")
    has_next = following < len(different)
    gaps: list[int] = (different[following[has_next]] - times.end[times.is_read][has_next]).tolist()
    return gaps


def _are_start_and_end(draft: Draft, start: StampColumns, end: StampColumns) -> bool:
    """By their headings, or since each row ends where the next one starts."""
    headers = draft.table.headers
    if _START_WORD.search(headers[start.positions[-1]]) and _END_WORD.search(headers[end.positions[-1]]):
        return True
    times = _times_between(draft, start, end)
    gaps = _gaps_to_next_start(times)
    touching = (0, 1, MINUTE) if times.timed else (0, DAY)
    return bool(gaps) and 2 * sum(gap in touching for gap in gaps) > len(gaps)


def _named(draft: Draft, columns: StampColumns) -> list[str]:
    """The file's own date needs no naming."""
    positions = columns.positions[-1:] if draft.keys.get("date") else columns.positions
    return [draft.name(at) for at in positions]


def _choose_among(draft: Draft, stamps: list[StampColumns]) -> None:
    if len(stamps) == 1:
        draft.set(time=_named(draft, stamps[0]))
        return
    for start, end in sorted(permutations(stamps, 2), key=lambda pair: pair[0].positions > pair[1].positions):
        if _are_start_and_end(draft, start, end):
            draft.set(start=_named(draft, start), end=_named(draft, end))
            return
    by_value = {", ".join(_named(draft, stamp)): stamp for stamp in stamps}
    choices = []
    for value, stamp in by_value.items():
        written = value if len(_named(draft, stamp)) == 1 else f"[{value}]"
        choices.append(Choice(value=value, meaning=value, flag=f"--set {shell_word(f'time={written}')}"))
    (value,) = draft.ask(Question(text="Which column gives the time of each reading?", choices=choices))
    draft.set(time=_named(draft, by_value[value]))


def _fill_dates_down(draft: Draft, at: int) -> None:
    """A date is often written once for all its rows."""
    if draft.table.columns[at].blank().mean() > 1 / 2 and "fill_down" not in draft.keys:
        draft.set(fill_down=[draft.name(at)])


def _repeats(draft: Draft, at: int) -> bool:
    """Whether a date has two rows or more, as a rule."""
    return _FINER * len({*draft.table.columns[at].distinct().cells} - {""}) <= len(draft.table)


def _clocks_as_numbers(draft: Draft, others: list[int]) -> list[int]:
    """Such as 24.00, under a heading that can mean nothing else."""
    found = []
    for at in others:
        texts = sample_of(draft.table.columns[at])
        is_headed = _ONLY_A_CLOCK.fullmatch(draft.table.headers[at])
        if is_headed and _mostly(texts, [not text.isdigit() and parse_time(text) is not None for text in texts]):
            found.append(at)
    return found


def _with_dates(draft: Draft, dates: list[int], clocks: list[int], others: list[int]) -> None:
    if len(clocks) == len(dates) > 1:
        _choose_among(draft, [StampColumns(date, clock) for date, clock in zip(dates, clocks, strict=True)])
        return
    texts = sample_of(draft.table.columns[dates[0]])
    has_own_clock = any(stamp.seconds for text in texts for stamp in meanings(text).values())
    clocks = [at for at in clocks if not mentions_statistic(draft.table.headers[at])]
    clocks = clocks or _clocks_as_numbers(draft, others)
    if has_own_clock or unix_time(texts[0]) or len(dates) > 1:
        _choose_among(draft, [StampColumns(at) for at in dates])
    elif clocks:
        _fill_dates_down(draft, dates[0])
        _choose_among(draft, [StampColumns(dates[0], clock) for clock in clocks])
    elif _repeats(draft, dates[0]) and (keys := _within_the_day(draft, others)):
        _fill_dates_down(draft, dates[0])
        draft.set(**keys | {"time": [draft.name(dates[0]), keys["time"]]})
    else:
        draft.set(time=[draft.name(dates[0])])


def _with_months(draft: Draft, months: list[int], others: list[int]) -> None:
    repeats = _repeats(draft, months[0])
    if repeats and (keys := _within_the_month(draft, others)):
        _fill_dates_down(draft, months[0])
        draft.set(**keys | {"time": [draft.name(months[0]), keys["time"]]})
    else:
        _choose_among(draft, [StampColumns(at) for at in months])


def _with_months_apart_from_years(draft: Draft, month: int, others: list[int]) -> None:
    years = [at for at in others if _YEAR_WORD.search(draft.table.headers[at])]
    if years:
        _fill_dates_down(draft, years[0])
        draft.set(month=[draft.name(years[0]), draft.name(month)])
        return
    if "date" not in draft.keys:
        draft.settle("date", "The months have no year. Which year do they all lie in?", {}, about=[month])
    draft.set(month=[draft.name(month)])


def _find_time_columns(draft: Draft) -> None:
    dates = _without_helpers(draft, draft.columns_of(Kind.DATE))
    months = draft.columns_of(Kind.MONTH)
    clocks = _without_helpers(draft, draft.columns_of(Kind.CLOCK))
    if draft.keys.get("date"):
        dates = []
        months = []
    elif not dates and not months:
        refuse_split_dates(draft)
        dates = _without_helpers(draft, _dates_as_numbers(draft))
    if dates and months and count_distinct(draft.table, dates[0]) < count_distinct(draft.table, months[0]):
        dates = []  # such as the day of the download
    others = [at for at in draft.columns_of(Kind.NUMBER, Kind.TEXT) if at not in dates]
    named_months = draft.columns_of(Kind.MONTH_NAME) or [at for at in others if names_months(draft.table.headers[at])]

    if dates:
        _with_dates(draft, dates, clocks, others)
    elif months:
        _with_months(draft, months, others)
    elif clocks:
        _settle_date(draft, monthly=False)
        _choose_among(draft, [StampColumns(len(draft.table.columns) - 1, clock) for clock in clocks])
    elif named_months:
        _with_months_apart_from_years(draft, named_months[0], others)
    elif keys := _within_the_month(draft, others) or _within_the_day(draft, others):
        draft.set(**keys)
        _settle_date(draft, monthly=keys.get("interval") == "1 day")
    else:
        draft.settle("time", "No column of dates or times is recognised. What is the heading of the one that is?", {})


def _settle_last_day(draft: Draft) -> None:
    """One bill may end on the day on which the next starts, or on the day before."""
    times = draft.times
    if times.end is None or times.timed or times.monthly or draft.keys.keys() & {"last_day", "month", "first_slot"}:
        return
    gaps = _gaps_to_next_start(times)  # with the last day included
    ends = times.end[times.is_read].tolist()
    if gaps.count(-DAY) > gaps.count(0):
        draft.set(last_day="excluded")
    elif gaps.count(0) or all(day_of(end).day == 1 for end in ends):
        draft.set(last_day="included")
    else:
        meanings = {"included": "Yes, to the end of that day", "excluded": "No, the next reading starts on that day"}
        draft.settle("last_day", "Does a reading include the day on which it ends?", meanings)


def _keep_date_order(draft: Draft) -> None:
    """It is written down, since next month's dates may not settle it."""
    if "date_order" in draft.keys:
        return
    cells = draft.table.columns[draft.time_positions[0]].distinct().cells
    written = [meanings(cell_text(cell)) for cell in cells[:: len(cells) // _DATES_SAMPLED + 1]]
    orders = settle_order(written)
    depends_on_order = any(each and len({each.get(order) for order in ORDERS}) > 1 for each in written)
    if depends_on_order and len(orders) == 1 and not draft.times.monthly:
        draft.set(date_order=orders[0])


def _settle_zone(draft: Draft) -> None:
    headers = [draft.table.headers[at] for at in draft.time_positions]
    if "zone" in draft.keys or draft.times.start_offset is not None or not draft.times.timed:
        return
    if any(_IN_UTC.search(header) for header in headers):
        draft.set(zone="UTC")
    elif named := [text for text in headers + draft.table.titles if _IN_UTC.search(text) or _OTHER_ZONE.search(text)]:
        text = f"The file says {quote(named[0])}. In which zone are its times, such as UTC, Asia/Tokyo or Asia/Bangkok?"
        draft.settle("zone", text, {})


def settle_times(draft: Draft) -> None:
    if not draft.keys.keys() & {"time", "month", "start"}:
        _find_time_columns(draft)
    elif draft.keys.get("time") and draft.kinds[draft.time_positions[0]] is Kind.CLOCK:
        _settle_date(draft, monthly=False)
    _settle_last_day(draft)
    _keep_date_order(draft)
    _settle_zone(draft)
