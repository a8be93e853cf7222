"""Dates and times in English, Thai and Japanese forms. A time is kept as written, with its zone beside it."""

import re
import unicodedata
from datetime import date, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

from jcm_report.parsing.numbers import DIGITS

Order = Literal["dmy", "mdy", "ymd"]
ORDERS: tuple[Order, ...] = ("dmy", "mdy", "ymd")
MINUTE = 60  # seconds
HOUR = 60 * MINUTE
DAY = 24 * HOUR

_LONGEST_STAMP = 100  # characters that are read
_FOUR_DIGITS = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")
_YEARS = range(1950, 2101)  # in which a date may lie
_BUDDHIST_LEAD = 543  # years by which the Buddhist era runs ahead
_BUDDHIST_AFTER = 2400  # a later year is one of the Buddhist era
_SHORT_BUDDHIST_FROM = 50  # 67 is the Buddhist year 2567: no meter was read in 1967
_YEAR_BEFORE_ERA = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988}
_EXCEL_DAY_ZERO = date(1899, 12, 30)

_MONTH_NAMES = (
    ("january", "jan", "มกราคม", "มค"),
    ("february", "feb", "กุมภาพันธ์", "กพ"),
    ("march", "mar", "มีนาคม", "มีค"),
    ("april", "apr", "เมษายน", "เมย"),
    ("may", "พฤษภาคม", "พค"),
    ("june", "jun", "มิถุนายน", "มิย"),
    ("july", "jul", "กรกฎาคม", "กค"),
    ("august", "aug", "สิงหาคม", "สค"),
    ("september", "sep", "sept", "กันยายน", "กย"),
    ("october", "oct", "ตุลาคม", "ตค"),
    ("november", "nov", "พฤศจิกายน", "พย"),
    ("december", "dec", "ธันวาคม", "ธค"),
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, start=1) for name in names}

# Words around a date that add nothing to it.
_NOISE = re.compile(
    r"\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b"
    r"|(?<=\d)(?:st|nd|rd|th)\b|\bof\b"  # 29th of
    r"|\([月火水木金土日]\)|[月火水木金土日]曜日?"  # Japanese weekdays
    r"|[พค]\.?ศ\.?|\bb\.?e\b\.?"  # eras: B.E. and its Thai kin
    r"|เวลา|เดือน|[分度]$"  # "time", "month", and the ending of 5月分
    r"|วัน(?:จันทร์|อังคาร|พุธ|พฤหัสบดี|ศุกร์|เสาร์|อาทิตย์)?(?:ที่)?"  # Thai weekdays
)
_ERA_YEAR = re.compile(r"(?P<era>令和|平成|r|h) ?(?P<year>\d{1,2})(?!\d)")  # 令和2, r2
_COMPACT_DATE = re.compile(r"(\d{4})(\d\d)(\d\d)?")  # 20240131, 202401
_DOT_IN_THAI_WORD = re.compile(r"(?<=[ก-๎])\. ?(?=[ก-๎])")  # the first dot of ก.พ.
_NUMBER_OR_WORD = re.compile(r"[0-9]+|[^0-9\s/.,'年月日-]+")
_EXCEL_SERIAL = re.compile(r"[3-6][0-9]{4}(\.[0-9]+)?")  # 43890.5: a date cell that has lost its format

# 2024-01-31t13:15, 31/01/2567 13.15, 2024年1月31日午後1時
_DAY_THEN_TIME = re.compile(
    r"(?P<day>.*?\d.*?)"
    r"(?:,? +|(?<=\d)[t_]|(?<=[日)]))"
    r"(?P<time>(?:午[前後] ?)?\d{1,2}(?:[:時]|\.\d\d(?![\d/-])| ?[ap]\.?m).*)"
)
_COMPACT_DAY_THEN_TIME = re.compile(r"(?P<day>\d{8})[ t_]?(?P<time>\d{4}(?:\d\d)?)")  # 202401311315
_COMPACT_TIME = re.compile(r"(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d)?")  # 1315, 131500
_TIME_LESS_ITS_ZERO = re.compile(r"\d\d?\.\d")  # 0.3, which was typed as 0.30
# 13:15:00.5+07:00, 1:15 p.m., 13.15 น., 午後1時15分
_TIME = re.compile(
    r"(?P<half_before>午[前後])? ?"
    r"(?P<hour>\d{1,2})"
    r"(?:[:.時](?:(?P<minute>\d{1,2})分?(?:[:.]?(?P<second>\d\d)秒?(?:[.,](?P<fraction>\d+))?)?)?)?"
    r" ?(?:(?P<half_after>[ap])\.?m\.?|น\.?)?"
    r" ?(?P<zone>z|utc|gmt|ict|jst)? ?(?:(?P<sign>[+-])(?P<zone_hours>\d\d?)(?::?(?P<zone_minutes>\d\d))?)?"
)
_ZONE_OFFSETS = {"z": 0, "utc": 0, "gmt": 0, "ict": 7 * HOUR, "jst": 9 * HOUR}


