"""A period month by month, for its charts and its table of coverage. Readings are prorated by time."""

from bisect import bisect_right
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from jcm_report.engine.metering.coverage import month_edges, months, overlap, seconds_in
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
    missing = _missing_seconds(point.gaps, month_edges(span))
    percentages: list[Decimal | None] = []
    for index, month in enumerate(months(span)):
        served = overlap(month, point.span)
        if served:
            percentages.append(100 - Decimal(100 * missing[index]) / seconds_in(served))
        else:
            percentages.append(None)
    return percentages


def _missing_seconds(gaps: list[Span], edges: list[int]) -> list[int]:
    """In each month."""
    missing = [0] * len(edges)
    for start, end in gaps:
        first_month = bisect_right(edges, start) - 1
        last_month = bisect_right(edges, end - 1) - 1
        for month in range(first_month, last_month + 1):
            missing[month] += min(end, edges[month + 1]) - max(start, edges[month])
    return missing
