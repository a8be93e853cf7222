"""Are the meters calibrated, and is the equipment checked as often as planned?"""

from collections import defaultdict
from datetime import date

from jcm_report.engine.metering.coverage import overlap
from jcm_report.engine.metering.points import Meter, MonitoringPoint
from jcm_report.engine.plan import YEAR_DAYS
from jcm_report.engine.steps.subperiods import days_in
from jcm_report.findings import Findings
from jcm_report.inputs.equipment import Row
from jcm_report.inputs.meters import PeriodicalCheck
from jcm_report.inputs.period import Period

_OWN_MEASUREMENT = "C"  # the one monitoring option under which the meter is the participants' own


def check_calibrated(point: MonitoringPoint, meter: Meter, findings: Findings) -> None:
    if meter.calibrations or point.option != _OWN_MEASUREMENT:
        return
    name = f"{point.row.id} ({meter.name})" if meter.name else point.row.id
    findings.tell("calibration-missing", point.row.place, point=name, id=point.row.id, parameter=point.parameter)


def check_certificates(point: MonitoringPoint, meter: Meter, findings: Findings) -> None:
    if not point.quantity.certified:
        return
    for calibration in meter.calibrations:
        if not calibration.certificate:
            findings.tell("certificate-missing", calibration.place, id=point.row.id, parameter=point.parameter)


def periodical_checks_within(period: Period) -> list[PeriodicalCheck]:
    checks = period.project.checks or []
    return [check for check in checks if period.settings.start <= check.day <= period.settings.end]


def check_periodical_checks(period: Period, findings: Findings) -> None:
    """Only where the methodology plans them and the project keeps a list. Checks on one day count as one."""
    project = period.project
    planned = project.methodology.definition.periodical_checks
    if planned is None or project.checks is None:
        return
    days_checked: dict[Row, set[date]] = defaultdict(set)
    for check in periodical_checks_within(period):
        days_checked[check.row].add(check.day)
    for row in project.equipment.rows[planned.table]:
        served = overlap(period.span, row.service)
        if served is None:
            continue
        rates = row.inputs_within(planned.per_year, served)
        due = int(sum(per_year.converted * days_in(span) for span, per_year in rates if per_year) / YEAR_DAYS)
        recorded = len(days_checked[row])
        if recorded < due:
            place = row.place_at(planned.per_year, rates[-1].span.start)
            findings.tell("check-missing", place, id=row.id, due=due, recorded=recorded)