class Clock(NamedTuple):
    seconds: int  # since midnight, up to 24:00
    offset: int | None = None  # seconds ahead of UTC, where a zone is written


class Stamp(NamedTuple):
    day: date
    seconds: int | None = None  # since that day's midnight, where a time is written
    monthly: bool = False  # only a month is written
    offset: int | None = None  # seconds ahead of UTC, where a zone is written


Meanings = dict[Order, Stamp]


def moment(day: date) -> int:
    """The start of a day, on the scale of seconds that all readings use."""
    return day.toordinal() * DAY


def day_of(seconds: int) -> date:
    return date.fromordinal(int(seconds) // DAY)


def next_month(day: date, months: int = 1) -> date:
    """The first day of a later month."""
    months_since_year_zero = day.year * 12 + day.month - 1
    year, months_into_year = divmod(months_since_year_zero + months, 12)
    return date(year, months_into_year + 1, 1)


def show_moment(seconds: int) -> str:
    hour = seconds % DAY // HOUR
    minute = seconds % HOUR // MINUTE
    return f"{day_of(seconds)} {hour:02}:{minute:02}"


def show_span(start: int, end: int) -> str:
    """Whole days are shown with both ends included."""
    if start % DAY or end % DAY:
        return f"{show_moment(start)} – {show_moment(end)}"
    if end - start > DAY:
        return f"{day_of(start)} – {day_of(end - 1)}"
    return str(day_of(start))


def _normal(text: str) -> str:
    """In lower case, with ASCII digits and single spaces."""
    text = unicodedata.normalize("NFKC", text[:_LONGEST_STAMP].translate(DIGITS))
    return " ".join(text.lower().split())


def common_era(year: int) -> int:
    return year - _BUDDHIST_LEAD if year > _BUDDHIST_AFTER else year


def years_allowed(text: str) -> str:
    """Words to add where a text is no date, if its year may be the reason."""
    years = [common_era(int(digits)) for digits in _FOUR_DIGITS.findall(text)]
    if years and not any(year in _YEARS for year in years):
        return f" within the years {_YEARS[0]} to {_YEARS[-1]}"
    return ""


def _is_full_year(number: str) -> bool:
    return len(number) == len("2024")


def _date(*, year: str, month: str | int, day: str = "1") -> date | None:
    if len(year) not in (2, 4) or len(day) > 2 or len(str(month)) > 2:
        return None
    number = int(year)
    if not _is_full_year(year):
        number += 2500 if number >= _SHORT_BUDDHIST_FROM else 2000
    number = common_era(number)
    if number not in _YEARS:
        return None
    try:
        return date(number, int(month), int(day))
    except ValueError:
        return None


def _parts(text: str) -> list[str]:
    """The numbers and month names in a date."""
    text = _NOISE.sub(" ", text)
    text = text.replace("元年", "1年").strip()  # the first year of a Japanese era
    if era := _ERA_YEAR.match(text):
        year = _YEAR_BEFORE_ERA[era["era"]] + int(era["year"])
        text = f"{year}{text[era.end() :]}"
    if compact := _COMPACT_DATE.fullmatch(text):
        return [part for part in compact.groups() if part]
    return _NUMBER_OR_WORD.findall(_DOT_IN_THAI_WORD.sub("", text))


_DayByOrder = dict[Order, date | None]


def _day_in_named_month(first: str, second: str, *, month: int, opens_with_number: bool) -> _DayByOrder:
    """29 Feb 2020, Feb 29 2020 or 2020 Feb 29. Only the like of 20-Feb-29 depends on the order."""
    year_first = _date(year=first, month=month, day=second)
    if _is_full_year(first):
        return dict.fromkeys(ORDERS, year_first)
    days: _DayByOrder = dict.fromkeys(ORDERS, _date(year=second, month=month, day=first))
    if opens_with_number and len(first) == len(second) == 2:
        days["ymd"] = year_first
    return days


def _month_in_numbers(first: str, second: str, *, japanese: bool) -> _DayByOrder:
    """05/2019, 2019-05 or 05/19."""
    year_last = _date(year=second, month=first)
    year_first = _date(year=first, month=second)
    if _is_full_year(second):
        return dict.fromkeys(ORDERS, year_last)
    if _is_full_year(first) or japanese:
        return dict.fromkeys(ORDERS, year_first)
    return {"dmy": year_last, "mdy": year_last, "ymd": year_first}


def _day_in_numbers(first: str, second: str, third: str, *, japanese: bool) -> _DayByOrder:
    """2020-02-29, 29.02.2020 or 02/29/20."""
    year_first = _date(year=first, month=second, day=third)
    if _is_full_year(first) or japanese:
        return dict.fromkeys(ORDERS, year_first)
    return {
        "dmy": _date(day=first, month=second, year=third),
        "mdy": _date(month=first, day=second, year=third),
        "ymd": year_first,
    }


@lru_cache(maxsize=8192)
def _days(text: str) -> Meanings:
    """The meanings of a day or a month that has no time."""
    parts = _parts(text)
    numbers = [part for part in parts if part.isascii() and part.isdigit()]
    named_months = [_MONTHS.get(part) for part in parts if part not in numbers]
    japanese = "年" in text  # in which the year comes first
    days: _DayByOrder
    match numbers, named_months:
        case [year], [int(month)]:
            days = dict.fromkeys(ORDERS, _date(year=year, month=month))
        case [first, second], [int(month)]:
            days = _day_in_named_month(first, second, month=month, opens_with_number=parts[0] == first)
        case [first, second], []:
            days = _month_in_numbers(first, second, japanese=japanese)
        case [first, second, third], []:
            days = _day_in_numbers(first, second, third, japanese=japanese)
        case _:
            return {}
    monthly = len(parts) == 2
    return {order: Stamp(day, monthly=monthly) for order, day in days.items() if day}


@lru_cache(maxsize=8192)
def _only_day(text: str) -> date | None:
    """The day that a text means under every order, if there is one."""
    first, *others = (_days(text).get(order) for order in ORDERS)
    if first is None or first.monthly or any(other != first for other in others):
        return None
    return first.day


def _offset(found: re.Match[str]) -> int | None:
    if not found["sign"]:
        return _ZONE_OFFSETS.get(found["zone"])
    seconds = int(found["zone_hours"]) * HOUR + int(found["zone_minutes"] or 0) * MINUTE
    return seconds if found["sign"] == "+" else -seconds


@lru_cache(maxsize=8192)
def parse_clock(text: str) -> Clock | None:
    text = _normal(text)
    if compact := _COMPACT_TIME.fullmatch(text):
        text = f"{compact['hour']}:{compact['minute']}:{compact['second'] or '00'}"
    elif _TIME_LESS_ITS_ZERO.fullmatch(text):
        text += "0"
    found = _TIME.fullmatch(text)
    if not found:
        return None
    hour = int(found["hour"])
    minute = int(found["minute"] or 0)
    second = int(found["second"] or 0)
    half_of_day = found["half_before"] or found["half_after"]
    if minute >= 60 or second >= 60 or (half_of_day and hour > 12):
        return None
    if half_of_day:
        hour %= 12
    if half_of_day in ("p", "午後"):
        hour += 12
    seconds = hour * HOUR + minute * MINUTE + second
    if found["fraction"] and found["fraction"][0] >= "5":  # to the nearest second
        seconds += 1
    return Clock(seconds, _offset(found)) if seconds <= DAY else None


def parse_time(text: str) -> int | None:
    """Seconds since midnight, up to 24:00."""
    clock = parse_clock(text)
    return clock.seconds if clock else None


def month_named(text: str) -> int | None:
    """The month that a name such as Feb, ก.พ. or 2月 stands for."""
    text = _normal(text)
    if text.endswith("月") and text[:-1].isdecimal():
        return int(text[:-1]) if 1 <= int(text[:-1]) <= len(_MONTH_NAMES) else None
    return _MONTHS.get(text.replace(".", "").replace(" ", ""))


def day_written_in(text: str) -> str:
    """The part of a stamp that comes before its time of day."""
    halves = _DAY_THEN_TIME.fullmatch(_normal(text))
    return halves["day"] if halves else text


def _from_serial(text: str) -> Stamp:
    days, seconds = divmod(round(float(text) * DAY), DAY)
    return Stamp(_EXCEL_DAY_ZERO + timedelta(days), seconds or None)


def meanings(text: str) -> Meanings:
    """What a text means under each order of day, month and year that gives a real date."""
    is_plain = text.isascii() and len(text) < _LONGEST_STAMP
    text = text.lower() if is_plain else _normal(text)
    if _EXCEL_SERIAL.fullmatch(text):
        return dict.fromkeys(ORDERS, _from_serial(text))
    halves = _DAY_THEN_TIME.fullmatch(text) or _COMPACT_DAY_THEN_TIME.fullmatch(text)
    if not halves:
        return _days(text)
    clock = parse_clock(halves["time"])
    if clock is None:
        return _days(text)
    seconds, offset = clock
    if only := _only_day(halves["day"]):  # as in most of a logger's tens of thousands of stamps
        return dict.fromkeys(ORDERS, Stamp(only, seconds, offset=offset))
    days = _days(halves["day"])
    return {order: Stamp(stamp.day, seconds, offset=offset) for order, stamp in days.items() if not stamp.monthly}
