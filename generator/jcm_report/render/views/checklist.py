"""The eligibility checklist."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from jcm_report.engine.eligibility import Verdict
from jcm_report.inputs.attachments import Attachment
from jcm_report.inputs.project import Project


class CheckedCriterion(NamedTuple):
    verdict: Verdict
    statement: str | None  # the participants'
    evidence: Sequence[Attachment]


@dataclass(frozen=True)
class ChecklistView:
    project: Project

    def criteria(self, verdicts: list[Verdict]) -> list[CheckedCriterion]:
        return [self._criterion(verdict) for verdict in verdicts]

    def _criterion(self, verdict: Verdict) -> CheckedCriterion:
        stated = self.project.settings.eligibility.get(verdict.number)
        return CheckedCriterion(
            verdict,
            statement=stated.statement if stated else None,
            evidence=self.project.evidence.get(verdict.number, ()),
        )
