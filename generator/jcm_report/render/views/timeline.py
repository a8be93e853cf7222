"""A project's timeline: what has happened, and what falls due next."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple

from jcm_report.history.due import Awaited, Expiry, awaited_by, expiries, next_period_start
from jcm_report.history.revisions import SealedRevision
from jcm_report.history.summaries import PeriodSummary, ProjectSummary
from jcm_report.inputs.project import Project
from jcm_report.inputs.verification import EarlierRequest, VerificationSettings, requests_left_open
from jcm_report.render.views.changes import ChangesView, ListedChange
from jcm_report.render.views.project import PeriodRow
from jcm_report.render.wording import Wording

_MOST_EXPIRIES = 5  # days on which calibrations run out; later ones are only counted

EventKind = Literal[
    "registration",
    "operation",
    "crediting-start",
    "change",
    "period",
    "verification",
    "issuance",
    "next-period",
    "expiry",
    "crediting-end",
]


@dataclass(frozen=True, kw_only=True)
class TimelineEvent:
    """Which of the optional fields it has depends on its kind."""

    kind: EventKind
    day: date
    is_dated: bool = True  # if not, `day` only gives it its place
    row: PeriodRow | None = None
    revisions: list[SealedRevision] = field(default_factory=list)
    verification: VerificationSettings | None = None
    change: ListedChange | None = None
    ids: list[str] = field(default_factory=list)


class WaitingPeriod(NamedTuple):
    row: PeriodRow
    awaited: Awaited


@dataclass(frozen=True, kw_only=True)
class TimelineView:
    wording: Wording
    summary: ProjectSummary
    project: Project | None  # None where only a summary is published
    revisions: dict[str, list[SealedRevision]]  # by period; likewise empty

    @cached_property
    def events(self) -> list[TimelineEvent]:
        """In order of time. A period stands at its last day, with its seals, which have no date."""
        events = list(self._project_events())
        for period in self.summary.periods:
            events += self._period_events(period)
        return sorted(events, key=lambda event: event.day)

    def _project_events(self) -> Iterator[TimelineEvent]:
        if self.project is None:
            return
        settings = self.project.settings
        if settings.operating_from:
            yield TimelineEvent(kind="operation", day=settings.operating_from)
        if settings.registered:
            yield TimelineEvent(kind="registration", day=settings.registered)
        if settings.crediting_period:
            yield TimelineEvent(kind="crediting-start", day=settings.crediting_period.start)
        for change in ChangesView(wording=self.wording, project=self.project).changes:
            yield TimelineEvent(kind="change", day=change.day, change=change, ids=[row.id for row in change.rows])

    def _period_events(self, period: PeriodSummary) -> Iterator[TimelineEvent]:
        row = PeriodRow(period)
        yield TimelineEvent(kind="period", day=period.end, row=row, revisions=self.revisions.get(period.name, []))
        verification = period.detail.verification if period.detail else None
        if verification is None:
            return
        day = verification.date if verification.opinion else verification.started
        yield TimelineEvent(
            kind="verification", day=day or period.end, is_dated=day is not None, row=row, verification=verification
        )
        if verification.issued:
            yield TimelineEvent(kind="issuance", day=verification.issued.date, row=row, verification=verification)

    @cached_property
    def reported_until(self) -> date | None:
        return max((period.end for period in self.summary.periods), default=None)

    @cached_property
    def waiting(self) -> list[WaitingPeriod]:
        waiting = []
        for period in self.summary.periods:
            if awaited := awaited_by(period):
                waiting.append(WaitingPeriod(PeriodRow(period), awaited))
        return waiting

    @cached_property
    def open_requests(self) -> list[EarlierRequest]:
        return requests_left_open(self.project, list(self.project.periods)) if self.project else []

    @cached_property
    def _expiries(self) -> list[Expiry]:
        latest = max(self.summary.periods, key=lambda period: period.end, default=None)
        return expiries(self.project, latest) if self.project else []

    @property
    def later_expiries(self) -> int:
        """How many meters' calibrations run out after those that are listed."""
        return sum(len(expiry.ids) for expiry in self._expiries[_MOST_EXPIRIES:])

    @cached_property
    def coming(self) -> list[TimelineEvent]:
        """What falls due on a known day, in order of time."""
        if self.project is None:
            return []
        events = [TimelineEvent(kind="expiry", day=day, ids=ids) for day, ids in self._expiries[:_MOST_EXPIRIES]]
        if start := next_period_start(self.project, self.reported_until):
            events.append(TimelineEvent(kind="next-period", day=start))
        if crediting := self.project.settings.crediting_period:
            events.append(TimelineEvent(kind="crediting-end", day=crediting.end))
        return sorted(events, key=lambda event: event.day)
