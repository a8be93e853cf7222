"""Runs the worked examples of a methodology file."""

from decimal import Decimal, localcontext

from jcm_report.engine.calculation import Calculation, conclude
from jcm_report.engine.steps.arithmetic import in_proportion, settle
from jcm_report.engine.steps.evaluator import Evaluator, Part, describe, given_step
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Step
from jcm_report.engine.totals import add_up, cut_into_parts
from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.equipment import Equipment, Row, read_equipment
from jcm_report.inputs.period import span_of
from jcm_report.inputs.table_rows import Columns, FilledCell, TableRow, rows_from_yaml
from jcm_report.inputs.values import read_amount
from jcm_report.methodology.model import Example, Methodology
from jcm_report.parsing.dates import DAY
from jcm_report.parsing.numbers import ARITHMETIC, brief
from jcm_report.parsing.text import quote
from jcm_report.parsing.yaml_file import copy


def example_equipment(methodology: Methodology, example: Example, findings: Findings) -> Equipment:
    def records(table: str, columns: Columns) -> list[TableRow]:
        if not example.tables.get(table):
            raise Refusal("bad-methodology", example.at("tables"), f"This example has no {table}. Add a row.")
        return rows_from_yaml(copy(example.tables[table]), example.at_item("tables", table), columns, findings)

    return read_equipment(methodology, records, findings)[0]


def _calculate(methodology: Methodology, example: Example, findings: Findings) -> Calculation:
    equipment, span = example_equipment(methodology, example, findings), span_of(example.start, example.end)
    if span[0] >= span[1]:
        raise Refusal("bad-methodology", example.at("end"), "This example ends before it starts. Correct its dates.")

    def supply(row: Row, name: str, part: Part | None) -> Step:
        place = example.at_item("readings", name)
        if (text := example.readings.get(name, {}).get(row.id)) is None:
            raise Refusal(
                "bad-methodology", place, f"This example has no {name} for {row.id}. Add it under `readings`."
            )
        step = describe(name, methodology.monitored[name][1], StepKind.INPUT, row)
        step = given_step(step, read_amount(FilledCell(name, text, place), equipment.unit(row, name), name))
        days = (span[1] - span[0]) // DAY
        share = in_proportion(step, part.days if part else days, days)
        return settle(Step(name, StepKind.PRORATION, step.symbol, step.unit, row, formula=share))

    evaluator = Evaluator(equipment, span, cut_into_parts(equipment, span), supply)
    return conclude(evaluator, *add_up(evaluator), (), findings)


def _found(calculation: Calculation, key: str) -> Decimal | str | None:
    if key == "eligibility":
        return calculation.status
    if key == "claimable":
        return Decimal(calculation.claimable)
    id, _, name = key.rpartition(".")
    steps = [s for s in calculation.steps if s.name == name and (s.row.id if s.row else "") == id and not s.tag]
    return steps[-1].amount if steps and isinstance(steps[-1].value, Decimal) else None


def run_examples(methodology: Methodology, findings: Findings) -> None:
    for name, example in methodology.definition.examples.items():
        found = Findings()
        with found.catching(), localcontext(ARITHMETIC):
            calculation = _calculate(methodology, example, found)
            for key, text in example.expect.items() if not found.errors else ():
                got, place = _found(calculation, key), example.at_item("expect", key)
                if isinstance(got, Decimal):
                    right, got = (
                        abs(got - FilledCell(key, text, place).quantity()[0]) <= example.tolerance,
                        brief(got, 12),
                    )
                else:
                    right = got == text
                if not right:
                    cause = f"The example {quote(name)} expects {key} to be {text}, but gives {got or 'no such value'}"
                    found.error("example-fails", place, f"{cause}. Correct the formula or the example.")
        findings.extend(finding for finding in found if finding.severity == "error")
