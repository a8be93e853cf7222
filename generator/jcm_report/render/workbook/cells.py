"""What a cell may hold, and where it lies."""

from dataclasses import dataclass
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from jcm_report.engine.steps.step import Step
from jcm_report.methodology.expression import Node, Value
from jcm_report.render.workbook.styles import Style


class CellAddress(NamedTuple):
    """Rows and columns count from 0."""

    sheet: str
    row: int
    column: int

    def reference(self, *, from_sheet: str | None, rows: int = 1, absolute: bool = False) -> str:
        """As a formula on `from_sheet` writes this cell, or the range of so many `rows` that starts at it."""
        text = xl_rowcol_to_cell(self.row, self.column, row_abs=absolute, col_abs=absolute)
        if rows != 1:
            last_row = self.row + rows - 1
            text += ":" + xl_rowcol_to_cell(last_row, self.column, row_abs=absolute, col_abs=absolute)
        return text if from_sheet == self.sheet else f"'{self.sheet}'!{text}"


@dataclass(frozen=True)
class FormulaCell:
    """A formula over steps, or one that is written out, with the value to store beside it."""

    formula: Node | str
    value: Value | None
    style: Style = "formula"

    @classmethod
    def showing(cls, step: Step, style: Style = "formula") -> "FormulaCell":
        """A reference to the step's own cell."""
        return cls(formula=step, value=step.value, style=style)


@dataclass(frozen=True)
class ValueCell:
    value: Value
    style: Style


class WideText(str):
    """Text across two columns."""


# A Step gets its own cell here. Any other cell that shows it is a FormulaCell.
CellContent = str | Step | FormulaCell | ValueCell | None
