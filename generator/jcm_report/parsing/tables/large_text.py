"""Splits a large, regular text table with pandas' C engine, and makes no Python object for any row.

Cells are read as bytes: every other type that pandas offers guesses, and would turn the id 007 into 7.
"""

import csv
import io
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

_BLOCK = 4 * limits.MIB
_BLOCK_CELL_BYTES = 128 * limits.MIB
_THREADS = 2  # pandas and numpy let go of the interpreter for about half of this work
_NUMBER = re.compile(r"[0-9.,]{0,24}")
Bytes = NDArray[np.bytes_]


@dataclass
class _Block:
    widths: Ints  # each line's count of cells
    columns: list[tuple[Bytes, Ints | None]]  # the distinct cells with each row's index, or else all cells


def _shape(text: bytes, separator: str) -> tuple[Ints, int] | None:
    """Each line's count of cells, and the longest cell. None where quotes make lines differ from rows."""
    block = np.frombuffer(text, np.uint8)
    cuts = np.flatnonzero((block == ord(separator)) | (block == 10))
    if b'"' in text:
        quotes = np.flatnonzero(block == ord('"'))
        inside = np.searchsorted(quotes, cuts) % 2 == 1
        opens_a_cell = np.isin(block[quotes[::2] - 1], (ord(separator), 10, ord('"')))
        if (block[cuts[inside]] == 10).any() or not opens_a_cell.all():
            return None
        cuts = cuts[~inside]
    widths = np.diff(np.flatnonzero(block[cuts] == 10), prepend=-1).astype(np.int32)
    return widths, int(np.diff(cuts, prepend=-1).max())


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


def _words(cells: Bytes) -> NDArray[np.uint64]:
    """Each cell as numbers of eight bytes, less those that are empty in every row."""
    words = np.ascontiguousarray(cells).view(np.uint64).reshape(len(cells), -1)
    count = next((at for at in range(1, words.shape[1]) if not words[:, at].any()), words.shape[1])
    return words[:, :count]


def _distinct(cells: Bytes) -> tuple[Bytes, Ints]:
    first, *others = _words(cells).T
    codes, found = pd.factorize(first)
    for word in others:
        inner, distinct = pd.factorize(word)
        codes, found = pd.factorize(codes * len(distinct) + inner)
    examples = np.zeros(len(found), dtype=np.intp)
    examples[codes] = np.arange(len(codes))
    return cells[examples], codes.astype(np.int32)


def _read_block(data: bytes, separator: str, width: int, varied: set[int], span: tuple[int, int]) -> _Block | None:
    if (shape := _shape(text := data[slice(*span)], separator)) is None:
        return None
    widths, size = shape[0], -(-shape[1] // 8) * 8
    count = int(widths.max())
    if count > width or count * size * len(widths) > _BLOCK_CELL_BYTES:
        return None
    try:
        frame = pd.read_csv(
            io.BytesIO(text),
            sep=separator,
            header=None,
            names=range(count),
            dtype=f"S{size}",
            na_filter=False,
            skip_blank_lines=False,
            index_col=False,
            engine="c",
            low_memory=False,
        )
    except (pd.errors.ParserError, pd.errors.EmptyDataError):
        return None
    block = _Block(widths, [])
    for index in range(width if len(frame) == len(widths) else 0):
        cells = frame[index].to_numpy() if index < count else np.zeros(len(widths), dtype="S8")
        block.columns.append(
            (cells.astype(f"S{8 * _words(cells).shape[1]}"), None) if index in varied else _distinct(cells)
        )
    return block if block.columns else None


def _join(pieces: list[tuple[Bytes, Ints | None]]) -> Column:
    if pieces[0][1] is None:
        if max(cells.itemsize for cells, _ in pieces) <= 64:
            return ByteColumn(np.concatenate([cells for cells, _ in pieces]))
        pieces = [_distinct(cells) for cells, _ in pieces]  # one long remark would widen every cell
    numbers: dict[bytes, int] = {}
    codes = [
        np.array([numbers.setdefault(cell, len(numbers)) for cell in cells.tolist()], dtype=np.int32)[rows]
        for cells, rows in pieces
    ]
    return Column(np.concatenate(codes), [clean(cell.decode()) for cell in numbers])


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
