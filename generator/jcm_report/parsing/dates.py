"""Dates and times in English, Thai and Japanese forms. Times are clock times: a zone is passed over."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from jcm_report.parsing.numbers import DIGITS

Order = Literal["dmy", "mdy", "ymd"]
ORDERS: tuple[Order, ...] = ("dmy", "mdy", "ymd")
DAY = 86_400
_YEARS = range(1950, 2101)
_BUDDHIST = 543
_ERAS = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988}

_ENGLISH = "january february march april may june july august september october november december"
_THAI = "มกราคม กุมภาพันธ์ มีนาคม เมษายน พฤษภาคม มิถุนายน กรกฎาคม สิงหาคม กันยายน ตุลาคม พฤศจิกายน ธันวาคม"
_THAI_SHORT = "มค กพ มีค เมย พค มิย กค สค กย ตค พย ธค"
_MONTHS = {"sept": 9} | {
    name: number
    for names in (_ENGLISH.split(), [m[:3] for m in _ENGLISH.split()], _THAI.split(), _THAI_SHORT.split())
    for number, name in enumerate(names, 1)
}
_NOISE = re.compile(
    r"\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b|(?<=\d)(?:st|nd|rd|th)\b|\bof\b"
    r"|\([月火水木金土日]\)|[月火水木金土日]曜日?|[พค]\.?ศ\.?|\bb\.?e\b\.?|เวลา|เดือน|[分度]$"
    r"|วัน(?:จันทร์|อังคาร|พุธ|พฤหัสบดี|ศุกร์|เสาร์|อาทิตย์)?(?:ที่)?"
)
_SERIAL = re.compile(r"[3-6][0-9]{4}(\.[0-9]+)?")
_DAY_THEN_TIME = re.compile(
    r"(.*?\d.*?)(?:,? +|(?<=\d)[t_]|(?<=[日)]))((?:午[前後] ?)?\d{1,2}(?:[:時]|\.\d\d(?![\d/-])| ?[ap]\.?m).*)"
)
_TIME = re.compile(
    r"(午[前後])? ?(\d{1,2})(?:[:.時](?:(\d{1,2})分?(?:[:.]?(\d\d)秒?(?:[.,](\d+))?)?)?)?"
    r" ?(?:([ap])\.?m\.?|น\.?)? ?(?:z|utc|gmt|ict|jst)? ?(?:[+-]\d\d?(?::?\d\d)?)?"
)


class Stamp(NamedTuple):
    day: date
    seconds: int | None = None  # since that day's midnight, where a time is written
    monthly: bool = False  # only a month is written


Meanings = dict[Order, Stamp]


def moment(day: date) -> int:
    """The start of a day, on the scale of seconds that all readings use."""
    return day.toordinal() * DAY


def day_of(seconds: int) -> date:
    return date.fromordinal(int(seconds) // DAY)


def next_month(day: date, months: int = 1) -> date:
    """The first day of a later month."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, 1)


def show_moment(seconds: int) -> str:
    return f"{day_of(seconds)} {seconds % DAY // 3600:02}:{seconds % 3600 // 60:02}"


def show_span(start: int, end: int) -> str:
    """Whole days are shown with both ends included."""
    if start % DAY or end % DAY:
        return f"{show_moment(start)} – {show_moment(end)}"
    return f"{day_of(start)} – {day_of(end - 1)}" if end - start > DAY else str(day_of(start))


def _normal(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text[:100].translate(DIGITS)).lower().split())


def common_era(year: int) -> int:
    return year - _BUDDHIST if year > 2400 else year


def _date(year: str, month: str | int, day: str) -> date | None:
    if len(year) not in (2, 4) or len(day) > 2 or len(str(month)) > 2:
        return None
    number = int(year)
    if len(year) == 2:  # 67 is the Buddhist year 2567: no meter was read in 1967
        number += 2500 if number >= 50 else 2000
    number = common_era(number)
    try:
        return date(number, int(month), int(day)) if number in _YEARS else None
    except ValueError:
        return None


def _parts(text: str) -> list[str]:
    text = _NOISE.sub(" ", text).replace("元年", "1年").strip()
    if era := re.match(r"(令和|平成|r|h) ?(\d{1,2})(?!\d)", text):
        text = f"{_ERAS[era[1]] + int(era[2])}{text[era.end() :]}"
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)?", text):
        return [part for part in compact.groups() if part]
    text = re.sub(r"(?<=[ก-๎])\. ?(?=[ก-๎])", "", text)
    return re.findall(r"[0-9]+|[^0-9\s/.,'年月日-]+", text)


