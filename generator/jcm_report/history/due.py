"""What falls due next in a project. It is reckoned from the end of the latest period, never from the clock."""

from collections import defaultdict
from datetime import date, timedelta
from typing import Literal, NamedTuple

from jcm_report.history.summaries import PeriodSummary
from jcm_report.inputs.meters import Calibration
from jcm_report.inputs.project import Project
from jcm_report.inputs.rows import Point
from jcm_report.parsing.dates import DAY, moment
from jcm_report.parsing.text import fold

Awaited = Literal["verification", "new verification", "seal", "issuance"]


class Expiry(NamedTuple):
    last_day: date  # on which the calibrations are valid
    ids: list[str]  # of the equipment whose meters they are


def awaited_by(period: PeriodSummary) -> Awaited | None:
    """The next thing on its way to credits. An adverse opinion or a disclaimer ends that way."""
    state = period.record.state if period.record else period.state
    if state == "issued":
        return None
    if state == "verified":
        return "issuance" if period.tonnes.total_verified else None
    if period.opinion_is_stale:
        return "new verification"
    if period.opinion in ("adverse", "disclaimer"):
        return None
    return "seal" if period.opinion else "verification"


def next_period_start(project: Project, reported_until: date | None) -> date | None:
    """None where the crediting period is used up, or nothing says when the first period can start."""
    crediting = project.settings.crediting_period
    if reported_until is None:
        bounds = (project.settings.operating_from, crediting.start if crediting else None)
        return max((day for day in bounds if day), default=None)
    if reported_until >= (crediting.end if crediting else date.max):
        return None
    return reported_until + timedelta(days=1)


def _latest_calibrations(project: Project, meters_in_use: frozenset[str]) -> list[Calibration]:
    """That of each monitoring point, and of each meter that is still read. A replaced meter needs no other."""
    of_point: dict[Point, Calibration] = {}
    of_meter: dict[tuple[Point, str], Calibration] = {}
    for component in project.components:
        for calibration in sorted(component.calibrations, key=lambda each: (each.day, each.valid_until)):
            point = Point(calibration.row, calibration.parameter)
            of_point[point] = calibration
            if fold(calibration.meter) in meters_in_use:
                of_meter[point, fold(calibration.meter)] = calibration
    return [*of_point.values(), *of_meter.values()]


def expiries(project: Project, latest: PeriodSummary | None) -> list[Expiry]:
    """In order of time, for meters that will still be read once their calibration has run out."""
    crediting = project.settings.crediting_period
    ids_by_day = defaultdict[date, dict[str, None]](dict)
    meters_in_use = latest.detail.last_meters if latest and latest.detail else frozenset()
    for calibration in _latest_calibrations(project, meters_in_use):
        settled_until = max(calibration.valid_until, latest.end if latest else date.min)
        is_still_in_service = calibration.row.service.end > moment(settled_until) + DAY
        is_still_credited = crediting is None or settled_until < crediting.end
        if is_still_in_service and is_still_credited:
            ids_by_day[calibration.valid_until][calibration.row.id] = None
    return [Expiry(day, list(ids)) for day, ids in sorted(ids_by_day.items())]
