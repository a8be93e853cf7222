"""Could the sun have given these readings? Only where the methodology says that a parameter depends on it."""

import numpy as np

from jcm_report.engine.checks.figures import RATIO_DIGITS, ROUGH_DIGITS, shown
from jcm_report.engine.metering.points import Meter, MonitoringPoint
from jcm_report.engine.metering.readings import HOUR
from jcm_report.findings import Findings
from jcm_report.parsing.dates import DAY
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.units import conversion, times_hour

# A meter may count its inverter's standby use as output. More than this fraction of all output is not that.
NIGHT_FRACTION = 0.005
# Cold panels under the edge of a cloud can pass their rated power for minutes, but not by more than this.
HIGHEST_LOAD = 1.2


def check_dark_hours(point: MonitoringPoint, meter: Meter, findings: Findings) -> None:
    """Readings that reach into the day say nothing of the night."""
    if not point.quantity.dark_hours:
        return
    dusk, dawn = (int(hour * HOUR) for hour in point.quantity.dark_hours)
    readings = meter.readings
    since_dusk = (readings.series.start - dusk) % DAY
    in_the_dark = since_dusk + readings.lengths <= (dawn - dusk) % DAY
    at_night = np.where(in_the_dark, readings.amounts, 0)
    total = readings.amounts.sum()
    if total <= 0 or at_night.sum() <= NIGHT_FRACTION * total:
        return
    worst = int(at_night.argmax())
    findings.tell(
        "output-at-night",
        readings.series.place(worst),
        id=point.row.id,
        parameter=point.parameter,
        percent=shown(100 * at_night.sum() / total, ROUGH_DIGITS),
        dusk=_clock(dusk),
        dawn=_clock(dawn),
    )


def _clock(seconds: int) -> str:
    hours, minutes = divmod(seconds // 60, 60)
    return f"{hours:02}:{minutes:02}"


def check_hours_a_day(point: MonitoringPoint, meter: Meter, findings: Findings) -> None:
    """The general check of capacity allows the rated power day and night, which is far more than the sun gives."""
    quantity = point.quantity
    if not (quantity.most_hours_a_day and quantity.capacity):
        return
    ratings = [rating for _, rating in point.row.inputs_within(quantity.capacity, point.span) if rating]
    highest = max(ratings, key=lambda rating: rating.converted, default=None)
    if highest is None or highest.converted <= 0:
        return
    readings = meter.readings
    per_hour = float(highest.converted) * float(conversion(times_hour(highest.wanted), point.unit).factor)
    days_begun = np.ceil(readings.lengths / DAY)
    full_hours = np.minimum(HIGHEST_LOAD * readings.lengths / HOUR, float(quantity.most_hours_a_day) * days_begun)
    times = readings.amounts / (per_hour * full_hours)
    worst = int(times.argmax())
    if times[worst] > 1:
        findings.tell(
            "above-sunlight",
            readings.series.place(worst),
            id=point.row.id,
            parameter=point.parameter,
            rated=f"{brief(highest.converted)} {highest.wanted}",
            dates=readings.dates_of(worst),
            times=shown(times[worst], RATIO_DIGITS),
            count=f"{int((times > 1).sum()):,}",
        )
