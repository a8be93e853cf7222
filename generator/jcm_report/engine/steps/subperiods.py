"""A period is calculated in subperiods, within each of which no factor changes."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from jcm_report.editions import edition_in_force
from jcm_report.engine.steps.step import Span
from jcm_report.findings import Refusal
from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.rows import Row
from jcm_report.methodology.model import Definition
from jcm_report.parsing import limits
from jcm_report.parsing.dates import DAY, day_of, moment, show_span


@dataclass(frozen=True)
class Subperiod:
    span: Span
    days: int  # those of its span, except in the plan, where one day stands for a year

    @property
    def first_day(self) -> date:
        start, _ = self.span
        return day_of(start)

    def days_in_service(self, row: Row | None) -> int:
        if row is None:
            return self.days
        start, end = self.span
        comes, goes = row.service
        idle = max(0, comes - start) + max(0, end - goes)
        return self.days - idle // DAY


def days_in(span: Span) -> int:
    start, end = span
    return (end - start) // DAY


def in_service(row: Row, span: Span) -> bool:
    """Whether it is, for any of that time."""
    start, end = span
    return row.serves(start, end)


def plays_a_part(row: Row, span: Span, definition: Definition) -> bool:
    """A row that is fixed in advance does from the day it comes, for as long as its parent does."""
    if not definition.tables[row.table].fixed_in_advance:
        return in_service(row, span)
    _, end = span
    if row.first_day and moment(row.first_day) >= end:
        return False
    return row.parent is None or plays_a_part(row.parent, span, definition)


def line_ups(rows: list[Row], before: int) -> list[list[Row]]:
    """Each set of these rows that was in service together at some time before that moment."""
    comings_and_goings = {edge for row in rows for edge in row.service if edge < before}
    found: list[list[Row]] = []
    for edge in sorted(comings_and_goings):
        together = [row for row in rows if row.serves(edge, edge + 1)]
        if together and together not in found:
            found.append(together)
    return found


def cut_into_subperiods(equipment: Equipment, span: Span) -> list[Subperiod]:
    start, end = span
    cuts = _year_starts(span) | _service_changes(equipment, span) | value_changes(equipment, span)
    inner_cuts = sorted(cut for cut in cuts if start < cut < end)
    _refuse_too_much_work(equipment, span, inner_cuts)
    return [Subperiod(span=between, days=days_in(between)) for between in pairwise([start, *inner_cuts, end])]


def _refuse_too_much_work(equipment: Equipment, span: Span, cuts: list[int]) -> None:
    """Each row is calculated again after each cut, so the work grows with the rows times their dates."""
    rows = [row for of_table in equipment.rows.values() for row in of_table if in_service(row, span)]
    again = sum(bisect_left(cuts, row.service.end) - bisect_right(cuts, row.service.start) for row in rows)
    if again > limits.ROWS_CALCULATED_AGAIN and edition_in_force().limits_work:
        cause = (
            f"{show_span(*span)} is cut on {len(cuts):,} days for changes of equipment, and each row in service is "
            f"then calculated again: {again:,} times in all. The limit is {limits.ROWS_CALCULATED_AGAIN:,}."
        )
        raise Refusal("too-large", rows[-1].place, f"{cause} Split the period into shorter ones.")


def value_changes(equipment: Equipment, span: Span) -> set[int]:
    """When a change gives a row that is in service another value."""
    moments: set[int] = set()
    for rows in equipment.rows.values():
        for row in rows:
            for name in row.new_values:
                moments.update(row.moments_of_change(name, span))
    return moments


def _year_starts(span: Span) -> set[int]:
    start, end = span
    years = range(day_of(start).year, day_of(end).year + 1)
    return {moment(date(year, 1, 1)) for year in years}


def _service_changes(equipment: Equipment, span: Span) -> set[int]:
    """When a row of a dated table comes or goes, or a shared meter or one of its units."""
    changes: set[int] = set()
    for table, rows in equipment.rows.items():
        if not equipment.methodology.tables[table].dated:
            continue
        for row in rows:
            if in_service(row, span):
                changes.update(row.service)
    for meter in equipment.shared_meters:
        changes.update(meter.service, *(unit.service for unit in meter.feeds))
    return changes
