"""Runs the checks on a period's readings: are they complete, possible, in line, and from calibrated meters?

To add one, write a function beside its kin, name its thresholds there, and list it here. A warning's wording goes
into the theme's findings.yaml. Findings of one severity are reported in the order in which they are made.
"""

from collections.abc import Callable

from jcm_report.engine.checks.capacity import check_capacity
from jcm_report.engine.checks.daylight import check_dark_hours, check_hours_a_day
from jcm_report.engine.checks.gaps import check_gaps
from jcm_report.engine.checks.invoices import check_invoice
from jcm_report.engine.checks.meter_names import check_spellings, check_unread_meters
from jcm_report.engine.checks.outliers import check_months, check_spikes
from jcm_report.engine.checks.registers import check_register
from jcm_report.engine.checks.repeats import check_replacements, check_runs
from jcm_report.engine.checks.samples import check_sample
from jcm_report.engine.checks.service import check_straddling
from jcm_report.engine.checks.stuck import check_frozen, check_output
from jcm_report.engine.checks.units import check_one_unit
from jcm_report.engine.checks.upkeep import (
    check_calibrated,
    check_certificates,
    check_class,
    check_new_meter,
    check_option,
    check_tolerance,
)
from jcm_report.engine.metering.metering import Metering
from jcm_report.engine.metering.points import Meter, MonitoringPoint
from jcm_report.engine.metering.runs import MeterRuns
from jcm_report.findings import Findings
from jcm_report.inputs.period import Period

PointCheck = Callable[[MonitoringPoint, Period, Findings], None]
MeterCheck = Callable[[MonitoringPoint, Meter, Findings], None]

POINT_CHECKS: list[PointCheck] = [
    check_gaps,
    check_capacity,
    check_spellings,
    check_unread_meters,
    check_option,
    check_one_unit,
    check_sample,
]
METER_CHECKS: list[MeterCheck] = [
    check_straddling,
    check_months,
    check_spikes,
    check_frozen,
    check_register,
    check_dark_hours,
    check_hours_a_day,
    check_calibrated,
    check_certificates,
    check_class,
    check_new_meter,
]


def check_readings(metering: Metering, runs: list[MeterRuns], findings: Findings) -> None:
    period = metering.period
    metering.prorated.tell(findings)
    for point in metering.points.values():
        for check_point in POINT_CHECKS:
            check_point(point, period, findings)
        for meter in point.meters:
            for check_meter in METER_CHECKS:
                check_meter(point, meter, findings)
        check_output(point, metering.points, findings)
    check_tolerance(period, findings)

    if findings.errors:  # the rest could then be false alarms
        return
    check_runs([[meter] for meter in runs], findings)
    check_replacements(list(metering.points.values()), findings)
    _check_unused_readings(metering, findings)
    for cross_check in period.cross_checks:
        check_invoice(cross_check, period, findings)


def _check_unused_readings(metering: Metering, findings: Findings) -> None:
    for (row, parameter), meters in metering.readings.items():
        if meters and (row, parameter) not in metering.points:
            findings.tell("readings-unused", meters[0].series.place(0), id=row.id, parameter=parameter)
