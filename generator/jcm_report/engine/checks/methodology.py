"""A methodology's own checks, and the reasons why a result has no value."""

from collections.abc import Iterable
from decimal import Decimal

from jcm_report.engine.eligibility import Verdict
from jcm_report.engine.steps.evaluator import Evaluator, Part
from jcm_report.engine.steps.step import Step
from jcm_report.findings import Finding, Findings, fill
from jcm_report.inputs.equipment import Row
from jcm_report.methodology.model import Check, Input, Rule, resolve
from jcm_report.parsing.numbers import brief


def _in_words(step: Step) -> str:
    if isinstance(step.value, Decimal):
        return str(step.value) if step.unit == "year" else f"{brief(step.value)} {step.unit}".strip()
    return {True: "yes", False: "no"}.get(step.value, "") if isinstance(step.value, bool) else str(step.value)


def _run(evaluator: Evaluator, code: str, check: Check, row: Row, part: Part | None, findings: Findings) -> list[Step]:
    tests = [evaluator.test(check.when, row, part)] if check.when else []
    if not tests or tests[0].value:
        tests.append(evaluator.test(check.test, row, part))
        if tests[-1].value is False:
            facts = {used.name: _in_words(used) for test in tests for used in test.uses} | {"id": row.id}
            place = row.inputs[check.on].place if check.on in row.inputs else row.place
            findings.add(Finding(code, check.severity, fill(check.message, facts), *place, facts={"id": row.id}))
    return tests


def run_checks(evaluator: Evaluator, findings: Findings) -> tuple[list[Step], list[Step]]:
    """All tests that were made, and those of them that must have a value."""
    tests, needed = list[Step](), list[Step]()
    for table, spec in evaluator.definition.tables.items():
        for code, check in spec.checks.items():
            varies = any(evaluator.varies(node, table) for node in (check.test, check.when) if node)
            for row in evaluator.rows[table]:
                parts: list[Part | None] = [part for part in evaluator.parts if row.serves(*part.span)]
                for part in parts if varies else [None]:
                    made = _run(evaluator, code, check, row, part, findings)
                    tests += made
                    needed += made if check.severity == "error" else []
    return tests, needed


def report_unknowns(needed: Iterable[Step], verdicts: list[Verdict], findings: Findings) -> None:
    """Follow each step that has no value down to the cause. A key that fails a criterion is no error."""
    failing = {
        used for v in verdicts for outcome in v.outcomes if outcome.status == "not met" for used in outcome.test.uses
    }
    pending, seen = [(step, step) for step in needed if step.value is None], set[Step]()
    for step, user in pending:
        if step in seen or (step.kind == "unlisted" and failing.intersection(step.uses)):
            continue
        seen.add(step)
        if problem := step.problem:
            instead = f" Or give {user.name}." if user.kind == "otherwise" and user.row else ""
            findings.error(problem.code, problem.place, problem.message + instead)
        unknown = [(used, step) for used in step.uses if used.value is None]
        pending += unknown[:1] if step.kind == "test" else unknown  # a test may not need the rest


def review_steps(evaluator: Evaluator, steps: Iterable[Step], findings: Findings) -> None:
    """What the methodology asks of the steps that the result rests on."""
    for step in steps:
        row = step.row
        found = resolve(evaluator.definition, row.table, step.name) if row and step.value is not None else None
        if not row or not found:
            continue
        spec = found[1]
        if isinstance(spec, Rule) and spec.plausible and not spec.plausible[0] <= step.amount <= spec.plausible[1]:
            low, high = map(brief, spec.plausible)
            cause = f"{step.name} of {row.id} comes to {_in_words(step)}, outside {low} to {high}"
            cure = f"Check the values and units of {', '.join({used.name: 0 for used in step.uses})}."
            findings.error("implausible", row.place, f"{cause}. {cure}")
        elif isinstance(spec, Input) and step.kind == "otherwise" and spec.otherwise_note:
            note = fill(spec.otherwise_note, {"id": row.id})
            findings.add(
                Finding("default-used", "note", note, *row.place, facts={"id": row.id, "parameter": step.name})
            )
        elif isinstance(spec, Input) and step.kind == "input" and spec.needs_source and not step.source:
            findings.tell("source-missing", step.place, id=row.id, parameter=step.name)
