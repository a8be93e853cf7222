"""A workbook's cell as Excel shows it: 0.002 formatted as % is "0.2 %"."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache

from jcm_report.parsing import limits
from jcm_report.parsing.dates import HOUR, MINUTE
from jcm_report.parsing.numbers import EXACT, plain
from jcm_report.parsing.tables.columns import Cell

_EXCEL_DIGITS = 15  # Excel's own precision
_FIRST_REAL_YEAR = 1905  # an earlier date is a time of day that has run past midnight, such as 24:00
_TIME_ZERO = datetime(1899, 12, 31)
_HALF_A_SECOND = timedelta(microseconds=500_000)

_NO_CODE = re.compile(
    r'"[^"]*"|\\.'  # literal text: "kWh", \h
    r"|_."  # a space as wide as a character: _)
    r"|\[(?![hH]+\])[^\]]*\]"  # [Red] or [$-411], but not the hours [h]
)
_ZERO_PADDED = re.compile("00+")  # the format that shows 7 as 007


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


def _shown_datetime(value: datetime, codes: str) -> str:
    if value.year < _FIRST_REAL_YEAR:
        return _clock((value - _TIME_ZERO).total_seconds())
    to_the_second = (value + _HALF_A_SECOND).replace(microsecond=0)
    is_midnight = to_the_second.time() == time()
    if is_midnight and "h" not in codes:
        return str(to_the_second.date())
    return to_the_second.isoformat(" ")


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
            return value.isoformat()
        case time():
            return _clock(value.hour * HOUR + value.minute * MINUTE + value.second + value.microsecond / 1e6)
        case timedelta():
            return _clock(value.total_seconds())
    return str(value)
