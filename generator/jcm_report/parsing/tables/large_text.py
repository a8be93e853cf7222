"""Splits a large, regular text table into columns, and makes no Python object for any row.

Cells are cut out as bytes, and pandas numbers the distinct ones. `read_csv` is not used: it cannot say how many
cells a line had, and it types a categorical column, which would turn the id 007 into 7.
"""

import csv
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from jcm_report.parsing import limits
from jcm_report.parsing.tables.columns import Body, ByteColumn, Column, Ints, check_size
from jcm_report.parsing.text import clean

_BLOCK_BYTES = 2 * limits.MIB
_THREADS = 2  # numpy lets go of the interpreter for most of this work
_LONGEST_CELL = 512  # bytes
_QUOTE = ord('"')
_LINE_FEED = ord("\n")

# Cells are handled as words: whole numbers of eight bytes each.
_WORD_BYTES = 8
_KEEP_FIRST_BYTES = np.array([256**count - 1 for count in range(_WORD_BYTES + 1)], dtype="<u8")  # masks, by count
_MOST_WORDS_IN_A_NUMBER = 8  # in a column of numbers, where one long remark would widen every cell

_SAMPLE_ROWS = 200
_VARIED_FRACTION = 0.6  # of the sampled rows; a column with more different numbers than this is left as bytes
_BARE_NUMBER = re.compile(r"[0-9.,]{0,24}")

Bytes = NDArray[np.bytes_]
_Words = list[NDArray[np.uint64]]  # every cell's first word, then every cell's second, and so on


class _ColumnInBlock(NamedTuple):
    cells: Bytes  # the distinct ones, or every row's where there are no codes
    codes: Ints | None  # for each row, an index into the cells


@dataclass
class _SplitBlock:
    """Some of the file's lines, split into columns."""

    widths: Ints  # each line's count of cells
    columns: list[_ColumnInBlock]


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


def _cell_bounds(text: NDArray[np.uint8], separator: str) -> _CellBounds | None:
    """None where quotes are used oddly."""
    ends: Ints = np.flatnonzero((text == ord(separator)) | (text == _LINE_FEED))
    quotes = np.flatnonzero(text == _QUOTE)
    if len(quotes):
        unquoted_ends = _outside_quotes(text, ends, quotes, separator)
        if unquoted_ends is None:
            return None
        ends = unquoted_ends
    starts = np.append(0, ends[:-1] + 1)
    last_cells = np.flatnonzero(text[ends] == _LINE_FEED)
    if len(quotes):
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


def _varied_columns(sample: list[list[str]]) -> set[int]:
    """The columns that hold many different numbers."""
    varied = set()
    for index in range(max(map(len, sample))):
        cells = {row[index] for row in sample if index < len(row)}
        numbers = [cell for cell in cells if _BARE_NUMBER.fullmatch(cell)]
        if len(numbers) > _VARIED_FRACTION * len(sample):
            varied.add(index)
    return varied


def _cut_out(padded: bytes, starts: Ints, lengths: Ints) -> _Words:
    """Each cell as words, filled up with zeros."""
    word_at_byte = np.ndarray(len(padded) - _WORD_BYTES + 1, dtype="<u8", buffer=padded, strides=(1,))
    longest = max(1, int(lengths.max()))
    words = []
    for offset in range(0, longest, _WORD_BYTES):
        own_bytes = np.clip(lengths - offset, 0, _WORD_BYTES)
        words.append(word_at_byte[starts + offset] & _KEEP_FIRST_BYTES[own_bytes])
    return words


def _as_bytes(words: _Words) -> Bytes:
    cell_bytes = _WORD_BYTES * len(words)
    return np.stack(words, axis=1).view(f"S{cell_bytes}").ravel()


def _distinct(words: _Words) -> _ColumnInBlock:
    """Numbers the cells by their first word, then refines the numbering with each further word."""
    codes, distinct = pd.factorize(words[0])
    for word in words[1:]:
        word_codes, distinct_words = pd.factorize(word)
        pair_codes = codes * len(distinct_words) + word_codes
        codes, distinct = pd.factorize(pair_codes.view(np.uint64))
    row_with_code = np.zeros(len(distinct), dtype=np.intp)
    row_with_code[codes] = np.arange(len(codes))
    cells = _as_bytes([word[row_with_code] for word in words])
    return _ColumnInBlock(cells, codes.astype(np.int32))


def _split_block(data: bytes, span: slice, *, separator: str, width: int, varied: set[int]) -> _SplitBlock | None:
    """None where the lines are too irregular."""
    padded = data[span] + bytes(_LONGEST_CELL + _WORD_BYTES)  # so that words can be read past the last cell
    text = np.frombuffer(padded, dtype=np.uint8, count=span.stop - span.start)
    bounds = _cell_bounds(text, separator)
    if bounds is None:
        return None
    widths = np.diff(bounds.last_cells, prepend=-1)
    if widths.max() > width or bounds.lengths.max() > _LONGEST_CELL:
        return None
    first_cells = bounds.last_cells - widths + 1
    columns = []
    for index in range(width):
        # A line that is too short for this column gives its last cell, cut to no length.
        cells = np.minimum(first_cells + index, bounds.last_cells)
        has_column = index < widths
        words = _cut_out(padded, bounds.starts[cells], bounds.lengths[cells] * has_column)
        if index not in varied:
            columns.append(_distinct(words))
        elif len(words) <= _MOST_WORDS_IN_A_NUMBER:
            columns.append(_ColumnInBlock(_as_bytes(words), codes=None))
        else:
            return None
    return _SplitBlock(widths.astype(np.int32), columns)


def _join(pieces: list[_ColumnInBlock]) -> Column:
    if pieces[0].codes is None:
        return ByteColumn(np.concatenate([piece.cells for piece in pieces]))
    code_by_cell: dict[bytes, int] = {}
    codes = []
    for piece in pieces:
        codes_in_file = [code_by_cell.setdefault(cell, len(code_by_cell)) for cell in piece.cells.tolist()]
        codes.append(np.array(codes_in_file, dtype=np.int32)[piece.codes])
    texts = [cell.decode().replace('""', '"') for cell in code_by_cell]
    return Column(np.concatenate(codes), [clean(text) for text in texts])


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
    check_size(file, first_line, rows=data.count(b"\n"), columns=width)
    try:
        sample = _sample_rows(data, start, separator)
    except csv.Error:
        return None

    split = partial(_split_block, data, separator=separator, width=width, varied=_varied_columns(sample))
    with ThreadPoolExecutor(_THREADS) as pool:
        blocks = [block for block in pool.map(split, spans) if block]
    if len(blocks) < len(spans):
        return None
    widths = np.concatenate([block.widths for block in blocks])
    columns = []
    for _ in range(width):
        columns.append(_join([block.columns.pop(0) for block in blocks]))  # popped, to free their memory
    lines = np.arange(first_line, first_line + len(widths), dtype=np.int32)
    return Body(columns, lines=lines, widths=widths)
