"""The worksheets that stand once in a workbook: the structure, readings, eligibility and default values."""

from collections.abc import Sequence
from decimal import Decimal

from jcm_report.engine.calculation import Calculation
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.notation import in_names
from jcm_report.engine.steps.origins import ReadingsOrigin
from jcm_report.engine.steps.step import leaves
from jcm_report.inputs.settings import Role
from jcm_report.methodology.expression import Literal, operation
from jcm_report.methodology.model import Definition, lookup_key
from jcm_report.render.calendar import Calendar
from jcm_report.render.typeset import Words, subscripted
from jcm_report.render.workbook import columns
from jcm_report.render.workbook.cells import CellContent, FormulaCell, ValueCell
from jcm_report.render.workbook.notation import string_in_formula
from jcm_report.render.workbook.writers import WorkbookWriter, WorksheetWriter


def add_structure(book: WorkbookWriter, roles: Sequence[Role], words: Words) -> None:
    """The Monitoring Structure Sheet."""
    labels = words["workbook"]
    sheet = WorksheetWriter(book, name="MSS", title=labels["structure"], columns=columns.STRUCTURE)
    sheet.blank_line()
    sheet.header(labels["structure_columns"])
    for role in roles:
        sheet.row([role.role, role.duties])


def add_readings(book: WorkbookWriter, calculation: Calculation, words: Words) -> None:
    labels = words["workbook"]
    calendar = Calendar(words)
    sheet = WorksheetWriter(book, name="Readings", title=labels["readings"], columns=columns.READINGS)
    sheet.blank_line()
    sheet.frozen_header(labels["readings_columns"])
    for step in calculation.steps:
        origin = step.origin
        if step.kind is StepKind.READING and isinstance(origin, ReadingsOrigin) and step.row and step.span:
            cells: list[CellContent] = [
                ValueCell(Decimal(step.number), "label"),
                step.row.id,
                step.name,
                origin.meter,
                calendar.span(step.span),
                step,
                step.unit,
                step.place.file,
                _line_range(step.place.line, origin.last_line),
                ValueCell(Decimal(origin.count), "label"),
            ]
            sheet.row(cells)


def _line_range(first: int | None, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def add_eligibility(book: WorkbookWriter, calculation: Calculation, words: Words) -> None:
    """Each condition as a formula. The step that says whether none fails gets its formula from these."""
    labels = words["workbook"]
    statuses = words["statuses"]
    calendar = Calendar(words)
    sheet = WorksheetWriter(book, name="Eligibility", title=labels["eligibility"], columns=columns.ELIGIBILITY)
    sheet.blank_line()
    sheet.frozen_header(labels["eligibility_columns"])
    first_result = sheet.next_address("result")
    for verdict in calculation.verdicts:
        if verdict.declaration:
            declared = ValueCell(statuses[verdict.status], "choice")
            sheet.row([str(verdict.number), labels["declared"], None, None, declared])
        for outcome in verdict.outcomes:
            about = outcome.condition.about
            if outcome.span:
                about += f", {calendar.span(outcome.span)}"
            cells: list[CellContent] = [str(verdict.number), about, outcome.row.id]
            test = outcome.test.formula
            status = statuses[outcome.status]
            if test and all(step.number for step in leaves(test)):  # a step without a number has no cell
                choice = operation("if", test, Literal(statuses["met"]), Literal(statuses["not met"]))
                sheet.row([*cells, in_names(test), FormulaCell(choice, status)])
            else:
                sheet.row([*cells, None, ValueCell(status, "choice")])

    not_met = string_in_formula(statuses["not met"])
    failures = "+".join(f"COUNTIF({results},{not_met})" for results in sheet.column_from(first_result))
    for step in calculation.steps:
        if step.kind is StepKind.ELIGIBLE:
            book.supplied_formulas[step] = f"IF({failures}>0,0,1)"


def add_defaults(book: WorkbookWriter, definition: Definition, words: Words) -> None:
    """The methodology's look-up tables."""
    sheet = WorksheetWriter(book, name="Defaults", title=words["workbook"]["defaults"], columns=columns.DEFAULTS)
    for name, table in definition.lookups.items():
        sheet.heading(f"{table.about} ({name})")
        sheet.header([table.key, subscripted(table.shown_unit)])
        book.lookups[name] = sheet.next_address("key")
        for key, value in table.values.items():
            sheet.row([_key_cell(key), ValueCell(value, "input")])


def _key_cell(key: str) -> ValueCell:
    """A key that is a number is stored as one, or MATCH would not find it."""
    parsed = lookup_key(key)
    return ValueCell(parsed if isinstance(parsed, Decimal) else key, "label")
