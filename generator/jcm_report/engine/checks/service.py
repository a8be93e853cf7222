"""Is a reading that runs across its row's `from` or `until` for the days in service alone? It counts in full."""

from jcm_report.engine.metering.points import Meter, MonitoringPoint
from jcm_report.engine.metering.readings import MeterReadings
from jcm_report.findings import Findings
from jcm_report.parsing.dates import show_span

# A reading with less of its time in service than this lies mostly outside it.
LEAST_INSIDE = 0.4
# A figure for only the days in service comes to no more than this many times the usual for so many days.
IN_KEEPING = 1.5


def times_usual(readings: MeterReadings, index: int, seconds: int) -> float | None:
    """One reading, taken over this time, against the mean of the meter's others. None where they give nothing."""
    others = readings.amounts.sum() - readings.amounts[index]
    others_seconds = int((readings.series.end - readings.series.start).sum()) - readings.seconds_counted(index)
    if others <= 0 or not others_seconds:
        return None
    return float(readings.amounts[index] / seconds / (others / others_seconds))


def check_straddling(point: MonitoringPoint, meter: Meter, findings: Findings) -> None:
    readings = meter.readings
    for index in sorted({0, len(readings.series) - 1}):
        inside = readings.seconds_counted(index)
        if inside >= LEAST_INSIDE * readings.lengths[index] or not readings.amounts[index]:
            continue
        ratio = times_usual(readings, index, inside)
        if ratio is None or ratio > IN_KEEPING:
            tell_of_straddling(readings, index, findings)


def tell_of_straddling(readings: MeterReadings, index: int, findings: Findings) -> None:
    series = readings.series
    findings.tell(
        "mostly-out-of-service",
        series.place(index),
        id=series.row.id,
        parameter=series.parameter,
        dates=show_span(*readings.span_as_read(index)),
        in_service=readings.dates_of(index),
    )
