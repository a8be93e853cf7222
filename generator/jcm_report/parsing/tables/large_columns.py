"""The columns of a large text table, which grow by a block of rows at a time.

`cut` takes a block's cells out of the text, in any thread. `add` puts them below the rows before.
"""

import re
from typing import Any, NamedTuple, Protocol

import numpy as np

from jcm_report.parsing.arrays import Array, compact
from jcm_report.parsing.tables.columns import ByteColumn, Bytes, CodedBytes, Column, Ints, decoded
from jcm_report.parsing.tables.cut_stamps import CutColumn, StampCut, usual_cut
from jcm_report.parsing.tables.words import as_bytes, cut_out, distinct, runs_in

_LONGEST_NUMBER = 64  # bytes, in a column of numbers, where one long remark would widen every cell
_MOST_TEXTS = 500_000  # distinct ones; a column with more, such as one of serial numbers, is left as bytes
_VARIED_FRACTION = 0.6  # of the sampled rows: a column with more different cells may hold stamps or readings
_BARE_NUMBER = re.compile(r"[0-9.,]{0,24}")


class CellsInText(NamedTuple):
    """One column's, in one block."""

    padded: bytes
    starts: Ints
    lengths: Ints


class GrowingColumn(Protocol):
    def cut(self, cells: CellsInText) -> Any | None:
        """None where the cells do not suit this kind of column."""

    def add(self, piece: Any) -> None: ...

    def finished(self) -> Column: ...


class _GrowingArray:
    """Its type is widened when a piece needs that."""

    def __init__(self, rows: int, dtype: str) -> None:
        self.whole: Array = np.zeros(rows, dtype=dtype)
        self.filled = 0

    def add(self, piece: Array) -> None:
        if not np.can_cast(piece.dtype, self.whole.dtype):
            self.whole = self.whole.astype(piece.dtype)
        self.whole[self.filled : self.filled + len(piece)] = piece
        self.filled += len(piece)


class _GrowingCodes:
    def __init__(self, rows: int) -> None:
        self.code_by_cell: dict[bytes, int] = {}
        self.codes = _GrowingArray(rows, "uint8")

    def add(self, piece: CodedBytes) -> None:
        known = self.code_by_cell
        new_codes = [known.setdefault(cell, len(known)) for cell in piece.cells.tolist()]
        self.codes.add(np.array(new_codes, dtype=np.min_scalar_type(len(known)))[piece.codes])

    def finished(self) -> CodedBytes:
        return CodedBytes(np.array(list(self.code_by_cell)), self.codes.whole)


class _Numbers:
    def __init__(self, rows: int) -> None:
        self._raw = _GrowingArray(rows, "S1")

    def cut(self, cells: CellsInText) -> Bytes | None:
        longest = max(1, int(cells.lengths.max()))
        return as_bytes(cut_out(*cells)).astype(f"S{longest}") if longest <= _LONGEST_NUMBER else None

    def add(self, piece: Bytes) -> None:
        self._raw.add(piece)

    def finished(self) -> Column:
        return ByteColumn(self._raw.whole)


class _Texts:
    def __init__(self, rows: int) -> None:
        self._rows = rows
        self._coded = _GrowingCodes(rows)
        self._raw: _GrowingArray | None = None  # once there are too many to number

    def cut(self, cells: CellsInText) -> CodedBytes:
        return distinct(cut_out(*cells))

    def add(self, piece: CodedBytes) -> None:
        if self._raw is None and len(self._coded.code_by_cell) > _MOST_TEXTS:
            cells, codes = self._coded.finished()
            self._raw = _GrowingArray(self._rows, "S1")
            self._raw.add(cells[codes[: self._coded.codes.filled]])
            self._coded = _GrowingCodes(rows=0)
        if self._raw is None:
            self._coded.add(piece)
        else:
            self._raw.add(piece.cells[piece.codes])

    def finished(self) -> Column:
        if self._raw is not None:
            return ByteColumn(self._raw.whole)
        cells, codes = self._coded.finished()
        return Column(compact(codes.astype(np.int32)), [decoded(cell) for cell in cells.tolist()])


class _Halves(NamedTuple):
    heads: CodedBytes
    tails: CodedBytes


class _Stamps:
    def __init__(self, rows: int, cut: StampCut) -> None:
        self._cut = cut
        self._heads = _GrowingCodes(rows)
        self._tails = _GrowingCodes(rows)

    def cut(self, cells: CellsInText) -> _Halves:
        """A stamp that stands in many rows one below another, once for each meter, is cut once."""
        words = cut_out(*cells)
        runs = runs_in(words)
        starts = cells.starts[runs.firsts]
        head_lengths = self._cut.head_lengths(as_bytes([word[runs.firsts] for word in words]))
        heads = distinct(cut_out(cells.padded, starts, head_lengths))
        tails = distinct(cut_out(cells.padded, starts + head_lengths, cells.lengths[runs.firsts] - head_lengths))
        return _Halves(
            heads=CodedBytes(heads.cells, np.repeat(heads.codes, runs.lengths)),
            tails=CodedBytes(tails.cells, np.repeat(tails.codes, runs.lengths)),
        )

    def add(self, piece: _Halves) -> None:
        self._heads.add(piece.heads)
        self._tails.add(piece.tails)

    def finished(self) -> Column:
        return CutColumn(self._heads.finished(), self._tails.finished(), self._cut)


def growing_column(sample: list[list[str]], index: int, rows: int) -> GrowingColumn:
    """Of the kind that suits what the sampled rows hold there."""
    cells = sorted({row[index] for row in sample if index < len(row)})
    many = _VARIED_FRACTION * len(sample)
    if len(cells) > many and (cut := usual_cut([cell.encode() for cell in cells])):
        return _Stamps(rows, cut)
    if sum(bool(_BARE_NUMBER.fullmatch(cell)) for cell in cells) > many:
        return _Numbers(rows)
    return _Texts(rows)
