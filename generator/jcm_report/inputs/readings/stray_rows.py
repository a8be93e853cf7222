"""Rows of a readings file that are no readings: totals, remarks, repeated headers, and mistakes."""

import re
from collections.abc import Callable
from decimal import Decimal

import numpy as np

from jcm_report.findings import Findings
from jcm_report.inputs.readings.layout import Layout
from jcm_report.parsing.tables.columns import Ints, Mask
from jcm_report.parsing.tables.numeric import Numbers, roomy, unscaled
from jcm_report.parsing.tables.summaries import check_total, is_event, is_statistic, is_total
from jcm_report.parsing.tables.table import Table, split_header
from jcm_report.parsing.text import fold, quote
from jcm_report.parsing.units import is_unit

_MOST_TOTALS = 2_000  # that are checked in a file of 50,000 rows; each costs a pass over the file


class StrayRows:
    def __init__(self, table: Table, layout: Layout, numbers: dict[int, Numbers], good: Mask) -> None:
        self.table, self.layout, self.numbers, self.good = table, layout, numbers, good
        self.totals: list[int] = []

    def _sums(self, row: int, numbers: Numbers) -> list[tuple[Decimal, Decimal]]:
        """What a total may add up: all rows, or those since the last total, of all ids or of one."""
        index = np.arange(len(self.table))
        counted = self.good & numbers.present
        last = np.flatnonzero(counted[:row])[-1:]
        since = max((total for total in self.totals if len(last) and total < last[0]), default=-1)
        ranges = [counted, counted & (index < row), counted & (index < row) & (index > since)]
        if self.layout.id is not None:
            labels = {fold(word) for text in self.table.texts(row) for word in (text, *text.split())}
            named = self.table.columns[self.layout.id].where(lambda text: text and fold(text) in labels)
            ranges += [rows & named for rows in ranges if (rows & named).any()]
        rounding = Decimal(5).scaleb(-numbers.scale - 1)
        return [(unscaled(roomy(numbers.values[r]).sum(), numbers.scale), rounding * int(r.sum())) for r in ranges]

    def _total(self, row: int, findings: Findings) -> None:
        for at, numbers in self.numbers.items():
            if numbers.present[row]:
                total = unscaled(numbers.values[row], numbers.scale).normalize()
                check_total(total, self._sums(row, numbers), self.table.headers[at], self.table.place(row), findings)
        self.totals.append(row)

    def _can_check(self, row: int) -> bool:
        return row == len(self.table) - 1 or len(self.totals) * len(self.table) < _MOST_TOTALS * 50_000

    def _is_bare_total(self, row: int, keys: list[str]) -> bool:
        """A last row with nothing but sums."""
        if any(keys) or row != len(self.table) - 1:
            return False
        trial = Findings()
        self._total(row, trial)
        return all(finding.severity == "note" for finding in trial)

    def _is_another_header(self, texts: list[str], repeats: bool) -> bool:
        """Other ids or units over the columns would have the rows below misread."""
        for at in self.numbers:
            text, (name, unit) = texts[at], split_header(self.table.headers[at])
            same = fold(text) in map(fold, (self.table.headers[at], name, unit, f"[{unit}]", f"({unit})", ""))
            if not same and (repeats or is_unit(split_header(text)[1] or text.strip("[]()"))):
                return True
        return False

    def sort_out(self, rows: Ints, amounts: bool, mistake: Callable[[int], None], findings: Findings) -> None:
        """Pass over or check each of these rows. `mistake` is called for one that holds a reading after all."""
        table, skipped, mistakes = self.table, list[int](), 0
        for row in rows.tolist():
            texts = table.texts(row)
            labels = [
                text for at, text in enumerate(texts) if at not in self.numbers or not self.numbers[at].present[row]
            ]
            keys = [texts[at] for at in (*self.layout.times.values(), self.layout.id) if at is not None]
            has_figures = any(re.match(r"[+-]?\d", texts[at]) for at in self.numbers)
            repeats = all(fold(texts[at]) == fold(table.headers[at]) for at in self.layout.times.values())
            if self._is_another_header(texts, repeats):
                cause = "This looks like a second header, and it differs from the first"
                findings.error("bad-row", table.place(row), f"{cause}. Put what follows in a file of its own.")
            elif any(map(is_total, labels)) and has_figures and amounts and self._can_check(row):
                self._total(row, findings)
            elif (
                not has_figures
                or repeats
                or any(is_event(text) or is_statistic(text) or is_total(text) for text in labels)
            ):
                skipped.append(row)
            elif self._is_bare_total(row, keys):
                self._total(row, findings)
            else:
                mistake(row)
                if (mistakes := mistakes + 1) > 200:
                    break
        if skipped:
            text = quote(" ".join(table.texts(skipped[0])))
            findings.tell("line-skipped", table.place(skipped[0]), text=text, count=f"{len(skipped):,}")
