"""A period's folder: its period.yaml and its readings."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

from jcm_report.authoring.new.csv_files import readings_csvs
from jcm_report.authoring.new.folder import write_new_folder
from jcm_report.engine.plan import monitored_points
from jcm_report.engine.steps.step import Span
from jcm_report.findings import Finding, Findings
from jcm_report.history.reports import open_project
from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.project import Project
from jcm_report.inputs.rows import Point
from jcm_report.inputs.site import Site
from jcm_report.inputs.spans import span_of
from jcm_report.parsing.dates import next_month
from jcm_report.render.theme import Theme

_ONE_DAY = timedelta(days=1)
_MEAN_DAYS_IN_MONTH = 30.4
_MONTHS_IN_YEAR = 12
_MONTHS_IN_SHORT_PERIODS = (1, 3, 6)


@dataclass(frozen=True)
class PeriodDays:
    """Both days are included."""

    first: date
    last: date

    @classmethod
    def calendar_year(cls, year: int) -> "PeriodDays":
        return cls(first=date(year, 1, 1), last=date(year, 12, 31))

    @property
    def span(self) -> Span:
        return span_of(self.first, self.last)

    @property
    def folder_name(self) -> str:
        if self == PeriodDays.calendar_year(self.first.year):
            return str(self.first.year)
        return f"{self.first:%Y-%m}"


def new_period(folder: Path, name: str | None, findings: Findings) -> Path | None:
    """Add the next period to the project in this folder, with blank readings."""
    project = _read_project(folder, findings)
    if project is None:
        return None
    days = _next_days(project)
    # What two methodologies have in common, such as a factory's fuel, is read once for both.
    points = {
        (point.row.id, point.parameter): point
        for component in project.components
        for point in monitored_points(component, days.span)
    }
    blanks = dict.fromkeys(points.values())
    files = period_files(Theme(Site(), findings), project.equipment, days, blanks)
    period_folder = folder / project.folder.on_disk("periods") / (name or days.folder_name)
    write_new_folder(period_folder, files)
    return period_folder


def _read_project(folder: Path, findings: Findings) -> Project | None:
    """None unless the plan and the dates of every period can be read."""
    reports = open_project(folder)
    plan, plan_findings = reports.plan
    findings.extend(_errors(plan_findings))
    if plan is None:
        return None
    for period, settings in plan.project.periods.items():
        if settings is None:
            _report, period_findings = reports.report(period)
            findings.extend(_errors(period_findings))
            return None
    return plan.project


def _errors(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity == "error"]


def _next_days(project: Project) -> PeriodDays:
    """It starts where the latest period ends, and lasts a year unless that was a month, a quarter or a half.

    A first period is this calendar year.
    """
    earlier = [settings for settings in project.periods.values() if settings]
    if not earlier:
        return PeriodDays.calendar_year(date.today().year)
    latest = max(earlier, key=lambda settings: settings.end)
    months = max(1, round((latest.end - latest.start).days / _MEAN_DAYS_IN_MONTH))
    if months not in _MONTHS_IN_SHORT_PERIODS:
        months = _MONTHS_IN_YEAR
    first = latest.end + _ONE_DAY
    return PeriodDays(first=first, last=_months_later(first, months) - _ONE_DAY)


def _months_later(day: date, months: int) -> date:
    """The same day of that month or, where the month is too short, the first of the one after."""
    same_day = next_month(day, months) + timedelta(days=day.day - 1)
    return min(same_day, next_month(day, months + 1))


def period_files(
    theme: Theme, equipment: Equipment, days: PeriodDays, amounts: Mapping[Point, Decimal | None]
) -> dict[str, bytes]:
    """By their path in the period's folder."""
    # The comments in period.yaml take the first monitoring point for their examples.
    row_id = parameter = unit = ""
    if amounts:
        row, parameter = next(iter(amounts))
        row_id = row.id
        unit = equipment.holder_of(row).unit(row, parameter)
    settings = theme.render(
        "new/period.yaml.txt", start=days.first, end=days.last, id=row_id, parameter=parameter, unit=unit
    )
    return {"period.yaml": f"{settings}\n".encode(), **readings_csvs(equipment, days.span, amounts)}
