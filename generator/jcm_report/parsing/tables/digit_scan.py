"""A first pass over a column of numbers: the digits that numpy can read, and what each cell says of the mark."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from jcm_report.parsing.arrays import blocks
from jcm_report.parsing.numbers import MARKS, possible_marks, split_quantity
from jcm_report.parsing.tables.columns import ByteColumn, Cell, Column, Mask

MOST_DIGITS = 18  # that always fit in an int64
# A cell's mark is held in one byte: that of the mark, plus AMBIGUOUS where it could group thousands as well.
NO_MARK = 0
AMBIGUOUS = 128

_GROUP_DIGITS = 3
_PADDING = 0  # the byte that fills a cell up to the width of its column
_ZERO = ord("0")
_POINT = ord(".")
_COMMA = ord(",")


@dataclass(kw_only=True)
class DigitScan:
    """Each array has an item for each row."""

    simple: Mask  # bare digits with at most one mark; the other cells are left to `parse_number`
    digits: NDArray[np.int64]  # of a simple cell, as one whole number
    decimals: NDArray[np.int8]  # how many of them follow the mark
    marks: NDArray[np.uint8]

    @classmethod
    def blank(cls, rows: int) -> "DigitScan":
        return cls(
            simple=np.zeros(rows, dtype=bool),
            digits=np.zeros(rows, dtype=np.int64),
            decimals=np.zeros(rows, dtype=np.int8),
            marks=np.zeros(rows, dtype=np.uint8),
        )

    def view(self, rows: slice) -> "DigitScan":
        """Some of the rows. What is written to them is written here."""
        return DigitScan(
            simple=self.simple[rows], digits=self.digits[rows], decimals=self.decimals[rows], marks=self.marks[rows]
        )


def _mark_of(cell: Cell) -> int:
    """What a cell says about the decimal mark."""
    if not isinstance(cell, str):
        return NO_MARK
    number = split_quantity(cell).number
    written = [mark for mark in MARKS if mark in number]
    if not written:
        return NO_MARK
    possible = possible_marks(number)
    if len(possible) == len(MARKS):
        return ord(written[0]) + AMBIGUOUS
    return ord(possible[0]) if possible else NO_MARK


def _scan_chunk(grid: NDArray[np.uint8], scan: DigitScan) -> None:
    """Fill a blank scan from a grid of bytes that has a row for each cell, reading all cells from left to right."""
    scan.simple[:] = True
    digit_count = np.zeros(len(grid), dtype=np.int8)
    for position in range(grid.shape[1]):
        byte = np.ascontiguousarray(grid[:, position])
        if not byte.any():
            break
        digit = byte - np.uint8(_ZERO)  # a lower byte wraps round to a high number
        is_digit = digit < 10
        is_mark = (byte == _COMMA) | (byte == _POINT)
        is_first_mark = is_mark & (scan.marks == NO_MARK)
        scan.simple &= is_digit | is_first_mark | (byte == _PADDING)
        # Multiplying by a mask is much quicker than selecting with it.
        ten_if_digit = is_digit * np.uint8(9) + np.uint8(1)
        scan.digits *= ten_if_digit
        scan.digits += digit * is_digit
        digit_count += is_digit
        scan.decimals += is_digit & (scan.marks != NO_MARK)
        scan.marks += byte * is_mark
    scan.simple &= (digit_count > 0) & (digit_count <= MOST_DIGITS)
    leading_digits = digit_count - scan.decimals
    opens_like_thousands = (leading_digits > 0) & (leading_digits <= _GROUP_DIGITS) & (grid[:, 0] != _ZERO)
    could_be_grouped = opens_like_thousands & (scan.decimals == _GROUP_DIGITS)  # 1,234, but not 0,234 or 1234,567
    scan.marks += np.uint8(AMBIGUOUS) * could_be_grouped


def _scan_bytes(raw: NDArray[np.bytes_]) -> DigitScan:
    scan = DigitScan.blank(len(raw))
    grid = raw.view(np.uint8).reshape(len(raw), raw.itemsize)
    for chunk in blocks(len(raw)):
        _scan_chunk(grid[chunk], scan.view(chunk))
    return scan


def scan_column(column: Column) -> DigitScan:
    if isinstance(column, ByteColumn):
        scan = _scan_bytes(column.raw)
        rest = column.take(~scan.simple).distinct()
    else:
        rest = column.distinct()
        scan = DigitScan.blank(len(rest.codes))
    mark_by_code = np.array([_mark_of(cell) for cell in rest.cells], dtype=np.uint8)
    scan.marks[~scan.simple] = mark_by_code[rest.codes]
    return scan
