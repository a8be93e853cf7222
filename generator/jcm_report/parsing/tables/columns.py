"""A table's cells, held by column. Each distinct text is kept once, so it is also parsed once."""

from array import array
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jcm_report.findings import Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.numbers import plain
from jcm_report.parsing.text import clean

Cell = str | Decimal  # a Decimal is a workbook's own number, which no decimal mark can change
Ints = NDArray[np.integer]
Mask = NDArray[np.bool_]
Bytes = NDArray[np.bytes_]

_IS_PLAIN = np.array([bytes([byte]).isalnum() for byte in range(256)])


class ShownAsMonth(str):
    """A date cell that the workbook shows without its day, as in Jan-25."""


class CellRow(NamedTuple):
    line: int
    cells: list[Cell]


class DistinctCells(NamedTuple):
    codes: Ints  # for each row, an index into the cells
    cells: list[Cell]


class CodedBytes(NamedTuple):
    cells: Bytes  # the distinct ones
    codes: Ints  # for each row, an index into the cells; its type may be too small to calculate with


def decoded(cell: bytes) -> str:
    """A cell as it was cut out of a text file."""
    return clean(cell.decode(errors="replace").replace('""', '"'))


def opens_plainly(cells: Bytes) -> Mask:
    """Those that open with an ASCII letter or digit, and so are not blank."""
    first_bytes = np.ascontiguousarray(cells).view("S1")[:: cells.itemsize]
    return _IS_PLAIN[first_bytes.view(np.uint8)]


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else plain(cell)


class Column:
    def __init__(self, codes: Ints, cells: list[Cell]) -> None:
        self._codes = codes
        self._cells = cells

    def distinct(self) -> DistinctCells:
        return DistinctCells(self._codes, self._cells)

    def cell(self, row: int) -> Cell:
        return self._cells[int(self._codes[row])]

    def text(self, row: int) -> str:
        return cell_text(self.cell(row))

    def where(self, test: Callable[[str], object]) -> Mask:
        """The rows whose text passes the test."""
        codes, cells = self.distinct()
        passes = np.array([bool(test(cell_text(cell))) for cell in cells], dtype=bool)
        if passes.all() or not passes.any():
            return np.full(len(codes), passes.any())
        return passes[codes]

    def blank(self) -> Mask:
        return self.where(lambda text: not text)

    def take(self, rows: Mask) -> "Column":
        codes = self._codes[rows]
        is_used = np.bincount(codes, minlength=len(self._cells)) > 0
        used_cells = [cell for cell, used in zip(self._cells, is_used, strict=True) if used]
        new_code = (np.cumsum(is_used) - 1).astype(codes.dtype)
        return Column(new_code[codes], used_cells)


def column_of(codes: Ints, cells: Iterable[Cell]) -> Column:
    """A column from cells that need not be distinct."""
    code_by_cell: dict[Cell, int] = {}
    new_codes = np.array([code_by_cell.setdefault(cell, len(code_by_cell)) for cell in cells], dtype=np.int32)
    return Column(new_codes[codes], list(code_by_cell))


class ByteColumn(Column):
    """Millions of different cells, left as UTF-8 so that no Python object is made for each."""

    def __init__(self, raw: Bytes) -> None:
        self._raw = raw

    @property
    def raw(self) -> Bytes:
        return self._raw

    @cached_property
    def _distinct(self) -> DistinctCells:
        cells, codes = np.unique(self.raw, return_inverse=True)
        return DistinctCells(codes, [decoded(cell) for cell in cells.tolist()])

    def distinct(self) -> DistinctCells:
        return self._distinct

    def cell(self, row: int) -> Cell:
        return decoded(self.raw[row])

    def _opens_plainly(self) -> Mask:
        return opens_plainly(self.raw)

    def blank(self) -> Mask:
        """Only the cells that may be blank are decoded."""
        blank = ~self._opens_plainly()
        blank[blank] = self.take(blank).where(lambda text: not text)
        return blank

    def take(self, rows: Mask) -> "ByteColumn":
        return ByteColumn(self.raw[rows])


@dataclass
class Body:
    """The rows below a header."""

    columns: list[Column]
    lines: Ints
    widths: Ints  # how many cells each row has, blank ones included

    def take(self, rows: Mask) -> "Body":
        if rows.all():
            return self
        columns = [column.take(rows) for column in self.columns]
        return Body(columns, lines=self.lines[rows], widths=self.widths[rows])


def check_size(file: str, line: int, *, rows: int, columns: int) -> None:
    if columns > limits.TABLE_COLUMNS or rows * columns > limits.TABLE_CELLS:
        bounds = f"{limits.TABLE_COLUMNS:,} columns and {limits.TABLE_CELLS:,} cells"
        raise Refusal("too-large", Place(file, line), f"A table may have {bounds}. Split the file.")


class _GrowingColumn:
    """A column that is being filled. Each distinct cell gets the next free code, and a blank has 0."""

    def __init__(self, blank_rows: int = 0) -> None:
        self.code_by_cell: dict[Cell, int] = {"": 0}
        self.codes = array("i", [0]) * blank_rows

    def finished(self) -> Column:
        cells = [clean(cell) if type(cell) is str else cell for cell in self.code_by_cell]
        return Column(np.asarray(self.codes), cells)


def collect(rows: Iterable[CellRow], width: int, file: str) -> Body:
    """The rows that are not empty, in `width` columns or in as many more as they fill."""
    columns = [_GrowingColumn() for _ in range(width)]
    lines = array("i")
    widths = array("i")
    for line, cells in rows:
        written_width = len(cells)
        if cells.count("") == written_width:
            continue
        while len(cells) > len(columns) and cells[-1] == "":
            cells.pop()
        check_size(file, line, rows=len(lines), columns=max(len(cells), len(columns)))
        while len(columns) < len(cells):
            columns.append(_GrowingColumn(blank_rows=len(lines)))
        lines.append(line)
        widths.append(written_width)
        padded = cells + [""] * (len(columns) - len(cells))
        for cell, column in zip(padded, columns, strict=True):
            code = column.code_by_cell.setdefault(cell, len(column.code_by_cell))
            column.codes.append(code)
    return Body([column.finished() for column in columns], lines=np.asarray(lines), widths=np.asarray(widths))
