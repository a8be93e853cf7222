"""What each of the participants' corrections does to the reductions."""

from decimal import Decimal

import numpy as np

from jcm_report.engine.metering.coverage import overlap
from jcm_report.engine.metering.points import MonitoredValue, MonitoringPoint
from jcm_report.engine.metering.readings import MeterReadings, as_decimal, in_service
from jcm_report.engine.steps.arithmetic import ZERO
from jcm_report.engine.steps.sensitivity import Sensitivity
from jcm_report.engine.steps.step import Span, Step
from jcm_report.inputs.readings.corrections import Corrected
from jcm_report.inputs.readings.files import Readings
from jcm_report.inputs.readings.merging import meter_key
from jcm_report.inputs.readings.series import Series
from jcm_report.inputs.rows import Point

# In tonnes of ER: above zero where the correction raises them. None where, without it, they have no value.
Prices = dict[Corrected, Decimal | None]


def price_corrections(
    readings: Readings, points: dict[Point, MonitoringPoint], reductions: Step, sensitivity: Sensitivity
) -> Prices:
    prices: Prices = {}
    for corrected in readings.uncorrected:
        point = points.get(Point(corrected.row, corrected.parameter))
        change = _Change(corrected, readings)
        price = ZERO
        try:
            for value in point.values if point else []:
                added = change.to_value(value)
                if added:
                    price += reductions.amount - sensitivity.result_if(
                        reductions, value.step, value.step.amount - added
                    )
        except ArithmeticError:
            prices[corrected] = None
        else:
            prices[corrected] = price
    return prices


class _Change:
    """How much more of one meter counts with a correction than without it."""

    def __init__(self, corrected: Corrected, readings: Readings) -> None:
        self._key = meter_key(corrected.as_read)
        self._span, as_read = readings.uncorrected[corrected]
        self._before = in_service(as_read)
        self._after = None
        for series in readings.points.get(self._key.point, []):
            if meter_key(series) == self._key:
                self._after = in_service(_around(series, self._span))

    def to_value(self, value: MonitoredValue) -> Decimal:
        """With what a deduction for meter error takes of it."""
        added = self._within(value.span)
        for deduction in value.deductions:
            if meter_key(deduction.meter.readings.series) == self._key:
                affected = self._within(deduction.step.span or value.span)
                added += value.sign * deduction.window.percent / 100 * affected
        return added

    def _within(self, span: Span) -> Decimal:
        changed = overlap(span, self._span)
        return _amount(self._after, changed) - _amount(self._before, changed) if changed else ZERO


def _around(series: Series, span: Span) -> Series:
    start, end = span
    return series.take(slice(np.searchsorted(series.end, start, side="right"), np.searchsorted(series.start, end)))


def _amount(readings: MeterReadings | None, span: Span) -> Decimal:
    return as_decimal(readings.amounts_between(span)[0]) if readings else ZERO
