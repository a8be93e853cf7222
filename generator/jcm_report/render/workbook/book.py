"""Lays out the whole workbook."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from decimal import Decimal

import xlsxwriter

from jcm_report.engine.calculation import Calculation
from jcm_report.engine.plan import Plan
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.notation import in_names
from jcm_report.engine.steps.origins import ReadingsOrigin
from jcm_report.engine.steps.step import Step, leaves
from jcm_report.history.report import Report
from jcm_report.methodology.expression import Literal, operation
from jcm_report.methodology.model import RESULTS, Definition, lookup_key
from jcm_report.render.filters import Calendar
from jcm_report.render.sheets import MonitoringTables
from jcm_report.render.theme import Theme
from jcm_report.render.typeset import Words, subscripted
from jcm_report.render.workbook.formulas import CellAddress
from jcm_report.render.workbook.monitoring import MonitoringWorksheets
from jcm_report.render.workbook.sheet import Book, Live, Plain, WorksheetWriter

_CREATED = datetime(1980, 1, 1, tzinfo=UTC)  # no output depends on the clock
_SHARED = ("input", "default", "constant")


def _write_readings(sheet: WorksheetWriter, calculation: Calculation, words: Words) -> None:
    calendar = Calendar(words)
    sheet.at += 1
    sheet.header(words["workbook"]["readings_columns"], repeat=True)
    for step in calculation.steps:
        if step.kind is StepKind.READING and isinstance(step.origin, ReadingsOrigin) and step.row and step.span:
            lines = "–".join(dict.fromkeys((str(step.place.line), str(step.origin.last_line))))
            where = [step.place.file, lines, Plain(Decimal(step.origin.count), "label")]
            named = [step.row.id, step.name, step.origin.meter or None, calendar.span(step.span)]
            sheet.row([Plain(Decimal(step.number), "label"), *named, step, step.unit, *where])


def _write_eligibility(sheet: WorksheetWriter, calculation: Calculation, words: Words) -> str:
    """Each condition as a formula. Gives the formula for whether none fails."""
    sheet.at += 1
    sheet.header(words["workbook"]["eligibility_columns"], repeat=True)
    first = sheet.at
    statuses = words["statuses"]
    for verdict in calculation.verdicts:
        for outcome in verdict.outcomes:
            test, status = outcome.test.formula, statuses[outcome.status]
            described = [str(verdict.number), outcome.condition.about, outcome.row.id]
            if test and all(step.number for step in leaves(test)):
                choice = operation("if", test, Literal(statuses["met"]), Literal(statuses["not met"]))
                sheet.row([*described, in_names(test), Live(choice, status)])
            else:
                sheet.row([*described, None, Plain(status, "choice")])
    results = CellAddress(sheet.name, first, 4).seen_from("", max(1, sheet.at - first), fixed=True)
    return f"IF(COUNTIF({results},{sheet.notation.value(statuses['not met']).text})>0,0,1)"


def _write_lookups(sheet: WorksheetWriter, definition: Definition) -> None:
    for name, table in definition.lookups.items():
        sheet.heading(f"{table.about} ({name})")
        sheet.header([table.key, subscripted(table.shown_unit)])
        sheet.book.lookups[name] = CellAddress(sheet.name, sheet.at, 0)
        for key, value in table.values.items():
            number = lookup_key(key)
            sheet.row([Plain(number if isinstance(number, Decimal) else key, "label"), Plain(value, "input")])


def _twins(plan: Calculation, actual: Calculation) -> dict[Step, Step]:
    """A value that is fixed in advance is typed once, in the plan's sheets. The report's sheets refer to it."""
    planned = {(step.row, step.name, step.unit): step for step in plan.steps if step.kind in _SHARED}
    shared = (step for step in actual.steps if step.kind in _SHARED)
    return {step: twin for step in shared if (twin := planned.get((step.row, step.name, step.unit)))}


def write_workbook(theme: Theme, report: Report, sheets: MonitoringTables, plan: Plan) -> bytes:
    period, calculation, words = report.result.period, report.result.calculation, theme.words
    project, labels, output = period.project, words["workbook"], io.BytesIO()
    workbook = xlsxwriter.Workbook(output, {"in_memory": True})
    workbook.set_properties({"title": project.title, "created": _CREATED})
    steps = (*plan.calculation.steps, *calculation.steps)
    book = Book(
        workbook, {chooser for step in steps for chooser in step.because if not isinstance(chooser.value, Decimal)}
    )
    book.choices.update(step for step in steps if step.kind == "eligible")
    dates, state = Calendar(words).span(period.span), words["states"][report.state]
    identity = " · ".join(
        filter(None, (project.title, project.settings.reference, project.methodology.name, dates, state))
    )
    notice = " ".join([labels["notice"], *([words["invented"]] if project.settings.example else [])])

    def new_sheet(name: str, title: str, widths: Sequence[int]) -> WorksheetWriter:
        return WorksheetWriter(
            book, name, widths, [labels[title], identity, notice, labels["key"]], f"{period.name} · {state}"
        )

    planned = MonitoringWorksheets("MPS", MonitoringTables(project, plan.calculation), words, new_sheet, None)
    structure = new_sheet("MSS", "structure", [40, 100])
    reported = MonitoringWorksheets("MRS", sheets, words, new_sheet, dates)
    structure.at += 1
    structure.header(labels["structure_columns"])
    for role in project.settings.structure:
        structure.row([role.role, role.duties])
    _write_readings(new_sheet("Readings", "readings", [7, 14, 12, 14, 34, 16, 9, 44, 14, 10]), calculation, words)
    eligible = _write_eligibility(new_sheet("Eligibility", "eligibility", [10, 40, 16, 50, 12]), calculation, words)
    for each in (planned, reported):
        each.write_tables()
        each.write_equipment()
        each.write_process()
    if project.methodology.definition.lookups:
        _write_lookups(new_sheet("Defaults", "defaults", [44, 16]), project.methodology.definition)
    book.instead |= _twins(plan.calculation, calculation)
    book.instead |= {step: eligible for step in calculation.steps if step.kind == "eligible"}
    for name in RESULTS:
        if calculation.totals is None:
            reported.process.row(
                [None, None, words["results"][name], None, None, Live("NA()", "#N/A"), subscripted("tCO2")]
            )
        cell = (
            book.cells[getattr(calculation.totals, name)]
            if calculation.totals
            else CellAddress(reported.process.name, reported.process.at - 1, 5)
        )
        workbook.define_name(f"{name}_p", f"={cell.seen_from('', fixed=True)}")
    book.finish()
    reported.input.worksheet.activate()
    workbook.close()
    return output.getvalue()
