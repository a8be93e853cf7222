"""One readings file, to a piece of series for each meter in it."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

import numpy as np

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.equipment import Row
from jcm_report.inputs.project import Project
from jcm_report.inputs.readings.advice import not_understood
from jcm_report.inputs.readings.corrections import Correction, correct
from jcm_report.inputs.readings.layout import Headers, ValueColumn, find_layout
from jcm_report.inputs.readings.series import Series, Source
from jcm_report.inputs.readings.stray_rows import StrayRows
from jcm_report.inputs.readings.times import intervals, read_times
from jcm_report.inputs.settings import Export
from jcm_report.parsing.dates import DAY
from jcm_report.parsing.tables.columns import Ints, Mask, cell_text
from jcm_report.parsing.tables.numeric import read_cell, read_numbers
from jcm_report.parsing.tables.summaries import is_event
from jcm_report.parsing.tables.table import Table, explain_cell, read_table
from jcm_report.parsing.text import fold, quote
from jcm_report.parsing.units import conversion, find_conversion, is_unit, times_hour

_SHOWN = 120  # bad cells of one meter


class _Reader:
    def __init__(self, table: Table, headers: Headers, corrections: list[Correction], findings: Findings) -> None:
        self.table, self.corrections, self.findings = table, corrections, findings
        self.equipment, self.export = headers.equipment, headers.export
        self.layout = find_layout(table, headers, findings)
        self.times = read_times(table, self.layout)
        if self.times.end is None and self.export.kind != "register" and self.times.timed and not self.export.stamp:
            cause = "This file has times of day, so `stamp` must say whether each starts or ends its interval."
            raise not_understood(table, self.equipment, cause)
        self.numbers, self.mark = read_numbers(table, {column.at for column in self.layout.values})
        self._groups: dict[tuple[int | None, int | None], list[tuple[str, str, Ints]]] = {}
        self.good = self._good_rows()

    def _table_of(self, column: ValueColumn) -> str:
        return self.equipment.methodology.monitored[column.parameter][0]

    def _good_rows(self) -> Mask:
        """Rows with a time and a known id. The others are passed over, checked as totals, or reported."""
        layout = self.layout
        good: Mask = ~np.logical_or.reduce(list(self.times.unread.values()))
        if layout.id is not None:
            tables = {self._table_of(column) for column in layout.values}
            good &= self.table.columns[layout.id].where(lambda id: any(self.equipment.get(t, id) for t in tables))
        if self.times.end is not None:
            good &= self.times.end > self.times.start
        strays = StrayRows(self.table, layout, self.numbers, good)
        strays.sort_out(np.flatnonzero(~good), self.export.kind != "register", self._mistake, self.findings)
        return good

    def _mistake(self, row: int) -> None:
        table, place = self.table, self.table.place(row)
        if correction := next((each for each in self.corrections if each.drops(place)), None):
            correction.dropped_lines += 1
        elif unread := [at for at, rows in self.times.unread.items() if rows[row]]:
            text, header = table.columns[unread[0]].text(row), table.headers[unread[0]]
            order = f" in the order {self.export.date_order}" if self.export.date_order else " that fits this file"
            cause = explain_cell(text, f"is not a date or time{order}") if text else "is blank. Fill it in."
            self.findings.error("bad-value", place, f"{header} {cause}")
        elif self.times.end is not None and self.times.end[row] <= self.times.start[row]:
            self.findings.error("bad-value", place, "This reading ends before it starts. Correct its dates.")
        elif self.layout.id is not None:
            filled = [each for each in self.layout.values if self.numbers[each.at].present[row]] or self.layout.values
            with self.findings.catching():
                self.equipment.find(self._table_of(filled[0]), table.columns[self.layout.id].text(row), place)

    def _labels(self, at: int | None) -> tuple[Ints | int, list[str]]:
        """A number for each row, equal where this column differs only in letter case, and the texts."""
        if at is None:
            return 0, [""]
        codes, cells = self.table.columns[at].distinct()
        texts: dict[str, tuple[int, str]] = {}
        numbers = [texts.setdefault(fold(text), (len(texts), text))[0] for text in map(cell_text, cells)]
        return np.array(numbers, dtype=np.int32)[codes], [text for _, text in texts.values()]

    def _meters(self, column: ValueColumn) -> list[tuple[str, str, Ints]]:
        """The id, the meter and the rows of each series in a column."""
        columns = (None if column.row else self.layout.id, None if column.meter else self.layout.meter)
        if columns not in self._groups:
            (id_codes, ids), (meter_codes, meters) = map(self._labels, columns)
            count = len(ids) * len(meters)
            keys = np.where(self.good, id_codes * np.int64(len(meters)) + meter_codes, count)
            keys = keys.astype(np.min_scalar_type(count))
            order = np.argsort(keys, kind="stable").astype(np.int32)
            runs = np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(order) else []
            found = [(int(keys[rows[0]]), rows) for rows in runs]
            self._groups[columns] = [(ids[k // len(meters)], meters[k % len(meters)], r) for k, r in found if k < count]
        return self._groups[columns]

    def _source(self, column: ValueColumn, row: Row) -> Source:
        table, kind, wanted = self.table, self.export.kind, self.equipment.unit(row, column.parameter)
        header, unit = table.headers[column.at], column.unit
        subject = f"The column {quote(header)}"
        if not unit:
            cure = f'Head it "{header} [{wanted}]", with the unit that it is in, or set `unit` under `columns:`.'
            raise Refusal("bad-unit", column.place, f"{subject} states no unit, and readings must. {cure}")
        try:
            way = conversion(times_hour(unit) if kind == "power" else unit, wanted)
        except ValueError as problem:
            spec = self.equipment.methodology.monitored[column.parameter][1]
            message = f"{subject} {problem}."
            if kind == "power":
                message = f"{subject} is in {unit}, which is no rate. With `kind: power`, state a unit such as kW."
            elif find_conversion(times_hour(unit), wanted):
                message = f"{subject} is in {unit}, a rate. {table.cure('`kind: power`')}"
            elif spec.unit_per:
                message = f"{message[:-1]}, or give {spec.unit_per} of {row.id} per {unit}."
            raise Refusal("bad-unit", column.place, message) from None
        return Source(table.file, header, unit, way, kind, self.export.rollover, table.sheet, column.multiplier)

    def _faulty(self, column: ValueColumn) -> Mask:
        """Cells that are no number, or that carry another unit than their column's."""
        numbers = self.numbers[column.at]
        foreign = {u for u in numbers.units if (way := find_conversion(u, column.unit)) is None or way.changes}
        if not foreign and not numbers.faulty.any():
            return numbers.faulty
        cells = self.table.columns[column.at]
        faulty = numbers.faulty.copy()
        faulty[faulty] = ~cells.take(faulty).where(is_event)
        return faulty | cells.where(lambda text: read_cell(text, self.mark)[1] in foreign) if foreign else faulty

    def _row(self, column: ValueColumn, id: str, place: Place) -> Row:
        rows = self.equipment.rows[self._table_of(column)]
        if column.row or self.layout.id is not None:
            return column.row or self.equipment.find(self._table_of(column), id, place)
        if len(rows) > 1:
            cause = f"Nothing says which of {len(rows)} {self._table_of(column)} the readings are for: there is no id."
            raise not_understood(self.table, self.equipment, cause)
        return rows[0]

    def _report_cells(self, series: Series, column: ValueColumn, rows: Ints) -> None:
        for row in rows[:_SHOWN].tolist():
            cell = self.table.columns[column.at].cell(row)
            value, unit = read_cell(cell, self.mark)
            cause = value if isinstance(value, str) else "is not a number"
            if isinstance(value, Decimal) and find_conversion(unit, column.unit):
                cause = f"is not in the column's unit, {column.unit}"
            elif isinstance(value, Decimal) and value < 0:
                cause = "is below zero"
            cure = " For a raw export, use corrections.csv." if self.export.columns else ""
            message = f"{series.label} {explain_cell(cell_text(cell), cause)}{cure}"
            self.findings.error("bad-value", self.table.place(row), message)

    def _pieces(self, column: ValueColumn) -> Iterator[Series]:
        numbers, faulty = self.numbers[column.at], self._faulty(column)
        for id, meter, rows in self._meters(column):
            filled = numbers.present[rows] | faulty[rows]
            if not filled.any():
                continue
            row = self._row(column, id, self.table.place(int(rows[np.argmax(filled)])))
            start, end = intervals(self.times, rows, self.export, self.table)
            arrays = (start, end, numbers.values[rows], self.table.body.lines[rows], np.zeros(len(rows), np.int16))
            series = Series(
                row, column.parameter, column.meter or meter, [self._source(column, row)], numbers.scale, *arrays
            )
            bad = faulty[rows] | (series.value < 0)
            if self.corrections:
                odd = np.flatnonzero(~numbers.present[rows] | faulty[rows]).tolist()
                texts = {at: self.table.columns[column.at].text(int(rows[at])) or "–" for at in odd}
                removed, added = correct(series, self.times.start[rows], texts, self.corrections)
                filled, bad = filled & ~removed, bad & ~removed
                yield from added
            self._report_cells(series, column, rows[bad])
            yield series if filled.all() and not bad.any() else series.take(filled & ~bad)

    def _with_unit(self, column: ValueColumn) -> ValueColumn:
        """The unit may also stand in a column of its own, or after each number."""
        stated, at = list(self.numbers[column.at].units), self.layout.unit
        listed = (
            self.table.columns[at].take(self.good & self.numbers[column.at].present).distinct()[1]
            if at is not None
            else []
        )
        units = [text for text in map(cell_text, listed) if is_unit(text)]
        unit = column.unit or next(iter(units or (stated if len(stated) == 1 else [])), "")
        for other in units:
            if at is not None and ((way := find_conversion(other, unit)) is None or way.changes):
                place = self.table.place(int(np.argmax(self.table.columns[at].where(other.__eq__))))
                cure = "Keep one unit to a column, and put the rest in another file."
                raise Refusal("bad-unit", place, f"This row is in {other}, but its column is in {unit}. {cure}")
        return replace(column, unit=unit)

    def pieces(self) -> Iterator[Series]:
        for column in self.layout.values:
            with self.findings.catching():
                yield from self._pieces(self._with_unit(column))
        if "date" in self.layout.times and len(self.table) < 5_000:
            steps = np.diff(np.unique(self.times.start[self.good])) // DAY
            if len(steps) > 1 and ((steps >= 28) & (steps <= 31)).all():
                self.findings.tell("monthly-dates", self.table.header_place)


def read_file(
    file: str, export: Export, project: Project, corrections: list[Correction], findings: Findings
) -> list[Series]:
    headers = Headers(project.equipment, export)
    table = read_table(project.folder, file, export, headers.known, findings)
    if not table.headers:
        findings.tell("file-empty", Place(file))
        return []
    return list(_Reader(table, headers, corrections, findings).pieces())
