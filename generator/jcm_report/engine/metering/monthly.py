"""A period month by month, for its charts and its table of coverage. Readings are prorated by time."""

from bisect import bisect_right
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from jcm_report.engine.metering.coverage import joined, month_edges, months, overlaps
from jcm_report.engine.metering.points import MonitoredValue, MonitoringPoint
from jcm_report.engine.metering.readings import Floats, MeterReadings, as_decimal
from jcm_report.engine.steps.sensitivity import Sensitivity
from jcm_report.engine.steps.step import Span, Step
from jcm_report.engine.totals import Figures

_FLOAT_TOLERANCE = 1e-9  # months that come this close to their total add up to it


@dataclass(frozen=True, kw_only=True)
class Month:
    span: Span
    RE: Decimal
    PE: Decimal
    ER: Decimal


def emissions_by_month(totals: Figures, points: list[MonitoringPoint], sensitivity: Sensitivity) -> list[Month]:
    """Empty where emissions are not in proportion to the readings, since months would then not add up."""
    edges = month_edges(totals.span)
    amounts: dict[Step, Floats] = {}
    for point in points:
        if not point.quantity.whole_period:
            for value in point.values:
                amounts[value.step] = _amounts_by_month(point, value, edges)

    def spread(result: Step) -> list[Decimal] | None:
        slopes = sensitivity.slopes(result)
        emissions = np.zeros(len(edges) - 1)
        for step, monthly in amounts.items():
            emissions += float(slopes[step]) * monthly
        if not np.isclose(emissions.sum(), float(result.amount), rtol=_FLOAT_TOLERANCE, atol=_FLOAT_TOLERANCE):
            return None
        return [as_decimal(tonnes) for tonnes in emissions]

    reference = spread(totals.RE)
    if reference is None:
        return []
    project = spread(totals.PE)
    if project is None:
        return []
    return [
        Month(span=span, RE=RE, PE=PE, ER=RE - PE)
        for span, RE, PE in zip(months(totals.span), reference, project, strict=True)
    ]


def _amounts_by_month(point: MonitoringPoint, value: MonitoredValue, edges: list[int]) -> Floats:
    def within(span: Span, readings: MeterReadings) -> Floats:
        start, end = span
        return readings.amounts_between(np.clip(edges, start, end))

    amounts = np.zeros(len(edges) - 1)
    for meter in point.meters:
        amounts += within(value.span, meter.readings)
    for deduction in value.deductions:
        affected = within(deduction.step.span or value.span, deduction.meter.readings)
        amounts += value.sign * float(deduction.window.percent) / 100 * affected
    return amounts


def coverage_by_month(point: MonitoringPoint, span: Span) -> list[Decimal | None]:
    """The percentage of its time in service that has readings; None for a month out of service."""
    return _rest(_percent_by_month(point, point.gaps, span))


def measured_by_month(point: MonitoringPoint, span: Span) -> list[Decimal | None]:
    """Likewise for the time whose readings a meter gave."""
    return _rest(_percent_by_month(point, joined([*point.gaps, *_estimated_times(point)]), span))


def estimated_by_month(point: MonitoringPoint, span: Span) -> list[Decimal | None] | None:
    """Likewise for the time whose amounts corrections.csv states, if there is any."""
    estimated = _estimated_times(point)
    return _percent_by_month(point, estimated, span) if estimated else None


def _rest(percentages: list[Decimal | None]) -> list[Decimal | None]:
    return [None if percent is None else 100 - percent for percent in percentages]


def _estimated_times(point: MonitoringPoint) -> list[Span]:
    spans = []
    for meter in point.meters:
        series = meter.readings.series
        sources = [index for index, source in enumerate(series.sources) if source.estimated]
        if sources:
            for at in np.flatnonzero(np.isin(series.source, sources)):
                spans.append((int(series.start[at]), int(series.end[at])))
    return overlaps(spans, point.in_use)


def _percent_by_month(point: MonitoringPoint, times: list[Span], span: Span) -> list[Decimal | None]:
    seconds = _seconds_by_month(times, month_edges(span))
    in_use = _seconds_by_month(point.in_use, month_edges(span))
    return [Decimal(100 * part) / whole if whole else None for part, whole in zip(seconds, in_use, strict=True)]


def _seconds_by_month(times: list[Span], edges: list[int]) -> list[int]:
    seconds = [0] * (len(edges) - 1)
    for start, end in times:
        first_month = bisect_right(edges, start) - 1
        last_month = bisect_right(edges, end - 1) - 1
        for month in range(first_month, last_month + 1):
            seconds[month] += min(end, edges[month + 1]) - max(start, edges[month])
    return seconds
