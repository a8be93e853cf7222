"""What the figures of a table show of themselves: totals, pairs of register readings, and running totals."""

from functools import cached_property
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jcm_report.authoring.add.draft import Draft
from jcm_report.authoring.add.rows import grouping_columns
from jcm_report.inputs.readings.stamped.intervals import stamps_of
from jcm_report.inputs.readings.stamped.units import in_one_unit, unit_from_cells
from jcm_report.parsing.dates import DAY
from jcm_report.parsing.tables.columns import Ints
from jcm_report.parsing.tables.numeric import Numbers, read_numbers

Floats = NDArray[np.float64]  # NaN where there is no reading. They serve as evidence, and never as a result.

_MOSTLY = 0.7
_ROUNDING = 0.001  # relative: by which a total may differ from its parts
_RISES_TO_A_FALL = 10  # a register falls more seldom than this, by a slip or a rollover
_RISES_BESIDE_A_DROP = 3  # even in a short file, these show a register that has started again once
_MOST_COLUMNS_PAIRED = 12


class RegisterPair(NamedTuple):
    previous: int
    current: int


def count_rises(values: Floats) -> int:
    """How often readings in order of time rise, if they do so as a running total does. Otherwise 0."""
    read = values[values > 0]
    steps = np.diff(read)
    rises = int((steps > 0).sum())
    falls = int((steps < 0).sum())
    starts_again_once = falls == 1 and rises >= _RISES_BESIDE_A_DROP and (2 * read[1:] < read[:-1]).any()
    return rises if _RISES_TO_A_FALL * falls <= rises or starts_again_once else 0


def resets_daily(times: Ints, values: Floats) -> bool:
    """Whether readings in order of time rise through each day, and fall as the next one starts."""
    is_read = ~np.isnan(values)
    times = times[is_read]
    values = values[is_read]
    steps = np.diff(values)
    spans_midnight = (times[:-1] - 1) // DAY != times[1:] // DAY
    falls = steps < 0
    midnights = len(np.unique(times // DAY)) - 1
    falls_at_midnight = int((falls & spans_midnight).sum())
    rises = int((steps > 0).sum())
    is_mostly_at_midnight = _RISES_TO_A_FALL * (int(falls.sum()) - falls_at_midnight) <= rises
    stays_down = falls & spans_midnight & (np.append(values[2:], 0) < values[:-1])  # a lone zero is a dropout
    return is_mostly_at_midnight and rises > falls_at_midnight and 2 * int(stays_down.sum()) >= midnights > 0


class Figures:
    """Some columns of a draft's table, on the rows that have a time."""

    def __init__(self, draft: Draft, columns: list[int]) -> None:
        self._draft = draft
        read = read_numbers(draft.table, columns)
        self.numbers: dict[int, Numbers] = read.by_column
        self.decimal_mark = read.mark

    def of(self, at: int) -> Floats:
        numbers = self.numbers[at]
        if len(numbers.units) > 1 and (unit := unit_from_cells([numbers])):
            numbers = in_one_unit(self._draft.table.columns[at], numbers, unit=unit, decimal_mark=self.decimal_mark)
        values = numbers.values.astype(np.float64) / 10.0**numbers.scale
        return np.where(numbers.present & self._draft.times.is_read, values, np.nan)

    @cached_property
    def _rows_by_meter(self) -> list[Ints]:
        """In the file's order."""
        rows = np.flatnonzero(self._draft.times.is_read)
        labels = [self._draft.table.columns[at].distinct().codes[rows] for at in grouping_columns(self._draft)]
        if not labels:
            return [rows]
        order = np.lexsort(labels)
        changes = np.logical_or.reduce([np.diff(label[order]) != 0 for label in labels])
        return list(np.split(rows[order], np.flatnonzero(changes) + 1))

    @cached_property
    def moments(self) -> Ints:
        """For each row: its end, or its one stamp."""
        draft = self._draft
        if draft.times.end is not None:
            return draft.times.end
        moments = draft.times.start.copy()
        for rows in self._rows_by_meter:
            moments[rows] = stamps_of(draft.times, rows, draft.export, draft.table)
        return moments

    @cached_property
    def meters(self) -> list[Ints]:
        """The rows of each, in order of time."""
        return [rows[np.argsort(self.moments[rows], kind="stable")] for rows in self._rows_by_meter]

    def are_equal(self, at: int, other: int) -> bool:
        return np.array_equal(self.of(at), self.of(other), equal_nan=True)

    def is_constant(self, at: int) -> bool:
        values = self.of(at)
        return len(np.unique(values[~np.isnan(values)])) == 1

    def counts_rows(self, at: int) -> bool:
        values = self.of(at)
        values = values[~np.isnan(values)]
        return len(values) > 2 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())

    def is_total(self, at: int, parts: list[int]) -> bool:
        sums = np.nansum([self.of(part) for part in parts], axis=0)
        is_near = np.isclose(np.nan_to_num(self.of(at)), sums, rtol=_ROUNDING)
        return bool(sums.any() and is_near[sums != 0].mean() >= _MOSTLY)

    def is_difference(self, at: int, pair: RegisterPair) -> bool:
        return bool(np.allclose(self.of(at), self.of(pair.current) - self.of(pair.previous), equal_nan=True))

    def register_pair(self, columns: list[int]) -> RegisterPair | None:
        """Each row's previous reading is the current reading of the row before."""
        if len(columns) > _MOST_COLUMNS_PAIRED:
            return None
        for pair in map(RegisterPair._make, permutations(columns, 2)):
            previous = self.of(pair.previous)
            current = self.of(pair.current)
            follows = np.concatenate([previous[rows[1:]] == current[rows[:-1]] for rows in self.meters])
            rises = int((current > previous).sum())
            falls = int((current < previous).sum())
            if len(follows) and follows.mean() >= _MOSTLY and rises > 2 * falls:
                return pair
        return None

    def rises(self, at: int) -> int:
        values = self.of(at)
        return max(count_rises(values[rows]) for rows in self.meters)

    def resets_daily(self, at: int) -> bool:
        values = self.of(at)
        return self._draft.times.timed and any(resets_daily(self.moments[rows], values[rows]) for rows in self.meters)
