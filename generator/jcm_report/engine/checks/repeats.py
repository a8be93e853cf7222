"""Is anything counted twice, under two units or two meters?"""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from jcm_report.engine.checks.service import tell_of_straddling, times_usual
from jcm_report.engine.metering.points import MonitoringPoint
from jcm_report.engine.metering.readings import MeterReadings, as_decimal
from jcm_report.engine.metering.runs import MeterRuns, Stretch, find_repeats
from jcm_report.engine.steps.step import Span
from jcm_report.findings import Findings
from jcm_report.inputs.rows import Row
from jcm_report.parsing.dates import show_span

SAME_READINGS = "same-readings"
# A figure that was divided in two is about half the usual. One that reaches this much of it was not divided.
UNDIVIDED = 0.75


class _Time(NamedTuple):
    parameter: str
    span: Span  # as read


@dataclass(frozen=True)
class _Edge:
    """A meter's first reading, or its last."""

    readings: MeterReadings
    index: int

    @property
    def row(self) -> Row:
        return self.readings.series.row

    @property
    def time(self) -> _Time:
        return _Time(self.readings.series.parameter, self.readings.span_as_read(self.index))

    @property
    def is_cut_short(self) -> bool:
        """By its row's days in service."""
        return bool(self.readings.seconds_counted(self.index) < self.readings.lengths[self.index])

    @cached_property
    def amount(self) -> Decimal:
        return as_decimal(self.readings.amounts[self.index])

    @cached_property
    def is_divided(self) -> bool:
        ratio = times_usual(self.readings, self.index, int(self.readings.lengths[self.index]))
        return ratio is not None and ratio < UNDIVIDED

    @property
    def stretch(self) -> Stretch:
        series = self.readings.series
        meter = MeterRuns(id=series.row.id, parameter=series.parameter, meter=series.meter)
        return Stretch(meter=meter, span=self.time.span, place=series.place(self.index))


def tell_same_readings(stretch: Stretch, other: Stretch, findings: Findings, *, other_folder: str = "") -> None:
    findings.tell(
        SAME_READINGS,
        stretch.place,
        id=stretch.meter.id,
        point=stretch.meter.label,
        parameter=stretch.meter.parameter,
        dates=show_span(*stretch.span),
        other=other.meter.label,
        other_dates=show_span(*other.span),
        other_place=f"{other_folder}{other.place.file}:{other.place.line}",
    )


def check_runs(groups: list[list[MeterRuns]], findings: Findings) -> None:
    """Between the groups, and not within one."""
    for repeat in find_repeats(groups):
        tell_same_readings(repeat.stretch, repeat.earlier, findings)


def check_replacements(points: list[MonitoringPoint], findings: Findings) -> None:
    """One time, such as a month, that is the last reading of a unit or meter and the first of its replacement."""
    leaving: dict[_Time, list[_Edge]] = defaultdict(list)
    for point in points:
        for meter in point.meters:
            last = _Edge(meter.readings, len(meter.readings.series) - 1)
            if last.is_cut_short:
                leaving[last.time].append(last)

    for point in points:
        edges = [_Edge(meter.readings, len(meter.readings.series) - 1) for meter in point.meters]
        handing_over = [edge for edge in edges if edge.index > 0]
        for meter in point.meters:
            first = _Edge(meter.readings, 0)
            if first.is_cut_short:
                _check_replacement(first, leaving.get(first.time, []), findings)
            elif len(meter.readings.series) > 1:
                same = [edge for edge in handing_over if edge.time == first.time and edge.amount == first.amount]
                _check_replacement(first, same, findings)


def _comes_later(row: Row, *, than: Row) -> bool:
    return than.service.start < row.service.start and than.service.end < row.service.end


def _check_replacement(new: _Edge, candidates: list[_Edge], findings: Findings) -> None:
    """Two figures that are equal only because each is half of the whole are right."""
    if not candidates or not new.amount or new.is_divided:
        return
    replaced = [old for old in candidates if old.readings is not new.readings and not old.is_divided]
    for old in replaced:
        is_one_after_the_other = old.row is new.row or _comes_later(new.row, than=old.row)
        if old.amount == new.amount and is_one_after_the_other:
            tell_same_readings(new.stretch, old.stretch, findings)
            return
    if any(old.row.service.end == new.row.service.start for old in replaced):
        tell_of_straddling(new.readings, new.index, findings)
