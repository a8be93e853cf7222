"""A column's unit may also stand in a column of its own, or after each number. All must agree."""

import numpy as np

from jcm_report.findings import Refusal
from jcm_report.parsing.tables.columns import Column, Mask, cell_text
from jcm_report.parsing.tables.numeric import Numbers, read_cell
from jcm_report.parsing.tables.summaries import is_event
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.units import find_conversion, is_unit


def _differs(unit: str, other: str) -> bool:
    conversion = find_conversion(unit, other)
    return conversion is None or conversion.changes


def unit_from_column(table: Table, at: int, *, rows: Mask, stated: str) -> str:
    """The `stated` unit, or else the first that a column of units gives these rows. Blank if there is none."""
    cells = table.columns[at].take(rows).distinct().cells
    units = [text for text in map(cell_text, cells) if is_unit(text)]
    if not units:
        return stated
    unit = stated or units[0]
    other = next((other for other in units if _differs(other, unit)), None)
    if other is not None:
        row = int(np.argmax(table.columns[at].where(lambda text: text == other)))
        cure = "Keep one unit to a column, and put the rest in another file."
        raise Refusal("bad-unit", table.place(row), f"This row is in {other}, but its column is in {unit}. {cure}")
    return unit


def unit_from_cells(numbers: Numbers) -> str:
    """The unit that follows the numbers, if there is just one."""
    return next(iter(numbers.units)) if len(numbers.units) == 1 else ""


def faulty_cells(cells: Column, numbers: Numbers, *, unit: str, decimal_mark: str) -> Mask:
    """Cells that are no number, or that carry another unit than their column's. A logger's remark is no fault."""
    foreign_units = {written for written in numbers.units if _differs(written, unit)}
    if not foreign_units and not numbers.faulty.any():
        return numbers.faulty

    def has_foreign_unit(text: str) -> bool:
        return read_cell(text, decimal_mark).unit in foreign_units

    faulty = numbers.faulty.copy()
    faulty[faulty] = ~cells.take(faulty).where(is_event)
    if foreign_units:
        faulty |= cells.where(has_foreign_unit)
    return faulty
