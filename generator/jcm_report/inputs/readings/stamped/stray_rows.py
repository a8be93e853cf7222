"""Rows of a readings file that are no readings: totals, remarks, repeated headers, and mistakes."""

import re
from collections.abc import Callable
from decimal import Decimal

import numpy as np

from jcm_report.findings import Findings
from jcm_report.inputs.readings.stamped.layout import Layout
from jcm_report.parsing.tables.columns import Mask
from jcm_report.parsing.tables.headers import split_header
from jcm_report.parsing.tables.numeric import Numbers, roomy, unscaled
from jcm_report.parsing.tables.summaries import check_total, is_event, is_statistic, is_total, mentions_statistic
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import fold, quote
from jcm_report.parsing.units import is_unit

_MOST_ROWS_SUMMED = 100_000_000  # each total costs a pass over the file: this allows 2,000 in 50,000 rows
_MOST_MISTAKES = 200  # after which the rest of a file's stray rows are not looked at
_FIGURE = re.compile(r"[+-]?\d")


def _is_remark(text: str) -> bool:
    return is_event(text) or is_statistic(text) or is_total(text)


class StrayRows:
    """The rows of a table that are not `good`: they lack a time, or a known id."""

    def __init__(self, table: Table, layout: Layout, *, numbers: dict[int, Numbers], good: Mask) -> None:
        self._table = table
        self._layout = layout
        self._numbers = numbers  # by column
        self._good = good
        self._total_rows: list[int] = []

    def sort_out(
        self,
        findings: Findings,
        *,
        can_have_totals: bool,
        is_excused: Callable[[int], bool],
        on_mistake: Callable[[int], None],
    ) -> None:
        """Pass over or check each stray row. `on_mistake` is called for one that holds a reading after all."""
        table = self._table
        skipped = []
        mistakes = 0
        for row in np.flatnonzero(~self._good).tolist():
            texts = table.texts(row)
            labels = self._labels(row, texts)
            has_figures = any(_FIGURE.match(texts[at]) for at in self._numbers)
            is_called_total = any(is_total(label) for label in labels)
            if self._is_another_header(texts):
                cause = "This looks like a second header, and it differs from the first"
                findings.error("bad-row", table.place(row), f"{cause}. Put what follows in a file of its own.")
            elif is_called_total and has_figures and can_have_totals and self._can_afford_to_check(row):
                self._check_total(row, findings)
            elif not has_figures or self._repeats_time_headers(texts) or any(_is_remark(label) for label in labels):
                skipped.append(row)
            elif self._is_bare_total(row, texts):
                self._check_total(row, findings)
            elif is_excused(row):
                continue
            elif self._is_statistic(texts):
                skipped.append(row)
            else:
                on_mistake(row)
                mistakes += 1
                if mistakes > _MOST_MISTAKES:
                    break
        if skipped:
            text = quote(" ".join(table.texts(skipped[0])))
            findings.tell("line-skipped", table.place(skipped[0]), text=text, count=f"{len(skipped):,}")

    def _labels(self, row: int, texts: list[str]) -> list[str]:
        """A row's cells, apart from its readings."""
        readings = {at for at, numbers in self._numbers.items() if numbers.present[row]}
        return [text for at, text in enumerate(texts) if at not in readings]

    def _is_statistic(self, texts: list[str]) -> bool:
        """A line of means or maxima has its name where the time would stand, or has no time."""
        in_place_of_time = [texts[at] for at in self._layout.times.positions]
        return any(mentions_statistic(text) for text in (in_place_of_time if any(in_place_of_time) else texts[:1]))

    def _repeats_time_headers(self, texts: list[str]) -> bool:
        return all(fold(texts[at]) == fold(self._table.headers[at]) for at in self._layout.times.positions)

    def _is_another_header(self, texts: list[str]) -> bool:
        """Other ids or units over the columns would have the rows below misread."""
        for at in self._numbers:
            header = self._table.headers[at]
            name, unit = split_header(header)
            harmless = (header, name, unit, f"[{unit}]", f"({unit})", "")
            if fold(texts[at]) in map(fold, harmless):
                continue
            other_unit = split_header(texts[at]).unit or texts[at].strip("[]()")
            if self._repeats_time_headers(texts) or is_unit(other_unit):
                return True
        return False

    def _is_last(self, row: int) -> bool:
        return row == len(self._table) - 1

    def _can_afford_to_check(self, row: int) -> bool:
        return self._is_last(row) or len(self._total_rows) * len(self._table) < _MOST_ROWS_SUMMED

    def _is_bare_total(self, row: int, texts: list[str]) -> bool:
        """A last row with nothing but sums."""
        has_time = any(texts[at] for at in self._layout.times.positions)
        has_id = self._layout.id is not None and texts[self._layout.id]
        if has_time or has_id or not self._is_last(row):
            return False
        trial = Findings()
        self._check_total(row, trial)
        return all(finding.severity == "note" for finding in trial)

    def _check_total(self, row: int, findings: Findings) -> None:
        for at, numbers in self._numbers.items():
            if not numbers.present[row]:
                continue
            total = unscaled(numbers.values[row], numbers.scale).normalize()
            half_digit = Decimal(5).scaleb(-numbers.scale - 1)
            sums = []
            for rows in self._what_a_total_may_add(row, numbers):
                value = unscaled(roomy(numbers.values[rows]).sum(), numbers.scale)
                room = half_digit * int(rows.sum())
                sums.append((value, room))
            check_total(total, sums, column=self._table.headers[at], place=self._table.place(row), findings=findings)
        self._total_rows.append(row)

    def _what_a_total_may_add(self, row: int, numbers: Numbers) -> list[Mask]:
        """All rows, those above, or those since the total before; of all ids, or of the one that it names."""
        index = np.arange(len(self._table))
        counted = self._good & numbers.present
        above = counted & (index < row)
        since_total = above & (index > self._total_before(above))
        choices = [counted, above, since_total]
        if self._layout.id is None:
            return choices
        of_id = self._rows_of_ids_named(row, id_column=self._layout.id)
        return choices + [rows & of_id for rows in choices if (rows & of_id).any()]

    def _total_before(self, readings: Mask) -> int:
        """The row of the latest total above the last of these readings, or -1. A run of totals counts as one."""
        if not readings.any():
            return -1
        last_reading = np.flatnonzero(readings)[-1]
        return max((row for row in self._total_rows if row < last_reading), default=-1)

    def _rows_of_ids_named(self, row: int, *, id_column: int) -> Mask:
        """The rows whose id is a cell of this row, or a word in one."""
        words = set()
        for text in self._table.texts(row):
            words.add(fold(text))
            words.update(fold(word) for word in text.split())
        return self._table.columns[id_column].where(lambda id: id and fold(id) in words)
