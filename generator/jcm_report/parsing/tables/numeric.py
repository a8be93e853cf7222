"""A table's number columns as exact scaled integers, under one decimal mark for the whole file."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jcm_report.findings import Refusal
from jcm_report.parsing.numbers import EXACT, MARKS, parse_number, possible_marks, split_quantity
from jcm_report.parsing.tables.columns import ByteColumn, Cell, Column, Ints, Mask
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import is_no_value, quote

Scaled = NDArray[Any]  # int64 where every sum fits in it, else Python's own integers
_ROOM = 2**62
_CHUNK = 65_536
_NO_MARK, _EITHER = 0, 128  # a cell's mark is its byte, plus _EITHER where it could group thousands as well


def scaled(value: Decimal, scale: int) -> int:
    return int(value.scaleb(scale, EXACT))


def unscaled(value: object, scale: int) -> Decimal:
    return Decimal(str(value)).scaleb(-scale, EXACT)


def places(value: Decimal) -> int:
    return max(0, -int(value.normalize(EXACT).as_tuple().exponent))


def roomy(values: Scaled, times: int = 1) -> Scaled:
    """The values × `times`, in a type in which their sum cannot overflow."""
    if values.dtype != object and max(1, int(np.abs(values).max(initial=0))) * times * (len(values) + 1) >= _ROOM:
        values = values.astype(object)
    return values * times if times != 1 else values


@dataclass
class Numbers:
    values: Scaled  # value × 10^scale; 0 where there is none
    scale: int
    present: Mask
    faulty: Mask
    units: dict[str, int]  # units written inside cells, each with a row that has it


def _mark_of(cell: Cell) -> int:
    """What a cell says about the decimal mark."""
    if not isinstance(cell, str):
        return _NO_MARK
    number = split_quantity(cell)[0]
    written = [mark for mark in MARKS if mark in number]
    possible = possible_marks(number) if written else []
    if len(possible) == 2:
        return ord(written[0]) + _EITHER
    return ord(possible[0]) if possible else _NO_MARK


def _scan(raw: NDArray[np.bytes_]) -> tuple[Mask, Scaled, Ints, Ints]:
    """Which cells are bare digits with at most one mark; their digits, decimal places and marks."""
    simple, digits = np.ones(len(raw), dtype=bool), np.zeros(len(raw), dtype=np.int64)
    decimals, marks = np.zeros(len(raw), dtype=np.int8), np.zeros(len(raw), dtype=np.uint8)
    grid = raw.view(np.uint8).reshape(len(raw), raw.itemsize)
    for start in range(0, len(raw), _CHUNK):
        part = slice(start, start + _CHUNK)
        ok, value, after, mark = simple[part], digits[part], decimals[part], marks[part]
        count = np.zeros(len(ok), dtype=np.int8)
        for position in range(raw.itemsize):
            byte = np.ascontiguousarray(grid[part, position])
            if not byte.any():
                break
            digit = byte - np.uint8(48)
            is_digit, is_mark = digit < 10, (byte == 44) | (byte == 46)
            ok &= is_digit | (byte == 0) | (is_mark & (mark == 0))
            value *= is_digit * np.uint8(9) + np.uint8(1)
            value += digit * is_digit
            count += is_digit
            after += is_digit & (mark != 0)
            mark += byte * is_mark
        ok &= (count > 0) & (count <= 18)
        mark += np.uint8(_EITHER) * ((after == 3) & (count > 3) & (count <= 6) & (grid[part, 0] != 48))
    return simple, digits, decimals, marks


class _Reading:
    """One column, split into the cells that numpy can read and the rest, which `parse_number` reads."""

    def __init__(self, column: Column) -> None:
        self.column = column
        if isinstance(column, ByteColumn):
            self.simple, self.digits, self.decimals, self.marks = _scan(column.raw)
            codes, cells = column.take(~self.simple).distinct()
        else:
            codes, cells = column.distinct()
            self.simple, self.digits = np.zeros(len(codes), dtype=bool), np.zeros(len(codes), dtype=np.int64)
            self.decimals, self.marks = (np.zeros(len(codes), dtype=np.int8), np.zeros(len(codes), dtype=np.uint8))
        self.marks[~self.simple] = np.array([_mark_of(cell) for cell in cells], dtype=np.uint8)[codes]

    def numbers(self, mark: str) -> Numbers:
        grouped = self.marks == ord(MARKS[mark == "."]) + _EITHER
        simple = self.simple & (grouped | (self.marks == _NO_MARK) | (self.marks % _EITHER == ord(mark)))
        decimals = np.where(grouped | ~simple, np.int8(0), self.decimals)
        rest = np.flatnonzero(~simple)
        codes, cells = self.column.take(~simple).distinct()
        parsed = [read_cell(cell, mark) for cell in cells]
        found = [value if isinstance(value, Decimal) else None for value, _ in parsed]
        scale = max([int(decimals.max(initial=0)), *(places(value) for value in found if value)])
        others = [scaled(value or Decimal(0), scale) for value in found]

        values: Scaled = self.digits * simple
        spread = scale - int(decimals[simple].min(initial=min(scale, 18)))
        if scale > 18 or max([int(values.max(initial=0)) * 10**spread, *map(abs, others)]) >= _ROOM:
            values = values.astype(object) * 10 ** (scale - decimals.astype(object))
        elif spread:
            values *= (10 ** np.arange(scale, -1, -1))[decimals]
        values[rest] = np.array(others, dtype=values.dtype)[codes]
        present, faulty = simple.copy(), np.zeros(len(simple), dtype=bool)
        present[rest] = np.array([value is not None for value in found], dtype=bool)[codes]
        faulty[rest] = np.array([isinstance(value, str) for value, _ in parsed], dtype=bool)[codes]
        holders = {unit: code for code, (_, unit) in enumerate(parsed) if unit}
        units = {unit: int(rest[np.argmax(codes == code)]) for unit, code in list(holders.items())[:200]}
        return Numbers(values, scale, present, faulty, units)


def read_cell(cell: Cell, mark: str | None) -> tuple[Decimal | str | None, str]:
    """The cell's number, or None where it says "no value", or else what is wrong with it; and its unit."""
    if isinstance(cell, Decimal):
        return cell, ""
    number, unit = split_quantity(cell)
    try:
        return parse_number(number, mark), unit
    except ValueError as problem:
        if is_no_value(cell):
            return None, ""
        if mark and possible_marks(number) and mark not in possible_marks(number):
            return f"does not fit this file's decimal mark, {quote(mark)}", ""
        return str(problem), ""


