"""Was a register replaced with no word of it in corrections.csv? What neither meter counted is then claimed."""

import numpy as np

from jcm_report.engine.checks.figures import ROUGH_DIGITS, shown
from jcm_report.engine.metering.points import Meter, MonitoringPoint
from jcm_report.engine.metering.readings import Floats, MeterReadings
from jcm_report.findings import Findings

# How many times the highest rate of the register's other readings one may reach: across a rollover, and elsewhere.
HIGH_AT_ROLLOVER = 1.25
HIGH_ELSEWHERE = 1.5
# With fewer other readings than this, their highest says little.
FEWEST_BESIDE_ROLLOVER = 2
FEWEST_ELSEWHERE = 5
# What a reading has too much must be this much of the period's total. Less is within a meter's own error.
MATERIAL = 0.005


def check_register(point: MonitoringPoint, meter: Meter, findings: Findings) -> None:
    readings = meter.readings
    series = readings.series
    if not any(source.kind == "register" for source in series.sources):
        return
    facts = {"id": point.row.id, "parameter": point.parameter}
    replaced = _ending_at(readings, [time for time in series.serial_changes if time not in series.restarts])
    for index in replaced:
        _, end = readings.span_as_read(index)
        old, new = series.serial_changes[end]
        findings.tell("serial-changes", series.place(index), old=old, new=new, dates=readings.dates_of(index), **facts)

    rates = readings.amounts / readings.lengths
    rollovers = _ending_at(readings, series.rollovers)
    for index in sorted({*rollovers, int(rates.argmax())}.difference(replaced)):
        is_rollover = index in rollovers
        ratio = _times_too_high(readings, rates, index, is_rollover=is_rollover)
        if ratio:
            code = "rollover-doubtful" if is_rollover else "register-jumps"
            times = shown(ratio, ROUGH_DIGITS)
            findings.tell(code, series.place(index), dates=readings.dates_of(index), times=times, **facts)


def _ending_at(readings: MeterReadings, times: list[int]) -> list[int]:
    """The readings that, as read, end at one of these times."""
    indices = {time: readings.index_at(time - 1) for time in times}
    return [index for time, index in indices.items() if readings.span_as_read(index)[1] == time]


def _times_too_high(readings: MeterReadings, rates: Floats, index: int, *, is_rollover: bool) -> float | None:
    """Its rate over the highest of the others, if that is beyond belief."""
    fewest = FEWEST_BESIDE_ROLLOVER if is_rollover else FEWEST_ELSEWHERE
    if len(rates) <= fewest or readings.series.source_of(index).kind != "register":
        return None
    highest = max(rates[:index].max(initial=0), rates[index + 1 :].max(initial=0))
    limit = HIGH_AT_ROLLOVER if is_rollover else HIGH_ELSEWHERE
    if not highest or rates[index] <= limit * highest:
        return None
    excess = readings.amounts[index] - highest * readings.lengths[index]
    if excess < MATERIAL * readings.amounts.sum() or _is_read_off_time(readings, rates, index, highest):
        return None
    return float(rates[index] / highest)


def _is_read_off_time(readings: MeterReadings, rates: Floats, index: int, highest: float) -> bool:
    """A register that is read late, or that catches up, has as much too little just before or after."""
    running_before = np.flatnonzero(rates[:index])
    standstill_start = int(running_before[-1]) + 1 if len(running_before) else index
    with_before = slice(max(0, min(standstill_start, index - 1)), index + 1)
    with_after = slice(index, index + 2)
    return any(
        readings.amounts[together].sum() <= highest * readings.lengths[together].sum(dtype=np.int64)
        for together in (with_before, with_after)
    )
