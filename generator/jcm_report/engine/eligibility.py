"""Each criterion's conditions, for each piece of equipment."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Span, Step, with_uses
from jcm_report.findings import Findings, Place
from jcm_report.inputs.project import PROJECT_FILE
from jcm_report.inputs.rows import Row
from jcm_report.inputs.settings import Statement
from jcm_report.methodology.model import Condition
from jcm_report.parsing.text import some

Status = Literal["met", "not met", "unknown"]
FINDING_CODES: dict[Status, str] = {"not met": "not-eligible", "unknown": "eligibility-unknown"}


def overall(statuses: Iterable[Status]) -> Status:
    """The worst of them."""
    found = set(statuses)
    if "not met" in found:
        return "not met"
    if "unknown" in found:
        return "unknown"
    return "met"


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """One condition, tested on one row."""

    condition: Condition
    row: Row
    test: Step
    span: Span | None = None  # where changes give the test other inputs at other times

    @property
    def status(self) -> Status:
        if self.test.value is None:
            return "unknown"
        return "met" if self.test.value else "not met"

    @property
    def place(self) -> Place:
        """Of the first input that is tested."""
        for step in with_uses(self.test.uses):
            if step.kind is StepKind.INPUT:
                return step.place
        return self.row.place


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """One criterion, with the outcomes of all its conditions."""

    number: int
    about: str
    outcomes: list[Outcome]
    declaration: Statement | None = None  # for a criterion that has no conditions

    @cached_property
    def status(self) -> Status:
        if self.declaration and self.declaration.met is not None:
            return "met" if self.declaration.met else "not met"
        if not self.outcomes:
            return "unknown"
        return overall(outcome.status for outcome in self.outcomes)


def judge(evaluator: Evaluator, statements: Mapping[int, Statement], findings: Findings) -> list[Verdict]:
    """`statements` are the participants', by criterion."""
    verdicts = []
    for number, criterion in evaluator.definition.criteria.items():
        outcomes = []
        for condition in criterion.conditions:
            for row in evaluator.rows[condition.table]:
                outcomes.extend(_outcomes(evaluator, condition, row))
        declaration = None if criterion.conditions else statements.get(number, Statement())
        verdict = Verdict(number=number, about=criterion.about, outcomes=outcomes, declaration=declaration)
        _tell_of_verdict(verdict, findings)
        verdicts.append(verdict)
    return verdicts


def _outcomes(evaluator: Evaluator, condition: Condition, row: Row) -> list[Outcome]:
    """One for each stretch in which the inputs differ."""
    outcomes: list[Outcome] = []
    for stretch in evaluator.stretches.of_formulas([condition.test], row):
        test = evaluator.test(condition.test, row, stretch)
        outcome = Outcome(condition=condition, row=row, test=test, span=stretch.span if stretch else None)
        if outcomes and outcomes[-1].test.uses == test.uses:
            outcome = _joined(outcomes.pop(), outcome)
        outcomes.append(outcome)
    if len(outcomes) == 1 and outcomes[0].span:
        return [replace(outcomes[0], span=None)]
    return outcomes


def _joined(earlier: Outcome, later: Outcome) -> Outcome:
    assert earlier.span and later.span
    start, _ = earlier.span
    _, end = later.span
    return replace(earlier, span=(start, end))


def _tell_of_verdict(verdict: Verdict, findings: Findings) -> None:
    for status, code in FINDING_CODES.items():
        outcomes = [outcome for outcome in verdict.outcomes if outcome.status == status]
        if outcomes:
            conditions = some(f"{outcome.condition.about} ({outcome.row.id})" for outcome in outcomes)
            findings.tell(code, outcomes[0].place, criterion=verdict.number, conditions=conditions, under="")
        elif verdict.status == status and verdict.declaration:
            place = Place(PROJECT_FILE, verdict.declaration.at("met").line)
            findings.tell(code, place, criterion=verdict.number, conditions="the declaration `met` under `eligibility`")
        elif verdict.status == status:  # there is no row to test
            findings.tell(code, Place(PROJECT_FILE), criterion=verdict.number, conditions="–", under="")
