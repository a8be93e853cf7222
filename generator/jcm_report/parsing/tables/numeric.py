"""A table's number columns as exact scaled integers, under one decimal mark for the whole file."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jcm_report.parsing.arrays import blocks
from jcm_report.parsing.numbers import EXACT, parse_number, possible_marks, split_quantity
from jcm_report.parsing.tables.columns import Cell, Column, Ints, Mask
from jcm_report.parsing.tables.decimal_mark import choose_mark
from jcm_report.parsing.tables.digit_scan import AMBIGUOUS, MOST_DIGITS, NO_MARK, DigitScan, scan_column
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import is_no_value, quote

Scaled = NDArray[Any]  # int64 where every sum fits in it, else Python's own integers
_INT64_ROOM = 2**62  # half of what an int64 holds, so that two such numbers can be added
_MOST_UNITS = 200  # different ones that are kept from the cells of a column


def scaled(value: Decimal, scale: int) -> int:
    return int(value.scaleb(scale, EXACT))


def unscaled(value: object, scale: int) -> Decimal:
    return Decimal(str(value)).scaleb(-scale, EXACT)


def places(value: Decimal) -> int:
    return max(0, -int(value.normalize(EXACT).as_tuple().exponent))


def roomy(values: Scaled, times: int = 1) -> Scaled:
    """The values × `times`, in a type in which their sum cannot overflow."""
    if values.dtype != object:
        largest = max(1, int(values.max(initial=0)), -int(values.min(initial=0)))
        if largest * times * (len(values) + 1) >= _INT64_ROOM:
            values = values.astype(object)
    return values * times if times != 1 else values


@dataclass(kw_only=True)
class Numbers:
    values: Scaled  # value × 10^scale; 0 where there is none
    scale: int
    present: Mask
    faulty: Mask
    units: dict[str, int]  # units written inside cells, each with a row that has it


class ParsedCell(NamedTuple):
    value: Decimal | str | None  # the number, or None where the cell says "no value", or else what is wrong with it
    unit: str = ""


class NumberColumns(NamedTuple):
    by_column: dict[int, Numbers]
    mark: str  # the file's decimal mark


def read_cell(cell: Cell, mark: str | None) -> ParsedCell:
    if isinstance(cell, Decimal):
        return ParsedCell(cell)
    number, unit = split_quantity(cell)
    try:
        return ParsedCell(parse_number(number, mark), unit)
    except ValueError as problem:
        if is_no_value(cell):
            return ParsedCell(None)
        possible = possible_marks(number)
        if mark and possible and mark not in possible:
            return ParsedCell(f"does not fit this file's decimal mark, {quote(mark)}")
        return ParsedCell(str(problem))


class _SimpleCells(NamedTuple):
    """The cells whose digits numpy has read, and which fit the file's mark."""

    rows: Mask
    digits: Scaled  # 0 in the other rows
    decimals: Ints  # likewise


def _simple_cells(scan: DigitScan, mark: str) -> _SimpleCells:
    """Reuses the scan's arrays."""
    group_mark = "," if mark == "." else "."
    is_grouped = scan.marks == ord(group_mark) + AMBIGUOUS
    has_decimal_mark = (scan.marks == ord(mark)) | (scan.marks == ord(mark) + AMBIGUOUS)
    rows = scan.simple & (is_grouped | has_decimal_mark | (scan.marks == NO_MARK))
    scan.decimals[is_grouped | ~rows] = 0
    scan.digits[~rows] = 0
    return _SimpleCells(rows, digits=scan.digits, decimals=scan.decimals)


def _at_scale(simple: _SimpleCells, scale: int, largest_other: int) -> Scaled:
    """The simple cells × 10^scale, in a type that has room for the other cells too. Reuses `simple.digits`."""
    values = simple.digits
    fewest_decimals = int(simple.decimals[simple.rows].min(initial=min(scale, MOST_DIGITS)))
    longest_shift = scale - fewest_decimals
    largest_simple = int(values.max(initial=0)) * 10**longest_shift
    if scale > MOST_DIGITS or max(largest_simple, largest_other) >= _INT64_ROOM:
        shifts = scale - simple.decimals.astype(object)
        values = values.astype(object) * 10**shifts
    elif longest_shift:
        factor_by_decimals = 10 ** np.arange(scale, -1, -1)
        for block in blocks(len(values)):
            values[block] *= factor_by_decimals[simple.decimals[block]]
    return values


def _units_in_cells(parsed: list[ParsedCell], codes: Ints, rows: Ints) -> dict[str, int]:
    """Each unit, with a row that has it. `codes` gives each of the rows its cell in `parsed`."""
    code_by_unit = {cell.unit: code for code, cell in enumerate(parsed) if cell.unit}
    units = {}
    for unit, code in list(code_by_unit.items())[:_MOST_UNITS]:
        units[unit] = int(rows[np.argmax(codes == code)])
    return units


def _numbers(column: Column, scan: DigitScan, mark: str) -> Numbers:
    """Joins the cells that numpy has read with the others, of which each distinct one is parsed here."""
    simple = _simple_cells(scan, mark)
    other_rows = np.flatnonzero(~simple.rows)
    codes, cells = column.take(~simple.rows).distinct()
    parsed = [read_cell(cell, mark) for cell in cells]
    others = [cell.value if isinstance(cell.value, Decimal) else Decimal(0) for cell in parsed]

    other_places = max((places(value) for value in others if value), default=0)
    scale = max(int(simple.decimals.max(initial=0)), other_places)
    scaled_others = [scaled(value, scale) for value in others]
    values = _at_scale(simple, scale, largest_other=max(map(abs, scaled_others), default=0))
    values[other_rows] = np.array(scaled_others, dtype=values.dtype)[codes]

    is_number = np.array([isinstance(cell.value, Decimal) for cell in parsed], dtype=bool)
    present = simple.rows.copy()
    present[other_rows] = is_number[codes]

    is_fault = np.array([isinstance(cell.value, str) for cell in parsed], dtype=bool)
    faulty = np.zeros(len(values), dtype=bool)
    faulty[other_rows] = is_fault[codes]

    units = _units_in_cells(parsed, codes, other_rows)
    return Numbers(values=values, scale=scale, present=present, faulty=faulty, units=units)


def _scan_columns(table: Table, columns: Iterable[int]) -> dict[int, DigitScan]:
    return {at: scan_column(table.columns[at]) for at in columns}


def settle_mark(table: Table, columns: Iterable[int]) -> str:
    """The file's decimal mark, as these columns show it."""
    return choose_mark(table, _scan_columns(table, columns))


def read_numbers(table: Table, columns: Iterable[int]) -> NumberColumns:
    scans = _scan_columns(table, columns)
    mark = choose_mark(table, scans)
    by_column = {}
    for at in list(scans):
        by_column[at] = _numbers(table.columns[at], scans.pop(at), mark)  # popped, to free its memory
    return NumberColumns(by_column, mark)
