"""Do a monitoring point's readings and its calibrations speak of the same meters?"""

import re
import unicodedata
from collections import defaultdict
from datetime import date, timedelta

from jcm_report.engine.metering.coverage import overlap
from jcm_report.engine.metering.points import MonitoringPoint
from jcm_report.findings import Findings, Place
from jcm_report.inputs.meters import Calibration
from jcm_report.inputs.period import Period
from jcm_report.inputs.spans import span_of
from jcm_report.parsing.dates import day_of
from jcm_report.parsing.text import fold, quote

# A meter that is first calibrated this near the period's end may be waiting to be fitted.
AWAITING_FITTING = timedelta(days=31)
# Meters whose calibrations begin further apart than this were not fitted together, so one may have replaced the other.
FITTED_TOGETHER = timedelta(days=31)

_DIGITS_OR_OTHERS = re.compile(r"\d+|\D+")


def _spelling_key(name: str) -> tuple[str, ...]:
    """The same for PM-101, pm 101 and PM0101, but not for 1-11 and 11-1."""
    parts = []
    for part in _DIGITS_OR_OTHERS.findall(fold(name)):
        if part.isdecimal():
            parts.append(part.lstrip("0") or "0")
        else:
            parts.append("".join(sign for sign in part if unicodedata.category(sign)[0] not in "PZ"))
    return tuple(part for part in parts if part)


def check_spellings(point: MonitoringPoint, period: Period, findings: Findings) -> None:
    places: dict[str, Place] = {}
    for meter in point.meters:
        places.setdefault(meter.readings.series.meter, meter.readings.series.place(0))
    for calibration in point.calibrations:
        places.setdefault(calibration.meter, calibration.place)
    places.pop("", None)

    first_spellings: dict[tuple[str, ...], str] = {}
    for name, place in places.items():
        first = first_spellings.setdefault(_spelling_key(name), name)
        if fold(first) != fold(name):
            facts = {"id": point.row.id, "parameter": point.parameter}
            findings.tell("meter-spelt-twice", place, one=quote(first), other=quote(name), **facts)


def check_unread_meters(point: MonitoringPoint, period: Period, findings: Findings) -> None:
    """Only where all readings name their meter. Those that name none may be the total of several."""
    read = [meter.readings.series.meter for meter in point.meters]
    if not read or not all(read) or not period.readings.whole:
        return
    by_meter: dict[tuple[str, ...], list[Calibration]] = defaultdict(list)
    for calibration in point.calibrations:
        if calibration.meter:
            by_meter[_spelling_key(calibration.meter)].append(calibration)
    of_read_meters = [by_meter.pop(_spelling_key(name), []) for name in read]
    arrivals = [min(each.day for each in calibrations) for calibrations in of_read_meters if calibrations]

    for calibrations in by_meter.values():
        valid = [each for each in calibrations if overlap(point.span, span_of(each.day, each.valid_until))]
        if valid and not _may_be_out_of_use(point, calibrations, arrivals):
            facts = {"id": point.row.id, "parameter": point.parameter}
            findings.tell("meter-unread", valid[0].place, meter=quote(valid[0].meter), **facts)


def _may_be_out_of_use(point: MonitoringPoint, calibrations: list[Calibration], arrivals: list[date]) -> bool:
    """Whether it seems not yet fitted, or replaced. The second is not assumed where its absence raises the claim."""
    start, end = point.span
    days = [calibration.day for calibration in calibrations]
    if min(days) > max(day_of(start), day_of(end) - AWAITING_FITTING):
        return True
    if any(value.slope < 0 for value in point.values):
        return False
    return any(arrival - max(days) > FITTED_TOGETHER and arrival <= day_of(start) for arrival in arrivals)
