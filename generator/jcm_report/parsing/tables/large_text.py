"""Splits a large, regular text table into columns, and makes no Python object for any row.

Cells are cut out as bytes, and pandas numbers the distinct ones. `read_csv` is not used: it cannot say how many
cells a line had, and it types a categorical column, which would turn the id 007 into 7.
"""

import csv
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from jcm_report.parsing import limits
from jcm_report.parsing.tables.columns import Body, ByteColumn, Column, Ints, check_size
from jcm_report.parsing.text import clean

_BLOCK = 2 * limits.MIB
_LONGEST_CELL = 512
_THREADS = 2  # numpy lets go of the interpreter for most of this work
_NUMBER = re.compile(r"[0-9.,]{0,24}")
_FIRST_BYTES = np.array([256**count - 1 for count in range(9)], dtype="<u8")
_QUOTE, _LINE_FEED = b'"\n'
Bytes = NDArray[np.bytes_]
Piece = tuple[Bytes, Ints | None]  # the distinct cells with each row's index, or else every row's cell


@dataclass
class _Block:
    widths: Ints  # each line's count of cells
    columns: list[Piece]


def _cell_bounds(text: NDArray[np.uint8], separator: str) -> tuple[Ints, Ints, Ints] | None:
    """Where each cell starts and ends, and which cells end a line. None where quotes are used oddly."""
    cuts = np.flatnonzero((text == ord(separator)) | (text == _LINE_FEED))
    if len(quotes := np.flatnonzero(text == _QUOTE)):
        inside = np.searchsorted(quotes, cuts) % 2 == 1
        outer = np.concatenate([text[quotes[::2] - 1], text[quotes[1::2] + 1]])
        if (text[cuts[inside]] == _LINE_FEED).any() or not np.isin(outer, (ord(separator), _LINE_FEED, _QUOTE)).all():
            return None
        cuts = cuts[~inside]
    starts, last_cells = np.append(0, cuts[:-1] + 1), np.flatnonzero(text[cuts] == _LINE_FEED)
    if len(quotes):
        quoted = text[starts] == _QUOTE
        starts, cuts = starts + quoted, cuts - quoted
    return starts, cuts, last_cells


def _varied_numbers(data: bytes, start: int, separator: str) -> set[int]:
    """The columns that, by a sample from across the file, hold many different numbers."""
    starts = [data.find(b"\n", at) + 1 for at in range(start, len(data), (len(data) - start) // 200 + 1)]
    sample = list(csv.reader((data[at : data.find(b"\n", at)].decode() for at in starts), delimiter=separator))
    varied = set()
    for index in range(max(map(len, sample))):
        numbers = {row[index] for row in sample if index < len(row) and _NUMBER.fullmatch(row[index])}
        if len(numbers) > 0.6 * len(sample):
            varied.add(index)
    return varied


def _cut_out(padded: bytes, starts: Ints, lengths: Ints) -> list[NDArray[np.uint64]]:
    """Each cell as numbers of eight bytes."""
    at_any_byte = np.ndarray(len(padded) - 7, dtype="<u8", buffer=padded, strides=(1,))
    offsets = range(0, max(1, int(lengths.max())), 8)
    return [at_any_byte[starts + offset] & _FIRST_BYTES[np.clip(lengths - offset, 0, 8)] for offset in offsets]


def _as_bytes(words: list[NDArray[np.uint64]]) -> Bytes:
    return np.stack(words, axis=1).view(f"S{8 * len(words)}").ravel()


def _distinct(words: list[NDArray[np.uint64]]) -> Piece:
    codes, found = pd.factorize(words[0])
    for word in words[1:]:
        inner, distinct = pd.factorize(word)
        codes, found = pd.factorize((codes * len(distinct) + inner).view(np.uint64))
    examples = np.zeros(len(found), dtype=np.intp)
    examples[codes] = np.arange(len(codes))
    return _as_bytes([word[examples] for word in words]), codes.astype(np.int32)


def _read_block(data: bytes, separator: str, width: int, varied: set[int], span: tuple[int, int]) -> _Block | None:
    padded = data[slice(*span)] + bytes(_LONGEST_CELL + 8)
    if (bounds := _cell_bounds(np.frombuffer(padded, np.uint8, span[1] - span[0]), separator)) is None:
        return None
    starts, ends, last_cells = bounds
    lengths, widths = ends - starts, np.diff(last_cells, prepend=-1)
    if widths.max() > width or lengths.max() > _LONGEST_CELL:
        return None
    block, first_cells = _Block(widths.astype(np.int32), []), last_cells - widths + 1
    for index in range(width):
        cells = np.minimum(first_cells + index, last_cells)
        words = _cut_out(padded, starts[cells], lengths[cells] * (index < widths))
        if index in varied and len(words) > 8:  # one long remark would widen every cell
            return None
        block.columns.append((_as_bytes(words), None) if index in varied else _distinct(words))
    return block


def _join(pieces: list[Piece]) -> Column:
    if pieces[0][1] is None:
        return ByteColumn(np.concatenate([cells for cells, _ in pieces]))
    numbers: dict[bytes, int] = {}
    codes = [
        np.array([numbers.setdefault(cell, len(numbers)) for cell in cells.tolist()], dtype=np.int32)[rows]
        for cells, rows in pieces
    ]
    return Column(np.concatenate(codes), [clean(cell.decode().replace('""', '"')) for cell in numbers])


def large_body(data: bytes, file: str, separator: str, skip: int, width: int) -> Body | None:
    """All rows after the first `skip` lines, or None where the file is too irregular for this way."""
    cuts = [0]
    for _ in range(skip):
        cuts[0] = data.find(b"\n", cuts[0]) + 1
    while cuts[-1] < len(data):
        cuts.append(data.find(b"\n", min(cuts[-1] + _BLOCK, len(data) - 1)) + 1)
    if len(cuts) < 2 or max(end - start for start, end in pairwise(cuts)) > _BLOCK + limits.LINE_BYTES:
        return None
    # Rows may all end in a separator that the header lacks.
    width = max(width, data.count(separator.encode(), cuts[0], data.find(b"\n", cuts[0])) + 1)
    check_size(file, skip + 1, data.count(b"\n"), width)
    try:
        read = partial(_read_block, data, separator, width, _varied_numbers(data, cuts[0], separator))
    except csv.Error:
        return None
    with ThreadPoolExecutor(_THREADS) as pool:
        whole = [block for block in pool.map(read, pairwise(cuts)) if block]
    if len(whole) < len(cuts) - 1:
        return None
    widths = np.concatenate([block.widths for block in whole])
    columns = [_join([block.columns.pop(0) for block in whole]) for _ in range(width)]
    return Body(columns, np.arange(skip + 1, skip + 1 + len(widths), dtype=np.int32), widths)
