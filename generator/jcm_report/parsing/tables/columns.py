"""A table's cells, held by column. Each distinct text is kept once, so it is also parsed once."""

from array import array
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from jcm_report.findings import Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.numbers import plain
from jcm_report.parsing.text import clean

Cell = str | Decimal  # a Decimal is a workbook's own number, which no decimal mark can change
Row = tuple[int, list[Cell]]  # with its line
Ints = NDArray[np.integer]
Mask = NDArray[np.bool_]


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else plain(cell)


class Column:
    def __init__(self, codes: Ints, cells: list[Cell]) -> None:
        self._codes, self._cells = codes, cells

    def distinct(self) -> tuple[Ints, list[Cell]]:
        """For each row an index into the cells, and the cells."""
        return self._codes, self._cells

    def cell(self, row: int) -> Cell:
        return self._cells[int(self._codes[row])]

    def text(self, row: int) -> str:
        return cell_text(self.cell(row))

    def where(self, test: Callable[[str], object]) -> Mask:
        codes, cells = self.distinct()
        return np.array([bool(test(cell_text(cell))) for cell in cells], dtype=bool)[codes]

    def blank(self) -> Mask:
        return self.where(lambda text: not text)

    def take(self, rows: Mask) -> "Column":
        codes = self._codes[rows]
        used = np.bincount(codes, minlength=len(self._cells)) > 0
        renumbered = (np.cumsum(used) - 1).astype(codes.dtype)
        return Column(renumbered[codes], [cell for cell, keep in zip(self._cells, used, strict=True) if keep])


class ByteColumn(Column):
    """Millions of different numbers, left as UTF-8 so that no Python object is made for each."""

    def __init__(self, raw: NDArray[np.bytes_]) -> None:
        self.raw = raw

    @cached_property
    def _distinct(self) -> tuple[Ints, list[Cell]]:
        cells, codes = np.unique(self.raw, return_inverse=True)
        return codes, [clean(cell.decode()) for cell in cells.tolist()]

    def distinct(self) -> tuple[Ints, list[Cell]]:
        return self._distinct

    def cell(self, row: int) -> Cell:
        return clean(self.raw[row].decode())

    def blank(self) -> Mask:
        first = self.raw.view(np.uint8)[:: self.raw.itemsize]
        blank: Mask = (first < ord("0")) | (first > ord("9"))
        blank[blank] = ByteColumn(self.raw[blank]).where(lambda text: not text)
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
        return Body([column.take(rows) for column in self.columns], self.lines[rows], self.widths[rows])


def check_size(file: str, line: int, rows: int, columns: int) -> None:
    if columns > limits.TABLE_COLUMNS or rows * columns > limits.TABLE_CELLS:
        bounds = f"{limits.TABLE_COLUMNS:,} columns and {limits.TABLE_CELLS:,} cells"
        raise Refusal("too-large", Place(file, line), f"A table may have {bounds}. Split the file.")


def collect(rows: Iterable[Row], width: int, file: str) -> Body:
    seen: list[dict[Cell, int]] = [{"": 0} for _ in range(width)]
    codes = [array("i") for _ in range(width)]
    lines, widths = array("i"), array("i")
    for line, cells in rows:
        count = len(cells)
        if not any(cell != "" for cell in cells):
            continue
        while len(cells) > len(seen) and cells[-1] == "":
            cells.pop()
        check_size(file, line, len(lines), max(len(cells), len(seen)))
        for _ in range(len(cells) - len(seen)):
            seen.append({"": 0})
            codes.append(array("i", bytes(4 * len(lines))))
        lines.append(line)
        widths.append(count)
        for cell, known, column in zip(cells + [""] * (len(seen) - len(cells)), seen, codes, strict=True):
            column.append(known.setdefault(cell, len(known)))
    columns = [
        Column(np.asarray(column), [clean(cell) if isinstance(cell, str) else cell for cell in known])
        for column, known in zip(codes, seen, strict=True)
    ]
    return Body(columns, np.asarray(lines), np.asarray(widths))
