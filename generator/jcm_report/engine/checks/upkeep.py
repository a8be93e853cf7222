"""Are the meters calibrated, and held to what the methodology and their own class ask?"""

from jcm_report.engine.metering.calibration import DEFAULT_TOLERANCE, fault_span
from jcm_report.engine.metering.coverage import apart_from, overlap
from jcm_report.engine.metering.points import Meter, MonitoringPoint
from jcm_report.findings import Findings, Place
from jcm_report.inputs.meters import Calibration
from jcm_report.inputs.period import Period
from jcm_report.inputs.spans import span_of
from jcm_report.parsing.dates import DAY, day_of, moment, show_span
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import fold, some

_OWN_MEASUREMENT = "C"  # the one monitoring option under which the meter is the participants' own
_WEAKEST_FIRST = "ABC"  # public data, invoices, own measurement
# A calibration this long before the old meter's last reading may be that of the new one, waiting to be fitted.
BEFORE_FITTING = 31 * DAY


def check_calibrated(point: MonitoringPoint, meter: Meter, findings: Findings) -> None:
    if meter.calibrations or point.option != _OWN_MEASUREMENT:
        return
    if findings.has_error_in("calibrations"):
        return  # its calibration may be among those that could not be read
    name = f"{point.row.id} ({meter.name})" if meter.name else point.row.id
    findings.tell("calibration-missing", point.row.place, point=name, id=point.row.id, parameter=point.parameter)


def check_certificates(point: MonitoringPoint, meter: Meter, findings: Findings) -> None:
    if not point.quantity.certified:
        return
    for calibration in meter.calibrations:
        if not calibration.certificate:
            findings.tell("certificate-missing", calibration.place, id=point.row.id, parameter=point.parameter)


def check_option(point: MonitoringPoint, period: Period, findings: Findings) -> None:
    asked = point.quantity.option
    if _WEAKEST_FIRST.index(point.option) < _WEAKEST_FIRST.index(asked):
        place = period.project.plan[point.parameter].at("option")
        findings.tell("option-weaker", place, parameter=point.parameter, option=point.option, asked=asked)


def check_tolerance(period: Period, findings: Findings) -> None:
    settings = period.project.settings
    if settings.meter_tolerance is not None and settings.meter_tolerance > DEFAULT_TOLERANCE:
        tolerance = brief(settings.meter_tolerance)
        findings.tell("tolerance-raised", settings.at("meter_tolerance"), tolerance=tolerance, usual=DEFAULT_TOLERANCE)


def check_class(point: MonitoringPoint, meter: Meter, findings: Findings) -> None:
    """Only for time in which the error does not move the readings, since that has a warning of its own."""
    for calibration in meter.calibrations:
        if calibration.error is None or abs(calibration.error) <= calibration.permissible_error:
            continue
        affected = overlap(fault_span(calibration, meter.calibrations), meter.span)
        moved = [window.span for window in meter.windows if window.percent >= abs(calibration.error)]
        unmoved = apart_from(affected, moved) if affected else []
        if unmoved:
            findings.tell(
                "meter-beyond-class",
                calibration.place,
                id=point.row.id,
                parameter=point.parameter,
                date=calibration.day,
                error=brief(calibration.error),
                permissible=brief(calibration.permissible_error),
                dates=some(show_span(start, end) for start, end in unmoved),
            )


def check_new_meter(point: MonitoringPoint, meter: Meter, findings: Findings) -> None:
    """A new register, or a meter that takes over, must not rest on the calibration of the one before."""
    series = meter.readings.series
    start, end = point.span
    for time, restart in series.restarts.items():
        if start <= time < end:
            inherited = _inherited(meter.calibrations, time, last_of_old=_last_read_before(meter, time))
            _tell_inherited(point, inherited, time, Place(restart.source.file, restart.line), findings)

    takes_over, _ = meter.span
    if takes_over > start and not any(calibration.meter for calibration in meter.calibrations):
        inherited = _inherited(meter.calibrations, takes_over, last_of_old=takes_over)
        _tell_inherited(point, inherited, takes_over, series.place(0), findings)


def _last_read_before(meter: Meter, time: int) -> int:
    ends = meter.readings.series.end
    earlier = ends[ends < time]
    return int(earlier[-1]) if len(earlier) else time


def _inherited(calibrations: list[Calibration], time: int, *, last_of_old: int) -> Calibration | None:
    """The calibration that covers this time, if nothing shows it to be the new meter's."""
    valid = [each for each in calibrations if overlap(span_of(each.day, each.valid_until), (time, time + 1))]
    if not valid or moment(valid[-1].day) >= last_of_old - BEFORE_FITTING:
        return None
    latest = valid[-1]
    names_before = {fold(each.meter) for each in calibrations if each is not latest and each.day <= latest.day}
    names_another_meter = bool(names_before) and fold(latest.meter) not in names_before
    return None if names_another_meter else latest


def _tell_inherited(
    point: MonitoringPoint, inherited: Calibration | None, time: int, place: Place, findings: Findings
) -> None:
    if inherited:
        facts = {"id": point.row.id, "parameter": point.parameter}
        findings.tell("calibration-inherited", place, since=day_of(time), date=inherited.day, **facts)
