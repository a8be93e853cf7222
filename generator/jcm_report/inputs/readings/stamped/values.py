"""What a table says about one meter, whatever its layout."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from jcm_report.findings import Place
from jcm_report.parsing.tables.columns import Column, Ints, Mask, cell_text
from jcm_report.parsing.tables.numeric import Scaled, read_cell
from jcm_report.parsing.tables.table import explain_cell
from jcm_report.parsing.units import find_conversion

_BLANK = "–"


@dataclass(frozen=True, kw_only=True)
class StampedValues:
    """One meter's cells in one column, in the file's order. Blank and faulty ones are kept, for corrections to name."""

    id: str
    parameter: str
    meter: str
    column: str  # its header
    columns_added: tuple[int, ...]  # its own position, and those of any that are added to it
    rows_added: int = 1  # of registers that stand in rows of their own
    unit: str  # blank where none is stated
    unit_place: Place  # where it is, or should be, stated
    multiplier: Decimal

    stamp: Ints  # the time as the file writes it
    start: Ints
    end: Ints
    line: Ints
    value: Scaled  # in `unit`, × 10^scale
    scale: int
    filled: Mask  # the cell holds a reading, or a fault
    faulty: Mask  # it is no number, or is in another unit

    cells: Column  # the table's whole column, for messages to quote
    cell_rows: Ints  # where each value stands in it
    decimal_mark: str

    def unreadable_texts(self) -> dict[int, str]:
        """The text of each blank or faulty cell, by its position here."""
        positions = np.flatnonzero(~self.filled | self.faulty).tolist()
        return {at: self.cells.text(int(self.cell_rows[at])) or _BLANK for at in positions}

    def explain_fault(self, at: int) -> str:
        """The end of a sentence about a cell that is faulty, or below zero."""
        cell = self.cells.cell(int(self.cell_rows[at]))
        value, unit = read_cell(cell, self.decimal_mark)
        if isinstance(value, str):
            cause = value
        elif isinstance(value, Decimal) and find_conversion(unit, self.unit):
            cause = f"is not in the column's unit, {self.unit}"
        elif isinstance(value, Decimal) and value < 0:
            cause = "is below zero"
        elif isinstance(value, Decimal) and self.value[at] < 0:
            cause = "is less than the previous reading beside it"
        elif isinstance(value, Decimal) and not unit:
            cause = "states no unit, as the other cells do"
        else:
            cause = "is not a number"
        return explain_cell(cell_text(cell), cause)
