"""Are the readings possible? A load is a reading, divided by what the rated power would use in that time."""

from dataclasses import dataclass

import numpy as np

from jcm_report.engine.checks.figures import RATIO_DIGITS, ROUGH_DIGITS, shown
from jcm_report.engine.metering.points import Meter, MonitoringPoint
from jcm_report.engine.metering.readings import HOUR, Floats, MeterReadings, as_decimal
from jcm_report.findings import Findings
from jcm_report.inputs.spans import TimeSpan
from jcm_report.inputs.values import Given
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.units import conversion, times_hour

# A machine can draw somewhat more than its nameplate says. A load above this gets a warning.
HIGH_LOAD = 1.5
# No machine draws this much, so the reading or its unit is wrong: an error.
IMPOSSIBLE_LOAD = 10
# A mean load below this is what a unit that is 1,000 times too small gives, even at twice the rated power.
LOW_LOAD = 0.002

_MOST_ERRORS = 20  # for one meter; a wrong unit would give one for every reading
_JUST_UNDER_ONE = 1 - 1e-12  # so that a float's rounding never lifts a load that is at a limit over it


@dataclass(frozen=True, kw_only=True)
class _Loads:
    readings: MeterReadings
    each: Floats
    mean: float
    ratings: Floats  # the rated power that each reading is held against
    power_unit: str

    def rated(self, index: int) -> str:
        return f"{brief(as_decimal(self.ratings[index]))} {self.power_unit}"


def check_capacity(point: MonitoringPoint, meter: Meter, findings: Findings) -> None:
    """Only where the methodology names a rated power, and the row gives it."""
    name = point.quantity.capacity
    if not name:
        return
    ratings = {span: rating for span, rating in point.row.inputs_within(name, point.span) if rating}
    if not ratings:
        return
    for rating in ratings.values():
        if rating.converted <= 0:
            cause = f"{name} of {point.row.id} is {rating.value}, but a rated power is above 0"
            findings.error("implausible", rating.place, f"{cause}. Give the figure on the nameplate.")
            return
    loads = _loads(meter.readings, ratings, point.unit)
    _check_impossible_loads(loads, findings)
    _check_low_load(point, loads, findings)
    _check_high_loads(point, loads, findings)


def _rating_of_each(readings: MeterReadings, ratings: dict[TimeSpan, Given]) -> Floats:
    """A reading that straddles a change gets the higher rating. One that has none can be as high as it likes."""
    series = readings.series
    highest = np.zeros(len(series))
    for span, rating in ratings.items():
        within = (series.start < span.end) & (series.end > span.start)
        highest[within] = np.maximum(highest[within], float(rating.converted))
    highest[highest == 0] = np.inf
    return highest


def _loads(readings: MeterReadings, ratings: dict[TimeSpan, Given], unit: str) -> _Loads:
    power_unit = next(iter(ratings.values())).wanted
    rated = _rating_of_each(readings, ratings)
    per_hour = rated * float(conversion(times_hour(power_unit), unit).factor)
    return _Loads(
        readings=readings,
        each=readings.amounts * HOUR / (per_hour * readings.lengths) * _JUST_UNDER_ONE,
        mean=readings.amounts.sum() * HOUR / (per_hour * readings.lengths).sum(),
        ratings=rated,
        power_unit=power_unit,
    )


def _check_impossible_loads(loads: _Loads, findings: Findings) -> None:
    series = loads.readings.series
    for index in np.flatnonzero(loads.each > IMPOSSIBLE_LOAD)[:_MOST_ERRORS].tolist():
        reading = f"{brief(series.number(index))} {series.source_of(index).unit}"
        times = shown(loads.each[index], RATIO_DIGITS)
        cause = f"{series.label} is {reading}, {times} times what {loads.rated(index)} uses in that time"
        cure = "Check the unit (kWh taken as MWh gives 1,000 times too much), or use corrections.csv."
        findings.error("above-capacity", series.place(index), f"{cause}. {cure}")


def _check_low_load(point: MonitoringPoint, loads: _Loads, findings: Findings) -> None:
    if 0 < loads.mean < LOW_LOAD:
        findings.tell(
            "below-capacity",
            loads.readings.series.place(0),
            id=point.row.id,
            parameter=point.parameter,
            rated=loads.rated(0),
            percent=shown(100 * loads.mean, ROUGH_DIGITS),
        )


def _check_high_loads(point: MonitoringPoint, loads: _Loads, findings: Findings) -> None:
    high = np.flatnonzero((loads.each > HIGH_LOAD) & (loads.each <= IMPOSSIBLE_LOAD))
    if len(high) == 0:
        return
    worst = int(high[loads.each[high].argmax()])
    findings.tell(
        "above-capacity",
        loads.readings.series.place(worst),
        id=point.row.id,
        parameter=point.parameter,
        rated=loads.rated(worst),
        count=f"{len(high):,}",
        times=shown(loads.each[worst], RATIO_DIGITS),
        dates=loads.readings.dates_of(worst),
    )
