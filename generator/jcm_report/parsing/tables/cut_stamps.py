"""A long column of stamps, each cut in two. Years by the minute have millions of stamps, but few days and clocks."""

import re
from functools import cached_property
from typing import NamedTuple

import numpy as np

from jcm_report.parsing.dates import day_written_in, meanings
from jcm_report.parsing.tables.columns import (
    ByteColumn,
    Bytes,
    Cell,
    CodedBytes,
    DistinctCells,
    Ints,
    Mask,
    decoded,
    opens_plainly,
)

_JOINERS = (b" ", b"T", b"t", b"_")
# Stamps that are one number, with the length of their heads: 202401311315, and Unix time.
_NUMBERS = ((re.compile(rb"[0-9]{12}(?:[0-9]{2})?"), 8), (re.compile(rb"1[0-9]{9}(?:[0-9]{3}){0,3}"), 5))
_MOSTLY = 0.9  # of a sample of cells


class StampCut(NamedTuple):
    """A head ends `after` so many joiners, or with no joiner after so many bytes. The rest is the tail."""

    joiner: bytes
    after: int

    def head_lengths(self, cells: Bytes) -> Ints:
        """A cell that has too few joiners is all head."""
        lengths: Ints = np.strings.str_len(cells)
        if not self.joiner:
            return np.minimum(lengths, self.after)
        ends = np.zeros(len(cells), dtype=np.int64)
        for _ in range(self.after):
            found = np.strings.find(cells, self.joiner, ends)
            ends = np.where(found < 0, lengths, found + 1)
        return ends

    def fits(self, head: bytes, tail: bytes) -> bool:
        """Whether a stamp's day ends where it was cut, so that any such head and any such tail make a stamp."""
        if not self.joiner:
            return len(head) == self.after and (head + tail).isdigit()
        afternoon = decoded(head + b"13:00")  # which no "a.m." or "p.m." in the head would allow
        return bool(meanings(afternoon)) and day_written_in(decoded(head + tail)) == day_written_in(afternoon)


def _cut_of(cell: bytes) -> StampCut | None:
    for pattern, head_length in _NUMBERS:
        if pattern.fullmatch(cell):
            return StampCut(joiner=b"", after=head_length)
    if not any(stamp.seconds is not None for stamp in meanings(decoded(cell)).values()):
        return None
    for end in range(1, len(cell)):
        joiner = cell[end - 1 : end]
        cut = StampCut(joiner, after=cell.count(joiner, 0, end))
        if joiner in _JOINERS and cut.fits(cell[:end], cell[end:]):
            return cut
    return None


def usual_cut(sample: list[bytes]) -> StampCut | None:
    """None unless these cells are mostly stamps of one form."""
    cuts = [_cut_of(cell) for cell in sample]
    commonest = max(set(cuts) - {None}, key=cuts.count, default=None)
    return commonest if cuts.count(commonest) >= _MOSTLY * len(cuts) else None


class CutColumn(ByteColumn):
    def __init__(self, heads: CodedBytes, tails: CodedBytes, cut: StampCut) -> None:
        self.heads = heads
        self.tails = tails
        self.cut = cut

    @property
    def raw(self) -> Bytes:
        return np.strings.add(self.heads.cells[self.heads.codes], self.tails.cells[self.tails.codes])

    def pair_codes(self, rows: slice) -> Ints:
        """The same for rows with the same cell."""
        return self.heads.codes[rows].astype(np.int64) * len(self.tails.cells) + self.tails.codes[rows]

    @cached_property
    def _distinct(self) -> DistinctCells:
        """In the order in which they first stand."""
        _, firsts, codes = np.unique(self.pair_codes(slice(None)), return_index=True, return_inverse=True)
        rank = np.argsort(np.argsort(firsts)).astype(np.int32)
        cells = self.take(np.sort(firsts)).raw.tolist()
        return DistinctCells(rank[codes], [decoded(cell) for cell in cells])

    def cell(self, row: int) -> Cell:
        return decoded(self.heads.cells[self.heads.codes[row]] + self.tails.cells[self.tails.codes[row]])

    def _opens_plainly(self) -> Mask:
        return opens_plainly(self.heads.cells)[self.heads.codes]

    def take(self, rows: Mask | Ints) -> "CutColumn":
        heads = CodedBytes(self.heads.cells, self.heads.codes[rows])
        tails = CodedBytes(self.tails.cells, self.tails.codes[rows])
        return CutColumn(heads, tails, self.cut)
