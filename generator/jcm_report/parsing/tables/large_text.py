"""Splits a large, regular text table into columns, and makes no Python object for any row.

Cells are cut out as bytes, and the distinct ones are numbered. pandas' `read_csv` is not used: it cannot say how many
cells a line had, and it types a categorical column, which would turn the id 007 into 7.
"""

import csv
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jcm_report.parsing import limits
from jcm_report.parsing.arrays import compact
from jcm_report.parsing.tables.columns import Body, Ints, check_size
from jcm_report.parsing.tables.large_columns import CellsInText, GrowingColumn, growing_column
from jcm_report.parsing.tables.words import WORD_BYTES

_BLOCK_BYTES = 2 * limits.MIB
_THREADS = 2  # numpy lets go of the interpreter for most of this work
_LONGEST_CELL = 512  # bytes
_QUOTE = ord('"')
_LINE_FEED = ord("\n")
_SAMPLE_ROWS = 200


class _SplitBlock(NamedTuple):
    """Some of the file's lines, split into columns."""

    widths: Ints  # each line's count of cells
    pieces: list[Any]  # one for each column, which alone knows its type


class _CellBounds(NamedTuple):
    """Where each cell of a block lies, less its quotes."""

    starts: Ints
    lengths: Ints
    last_cells: Ints  # for each line, the index of its last cell


def _outside_quotes(text: NDArray[np.uint8], cuts: Ints, quotes: Ints, separator: str) -> Ints | None:
    """The cuts that lie in no quoted cell. None unless the quotes enclose whole cells, each on one line."""
    is_inside = np.searchsorted(quotes, cuts) % 2 == 1
    if (text[cuts[is_inside]] == _LINE_FEED).any():
        return None
    before_opening = text[quotes[::2] - 1]
    after_closing = text[quotes[1::2] + 1]
    neighbours = np.concatenate([before_opening, after_closing])
    if not np.isin(neighbours, (ord(separator), _LINE_FEED, _QUOTE)).all():
        return None
    outside: Ints = cuts[~is_inside]
    return outside


def _cell_bounds(text: NDArray[np.uint8], separator: str, *, has_quotes: bool) -> _CellBounds | None:
    """None where quotes are used oddly."""
    ends: Ints = np.flatnonzero((text == ord(separator)) | (text == _LINE_FEED))
    if has_quotes:
        unquoted_ends = _outside_quotes(text, ends, np.flatnonzero(text == _QUOTE), separator)
        if unquoted_ends is None:
            return None
        ends = unquoted_ends
    starts = np.zeros_like(ends)
    np.add(ends[:-1], 1, out=starts[1:])
    last_cells = np.flatnonzero(text[ends] == _LINE_FEED)
    if has_quotes:
        is_quoted = text[starts] == _QUOTE
        starts = starts + is_quoted
        ends = ends - is_quoted
    return _CellBounds(starts, lengths=ends - starts, last_cells=last_cells)


def _next_line(data: bytes, position: int) -> int:
    """Where the line starts that follows the one with this byte."""
    return data.find(b"\n", position) + 1


def _sample_rows(data: bytes, start: int, separator: str) -> list[list[str]]:
    """Rows from across the file."""
    stride = (len(data) - start) // _SAMPLE_ROWS + 1
    lines = []
    for position in range(start, len(data), stride):
        line_start = _next_line(data, position)
        line_end = data.find(b"\n", line_start)
        lines.append(data[line_start:line_end].decode())
    return list(csv.reader(lines, delimiter=separator))


def _cells_of_column(padded: bytes, bounds: _CellBounds, widths: Ints, index: int) -> CellsInText:
    width = int(widths[0])
    if index < width and (widths == width).all():
        return CellsInText(padded, bounds.starts[index::width], bounds.lengths[index::width])
    # A line that is too short for this column gives its last cell, cut to no length.
    cells = np.minimum(bounds.last_cells - widths + 1 + index, bounds.last_cells)
    return CellsInText(padded, bounds.starts[cells], bounds.lengths[cells] * (index < widths))


def _split_block(data: bytes, span: slice, *, separator: str, columns: list[GrowingColumn]) -> _SplitBlock | None:
    """None where the lines are too irregular."""
    padded = data[span] + bytes(_LONGEST_CELL + WORD_BYTES)  # so that words can be read past the last cell
    text = np.frombuffer(padded, dtype=np.uint8, count=span.stop - span.start)
    bounds = _cell_bounds(text, separator, has_quotes=b'"' in padded)
    if bounds is None:
        return None
    widths = np.diff(bounds.last_cells, prepend=-1)
    if widths.max() > len(columns) or bounds.lengths.max() > _LONGEST_CELL:
        return None
    pieces = [column.cut(_cells_of_column(padded, bounds, widths, index)) for index, column in enumerate(columns)]
    return None if any(piece is None for piece in pieces) else _SplitBlock(widths, pieces)


def _block_spans(data: bytes, skip: int) -> list[slice]:
    """Stretches of whole lines, which cover all after the first `skip` lines."""
    start = 0
    for _ in range(skip):
        start = _next_line(data, start)
    spans = []
    while start < len(data):
        end = _next_line(data, min(start + _BLOCK_BYTES, len(data) - 1))
        spans.append(slice(start, end))
        start = end
    return spans


def large_body(data: bytes, file: str, *, separator: str, skip: int, width: int) -> Body | None:
    """All rows after the first `skip` lines, or None where the file is too irregular for this way."""
    spans = _block_spans(data, skip)
    has_overlong_line = any(span.stop - span.start > _BLOCK_BYTES + limits.LINE_BYTES for span in spans)
    if not spans or has_overlong_line:
        return None
    start = spans[0].start
    first_line = skip + 1
    first_row = data[start : _next_line(data, start)]
    width = max(width, first_row.count(separator.encode()) + 1)  # rows may all end in a separator that the header lacks
    text = np.frombuffer(data, dtype=np.uint8)
    rows = sum(int(np.count_nonzero(text[span] == _LINE_FEED)) for span in spans)
    check_size(file, first_line, rows=rows, columns=width)
    try:
        sample = _sample_rows(data, start, separator)
    except csv.Error:
        return None

    columns = [growing_column(sample, index, rows) for index in range(width)]
    widths = np.zeros(rows, dtype=np.int16)
    done = 0
    with ThreadPoolExecutor(_THREADS) as pool:
        for block in pool.map(partial(_split_block, data, separator=separator, columns=columns), spans):
            if block is None:
                pool.shutdown(cancel_futures=True)
                return None
            for column, piece in zip(columns, block.pieces, strict=True):
                column.add(piece)
            widths[done : done + len(block.widths)] = block.widths
            done += len(block.widths)
    lines = np.arange(first_line, first_line + rows, dtype=np.int32)
    return Body([column.finished() for column in columns], lines=lines, widths=compact(widths))
