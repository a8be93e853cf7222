"""Are the readings possible? A load is a reading, divided by what the rated power would use in that time."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from jcm_report.engine.checks.figures import RATIO_DIGITS, ROUGH_DIGITS, shown
from jcm_report.engine.metering.coverage import month_edges
from jcm_report.engine.metering.points import MonitoringPoint
from jcm_report.engine.metering.readings import HOUR, Floats, MeterReadings, as_decimal
from jcm_report.engine.steps.step import Span
from jcm_report.findings import Findings
from jcm_report.inputs.period import Period
from jcm_report.inputs.rows import Row, SharedMeter
from jcm_report.inputs.spans import TimeSpan
from jcm_report.parsing.arrays import by_blocks, constant
from jcm_report.parsing.dates import DAY, show_span
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.tables.columns import Ints
from jcm_report.parsing.text import some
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
class _Ratings:
    """A monitoring point's rated power, for each time in which it has one. A shared meter has its units' sum."""

    powers: dict[TimeSpan, float]
    unit: str
    per_second: float  # what a power of 1 uses, in the readings' unit

    def highest(self, start: Ints, end: Ints) -> Floats:
        """For each of these times, which are in order. One that has no rating can be as high as it likes."""
        for span, power in self.powers.items():
            if len(start) and span.start <= start[0] and end[-1] <= span.end:
                return constant(power, len(start), np.float64)
        highest = np.zeros(len(start))
        for span, power in self.powers.items():
            within = slice(np.searchsorted(end, span.start, side="right"), np.searchsorted(start, span.end))
            np.maximum(highest[within], power, out=highest[within])
        highest[highest == 0] = np.inf
        return highest

    def loads(self, amounts: Floats, seconds: Ints, powers: Floats) -> Floats:
        return amounts / (seconds * powers) * (_JUST_UNDER_ONE / self.per_second)

    def shown(self, power: float) -> str:
        return f"{brief(as_decimal(power))} {self.unit}"


@dataclass(frozen=True, kw_only=True)
class _Loads:
    readings: MeterReadings
    ratings: _Ratings
    powers: Floats  # the rated power that each reading is held against
    each: Floats  # over the time that each was read for

    def rated(self, index: int) -> str:
        return self.ratings.shown(self.powers[index])


def check_capacity(point: MonitoringPoint, period: Period, findings: Findings) -> None:
    """Only where the methodology names a rated power, and the row gives it."""
    ratings = _ratings(point, findings) if point.meters else None
    if ratings is None:
        return
    is_any_high = False
    for meter in point.meters:
        readings = meter.readings
        powers = ratings.highest(readings.series.start, readings.series.end)
        each = by_blocks(ratings.loads, readings.amounts, readings.lengths, powers)
        loads = _Loads(readings=readings, ratings=ratings, powers=powers, each=each)
        _check_impossible_loads(loads, findings)
        _check_low_load(point, loads, findings)
        is_any_high |= _check_high_loads(point, loads, findings)
    if len(point.meters) > 1 and not is_any_high:
        _check_meters_together(point, ratings, findings)


def _ratings(point: MonitoringPoint, findings: Findings) -> _Ratings | None:
    name = point.quantity.capacity
    if not name:
        return None
    units = point.row.feeds if isinstance(point.row, SharedMeter) else [point.row]
    powers = {}
    unit = ""
    for span in _steady_times(units, name, point.span):
        ratings = {row: row.input_at(name, span.start) for row in units if row.serves(*span)}
        stated = {row: given for row, given in ratings.items() if given}
        for row, given in stated.items():
            if given.converted <= 0:
                cause = f"{name} of {row.id} is {given.value}, but a rated power is above 0"
                findings.error("implausible", given.place, f"{cause}. Give the figure on the nameplate.")
                return None
            unit = given.wanted
        if stated and len(stated) == len(ratings):
            powers[span] = float(sum(given.converted for given in stated.values()))
    if not powers:
        return None
    return _Ratings(powers=powers, unit=unit, per_second=float(conversion(times_hour(unit), point.unit).factor) / HOUR)


def _steady_times(units: list[Row], name: str, span: Span) -> list[TimeSpan]:
    """Within each, no unit comes, goes or is rated anew."""
    start, end = span
    cuts = {moment for row in units for moment in (*row.service, *row.moments_of_change(name, span))}
    inner_cuts = sorted(cut for cut in cuts if start < cut < end)
    return [TimeSpan(first, last) for first, last in pairwise([start, *inner_cuts, end])]


def _check_impossible_loads(loads: _Loads, findings: Findings) -> None:
    series = loads.readings.series
    for index in np.flatnonzero(loads.each > IMPOSSIBLE_LOAD)[:_MOST_ERRORS].tolist():
        reading = f"{brief(series.number(index))} {series.source_of(index).unit}"
        times = shown(loads.each[index], RATIO_DIGITS)
        cause = f"{series.label} is {reading}, {times} times what {loads.rated(index)} uses in that time"
        cure = "Check the unit (kWh taken as MWh gives 1,000 times too much), or use corrections.csv."
        findings.error("above-capacity", series.place(index), f"{cause}. {cure}")


def _check_low_load(point: MonitoringPoint, loads: _Loads, findings: Findings) -> None:
    readings = loads.readings
    mean = readings.amounts.sum() / (np.einsum("i,i", loads.powers, readings.lengths) * loads.ratings.per_second)
    if 0 < mean < LOW_LOAD:
        findings.tell(
            "below-capacity",
            readings.series.place(0),
            id=point.row.id,
            parameter=point.parameter,
            rated=loads.rated(0),
            percent=shown(100 * mean, ROUGH_DIGITS),
        )


def _check_high_loads(point: MonitoringPoint, loads: _Loads, findings: Findings) -> bool:
    """Over the days in service, where a reading reaches beyond them. Tells whether any load is high, or impossible."""
    readings = loads.readings
    series = readings.series
    # Only the first and the last can reach beyond them.
    doubtful = np.union1d(np.flatnonzero(loads.each > HIGH_LOAD), [0, len(series) - 1])
    in_service = loads.each[doubtful] * (readings.lengths[doubtful] / (series.end[doubtful] - series.start[doubtful]))
    is_high = in_service > HIGH_LOAD
    is_told = is_high & (loads.each[doubtful] <= IMPOSSIBLE_LOAD)
    if is_told.any():
        highest = np.where(is_told, in_service, 0).argmax()
        worst = int(doubtful[highest])
        findings.tell(
            "above-capacity",
            series.place(worst),
            id=point.row.id,
            parameter=point.parameter,
            rated=loads.rated(worst),
            count=f"{int(is_told.sum()):,}",
            times=shown(in_service[highest], RATIO_DIGITS),
            dates=readings.dates_of(worst),
        )
    return bool(is_high.any())


def _check_meters_together(point: MonitoringPoint, ratings: _Ratings, findings: Findings) -> None:
    """Day by day where all of them are read that often, and otherwise month by month."""
    all_readings = [meter.readings for meter in point.meters]
    start, end = point.span
    is_daily = all(readings.lengths.max() <= DAY for readings in all_readings)
    edges = np.arange(start, end + 1, DAY) if is_daily else np.array(month_edges(point.span))
    amounts = np.sum([readings.amounts_between(edges) for readings in all_readings], axis=0)
    powers = ratings.highest(edges[:-1], edges[1:])
    loads = ratings.loads(amounts, np.diff(edges), powers)
    worst = int(loads.argmax())
    if loads[worst] > HIGH_LOAD:
        last_named = all_readings[-1]
        findings.tell(
            "meters-above-capacity",
            last_named.series.place(last_named.index_at(int(edges[worst]))),
            id=point.row.id,
            parameter=point.parameter,
            meters=some(readings.series.meter or "–" for readings in all_readings),
            rated=ratings.shown(powers[worst]),
            times=shown(loads[worst], RATIO_DIGITS),
            dates=show_span(int(edges[worst]), int(edges[worst + 1])),
        )
