"""Has a meter or its logger stopped, on one value or at zero?"""

from typing import NamedTuple

import numpy as np

from jcm_report.engine.checks.figures import ROUGH_DIGITS, shown
from jcm_report.engine.metering.points import Meter, MonitoringPoint
from jcm_report.engine.metering.readings import MeterReadings
from jcm_report.engine.steps.step import Span
from jcm_report.findings import Findings
from jcm_report.inputs.rows import Point
from jcm_report.parsing.dates import DAY, show_span
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.tables.columns import Ints, Mask

# No load is so steady that a meter shows this many digits unchanged for a day.
FINE_DIGITS = 4
FINE_FROZEN_SECONDS = DAY
# A coarser figure must stand for a week, on a meter that otherwise moves by several of its steps at a time.
COARSE_FROZEN_SECONDS = 7 * DAY
LIVELY_STEPS = 3
FEWEST_FROZEN_READINGS = 7
# A value below this much of the meter's mean is a machine on standby, which is steady and adds little.
STANDBY = 0.25
# Fuel in times that generate nothing may be a test run or a delivery, up to this much of the period's.
IDLE_USE = 0.02


class _Standstill(NamedTuple):
    first: int
    last: int
    seconds: int


def _frozen(readings: MeterReadings) -> list[_Standstill]:
    """Only among readings of a day or less, since monthly figures may well be flat."""
    if len(readings.series) < FEWEST_FROZEN_READINGS or readings.lengths.min() > DAY:
        return []
    standstills = _standstills(readings)
    if not standstills:
        return []
    is_lively = _is_lively(readings, standstills)
    standby = STANDBY * readings.amounts.mean()
    return [
        standstill
        for standstill in standstills
        if readings.amounts[standstill.first] >= standby and _is_frozen(readings, standstill, is_lively=is_lively)
    ]


def frozen_spans(readings: MeterReadings) -> list[Span]:
    series = readings.series
    return [(int(series.start[each.first]), int(series.end[each.last])) for each in _frozen(readings)]


def check_frozen(point: MonitoringPoint, meter: Meter, findings: Findings) -> None:
    series = meter.readings.series
    frozen = _frozen(meter.readings)
    if not frozen:
        return
    first, last, _ = max(frozen, key=lambda standstill: standstill.seconds)
    findings.tell(
        "logger-frozen",
        series.place(first),
        id=point.row.id,
        parameter=point.parameter,
        value=f"{brief(series.number(first))} {series.source_of(first).unit}",
        count=f"{last - first + 1:,}",
        dates=show_span(int(series.start[first]), int(series.end[last])),
    )


def _standstills(readings: MeterReadings) -> list[_Standstill]:
    """Where one value other than zero stands for a day or more."""
    series = readings.series
    repeats = (series.value[1:] == series.value[:-1]) & (readings.amounts[1:] > 0) & (readings.lengths[1:] <= DAY)
    edges = np.flatnonzero(np.diff(repeats, prepend=False, append=False))
    firsts = edges[::2]
    lasts = edges[1::2]
    seconds = series.end[lasts] - series.start[firsts]
    is_long = (lasts - firsts + 1 >= FEWEST_FROZEN_READINGS) & (seconds >= FINE_FROZEN_SECONDS)
    found = [_Standstill(int(firsts[at]), int(lasts[at]), int(seconds[at])) for at in np.flatnonzero(is_long)]
    return [standstill for standstill in found if not series.source_of(standstill.first).estimated]


def _is_lively(readings: MeterReadings, standstills: list[_Standstill]) -> bool:
    """Whether its other readings mostly differ from one to the next, and by more than rounding does."""
    is_other: Mask = readings.amounts > 0
    for first, last, _ in standstills:
        is_other[first : last + 1] = False
    values = readings.series.value[is_other]
    if len(values) < FEWEST_FROZEN_READINGS:
        return False
    return bool(np.median(np.abs(np.diff(values))) >= LIVELY_STEPS * np.gcd.reduce(values))


def _is_frozen(readings: MeterReadings, standstill: _Standstill, *, is_lively: bool) -> bool:
    digits = len(str(readings.series.value[standstill.first]).rstrip("0"))
    if digits < FINE_DIGITS:
        return is_lively and standstill.seconds >= COARSE_FROZEN_SECONDS
    if is_lively:
        return True
    # With nothing to compare, many digits may be a coarse step times a ratio, or a month's total spread over its days.
    covers_all = standstill.last - standstill.first + 1 == len(readings.series)
    return covers_all and readings.lengths[standstill.first] < DAY and standstill.seconds >= COARSE_FROZEN_SECONDS


def check_output(point: MonitoringPoint, points: dict[Point, MonitoringPoint], findings: Findings) -> None:
    """Only where the methodology says what the parameter is made from, as electricity is from fuel."""
    used = points.get(Point(point.row, point.quantity.made_from or ""))
    if used is None or not point.meters or point.gaps:
        return
    total = 0.0
    idle_total = 0.0
    idle_edges: list[int] = []
    for meter in used.meters:
        edges = np.clip(_edges_a_day_apart(meter.readings), *point.span)
        amounts = meter.readings.amounts_between(edges)
        made = sum(each.readings.amounts_between(edges) for each in point.meters)
        idle = np.flatnonzero((made == 0) & (amounts > 0) & _are_used(point, edges[:-1]))
        total += amounts.sum()
        idle_total += amounts[idle].sum()
        if len(idle):
            idle_edges += [int(edges[idle[0]]), int(edges[idle[-1] + 1])]
    if idle_total <= IDLE_USE * total:
        return
    readings = point.meters[0].readings
    findings.tell(
        "meter-at-zero",
        readings.series.place(readings.index_at(min(idle_edges))),
        id=point.row.id,
        parameter=point.parameter,
        used=used.parameter,
        percent=shown(100 * idle_total / total, ROUGH_DIGITS),
        dates=show_span(min(idle_edges), max(idle_edges)),
    )


def _are_used(point: MonitoringPoint, times: Ints) -> Mask:
    return np.array([point.is_used_at(time) for time in times.tolist()])


def _edges_a_day_apart(readings: MeterReadings) -> Ints:
    """Those of its own readings, taken together by the day. A coarse meter may well show nothing for an hour."""
    series = readings.series
    opens_a_day = np.diff(series.start // DAY, prepend=-1) > 0
    return np.append(series.start[opens_a_day], series.end[-1])
