"""The first worksheet of a project with several methodologies, which adds up their results."""

from decimal import Decimal

from jcm_report.engine.combined import CombinedResult
from jcm_report.engine.period import PeriodResult
from jcm_report.engine.steps.step import Step
from jcm_report.render.calendar import Calendar
from jcm_report.render.formulas import FormulaTypesetter
from jcm_report.render.typeset import Words
from jcm_report.render.workbook import columns
from jcm_report.render.workbook.cells import CellAddress, CellContent, FormulaCell, ValueCell
from jcm_report.render.workbook.monitoring import plain_symbol, result_cells, result_headings
from jcm_report.render.workbook.writers import WorkbookWriter, WorksheetWriter


class TotalWorksheet:
    def __init__(self, book: WorkbookWriter, result: CombinedResult, words: Words) -> None:
        """Adds the worksheet, still empty."""
        self._result = result
        self._words = words
        self._labels = words["workbook"]
        self.sheet = WorksheetWriter(book, name="Total", title=self._labels["total"], columns=columns.TOTAL)

    def write(self) -> None:
        calculation = self._result.calculation
        self.sheet.blank_line()
        self.sheet.header([self._labels["methodology"], *result_headings(self._words)])
        for component in self._result.components:
            self.sheet.row(self._component_cells(component))
        if calculation.totals and calculation.claim:
            label = self._words["results"]["provisional" if calculation.provisional else "period"]
            self.sheet.row(result_cells(label, calculation.totals, calculation.claim))

        self.sheet.heading(self._labels["sums"])
        self.sheet.header(self._labels["sums_columns"])
        for step in calculation.sums:
            self.sheet.row(self._sum_cells(step))

    def _component_cells(self, component: PeriodResult) -> list[CellContent]:
        name = component.period.project.methodology.name
        calculation = component.calculation
        if calculation.totals and calculation.claim:
            return result_cells(name, calculation.totals, calculation.claim)
        return [name, "–", "–", "–", ValueCell(Decimal(0), "label")]

    def _sum_cells(self, step: Step) -> list[CellContent]:
        return [
            FormulaTypesetter(self._words, screen=False).title(step),
            step,
            plain_symbol(step.symbol),
            Calendar(self._words).span(step.span) if step.span else "",
            ValueCell(Decimal(step.number), "label"),
        ]

    def write_missing_result(self, name: str) -> CellAddress:
        """A line for a result that cannot be calculated, so that its name has a cell to refer to."""
        address = self.sheet.next_address("RE")
        self.sheet.row([self._words["results"][name], FormulaCell("NA()", "#N/A"), None, None, None])
        return address
