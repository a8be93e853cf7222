"""A period month by month, for its charts and its table of coverage. Readings are shared by time."""

from bisect import bisect_right
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from jcm_report.engine.metering.coverage import Floats, month_edges, months, overlap
from jcm_report.engine.metering.points import MonitoredValue, MonitoringPoint
from jcm_report.engine.steps.sensitivity import Sensitivity
from jcm_report.engine.steps.step import Span
from jcm_report.engine.totals import Figures


@dataclass(frozen=True)
class Month:
    span: Span
    RE: Decimal
    PE: Decimal
    ER: Decimal


def _by_month(point: MonitoringPoint, amount: MonitoredValue, edges: list[int]) -> Floats:
    result = np.zeros(len(edges) - 1)
    for meter in point.meters:
        result += meter.readings.between(np.clip(edges, *amount.span))
    for deduction in amount.deductions:
        moved = deduction.meter.readings.between(np.clip(edges, *(deduction.step.span or amount.span)))
        result += amount.sign * float(deduction.window.percent) / 100 * moved
    return result


def emissions_by_month(
    totals: Figures, amounts: list[tuple[MonitoringPoint, MonitoredValue]], sensitivity: Sensitivity
) -> list[Month]:
    """Empty where emissions are not in proportion to the readings, since months would then not add up."""
    edges, columns = month_edges(totals.span), []
    spread = [(amount.step, _by_month(point, amount, edges)) for point, amount in amounts]
    for result in (totals.RE, totals.PE):
        slopes = sensitivity.slopes(result)
        column = sum((float(slopes[step]) * values for step, values in spread), np.zeros(len(edges) - 1))
        if not np.isclose(column.sum(), float(result.amount), rtol=1e-9, atol=1e-9):
            return []
        columns.append([Decimal(f"{value:.12g}") for value in column])
    return [Month(span, RE, PE, RE - PE) for span, RE, PE in zip(months(totals.span), *columns, strict=True)]


def coverage_by_month(point: MonitoringPoint, span: Span) -> list[Decimal | None]:
    """The percentage of its time in service that has readings; None for a month out of service."""
    edges = month_edges(span)
    missing = [0] * len(edges)
    for start, end in point.gaps:
        for at in range(bisect_right(edges, start) - 1, bisect_right(edges, end - 1)):
            missing[at] += min(end, edges[at + 1]) - max(start, edges[at])
    served = (overlap(month, point.span) for month in months(span))
    return [100 - Decimal(100 * missing[at]) / (time[1] - time[0]) if time else None for at, time in enumerate(served)]
