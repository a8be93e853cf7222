"""Dates of which a spreadsheet has swapped half.

Set to put the month first, it turns 05/01/2025 into a date cell of 1 May, and leaves 13/01/2025 as text.
"""

import re
from datetime import date
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from jcm_report.parsing.dates import meanings
from jcm_report.parsing.tables.columns import Cell, Column, ShownAsMonth, column_of

_MONTHS = 12
_DATE_CELL = re.compile(r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)(?P<time>(?: \d\d:\d\d:\d\d)?)")
_TYPED_DATE = re.compile(r"(?P<first>\d\d?)[/.-](?P<second>\d\d?)[/.-]\d\d")


class SwappedDates(NamedTuple):
    mended: Column
    row: int  # the first whose date the swap changes
    is_smoother: bool  # whether the mended dates follow one another more closely


class _Roughness(NamedTuple):
    """In days."""

    travel: int  # from each row to the next, forwards or back
    longest_step: int


def _has_the_signs(cells: list[Cell]) -> bool:
    """No date cell has a day above 12, and every date that stayed text has one."""
    has_typed_dates = False
    for cell in cells:
        if not isinstance(cell, str):
            continue
        if stored := _DATE_CELL.fullmatch(cell):
            if int(stored["day"]) > _MONTHS or isinstance(cell, ShownAsMonth):
                return False
        elif typed := _TYPED_DATE.match(cell):
            if max(int(typed["first"]), int(typed["second"])) <= _MONTHS:
                return False
            has_typed_dates = True
    return has_typed_dates


def _swapped(cell: Cell) -> Cell:
    stored = _DATE_CELL.fullmatch(cell) if isinstance(cell, str) else None
    return stored.expand(r"\g<year>-\g<day>-\g<month>\g<time>") if stored else cell


def _roughness(cells: list[Cell]) -> _Roughness:
    days: dict[date, None] = {}  # in the order in which they first appear
    for cell in cells:
        found = meanings(cell) if isinstance(cell, str) else {}
        if stamp := next(iter(found.values()), None):
            days[stamp.day] = None
    steps = [abs((later - day).days) for day, later in pairwise(days)]
    return _Roughness(travel=sum(steps), longest_step=max(steps, default=0))


def find_swapped_dates(column: Column) -> SwappedDates | None:
    """For a column of a workbook."""
    codes, cells = column.distinct()
    if not _has_the_signs(cells):
        return None
    mended = [_swapped(cell) for cell in cells]
    is_changed = np.array([new != old for new, old in zip(mended, cells, strict=True)])[codes]
    if not is_changed.any():
        return None
    is_smoother = _roughness(mended) < _roughness(cells)
    return SwappedDates(column_of(codes, mended), row=int(np.argmax(is_changed)), is_smoother=is_smoother)