def _count_marks(readings: Iterable[_Reading]) -> Counter[int]:
    counts, kinds = Counter[int](), [ord(mark) + either for mark in MARKS for either in (0, _EITHER)]
    for reading in readings:
        counts.update({kind: int(np.count_nonzero(reading.marks == kind)) for kind in kinds})
    return counts


def _settle(table: Table, readings: dict[int, _Reading]) -> str:
    if table.settings.decimal:
        return table.settings.decimal
    counts = _count_marks(readings.values())
    point, comma = (ord(mark) for mark in MARKS)
    open_points, open_commas = counts[point + _EITHER], counts[comma + _EITHER]
    if not counts[point] and not counts[comma] and open_points + open_commas and table.separator != ",":
        # The user's own columns may settle it. Dates such as 01.2024 and times such as 00.15 must not.
        own = [at for at, header in enumerate(table.headers) if at not in readings and not _is_timing(header)]
        counts = _count_marks(_Reading(table.columns[at]) for at in own)
        if counts[point] and counts[comma]:
            counts.clear()
    if counts[comma] > counts[point]:
        # One slip such as "82,4" must not turn a file's 87.179 into 87,179.
        if table.separator == ";" or counts[comma] + open_commas >= open_points:
            return ","
    elif counts[point] or table.separator != ";" or not open_points + open_commas:
        return "."
    column, row = next(
        (table.columns[at], int(np.argmax(reading.marks >= _EITHER)))
        for at, reading in readings.items()
        if (reading.marks >= _EITHER).any()
    )
    cause = f"In {quote(column.text(row))} the mark could be decimal or group thousands, and the file does not say."
    raise Refusal("ambiguous", table.place(row), f"""{cause} {table.cure('`decimal: ","` or `decimal: "."`')}""")


def _is_timing(header: str) -> bool:
    return any(word in header.lower() for word in ("date", "time", "month", "start", "end", "from", "until", "id"))


def settle_mark(table: Table, columns: Iterable[int]) -> str:
    return _settle(table, {at: _Reading(table.columns[at]) for at in columns})


def read_numbers(table: Table, columns: Iterable[int]) -> tuple[dict[int, Numbers], str]:
    """The numbers in these columns, and the file's decimal mark."""
    readings = {at: _Reading(table.columns[at]) for at in columns}
    mark = _settle(table, readings)
    return {at: readings.pop(at).numbers(mark) for at in list(readings)}, mark
