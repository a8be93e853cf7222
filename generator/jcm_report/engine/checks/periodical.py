"""Is the equipment checked as often as planned?"""

import re
from collections import defaultdict
from datetime import date
from typing import NamedTuple

from jcm_report.engine.metering.coverage import overlap
from jcm_report.engine.plan import YEAR_DAYS
from jcm_report.engine.steps.step import Span
from jcm_report.engine.steps.subperiods import days_in
from jcm_report.findings import Findings
from jcm_report.inputs.meters import PeriodicalCheck
from jcm_report.inputs.period import Period
from jcm_report.inputs.project import Project
from jcm_report.inputs.rows import Row
from jcm_report.parsing.dates import DAY, moment, show_span

_YEAR = YEAR_DAYS * DAY
_LEAP_YEAR = _YEAR + DAY
# Checks do not fall on the same days each year, so a rolling year takes in those of this long before it.
DRIFT = 31 * DAY

_OWN_STAFF = re.compile(
    r"(?i)\b(?:in[- ]?house|own|our|ourselves|self|internal(?:ly)?|operators?)\b"
    r"|\b(?:plant|factory|site|facility|facilities)(?:['’]s)? (?:staff|team|crew|maintenance|engineers?|technicians?)\b"
    r"|^(?:the )?(?:staff|maintenance(?: (?:staff|team|crew|department|dept\.?))?)$"
    r"|自社|社内|自主|(?:ช่าง|พนักงาน)(?:ของ)?โรงงาน"
)
_MAKER = re.compile(
    r"(?i)\b(?:maker|manufacturer|oem|agent|authori[sz]ed|dealer|distributor)|メーカー|代理店|ผู้ผลิต|ตัวแทน"
)


class _Count(NamedTuple):
    span: Span  # that checks are due for
    counted_from: int


def periodical_checks_within(period: Period) -> list[PeriodicalCheck]:
    checks = period.project.checks or []
    return [check for check in checks if period.settings.start <= check.day <= period.settings.end]


def is_counted(check: PeriodicalCheck, project: Project) -> bool:
    """Unless its row says, a check is taken to be the maker's or its agent's where `by` does not name own staff."""
    planned = project.methodology.definition.periodical_checks
    if planned is None or not planned.maker_only:
        return True
    if check.maker_or_agent is not None:
        return check.maker_or_agent
    return bool(_MAKER.search(check.by)) or not _OWN_STAFF.search(check.by)


def check_periodical_checks(period: Period, findings: Findings) -> None:
    """Only where the methodology plans them and the project keeps a list. Checks on one day count as one."""
    project = period.project
    planned = project.methodology.definition.periodical_checks
    if planned is None or project.checks is None:
        return
    days_checked: dict[Row, set[date]] = defaultdict(set)
    for check in project.checks:
        if is_counted(check, project):
            days_checked[check.row].add(check.day)
    in_operation = _in_operation_since(period)
    for row in project.equipment.rows[planned.table]:
        served = overlap(period.span, row.service)
        if served is None:
            continue
        for count in _counts(served, since=max(row.service.start, in_operation)):
            due = _due(row, planned.per_year, count.span)
            _, end = count.span
            recorded = sum(count.counted_from <= moment(day) < end for day in days_checked[row])
            if recorded < due:
                dates = show_span(*count.span)
                place = row.place_at(planned.per_year, end - 1)
                findings.tell("check-missing", place, id=row.id, due=due, recorded=recorded, dates=dates)
                break


def _due(row: Row, per_year: str, span: Span) -> int:
    rates = row.inputs_within(per_year, span)
    return int(sum(rate.converted * days_in(in_force) for in_force, rate in rates if rate) / YEAR_DAYS)


def _in_operation_since(period: Period) -> int:
    """As stated, or else the earliest day that the project's files speak of."""
    project = period.project
    if project.settings.operating_from:
        return moment(project.settings.operating_from)
    days = [period.settings.start]
    days.extend(settings.start for settings in project.periods.values() if settings)
    days.extend(check.day for check in project.checks or [])
    for rows in project.equipment.rows.values():
        days.extend(row.first_day for row in rows if row.first_day)
    if project.settings.crediting_period:
        days.append(project.settings.crediting_period.start)
    return moment(min(days))


def _counts(served: Span, *, since: int) -> list[_Count]:
    """The days in service in the period; and unless they are a year, each year back from their end."""
    start, end = served
    counts = []
    if end - start >= _YEAR:
        counts.append(_Count(served, counted_from=start))
    if not _YEAR <= end - start <= _LEAP_YEAR:
        for year_end in range(end, start, -_YEAR):
            year_start = year_end - _YEAR
            counts.append(_Count((max(year_start, min(since, start)), year_end), counted_from=year_start - DRIFT))
    return counts
