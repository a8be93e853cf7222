"""Weighs a separator by the cells that it gives, across the whole file."""

import csv

from jcm_report.parsing.dates import meanings, parse_time
from jcm_report.parsing.numbers import possible_marks, split_quantity
from jcm_report.parsing.tables.delimited import SEPARATORS
from jcm_report.parsing.text import clean

_LINES_SAMPLED = 60
_LONGEST_LINE = 2000  # bytes that are looked at


def _sample_lines(data: bytes) -> list[str]:
    """Lines from the top of the file to its foot."""
    stride = len(data) // _LINES_SAMPLED + 1
    starts = {data.rfind(b"\n", 0, position) + 1 for position in range(0, len(data), stride)}
    lines = [data[start : start + _LONGEST_LINE].partition(b"\n")[0] for start in sorted(starts)]
    return [line.decode(errors="ignore") for line in lines]


def _is_value(text: str) -> bool:
    """A number with or without a unit, a date or a time, and nothing of another cell."""
    if any(separator in text for separator in SEPARATORS if separator != ","):
        return False
    number, unit = split_quantity(text)
    is_number = bool(possible_marks(number)) and "," not in unit and not any(map(str.isdigit, unit[:-1]))
    return is_number or bool(meanings(text)) or parse_time(text) is not None


def _fraction_of_values(lines: list[str], separator: str) -> float:
    """How many of the filled cells are whole values, from 0 to 1. A wrong separator cuts and joins them."""
    texts = []
    for line in lines:
        texts += [clean(cell) for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]
    filled = [text for text in texts if text]
    return sum(map(_is_value, filled)) / max(1, len(filled))


def weightiest(data: bytes, separators: list[str]) -> str:
    """The one that gives most whole values. Of equals, the first."""
    if len(separators) == 1:
        return separators[0]
    lines = _sample_lines(data)
    return max(separators, key=lambda separator: _fraction_of_values(lines, separator))
