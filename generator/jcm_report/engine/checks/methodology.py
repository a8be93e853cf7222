"""The checks that a methodology's own file asks for."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Step, names_used
from jcm_report.engine.steps.subperiods import Subperiod, plays_a_part
from jcm_report.findings import Finding, Findings, fill
from jcm_report.inputs.rows import Row
from jcm_report.methodology.expression import PEAK, Operation, tables_in, walk
from jcm_report.methodology.loaded import resolve
from jcm_report.methodology.model import Check, Input, Rule, is_for_checks
from jcm_report.parsing.numbers import brief


class CheckTests(NamedTuple):
    made: list[Step]
    needed: list[Step]  # those that must have a value, since failing them is an error


class _Occasion(NamedTuple):
    row: Row
    subperiod: Subperiod | None  # None for the whole period


def run_checks(evaluator: Evaluator, findings: Findings) -> CheckTests:
    """The `checks:` of each table."""
    tests = CheckTests(made=[], needed=[])
    for table, definition in evaluator.definition.tables.items():
        for code, check in definition.checks.items():
            for occasion in _occasions(evaluator, table, check):
                made = _run_check(evaluator, code, check, occasion, findings=findings)
                tests.made.extend(made)
                if check.severity == "error":
                    tests.needed.extend(made)
    return tests


def _occasions(evaluator: Evaluator, table: str, check: Check) -> Iterator[_Occasion]:
    """For each row: once in each stretch between changes, or where the outcome can vary, in each subperiod."""
    formulas = [formula for formula in (check.test, check.when) if formula]
    varies = any(evaluator.varies(formula, table) for formula in formulas)
    for row in evaluator.rows[table]:
        if not varies:
            for stretch in evaluator.stretches.of_formulas(formulas, row):
                yield _Occasion(row=row, subperiod=stretch)
            continue
        for subperiod in evaluator.subperiods:
            if plays_a_part(row, subperiod.span, evaluator.definition):
                yield _Occasion(row=row, subperiod=subperiod)


def _run_check(evaluator: Evaluator, code: str, check: Check, occasion: _Occasion, *, findings: Findings) -> list[Step]:
    """Gives the tests that were made: the check's `when` if it has one, and its `test` if it applies."""
    tests = []
    if check.when:
        applies = evaluator.test(check.when, occasion.row, occasion.subperiod)
        tests.append(applies)
        if not applies.value:
            return tests
    passes = evaluator.test(check.test, occasion.row, occasion.subperiod)
    tests.append(passes)
    if passes.value is False:
        findings.add(_failure(code, check, occasion.row, tests, time=evaluator.start_of(occasion.subperiod)))
    return tests


def _failure(code: str, check: Check, row: Row, tests: list[Step], *, time: int) -> Finding:
    values = {used.name: _in_words(used) for test in tests for used in test.uses}
    place = row.place_at(check.on, time) if check.on else row.place
    return Finding(
        code=code,
        severity=check.severity,
        message=fill(check.message, values | {"id": row.id}),
        file=place.file,
        line=place.line,
        facts={"id": row.id},
    )


def _in_words(step: Step) -> str:
    if isinstance(step.value, bool):
        return "yes" if step.value else "no"
    if isinstance(step.value, Decimal) and step.unit != "year":
        return f"{brief(step.value)} {step.unit}".strip()
    return str(step.value)


def serves_only_checks(evaluator: Evaluator, step: Step) -> bool:
    """Whether a step that a test uses stays out of the trace."""
    if step.kind is StepKind.DAYS:
        return True
    found = resolve(evaluator.definition, step.row.table if step.row else None, step.name)
    return found is not None and is_for_checks(found.quantity)


def review_steps(evaluator: Evaluator, steps: Iterable[Step], findings: Findings) -> None:
    """What the methodology asks of the steps that the result rests on."""
    for step in steps:
        if step.row is None or step.value is None:
            continue
        found = resolve(evaluator.definition, step.row.table, step.name)
        if not found:
            continue
        _, quantity = found
        if isinstance(quantity, Rule):
            _check_plausible(step, step.row, quantity, findings)
        elif isinstance(quantity, Input):
            _note_worked_out(step, step.row, quantity, findings)
            _check_source(step, step.row, quantity, findings)
            if step.kind is StepKind.OTHERWISE:
                _ask_for_design_value(evaluator, step.row, step.name, quantity=quantity, findings=findings)


def _check_plausible(step: Step, row: Row, rule: Rule, findings: Findings) -> None:
    if not rule.plausible:
        return
    low, high = rule.plausible
    if not low <= step.amount <= high:
        cause = f"{step.label} comes to {_in_words(step)}, outside {brief(low)} to {brief(high)}"
        findings.error("implausible", row.place, f"{cause}. Check the values and units of {names_used(step)}.")


def _note_worked_out(step: Step, row: Row, quantity: Input, findings: Findings) -> None:
    if step.kind is StepKind.OTHERWISE and quantity.otherwise_note:
        note = Finding(
            code="default-used",
            severity="note",
            message=fill(quantity.otherwise_note, {"id": row.id}),
            file=row.place.file,
            line=row.place.line,
            facts={"id": row.id, "parameter": step.name},
        )
        findings.add(note)


def _ask_for_design_value(evaluator: Evaluator, row: Row, name: str, *, quantity: Input, findings: Findings) -> None:
    """peak() stands in for a value that was fixed in advance, and is sure to equal it only while no row changes."""
    assert quantity.otherwise
    for node in walk(quantity.otherwise):
        if isinstance(node, Operation) and node.operator == PEAK:
            (table,) = tables_in(node)
            if len(evaluator.line_ups_over(table, row)) > 1:
                findings.tell("design-value-missing", row.place, id=row.id, parameter=name, table=table)


def _check_source(step: Step, row: Row, quantity: Input, findings: Findings) -> None:
    if step.kind is StepKind.INPUT and quantity.needs_source and not step.source:
        findings.tell("source-missing", step.place, id=row.id, parameter=step.name)
