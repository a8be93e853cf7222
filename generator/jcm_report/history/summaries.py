"""What the overviews show of periods and projects, and their tonnes by year."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import accumulate

from jcm_report.archive.revision import State
from jcm_report.engine.eligibility import Status
from jcm_report.history.report import Report
from jcm_report.history.verification import inputs_changed
from jcm_report.inputs.project import Project


@dataclass(frozen=True)
class PeriodSummary:
    """All that `publish: summary` lets out, and in `detail` what only a full project shows."""

    name: str
    start: date
    end: date
    state: State
    status: Status
    claimable: int
    years: dict[int, int]  # adding up to `claimable`
    verified: dict[int, int]  # of those, no more than the entity verified
    opinion: str | None
    opinion_is_stale: bool
    detail: "PeriodDetail | None"

    @property
    def provisional(self) -> bool:
        return self.status == "unknown"


@dataclass(frozen=True)
class PeriodDetail:
    reductions: Decimal | None
    estimate: Decimal | None
    open_warnings: int
    revision: int | None


@dataclass(frozen=True)
class YearTotal:
    year: int
    verified: int
    unverified: int
    cumulative: int
    provisional: bool

    @property
    def total(self) -> int:
        return self.verified + self.unverified


@dataclass(frozen=True)
class ProjectSummary:
    name: str
    title: str
    reference: str | None
    location: str | None
    participants: list[str]
    methodology: str  # its code
    version: str
    example: bool
    status: Status
    periods: list[PeriodSummary]
    open_warnings: int | None  # None where only a summary is published

    @property
    def in_full(self) -> bool:
        return self.open_warnings is not None

    @property
    def claimable(self) -> int:
        return sum(period.claimable for period in self.periods)

    @property
    def provisional(self) -> bool:
        return any(period.provisional for period in self.periods)


def summarise_period(report: Report) -> PeriodSummary:
    period, calculation = report.result.period, report.result.calculation
    totals, detail = calculation.totals, None
    if period.project.settings.publish == "full":
        reductions = totals.ER.amount if totals else None
        warnings = sum(finding.is_open for finding in report.findings)
        detail = PeriodDetail(reductions, report.result.estimate, warnings, report.revision_number)
    years = {year.year: int(year.whole.amount) if calculation.claimable else 0 for year in calculation.years}
    said = period.verification.settings if period.verification else None
    verified = dict(years) if report.state in ("verified", "issued") else {}
    if said and said.verified:
        verified = {year: min(whole, int(said.verified.get(year, 0))) for year, whole in verified.items()}
    return PeriodSummary(
        period.name,
        period.settings.start,
        period.settings.end,
        report.state,
        calculation.status,
        calculation.claimable,
        years,
        verified,
        said.opinion if said else None,
        inputs_changed(report.result),
        detail,
    )


def summarise_project(project: Project, status: Status, periods: list[PeriodSummary], warnings: int) -> ProjectSummary:
    settings, definition = project.settings, project.methodology.definition
    identity = project.name, project.title, settings.reference, settings.location, settings.participants
    shown = warnings if settings.publish == "full" else None
    return ProjectSummary(*identity, definition.code, definition.version, settings.example, status, periods, shown)


def tonnes_by_year(projects: list[ProjectSummary]) -> list[YearTotal]:
    tonnes, verified, provisional = Counter[int](), Counter[int](), set[int]()
    for period in (period for project in projects for period in project.periods):
        tonnes.update(period.years)
        verified.update(period.verified)
        provisional.update(period.years if period.provisional else ())
    years = range(min(tonnes), max(tonnes) + 1) if tonnes else range(0)
    return [
        YearTotal(year, verified[year], tonnes[year] - verified[year], so_far, year in provisional)
        for year, so_far in zip(years, accumulate(tonnes[year] for year in years), strict=True)
    ]
