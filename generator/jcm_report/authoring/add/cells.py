"""What kind of thing a cell holds, and a column."""

import re
from collections import Counter
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache

import numpy as np

from jcm_report.inputs.readings.stamped.units import is_no_reading
from jcm_report.parsing.dates import meanings, month_named, parse_clock
from jcm_report.parsing.tables.columns import Column
from jcm_report.parsing.tables.numeric import read_cell
from jcm_report.parsing.text import is_no_value
from jcm_report.parsing.time_ranges import split_range
from jcm_report.parsing.units import is_unit

_CELLS_SAMPLED = 200
_MONTHS_TO_AN_HOUR = 2  # in a column of hours such as 9-10, the like of 10-11 passes for a month
_ELECTRICAL_UNIT = re.compile(r"(?i)[kmg]?(?:w|var?|v|a|hz)h?|%")


class Kind(Enum):
    BLANK = auto()  # or a word for no reading
    NUMBER = auto()  # which may yet be a time, such as 20250131
    TEXT = auto()
    DATE = auto()  # with or without a time of day; or a range of such
    MONTH = auto()
    MONTH_NAME = auto()  # with no year
    CLOCK = auto()  # or a range of two


TIMES = (Kind.DATE, Kind.MONTH, Kind.MONTH_NAME, Kind.CLOCK)


def is_any_unit(text: str) -> bool:
    return is_unit(text) or _ELECTRICAL_UNIT.fullmatch(text) is not None


@lru_cache(maxsize=8192)
def kind_of(text: str) -> Kind:
    if is_no_value(text) or is_no_reading(text):
        return Kind.BLANK
    value, unit = read_cell(text, mark=None)
    if isinstance(value, Decimal) and not unit:
        return Kind.NUMBER
    if ":" in text and split_range(text, of_clocks=True):
        return Kind.CLOCK
    if stamps := meanings(text).values():
        return Kind.MONTH if all(stamp.monthly for stamp in stamps) else Kind.DATE
    if isinstance(value, Decimal) and unit[0].isalpha() and is_any_unit(unit):
        return Kind.NUMBER
    if parse_clock(text) or split_range(text, of_clocks=True):
        return Kind.CLOCK
    if split_range(text, of_clocks=False):
        return Kind.DATE
    if month_named(text):
        return Kind.MONTH_NAME
    return Kind.NUMBER if isinstance(value, Decimal) and is_any_unit(unit) else Kind.TEXT


def sample_of(column: Column) -> list[str]:
    """Filled cells from the top of a column to its foot."""
    filled = np.flatnonzero(~column.blank())
    stride = len(filled) // _CELLS_SAMPLED + 1
    return [column.text(row) for row in filled[::stride].tolist()]


def kind_of_column(column: Column) -> Kind:
    counts = Counter(kind_of(text) for text in sample_of(column))
    del counts[Kind.BLANK]
    if counts[Kind.CLOCK] > counts[Kind.MONTH] / _MONTHS_TO_AN_HOUR:
        counts[Kind.CLOCK] += counts.pop(Kind.MONTH, 0)
    return max(counts, key=lambda kind: (counts[kind], kind is not Kind.TEXT), default=Kind.BLANK)
