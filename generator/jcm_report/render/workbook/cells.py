"""What a cell may hold, and where it lies."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from jcm_report.engine.steps.step import Step
from jcm_report.methodology.expression import Node, Value
from jcm_report.render.workbook.styles import Style


@lru_cache(maxsize=4096)
def _in_a1_notation(row: int, column: int, absolute: bool) -> str:
    return str(xl_rowcol_to_cell(row, column, row_abs=absolute, col_abs=absolute))


class CellAddress(NamedTuple):
    """Rows and columns count from 0."""

    sheet: str
    row: int
    column: int

    def reference(self, *, from_sheet: str | None, rows: int = 1, absolute: bool = False) -> str:
        """As a formula on `from_sheet` writes this cell, or the range of so many `rows` that starts at it."""
        text = _in_a1_notation(self.row, self.column, absolute)
        if rows != 1:
            last_row = self.row + rows - 1
            text += ":" + _in_a1_notation(last_row, self.column, absolute)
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
