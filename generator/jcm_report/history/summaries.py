"""What the overviews show of periods and projects, and their tonnes by year."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from jcm_report.archive.revision import State
from jcm_report.engine.eligibility import Status
from jcm_report.history.calculated import SEVERAL
from jcm_report.history.report import Report
from jcm_report.history.revisions import SealedRevision
from jcm_report.history.tonnes import Tonnes
from jcm_report.inputs.project import Project
from jcm_report.inputs.verification import VerificationSettings
from jcm_report.parsing.text import fold


@dataclass(frozen=True, kw_only=True)
class PeriodDetail:
    reductions: Decimal | None
    estimate: Decimal | None
    open_warnings: int
    revision: int | None
    verification: VerificationSettings | None
    last_meters: frozenset[str] = frozenset()  # the folded names of those on duty at its end


@dataclass(frozen=True, kw_only=True)
class RecordSummary:
    number: int
    state: State


@dataclass(frozen=True, kw_only=True)
class PeriodSummary:
    """All that `publish: summary` lets out, and in `detail` what only a full project shows."""

    name: str
    start: date
    end: date
    state: State
    status: Status
    tonnes: Tonnes
    opinion: str | None
    opinion_is_stale: bool = False
    record: RecordSummary | None = None  # where the tonnes are a record's, and the folder is no longer that
    detail: PeriodDetail | None

    @property
    def claimable(self) -> int:
        return self.tonnes.total_claimable

    @property
    def provisional(self) -> bool:
        return self.tonnes.provisional


@dataclass(frozen=True, kw_only=True)
class YearTotal:
    year: int
    issued: int
    verified: int  # issued or not
    not_yet_issued: int  # of those
    unverified: int
    total: int  # claimable
    cumulative: int
    provisional: bool


@dataclass(frozen=True, kw_only=True)
class Totals:
    issued: int
    verified: int  # issued or not
    not_yet_issued: int  # of those
    not_yet_verified: int


@dataclass(frozen=True, kw_only=True)
class MethodologyName:
    code: str
    version: str
    pattern: str | None

    @property
    def name(self) -> str:
        return f"{self.code}-{self.version}"


@dataclass(frozen=True, kw_only=True)
class ProjectSummary:
    name: str
    title: str
    reference: str | None
    location: str | None
    participants: list[str]
    methodologies: list[MethodologyName]
    example: bool
    status: Status
    periods: list[PeriodSummary]
    open_warnings: int | None  # None where only a summary is published

    @property
    def methodology(self) -> str:
        return SEVERAL.join(each.code for each in self.methodologies)

    @property
    def version(self) -> str:
        return SEVERAL.join(each.version for each in self.methodologies)

    @property
    def in_full(self) -> bool:
        return self.open_warnings is not None

    @property
    def claimable(self) -> int:
        return sum(period.claimable for period in self.periods)

    @property
    def totals(self) -> Totals:
        return totals_of(tonnes_by_year([self]))

    @property
    def provisional(self) -> bool:
        return any(period.provisional for period in self.periods)


def _last_meters(report: Report) -> frozenset[str]:
    names = set()
    for component in report.result.components:
        for point in component.points:
            for meter in point.meters:
                _, on_duty_until = meter.span
                if on_duty_until >= component.period.span.end:
                    names.add(fold(meter.readings.series.meter))
    return frozenset(names - {""})


def summarise_period(report: Report) -> PeriodSummary:
    """A verified or issued period is told from its record, so that an edit restates nothing."""
    period = report.result.period
    record = report.record
    overruling = record if report.counts_from_record and not report.is_the_record else None
    verification = period.verification.settings if period.verification else None
    if overruling:
        verification = overruling.verification
    headline = overruling.headline if overruling else report.headline
    detail = None
    if period.project.settings.publish == "full":
        detail = PeriodDetail(
            reductions=headline.ER,
            estimate=report.result.estimate,
            open_warnings=sum(finding.is_open for finding in report.findings),
            revision=report.revision_number,
            verification=verification,
            last_meters=_last_meters(report),
        )
    return PeriodSummary(
        name=period.name,
        start=headline.start,
        end=headline.end,
        state=report.state,
        status=headline.eligibility.status,
        tonnes=report.tonnes,
        opinion=verification.opinion if verification else None,
        opinion_is_stale=report.verification_is_stale and not overruling,
        record=RecordSummary(number=overruling.number, state=overruling.state) if overruling else None,
        detail=detail,
    )


def summarise_record(record: SealedRevision, *, in_full: bool) -> PeriodSummary:
    """For a period whose folder is gone."""
    detail = PeriodDetail(
        reductions=record.headline.ER,
        estimate=None,
        open_warnings=0,
        revision=record.number,
        verification=record.verification,
    )
    return PeriodSummary(
        name=record.period,
        start=record.headline.start,
        end=record.headline.end,
        state=record.state,
        status=record.headline.eligibility.status,
        tonnes=record.tonnes,
        opinion=record.verification.opinion if record.verification else None,
        detail=detail if in_full else None,
    )


def summarise_project(
    project: Project, *, status: Status, periods: list[PeriodSummary], open_warnings: int
) -> ProjectSummary:
    settings = project.settings
    definitions = [methodology.definition for methodology in project.methodologies]
    return ProjectSummary(
        name=project.name,
        title=project.title,
        reference=settings.reference,
        location=settings.location,
        participants=settings.participants,
        methodologies=[
            MethodologyName(code=each.code, version=each.version, pattern=each.pattern) for each in definitions
        ],
        example=settings.example,
        status=status,
        periods=sorted(periods, key=lambda period: period.start),
        open_warnings=open_warnings if settings.publish == "full" else None,
    )


def _year_total(year: int, periods: list[Tonnes], before: int) -> YearTotal:
    claimable = sum(tonnes.claimable.get(year, 0) for tonnes in periods)
    return YearTotal(
        year=year,
        issued=sum(tonnes.issued.get(year, 0) for tonnes in periods),
        verified=sum(tonnes.verified.get(year, 0) for tonnes in periods),
        not_yet_issued=sum(tonnes.not_yet_issued(year) for tonnes in periods),
        unverified=sum(tonnes.not_yet_verified(year) for tonnes in periods),
        total=claimable,
        cumulative=before + claimable,
        provisional=any(tonnes.provisional and year in tonnes.claimable for tonnes in periods),
    )


def totals_of(years: list[YearTotal]) -> Totals:
    return Totals(
        issued=sum(year.issued for year in years),
        verified=sum(year.verified for year in years),
        not_yet_issued=sum(year.not_yet_issued for year in years),
        not_yet_verified=sum(year.unverified for year in years),
    )


def tonnes_by_year(projects: list[ProjectSummary]) -> list[YearTotal]:
    """From the first year to the last, with none left out."""
    periods = [period.tonnes for project in projects for period in project.periods]
    years = {year for tonnes in periods for year in tonnes.years}
    if not years:
        return []
    totals: list[YearTotal] = []
    for year in range(min(years), max(years) + 1):
        totals.append(_year_total(year, periods, before=totals[-1].cumulative if totals else 0))
    return totals
