"""Are the readings complete? Time without a reading counts as zero, but only where that cannot raise ER."""

from jcm_report.engine.checks.figures import ROUGH_DIGITS, shown
from jcm_report.engine.metering.coverage import overlap, seconds_in
from jcm_report.engine.metering.points import MonitoringPoint
from jcm_report.engine.steps.step import Span
from jcm_report.findings import Findings, Place
from jcm_report.inputs.period import Period
from jcm_report.parsing.dates import show_span
from jcm_report.parsing.text import some

_CURE_FOR_NO_READING = " If it was not in service in this period, give its row a `from` or an `until`."
_CURE_FOR_LATE_START = " If it came into service later, give its row a `from`."
GAP_CURES = [_CURE_FOR_NO_READING, _CURE_FOR_LATE_START]


def check_gaps(point: MonitoringPoint, period: Period, findings: Findings) -> None:
    if not point.gaps or not period.readings.whole:  # what is missing may be in a file that could not be read
        return
    refused = [gap for gap in point.gaps if point.quantity.gapless or _raises_reductions(gap, point)]
    if refused:
        cause = f"{point.parameter} of {point.row.id} has no reading for {_dates(refused)}"
        cure = "Add the readings, or give the row a `from` or `until` if it was out of service."
        message = f"{cause}. Counting that as zero could raise the reductions. {cure}"
        findings.error("gap", _place_near(refused[0], point, period), message)
        return
    missing = sum(seconds_in(gap) for gap in point.gaps) / sum(seconds_in(span) for span in point.in_use)
    findings.tell(
        "gap",
        _place_near(point.gaps[0], point, period),
        id=point.row.id,
        parameter=point.parameter,
        dates=_dates(point.gaps),
        percent=shown(100 * missing, ROUGH_DIGITS),
        cure=_cure(point, period),
    )


def _cure(point: MonitoringPoint, period: Period) -> str:
    """Only where dates of service that were left blank would explain the gap."""
    row = point.row
    holds_others = any(table.parent == row.table for table in period.project.methodology.tables.values())
    if row.first_day or row.last_day or holds_others:  # as a factory does
        return ""
    if point.gaps == [point.span]:
        return _CURE_FOR_NO_READING
    gap_start, _ = point.gaps[0]
    service_start, _ = point.span
    return _CURE_FOR_LATE_START if gap_start == service_start else ""


def _raises_reductions(gap: Span, point: MonitoringPoint) -> bool:
    return any(value.slope < 0 and overlap(gap, value.span) for value in point.values)


def _dates(gaps: list[Span]) -> str:
    return some(show_span(start, end) for start, end in gaps)


def _place_near(gap: Span, point: MonitoringPoint, period: Period) -> Place:
    if not point.meters:
        return Place(f"periods/{period.name}/readings")
    start, _ = gap
    readings = point.meters[0].readings
    return readings.series.place(readings.index_at(start))
