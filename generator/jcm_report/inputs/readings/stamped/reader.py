"""Reads a table, by its layout, into stamped values."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from dataclasses import replace
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.readings.stamped import doubts
from jcm_report.inputs.readings.stamped.advice import not_understood
from jcm_report.inputs.readings.stamped.columns import opens_with
from jcm_report.inputs.readings.stamped.description import Export
from jcm_report.inputs.readings.stamped.grouping import LabelColumns, MeterRows, rows_by_meter
from jcm_report.inputs.readings.stamped.intervals import Intervals, intervals_of
from jcm_report.inputs.readings.stamped.layout import Layout, ValueColumn
from jcm_report.inputs.readings.stamped.points import KnownPoints
from jcm_report.inputs.readings.stamped.row_times import Times, unix_time
from jcm_report.inputs.readings.stamped.stray_rows import StrayRows
from jcm_report.inputs.readings.stamped.sums import (
    ColumnValues,
    added,
    counted_between,
    refuse_hidden_falls,
    registers_summed_over,
    summed_over,
)
from jcm_report.inputs.readings.stamped.times import read_times
from jcm_report.inputs.readings.stamped.units import (
    faulty_cells,
    in_one_unit,
    unit_from_cells,
    unit_from_column,
    without_marks,
)
from jcm_report.inputs.readings.stamped.values import StampedValues
from jcm_report.inputs.readings.stamped.zones import THAILAND
from jcm_report.inputs.spans import TimeSpan
from jcm_report.parsing.arrays import BLOCK_ROWS, compact, picked
from jcm_report.parsing.dates import years_allowed
from jcm_report.parsing.tables.columns import Ints, Mask
from jcm_report.parsing.tables.numeric import NumberColumns, read_numbers
from jcm_report.parsing.tables.table import Table, explain_cell


@contextmanager
def _under_way(work: Callable[[], NumberColumns], *, aside: bool) -> Iterator[Callable[[], NumberColumns]]:
    """Gives a call that ends the work. With `aside`, another thread starts on it at once."""
    if not aside:
        yield work
        return
    with ThreadPoolExecutor(max_workers=1) as thread:
        yield thread.submit(copy_context().run, work).result


class _Shared(NamedTuple):
    written: Ints  # one meter's stamps
    intervals: Intervals


class StampedTable:
    """A table whose times and numbers have been read. `values_in` gives them by meter."""

    def __init__(
        self,
        table: Table,
        layout: Layout,
        *,
        export: Export,
        points: KnownPoints,
        timezone: str | None = None,
        period: TimeSpan | None = None,
    ) -> None:
        self._table = table
        self._layout = layout
        self._export = export
        self._points = points
        self._timezone = timezone
        self._period = period
        self._doubts = Findings()
        positions = {at for column in layout.values for at in column.positions}
        with _under_way(partial(read_numbers, table, positions), aside=len(table) > BLOCK_ROWS) as numbers_when_read:
            self._written_times = read_times(table, layout.times, export)
            self._times = self._on_factory_clock(self._written_times)
            self._require_stamp_setting()
            numbers = numbers_when_read()
        self._numbers = numbers.by_column
        if export.no_reading:
            for at, of_column in numbers.by_column.items():
                self._numbers[at] = without_marks(table.columns[at], of_column, export.no_reading)
        for at, of_column in self._numbers.items():
            self._numbers[at] = replace(of_column, present=compact(of_column.present), faulty=compact(of_column.faulty))
        self._decimal_mark = numbers.mark
        self._good = compact(self._good_rows())
        self._groups: dict[LabelColumns, list[MeterRows]] = {}  # shared by the many columns of a wide file
        self._latest: _Shared | None = None

    def _on_factory_clock(self, times: Times) -> Times:
        """Without a `timezone`, Unix time and a described `zone` are put on Thailand's clock. Other times stay."""
        if self._timezone:
            return times.on_clock_of(self._timezone)
        is_unix = opens_with(self._table, self._layout.times.positions[0], unix_time)
        return times.on_clock_of(THAILAND) if is_unix or self._export.zone else times

    def _require_stamp_setting(self) -> None:
        has_lone_times = self._times.end is None and self._times.timed
        if self._export.month and self._export.kind == "register" and not self._export.stamp:
            message = "Say when in each month the register was read: add `stamp: start` or `stamp: end`."
            raise Refusal("missing-key", self._export.at("month"), message)
        if has_lone_times and self._export.kind != "register" and not self._export.stamp:
            cause = "This file has times of day, so `stamp` must say whether each starts or ends its interval."
            raise not_understood(self._table, self._points, cause)

    def _good_rows(self) -> Mask:
        """Rows with a time and a known id."""
        parameters = {column.parameter for column in self._layout.values}

        def is_known(id: str) -> bool:
            return any(self._points.known_id(parameter, id) for parameter in parameters)

        good = self._times.is_read
        if self._layout.id is not None:
            good &= self._table.columns[self._layout.id].where(is_known)
        if self._times.end is not None:
            good &= self._times.end > self._times.start
        return good

    def check_stray_rows(self, findings: Findings, *, excuse: Callable[[Place], bool]) -> None:
        """Pass over, check as a total, or report each row that lacks a time or a known id.

        `excuse` is asked once about each line that would be an error, and says whether to leave it out instead.
        """
        strays = StrayRows(self._table, self._layout, numbers=self._numbers, good=self._good)
        strays.sort_out(
            findings,
            can_have_totals=self._can_have_totals,
            is_excused=lambda row: excuse(self._table.place(row)),
            on_mistake=lambda row: self._report_mistake(row, findings),
        )

    @property
    def _can_have_totals(self) -> bool:
        """That is, totals that are the sum of the rows which are read."""
        export = self._export
        is_register = export.kind == "register" or any(column.minus is not None for column in self._layout.values)
        return not is_register and not export.across

    def _report_mistake(self, row: int, findings: Findings) -> None:
        times = self._times
        place = self._table.place(row)
        unread_columns = [at for at, unread in times.unread.items() if unread[row]]
        if unread_columns:
            findings.error("bad-value", place, self._explain_time(row, at=unread_columns[0]))
        elif times.end is not None and times.end[row] <= times.start[row]:
            findings.error("bad-value", place, "This reading ends before it starts. Correct its dates.")
        elif self._layout.id is not None:
            filled = [column for column in self._layout.values if self._numbers[column.at].present[row]]
            column = filled[0] if filled else self._layout.values[0]
            with findings.catching():
                self._points.require_id(column.parameter, self._table.columns[self._layout.id].text(row), place)

    def _explain_time(self, row: int, *, at: int) -> str:
        header = self._table.headers[at]
        text = self._table.columns[at].text(row)
        if not text:
            return f"{header} is blank. Fill it in."
        order = self._export.date_order
        expected = f"in the order {order}" if order else "that fits this file"
        return f"{header} {explain_cell(text, f'is not a date or time {expected}{years_allowed(text)}')}"

    def values_in(self, column: ValueColumn) -> Iterator[StampedValues]:
        """One for each meter that has anything in this column. They come one at a time, to spare memory."""
        unit = self._unit_of(column)
        is_register = self._export.kind == "register"
        parts = [self._column_values(at, column, unit) for at in column.positions]
        if column.minus is not None:
            whole = counted_between(previous=parts[1], current=parts[0], rollover=self._export.rollover)
        else:
            whole = reduce(partial(added, are_registers=is_register), parts)
        for group in self._meters_in(column):
            values = self._stamped(column, whole, group, unit=unit)
            if values is None:
                continue
            self._check_parts(column, values, parts)
            if self._layout.sum_over is not None:
                labels = self._table.columns[self._layout.sum_over].distinct().codes[group.rows]
                yield registers_summed_over(self._table, values, labels) if is_register else summed_over(values, labels)
                continue
            if not is_register:
                doubts.warn_of_rows_alike(self._table, self._layout, values, self._doubts)
            yield values

    def _check_parts(self, column: ValueColumn, values: StampedValues, parts: list[ColumnValues]) -> None:
        if column.minus is not None:
            doubts.warn_of_jumps(self._table, values, previous=parts[1], current=parts[0], findings=self._doubts)
        elif column.plus and self._export.kind == "register":
            refuse_hidden_falls(self._table, values, parts)
        elif column.plus:
            doubts.warn_of_blank_parts(self._table, column, values, parts=parts, findings=self._doubts)

    def _column_values(self, at: int, column: ValueColumn, unit: str) -> ColumnValues:
        cells = self._table.columns[at]
        numbers = self._numbers[at]
        written_units = {written for part in column.positions for written in self._numbers[part].units}
        if unit and not column.unit and self._layout.unit is None and len(written_units) > 1:
            numbers = in_one_unit(cells, numbers, unit=unit, decimal_mark=self._decimal_mark)
        faulty = faulty_cells(cells, numbers, unit=unit, decimal_mark=self._decimal_mark)
        return ColumnValues(
            values=numbers.values, scale=numbers.scale, present=numbers.present, faulty=faulty, cells=cells
        )

    def _stamped(
        self, column: ValueColumn, whole: ColumnValues, group: MeterRows, *, unit: str
    ) -> StampedValues | None:
        """None where the meter has nothing in this column."""
        rows = group.rows
        faulty = picked(whole.faulty, rows)
        filled = picked(whole.present, rows) | faulty
        if not filled.any():
            return None
        first_place = self._table.place(int(rows[np.argmax(filled)]))
        id = self._id_of(column, group, first_place)
        stamps = picked(self._written_times.start, rows)
        intervals = self._intervals_of(rows, stamps)
        if self._period:
            doubts.warn_of_assumed_length(self._table, intervals, rows, period=self._period, findings=self._doubts)
        return StampedValues(
            id=id,
            parameter=column.parameter,
            meter=column.meter or group.meter,
            column=column.label,
            columns_added=(column.at, *column.plus),
            unit=unit,
            unit_place=column.unit_place,
            multiplier=column.multiplier,
            stamp=stamps,
            start=intervals.start,
            end=intervals.end,
            line=picked(self._table.body.lines, rows),
            value=picked(whole.values, rows),
            scale=whole.scale,
            filled=filled,
            faulty=faulty,
            cells=whole.cells,
            cell_rows=rows,
            decimal_mark=self._decimal_mark,
        )

    def _intervals_of(self, rows: Ints, written: Ints) -> Intervals:
        """The meters of one file mostly have the same stamps, and then they share their intervals too."""
        times = self._times
        if times.end is not None or times.start_offset is not None:  # the written stamps are not all
            return intervals_of(times, rows, self._export, self._table)
        if self._latest is None or not np.array_equal(written, self._latest.written):
            self._latest = _Shared(written, intervals_of(times, rows, self._export, self._table))
        return self._latest.intervals

    def _unit_of(self, column: ValueColumn) -> str:
        numbers = self._numbers[column.at]
        unit = column.unit
        if self._layout.unit is not None:
            unit = unit_from_column(self._table, self._layout.unit, rows=self._good & numbers.present, stated=unit)
        return unit or unit_from_cells([self._numbers[at] for at in column.positions])

    def _meters_in(self, column: ValueColumn) -> list[MeterRows]:
        labels = LabelColumns(
            id=self._layout.id if column.id is None else None,
            meter=None if column.meter else self._layout.meter,
        )
        if labels not in self._groups:
            self._groups[labels] = rows_by_meter(self._table, self._good, labels)
        return self._groups[labels]

    def _id_of(self, column: ValueColumn, group: MeterRows, place: Place) -> str:
        """The column's own id, or that of the rows, or else the only one that there is."""
        if column.id is not None:
            return column.id
        if self._layout.id is not None:
            return self._points.require_id(column.parameter, group.id, place)
        ids = self._points.ids(column.parameter)
        if len(ids) > 1:
            things = self._points.plural(column.parameter)
            cause = f"Nothing says which of {len(ids)} {things} the readings are for: there is no id."
            raise not_understood(self._table, self._points, cause)
        return ids[0]

    def tell_doubts(self, findings: Findings) -> None:
        """Once every column's values have been taken."""
        table = self._table
        layout = self._layout
        findings.extend(self._doubts)
        doubts.warn_of_monthly_dates(table, layout, self._times, good=self._good, findings=findings)
        doubts.warn_of_merged_headings(table, layout, findings)
        if self._timezone is None:
            doubts.warn_of_other_zone(table, self._written_times, findings)
        is_open_register = self._export.kind == "register" and not self._export.stamp and self._times.end is None
        if is_open_register and doubts.is_labelled_by_month(table, layout.times.positions[0], self._times):
            findings.tell("register-by-month", table.header_place)
