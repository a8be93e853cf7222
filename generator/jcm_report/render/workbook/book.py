"""Lays out the whole workbook."""

import io
import re
from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from decimal import Decimal

import xlsxwriter

from jcm_report.engine.calculation import Calculation
from jcm_report.engine.combined import CombinedResult, WholePlan
from jcm_report.engine.plan import Plan
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Step
from jcm_report.engine.totals import Figures
from jcm_report.findings import fill
from jcm_report.history.report import Report
from jcm_report.methodology.loaded import Methodology
from jcm_report.methodology.model import RESULTS
from jcm_report.render.calendar import Calendar
from jcm_report.render.sheets import MonitoringTables
from jcm_report.render.theme import Theme
from jcm_report.render.typeset import Words
from jcm_report.render.workbook.cells import CellAddress
from jcm_report.render.workbook.monitoring import MonitoringWorksheets
from jcm_report.render.workbook.other_sheets import add_defaults, add_eligibility, add_readings, add_structure
from jcm_report.render.workbook.total import TotalWorksheet
from jcm_report.render.workbook.writers import WorkbookWriter

_CREATED = datetime(1980, 1, 1, tzinfo=UTC)  # no output depends on the clock
# A worksheet's name has 31 characters at most, and "MRS(input_separate) " takes 20.
_FITS_IN_A_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_.-]{0,10}")
_FIXED_IN_ADVANCE = (StepKind.INPUT, StepKind.DEFAULT, StepKind.CONSTANT)


def write_workbook(theme: Theme, report: Report, sheets: list[MonitoringTables], plan: WholePlan) -> bytes:
    """`sheets` are the report's tables, for each methodology."""
    period = report.result.period
    project = period.project
    calculation = report.result.calculation
    words = theme.words
    dates = Calendar(words).span(period.span)

    output = io.BytesIO()
    workbook = xlsxwriter.Workbook(output, {"in_memory": True})
    workbook.set_properties({"title": project.title, "created": _CREATED})
    planned_steps = [step for component in plan.components for step in component.calculation.steps]
    book = WorkbookWriter(
        workbook,
        choices=_choices(planned_steps + calculation.steps),
        notes=_notes(report, project.methodologies, words, dates),
        footer=f"{period.name} · {words['states'][report.state]}",
        labels=words["workbook"],
    )

    if isinstance(report.result, CombinedResult):
        total = TotalWorksheet(book, report.result, words)
        add_structure(book, project.settings.structure, words)
        suffixes = _suffixes([component.project.methodology for component in plan.components])
        for own_plan, tables, suffix in zip(plan.components, sheets, suffixes, strict=True):
            methodology = own_plan.project.methodology
            part = book.part(suffix=suffix, notes=_notes(report, [methodology], words, dates))
            _add_methodology(part, own_plan, tables, words, dates=dates)
        total.write()
        first_sheet = total.sheet
        write_missing_result = total.write_missing_result
    else:
        report_sheets = _add_methodology(book, plan.components[0], sheets[0], words, dates=dates)
        first_sheet = report_sheets.input
        write_missing_result = report_sheets.write_missing_result

    _name_results(book, calculation.totals, write_missing_result)
    book.write_pending()
    first_sheet.worksheet.activate()
    workbook.close()
    return output.getvalue()


def _suffixes(methodologies: list[Methodology]) -> list[str]:
    """Each one's code, or its number where the code is too long or is another's. Excel ignores case in names."""
    codes = [methodology.definition.code for methodology in methodologies]
    folded = [code.casefold() for code in codes]
    suffixes = []
    for number, code in enumerate(codes, start=1):
        is_usable = _FITS_IN_A_NAME.fullmatch(code) and folded.count(code.casefold()) == 1
        suffixes.append(f" {code if is_usable else number}")
    return suffixes


def _add_methodology(
    book: WorkbookWriter, plan: Plan, tables: MonitoringTables, words: Words, *, dates: str
) -> MonitoringWorksheets:
    """Returns the report's worksheets."""
    project = plan.project
    calculation = tables.calculation
    # In the order of their tabs.
    plan_sheets = MonitoringWorksheets(book, MonitoringTables(project, plan.calculation), words, dates=None)
    if len(project.components) == 1:
        add_structure(book, project.settings.structure, words)
    report_sheets = MonitoringWorksheets(book, tables, words, dates=dates)
    add_readings(book, calculation, words)
    add_eligibility(book, calculation, words)
    # These come after the readings, since they take every step that has no cell yet.
    plan_sheets.write()
    report_sheets.write()
    if project.methodology.definition.lookups:
        add_defaults(book, project.methodology.definition, words)
    book.supplied_formulas |= _counterparts_in_plan(calculation, plan.calculation)
    return report_sheets


def _choices(steps: Iterable[Step]) -> set[Step]:
    """The inputs that selected a formula, so that changing them in the workbook would have no effect."""
    choices = set()
    for step in steps:
        if step.kind is StepKind.ELIGIBLE:
            choices.add(step)
        for chooser in step.because:
            if not isinstance(chooser.value, Decimal):
                choices.add(chooser)
    return choices


def _notes(report: Report, methodologies: list[Methodology], words: Words, dates: str) -> list[str]:
    """The lines under each worksheet's title."""
    project = report.result.period.project
    identity = [
        project.title,
        project.settings.reference,
        *(methodology.name for methodology in methodologies),
        dates,
        words["states"][report.state],
    ]
    notice = words["workbook"]["notice"]
    if project.settings.example:
        notice += f" {words['invented']}"
    notes = [" · ".join(part for part in identity if part), notice]
    for methodology in methodologies:
        if methodology.definition.pattern:
            notes.append(fill(words["entered"], {"code": methodology.definition.code}))
    return [*notes, words["workbook"]["key"]]


def _counterparts_in_plan(reported: Calculation, planned: Calculation) -> dict[Step, Step]:
    """A value that is fixed in advance is typed once, in the plan's sheets. The report's sheets refer to it.

    One that a later change has replaced is not in the plan, and is typed in the report's sheets.
    """
    in_plan = {
        (step.row, step.name, step.unit, step.change): step for step in planned.steps if step.kind in _FIXED_IN_ADVANCE
    }
    counterparts = {}
    for step in reported.steps:
        if step.kind in _FIXED_IN_ADVANCE:
            counterpart = in_plan.get((step.row, step.name, step.unit, step.change))
            if counterpart:
                counterparts[step] = counterpart
    return counterparts


def _name_results(
    book: WorkbookWriter, totals: Figures | None, write_missing_result: Callable[[str], CellAddress]
) -> None:
    """Define the names RE_p, PE_p and ER_p, by which `verify` and other programs find the period's results."""
    if totals:
        addresses = {"RE": book.cells[totals.RE], "PE": book.cells[totals.PE], "ER": book.cells[totals.ER]}
    else:
        addresses = {name: write_missing_result(name) for name in RESULTS}
    for name, address in addresses.items():
        book.workbook.define_name(f"{name}_p", f"={address.reference(from_sheet=None, absolute=True)}")
