"""The eligibility checklist."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from jcm_report.engine.eligibility import Outcome, Verdict
from jcm_report.engine.plan import ALL_TIME
from jcm_report.inputs.attachments import Attachment
from jcm_report.inputs.project import Project
from jcm_report.parsing.dates import day_of


class CheckedCriterion(NamedTuple):
    verdict: Verdict
    statement: str | None  # the participants'
    evidence: Sequence[Attachment]


class StretchDays(NamedTuple):
    """Either is None where the stretch is open at that end."""

    first_day: date | None
    last_day: date | None


@dataclass(frozen=True)
class ChecklistView:
    project: Project

    def criteria(self, verdicts: list[Verdict]) -> list[CheckedCriterion]:
        return [self._criterion(verdict) for verdict in verdicts]

    def days_of(self, outcome: Outcome) -> StretchDays:
        start, end = outcome.span or ALL_TIME
        return StretchDays(
            first_day=None if start in ALL_TIME else day_of(start),
            last_day=None if end in ALL_TIME else day_of(end - 1),
        )

    def _criterion(self, verdict: Verdict) -> CheckedCriterion:
        stated = self.project.settings.eligibility.get(verdict.number)
        return CheckedCriterion(
            verdict,
            statement=stated.statement if stated else None,
            evidence=self.project.evidence.get(verdict.number, ()),
        )
