"""A workbook's cell as Excel shows it: 0.002 formatted as % is "0.2 %"."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache

from jcm_report.editions import edition_in_force
from jcm_report.parsing import limits
from jcm_report.parsing.dates import HOUR, MINUTE
from jcm_report.parsing.numbers import EXACT, plain
from jcm_report.parsing.tables.columns import Cell, ShownAsMonth

_EXCEL_DIGITS = 15  # Excel's own precision
_FIRST_REAL_YEAR = 1905  # an earlier date is a time of day that has run past midnight, such as 24:00
_TIME_ZERO = datetime(1899, 12, 31)
_TIME_ZERO_1904 = datetime(1904, 1, 1)  # in a workbook that counts its days from 1904
# Typed as 1/1/68, the Buddhist year 2568 is stored as 1968. That is 57 years before 2025, which was meant.
_SHORT_BUDDHIST_YEARS = range(1950, 1980)
_SHORT_BUDDHIST_LAG = 57
_UNIX_YEAR = 1970  # to which a logger's clock falls back
_HALF_A_SECOND = timedelta(microseconds=500_000)

_NO_CODE = re.compile(
    r'"[^"]*"|\\.'  # literal text: "kWh", \h
    r"|_."  # a space as wide as a character: _)
    r"|\[(?![hH]+\])[^\]]*\]"  # [Red] or [$-411], but not the hours [h]
)
_ZERO_PADDED = re.compile("00+")  # the format that shows 7 as 007

# A workbook names these by number alone. Each is given here as a Western format of its kind (ECMA-376, 18.8.30).
_ASIAN_FORMATS = {
    **dict.fromkeys([27, 28, 29, 30, 31, 35, 36, 50, 51, 53, 54, 56, 57, 58, 71, 72, 73, 81], "yyyy-mm-dd"),
    **dict.fromkeys([34, 52, 55, 74], "yyyy-mm"),
    **dict.fromkeys([32, 33, 75, 76, 78, 79, 80], "h:mm:ss"),
    77: "yyyy-mm-dd h:mm",
    67: "0%",
    68: "0.00%",
}


def asian_formats() -> dict[int, str]:
    """The built-in formats of Thai and Japanese Excel that make a number a date, a time or a per cent."""
    return _ASIAN_FORMATS if edition_in_force().knows_asian_number_formats else {}


@lru_cache(maxsize=256)
def _codes(number_format: str) -> str:
    """A number format less its literal text and its colours."""
    return _NO_CODE.sub("", number_format).lower()


def _clock(seconds: float) -> str:
    hour, rest = divmod(round(seconds), HOUR)
    minute, second = divmod(rest, MINUTE)
    return f"{hour:02}:{minute:02}:{second:02}"


def _shown_number(value: float, codes: str) -> Cell:
    number = Decimal(f"{value:.{_EXCEL_DIGITS}g}")
    if not number.is_finite() or abs(number.adjusted()) > limits.NUMBER_EXPONENT:
        return str(number)
    if "%" in codes:
        percent = number.scaleb(2, EXACT)
        return f"{plain(percent)} %"
    if _ZERO_PADDED.fullmatch(codes) and value % 1 == 0:
        return plain(number).zfill(len(codes))
    return number


def _in_the_year_meant(value: datetime) -> datetime:
    if value.year not in _SHORT_BUDDHIST_YEARS or not edition_in_force().mends_date_cells:
        return value
    if value.year == _UNIX_YEAR and value.time() != time():
        return value
    try:
        return value.replace(year=value.year + _SHORT_BUDDHIST_LAG)
    except ValueError:  # 29 February
        return value


def _shown_datetime(value: datetime, codes: str) -> str:
    if value.year < _FIRST_REAL_YEAR:
        zero = _TIME_ZERO_1904 if value >= _TIME_ZERO_1904 else _TIME_ZERO
        return _clock((value - zero).total_seconds())
    to_the_second = _in_the_year_meant((value + _HALF_A_SECOND).replace(microsecond=0))
    is_midnight = to_the_second.time() == time()
    if not is_midnight or "h" in codes:
        return to_the_second.isoformat(" ")
    day = str(to_the_second.date())
    return ShownAsMonth(day) if "m" in codes and "d" not in codes else day


def shown_cell(value: object, number_format: str) -> Cell:
    codes = _codes(number_format)
    match value:
        case None:
            return ""
        case bool():
            return "TRUE" if value else "FALSE"
        case int() | float():
            return _shown_number(value, codes)
        case datetime():
            return _shown_datetime(value, codes)
        case date():
            return _shown_datetime(datetime.combine(value, time()), codes="")
        case time():
            return _clock(value.hour * HOUR + value.minute * MINUTE + value.second + value.microsecond / 1e6)
        case timedelta():
            return _clock(value.total_seconds())
    return str(value)
