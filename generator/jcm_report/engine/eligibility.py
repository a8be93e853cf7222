"""Each criterion's conditions, for each piece of equipment."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.step import Step
from jcm_report.findings import Findings, Place
from jcm_report.inputs.equipment import Row
from jcm_report.methodology.model import Condition
from jcm_report.parsing.text import some

Status = Literal["met", "not met", "unknown"]


def overall(statuses: Iterable[Status]) -> Status:
    found = set(statuses)
    return "not met" if "not met" in found else "unknown" if "unknown" in found else "met"


@dataclass(frozen=True)
class Outcome:
    condition: Condition
    row: Row
    test: Step

    @property
    def status(self) -> Status:
        return "unknown" if self.test.value is None else "met" if self.test.value else "not met"

    @property
    def place(self) -> Place:
        written = (each.place for used in self.test.uses for each in (used, *used.uses) if each.kind == "input")
        return next(written, self.row.place)


@dataclass(frozen=True)
class Verdict:
    number: int
    about: str
    outcomes: list[Outcome]

    @cached_property
    def status(self) -> Status:
        return overall(outcome.status for outcome in self.outcomes) if self.outcomes else "unknown"


def judge(evaluator: Evaluator, findings: Findings) -> list[Verdict]:
    verdicts = []
    for number, criterion in evaluator.definition.criteria.items():
        outcomes = [
            Outcome(condition, row, evaluator.test(condition.test, row))
            for condition in criterion.conditions
            for row in evaluator.rows[condition.table]
        ]
        verdicts.append(Verdict(number, criterion.about, outcomes))
        for status, code in (("not met", "not-eligible"), ("unknown", "eligibility-unknown")):
            failing = [outcome for outcome in outcomes if outcome.status == status]
            if failing or verdicts[-1].status == status:
                conditions = some(f"{each.condition.about} ({each.row.id})" for each in failing) or "–"
                place = failing[0].place if failing else Place("project.yaml")
                findings.tell(code, place, criterion=number, conditions=conditions)
    return verdicts