@lru_cache(maxsize=8192)
def _days(text: str) -> Meanings:
    parts = _parts(text)
    numbers = [part for part in parts if part.isascii() and part.isdigit()]
    names = [_MONTHS.get(part) for part in parts if part not in numbers]
    days: dict[Order, date | None] = {}
    match numbers, names:
        case [year], [int(month)]:
            days = dict.fromkeys(ORDERS, _date(year, month, "1"))
        case [a, b], [int(month)]:
            last, first = _date(b, month, a), _date(a, month, b)
            days = dict.fromkeys(ORDERS, first if len(a) == 4 else last)
            if len(a) == len(b) == 2 and parts[0] == a:
                days["ymd"] = first
        case [a, b], []:
            days = {"dmy": _date(b, a, "1"), "mdy": _date(b, a, "1"), "ymd": _date(a, b, "1")}
            if 4 in (len(a), len(b)) or "年" in text:
                days = dict.fromkeys(ORDERS, days["dmy" if len(b) == 4 else "ymd"])
        case [a, b, c], []:
            days = {"dmy": _date(c, b, a), "mdy": _date(c, a, b), "ymd": _date(a, b, c)}
            if len(a) == 4 or "年" in text:
                days = dict.fromkeys(ORDERS, days["ymd"])
    return {order: Stamp(day, None, len(parts) == 2) for order, day in days.items() if day}


@lru_cache(maxsize=8192)
def _only_day(text: str) -> date | None:
    first, *others = (_days(text).get(order) for order in ORDERS)
    return first.day if first and not first.monthly and others == [first, first] else None


@lru_cache(maxsize=8192)
def parse_time(text: str) -> int | None:
    """Seconds since midnight, up to 24:00."""
    text = re.sub(r"^(\d\d)(\d\d)(\d\d)?$", lambda m: f"{m[1]}:{m[2]}:{m[3] or '00'}", _normal(text))
    if not (found := _TIME.fullmatch(re.sub(r"^(\d\d?\.\d)$", r"\g<1>0", text))):  # 0.3 was typed as 0.30
        return None
    hour, minute, second = (int(found[group] or 0) for group in (2, 3, 4))
    if half := found[1] or found[6]:
        if hour > 12:
            return None
        hour = hour % 12 + (12 if half in ("p", "午後") else 0)
    seconds = hour * 3600 + minute * 60 + second + ((found[5] or "0")[0] >= "5")
    return seconds if minute < 60 and second < 60 and seconds <= DAY else None


def meanings(text: str) -> Meanings:
    """What a text means under each order of day, month and year that gives a real date."""
    text = text.lower() if text.isascii() and len(text) < 100 else _normal(text)
    if _SERIAL.fullmatch(text):  # a date cell that has lost its format
        days, seconds = divmod(round(float(text) * DAY), DAY)
        return dict.fromkeys(ORDERS, Stamp(date(1899, 12, 30) + timedelta(days), seconds or None))
    split = _DAY_THEN_TIME.fullmatch(text) or re.fullmatch(r"(\d{8})[ t_]?(\d{4}(?:\d\d)?)", text)
    if split and (time := parse_time(split[2])) is not None:
        if only := _only_day(split[1]):  # as in most of a logger's tens of thousands of stamps
            return dict.fromkeys(ORDERS, Stamp(only, time))
        return {order: Stamp(day.day, time) for order, day in _days(split[1]).items() if not day.monthly}
    return _days(text)


def _regular(stamps: Collection[Stamp], months: bool) -> bool:
    days = sorted({stamp.day for stamp in stamps})
    steps = [(later - day).days for day, later in pairwise(days)]
    if months:
        return all(step >= 28 for step in steps)
    if len({stamp.seconds for stamp in stamps}) > len(days) or len(set(stamps)) >= 2 * len(days):
        return 2 * steps.count(1) >= len(steps) > 0  # a logger's days follow one another
    return bool(steps) and (len(set(steps)) == 1 or all(28 <= step <= 31 for step in steps))


def _recent(stamps: Collection[Stamp]) -> bool:
    years = [stamp.day.year for stamp in stamps]
    return min(years) >= 2010 and max(years) - min(years) <= 12


def settle_order(written: Iterable[Meanings], series: bool = False, months: bool = False) -> list[Order]:
    """The orders that fit a whole file and differ in effect. More than one means that the user must say.

    In a `series` the one order that spaces the dates evenly wins; `months` says that they name months.
    """
    dates = [each for each in written if each]
    fits = {order: [each[order] for each in dates if order in each] for order in ORDERS}
    most = max(map(len, fits.values()))
    orders = [order for order in ORDERS if len(fits[order]) == most]
    orders = [order for at, order in enumerate(orders) if all(fits[order] != fits[o] for o in orders[:at])]
    if len(orders) > 1 and "ymd" in orders:  # two-digit years
        orders = [order for order in orders if _recent(fits[order])] or orders
    if len(orders) > 1 and series:
        orders = [order for order in orders if _regular(fits[order], months)] or orders
    return orders
