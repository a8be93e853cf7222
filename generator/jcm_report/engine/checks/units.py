"""Is there one unit for a period's readings? It follows an input, which a change can state per another unit."""

from jcm_report.engine.metering.points import MonitoringPoint
from jcm_report.findings import Findings
from jcm_report.inputs.period import Period
from jcm_report.parsing.dates import day_of


def check_one_unit(point: MonitoringPoint, period: Period, findings: Findings) -> None:
    name = point.quantity.unit_per
    if not name:
        return
    row = point.row
    changes = row.moments_of_change(name, period.span)
    for start, _ in point.in_use:
        for moment in (start, *(change for change in changes if point.is_used_at(change))):
            unit = period.project.equipment.unit_at(row, point.parameter, moment)
            if unit != point.unit:
                nearest = min(changes, key=lambda change: abs(change - moment))
                cause = f"{name} of {row.id} is per {unit} for part of this period, and per {point.unit} for another"
                cure = f"State both per the same unit, or start a new period on {day_of(nearest)}."
                message = f"{cause}, but a period's readings of {point.parameter} have one unit. {cure}"
                findings.error("unit-changes", row.place_at(name, nearest), message)
                return
