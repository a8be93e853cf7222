"""The reasons why a result has no value."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from jcm_report.engine.eligibility import Verdict
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Step
from jcm_report.findings import Findings


class _Unknown(NamedTuple):
    step: Step
    needed_by: Step


def report_unknowns(needed: Iterable[Step], verdicts: list[Verdict], findings: Findings) -> None:
    """Follow each step that has no value down to the cause."""
    ineligible = _values_that_fail(verdicts)
    pending = deque(_Unknown(step=step, needed_by=step) for step in needed if step.value is None)
    seen: set[Step] = set()
    while pending:
        step, needed_by = pending.popleft()
        if step in seen:
            continue
        seen.add(step)
        if step.kind is StepKind.UNLISTED and not ineligible.isdisjoint(step.uses):
            continue  # a key that fails a criterion is no error
        _report(step, needed_by, findings)
        operands = [used for used in step.uses if used.value is None]
        if step.kind is StepKind.TEST:
            operands = operands[:1]  # once it has the first, a test may not need the rest
        pending.extend(_Unknown(step=used, needed_by=step) for used in operands)


def _values_that_fail(verdicts: list[Verdict]) -> set[Step]:
    values: set[Step] = set()
    for verdict in verdicts:
        for outcome in verdict.outcomes:
            if outcome.status == "not met":
                values.update(outcome.test.uses)
    return values


def _report(step: Step, needed_by: Step, findings: Findings) -> None:
    if step.problem is None:
        return
    message = step.problem.message
    if needed_by.kind is StepKind.OTHERWISE and needed_by.row:
        message += f" Or give {needed_by.name}."
    findings.error(step.problem.code, step.problem.place, message)
