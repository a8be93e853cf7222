"""Are a meter's readings in line with its others?"""

from fractions import Fraction
from statistics import median

import numpy as np

from jcm_report.engine.checks.figures import RATIO_DIGITS, ROUGH_DIGITS, shown
from jcm_report.engine.metering.coverage import month_edges
from jcm_report.engine.metering.points import Meter, MonitoringPoint
from jcm_report.engine.metering.readings import MeterReadings
from jcm_report.findings import Findings
from jcm_report.parsing.dates import DAY, day_of
from jcm_report.parsing.units import usual_units

# A month is unusual if its rate is more than this many times the median month's, or as many times less.
UNUSUAL_MONTH = 3
# A month with readings for less than a week may hold only a weekend or a holiday, and is not judged.
LEAST_SECONDS_READ = 7 * DAY
# Of fewer months than this, none can be called the odd one out.
FEWEST_MONTHS = 3
# The unit that is mistaken for another is the next one up or down, as kWh is for MWh.
UNIT_SLIPS = (Fraction(1000), Fraction(1, 1000))

# A reading is a spike if its rate is more than this many times a high rate of the same meter.
SPIKE = 10
# That high rate is a percentile, so that the spikes themselves do not set it.
HIGH_PERCENTILE = 95
# With fewer readings above zero than this, that percentile is little more than their maximum.
FEWEST_READINGS = 50


def check_months(point: MonitoringPoint, meter: Meter, findings: Findings) -> None:
    rates = _monthly_rates(meter.readings, month_edges(point.span))
    if len(rates) < FEWEST_MONTHS:
        return
    usual_rate = median(rates.values())
    if not usual_rate:
        return
    for start, rate in rates.items():
        ratio = rate / usual_rate
        if not _is_usual(ratio):
            _tell_of_month(point, meter.readings, start=start, ratio=ratio, findings=findings)


def _monthly_rates(readings: MeterReadings, edges: list[int]) -> dict[int, float]:
    """By each month's start: its amount for each second that has a reading."""
    amounts = readings.amounts_between(edges)
    seconds = readings.seconds_between(edges)
    judged = np.flatnonzero(seconds >= LEAST_SECONDS_READ).tolist()
    return {edges[month]: amounts[month] / seconds[month] for month in judged}


def _is_usual(ratio: float) -> bool:
    return 1 / UNUSUAL_MONTH <= ratio <= UNUSUAL_MONTH


def _tell_of_month(
    point: MonitoringPoint, readings: MeterReadings, *, start: int, ratio: float, findings: Findings
) -> None:
    first = readings.index_at(start)
    place = readings.series.place(first)
    unit = readings.series.source_of(first).unit
    facts = {
        "id": point.row.id,
        "parameter": point.parameter,
        "month": f"{day_of(start):%Y-%m}",
        "times": shown(ratio, ROUGH_DIGITS),
    }
    likely = _likely_unit(unit, ratio)
    if likely:
        findings.tell("unit-suspect", place, unit=unit, likely=likely, **facts)
    else:
        findings.tell("unusual-month", place, **facts)


def _likely_unit(unit: str, ratio: float) -> str | None:
    """The unit, if there is one, in which the month would be a usual one."""
    for other, conversion in usual_units(unit).items():
        if conversion.factor in UNIT_SLIPS and _is_usual(ratio * conversion.factor):
            return other
    return None


def check_spikes(point: MonitoringPoint, meter: Meter, findings: Findings) -> None:
    """One wild reading among many can leave its month looking ordinary."""
    readings = meter.readings
    rates = readings.amounts / readings.lengths
    running = np.count_nonzero(rates > 0)
    if running < FEWEST_READINGS:
        return
    rank = len(rates) - running + running * HIGH_PERCENTILE // 100
    rates.partition(rank)  # in place, as a copy of millions of rates would be the most memory in use
    high_rate = rates[rank]
    if rates[rank:].max() <= SPIKE * high_rate:
        return
    np.divide(readings.amounts, readings.lengths, out=rates)
    spikes = np.flatnonzero(rates > SPIKE * high_rate)
    worst = int(spikes[rates[spikes].argmax()])
    findings.tell(
        "spike",
        readings.series.place(worst),
        id=point.row.id,
        parameter=point.parameter,
        count=f"{len(spikes):,}",
        times=shown(rates[worst] / high_rate, RATIO_DIGITS),
        dates=readings.dates_of(worst),
    )
