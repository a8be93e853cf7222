"""A column's unit may also stand in a column of its own, or after each number. All must agree."""

from dataclasses import replace
from decimal import Decimal

import numpy as np

from jcm_report.findings import Refusal
from jcm_report.parsing.tables.columns import Column, Mask, cell_text
from jcm_report.parsing.tables.numeric import Numbers, places, read_cell, roomy, scaled
from jcm_report.parsing.tables.summaries import is_event
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import fold
from jcm_report.parsing.units import find_conversion, is_unit

_NO_READING = {
    "nan",
    "-nan",
    "null",
    "none",
    "nil",
    "unavailable",
    "unknown",
    "undefined",
    "missing",
    "offline",
    "欠損",
}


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


def unit_from_cells(numbers: list[Numbers]) -> str:
    """The unit that follows the numbers of these columns. Of several of one kind, such as kWh and MWh, the smallest."""
    units = list(dict.fromkeys(unit for of_column in numbers for unit in of_column.units))
    if len(units) == 1:
        return units[0]
    units = [unit for unit in units if is_unit(unit)]
    for unit in units:
        if all(_times_larger(other, unit) for other in units):
            return unit
    return ""


def _times_larger(unit: str, smaller: str) -> int | None:
    conversion = find_conversion(unit, smaller)
    if conversion is None or conversion.offset or conversion.factor.denominator != 1:
        return None
    return conversion.factor.numerator


def in_one_unit(cells: Column, numbers: Numbers, *, unit: str, decimal_mark: str) -> Numbers:
    """For a column whose cells state different units. There a number that states none is a fault, unless it is 0."""
    codes, distinct = cells.distinct()
    written = [read_cell(cell, decimal_mark).unit for cell in distinct]
    factors = np.array([_times_larger(each, unit) or 0 for each in written])[codes]
    values = roomy(numbers.values, int(factors.max())) // max(1, int(factors.max())) * factors
    faulty = numbers.faulty | ((factors == 0) & (numbers.values != 0))
    return replace(numbers, values=values, faulty=faulty, units={})


def is_no_reading(text: str) -> bool:
    """A logger's remark, or its word for no reading."""
    return is_event(text) or fold(text) in _NO_READING


def without_marks(cells: Column, numbers: Numbers, marks: list[str]) -> Numbers:
    """Cells that hold one of the file's own marks for no reading become blank."""
    folded = {fold(mark) for mark in marks}
    is_kept = ~cells.where(lambda text: fold(text) in folded)
    for mark in marks:
        number = read_cell(mark, ".").value
        if isinstance(number, Decimal) and places(number) <= numbers.scale:  # -999 is also -999.00
            is_kept &= numbers.values != scaled(number, numbers.scale)
    values = numbers.values * is_kept
    return replace(numbers, values=values, present=numbers.present & is_kept, faulty=numbers.faulty & is_kept)


def faulty_cells(cells: Column, numbers: Numbers, *, unit: str, decimal_mark: str) -> Mask:
    """Cells that are no number, or that carry another unit than their column's. A logger's remark is no fault."""
    foreign_units = {written for written in numbers.units if _differs(written, unit)}
    if not foreign_units and not numbers.faulty.any():
        return numbers.faulty

    def has_foreign_unit(text: str) -> bool:
        return read_cell(text, decimal_mark).unit in foreign_units

    faulty = numbers.faulty.copy()
    faulty[faulty] = ~cells.take(faulty).where(is_no_reading)
    if foreign_units:
        faulty |= cells.where(has_foreign_unit)
    return faulty
