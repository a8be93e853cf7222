"""Runs the worked examples of a methodology file."""

from dataclasses import replace
from decimal import Decimal, localcontext

from jcm_report.engine.calculation import Calculation, conclude
from jcm_report.engine.steps.arithmetic import in_proportion
from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Step
from jcm_report.engine.steps.subject import given_step, subject_of
from jcm_report.engine.steps.subperiods import Subperiod, cut_into_subperiods, days_in
from jcm_report.engine.totals import add_up
from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.equipment import Equipment, read_equipment
from jcm_report.inputs.rows import Point, Row
from jcm_report.inputs.spans import span_of
from jcm_report.inputs.table_rows import Columns, FilledCell, TableRow
from jcm_report.inputs.values import read_amount
from jcm_report.inputs.yaml_tables import rows_from_yaml
from jcm_report.methodology.loaded import Methodology
from jcm_report.methodology.model import Example
from jcm_report.parsing.numbers import ARITHMETIC, brief
from jcm_report.parsing.text import quote, suggest
from jcm_report.parsing.yaml_file import copy

_DIGITS_SHOWN = 12  # of a result that is not the expected one: enough to show a small difference


def run_examples(methodology: Methodology, findings: Findings) -> None:
    """Only errors count: an example need not be free of warnings."""
    for name, example in methodology.definition.examples.items():
        found = Findings()
        with found.catching(), localcontext(ARITHMETIC):
            calculation = _calculate(_with_constants_of(example, methodology), example, found)
            if not found.errors:
                _check_expectations(name, example, calculation, found)
        findings.extend(finding for finding in found if finding.severity == "error")


def _with_constants_of(example: Example, methodology: Methodology) -> Methodology:
    constants = dict(methodology.definition.constants)
    for name, value in example.constants.items():
        if name not in constants:
            message = f"{quote(name)} is not under `constants`. {suggest(name, constants)}"
            raise Refusal("bad-methodology", example.at_item("constants", name), message)
        constants[name] = constants[name].model_copy(update={"value": value})
    return replace(methodology, definition=methodology.definition.model_copy(update={"constants": constants}))


def example_equipment(methodology: Methodology, example: Example, findings: Findings) -> Equipment:
    def rows_of(table: str, columns: Columns) -> list[TableRow]:
        if not example.tables.get(table):
            raise Refusal("bad-methodology", example.at("tables"), f"This example has no {table}. Add a row.")
        return rows_from_yaml(copy(example.tables[table]), example.at_item("tables", table), columns, findings)

    equipment, _ = read_equipment(methodology, rows_of, findings)
    return equipment


def _calculate(methodology: Methodology, example: Example, findings: Findings) -> Calculation:
    equipment = example_equipment(methodology, example, findings)
    if example.end < example.start:
        raise Refusal("bad-methodology", example.at("end"), "This example ends before it starts. Correct its dates.")
    span = span_of(example.start, example.end)

    def prorated_reading(row: Row, name: str, subperiod: Subperiod | None) -> Step:
        reading = _reading(example, equipment, row, name)
        days = subperiod.days if subperiod else days_in(span)
        return Step(
            name=name,
            kind=StepKind.PRORATION,
            symbol=reading.symbol,
            unit=reading.unit,
            row=row,
            formula=in_proportion(reading, days, days_in(span)),
        )

    subperiods = cut_into_subperiods(equipment, span)
    evaluator = Evaluator(
        equipment,
        span=span,
        subperiods=subperiods,
        monitored_step=prorated_reading,
        points_read=_points_read(example, equipment),
    )
    return conclude(evaluator, add_up(evaluator), findings, statements={})


def _points_read(example: Example, equipment: Equipment) -> set[Point]:
    points: set[Point] = set()
    for name, (table, _) in equipment.methodology.monitored.items():
        ids = example.readings.get(name, {})
        points.update(Point(row, name) for row in equipment.rows[table] if row.id in ids)
    return points


def _reading(example: Example, equipment: Equipment, row: Row, name: str) -> Step:
    """An example gives one reading for its whole period."""
    place = example.at_item("readings", name)
    text = example.readings.get(name, {}).get(row.id)
    if text is None:
        raise Refusal("bad-methodology", place, f"This example has no {name} for {row.id}. Add it under `readings`.")
    _, quantity = equipment.methodology.monitored[name]
    given = read_amount(FilledCell(name, text, place), equipment.unit(row, name), name)
    return given_step(subject_of(name, quantity, row), StepKind.INPUT, given)


def _check_expectations(name: str, example: Example, calculation: Calculation, findings: Findings) -> None:
    for key, expected in example.expect.items():
        place = example.at_item("expect", key)
        result = _result(calculation, key)
        if isinstance(result, Decimal):
            expected_number, _ = FilledCell(key, expected, place).quantity()
            agrees = abs(result - expected_number) <= example.tolerance
            shown = brief(result, _DIGITS_SHOWN)
        else:
            agrees = result == expected
            shown = result or "no such value"
        if not agrees:
            cause = f"The example {quote(name)} expects {key} to be {expected}, but gives {shown}"
            findings.error("example-fails", place, f"{cause}. Correct the formula or the example.")


def _result(calculation: Calculation, key: str) -> Decimal | str | None:
    """A key is `eligibility`, `claimable`, a name such as `ER`, or a row's id and a name, as in `C1.RE`."""
    if key == "eligibility":
        return calculation.status
    if key == "claimable":
        return Decimal(calculation.claimable)
    wanted_id, _, name = key.rpartition(".")
    for step in reversed(calculation.steps):
        row_id = step.row.id if step.row else ""
        if step.name == name and row_id == wanted_id and not step.tag:
            return step.value if isinstance(step.value, Decimal) else None
    return None
