"""Splits a large, regular text table with pandas' C engine, and makes no Python object for any row.

Cells are read as bytes: every other type that pandas offers guesses, and would turn the id 007 into 7.
"""

import csv
import io
import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from jcm_report.parsing import limits
from jcm_report.parsing.tables.columns import Body, ByteColumn, Column, Ints, check_size
from jcm_report.parsing.text import clean

_BLOCK = limits.MIB
_CHUNK_BYTES = 32 * limits.MIB
_LONGEST_CELL = 1000
_NUMBER = re.compile(r"[0-9.,]{0,24}")


def _shape(data: bytes, start: int, separator: str) -> tuple[Ints, int] | None:
    """Each line's count of cells, and the longest cell. None where quotes make lines differ from rows."""
    widths, longest = [], 0
    while start < len(data):
        end = data.find(b"\n", min(start + _BLOCK, len(data) - 1)) + 1
        if end - start > _BLOCK + limits.LINE_BYTES:
            return None
        block = np.frombuffer(data, np.uint8, end - start, start)
        cuts = np.flatnonzero((block == ord(separator)) | (block == 10))
        if data.find(b'"', start, end) >= 0:
            quotes = np.flatnonzero(block == ord('"'))
            inside = np.searchsorted(quotes, cuts) % 2 == 1
            opens_a_cell = np.isin(block[quotes[::2] - 1], (ord(separator), 10, ord('"')))
            if (block[cuts[inside]] == 10).any() or not opens_a_cell.all():
                return None
            cuts = cuts[~inside]
        widths.append(np.diff(np.flatnonzero(block[cuts] == 10), prepend=-1).astype(np.int32))
        longest = max(longest, int(np.diff(cuts, prepend=-1).max()))
        start = end
    return np.concatenate(widths), longest


def _varied_numbers(data: bytes, start: int, separator: str) -> set[int]:
    """The columns that, by a sample from across the file, hold many different numbers."""
    starts = [data.find(b"\n", at) + 1 for at in range(start, len(data), (len(data) - start) // 200 + 1)]
    sample = list(
        csv.reader((data[at : data.find(b"\n", at)].decode() for at in starts), delimiter=separator)
    )
    varied = set()
    for index in range(max(map(len, sample))):
        numbers = {row[index] for row in sample if index < len(row) and _NUMBER.fullmatch(row[index])}
        if len(numbers) > 0.6 * len(sample):
            varied.add(index)
    return varied


def _words(cells: NDArray[np.bytes_]) -> NDArray[np.uint64]:
    """Each cell as numbers of eight bytes, less those that are empty in every row."""
    words = np.ascontiguousarray(cells).view(np.uint64).reshape(len(cells), -1)
    count = next((at for at in range(1, words.shape[1]) if not words[:, at].any()), words.shape[1])
    return words[:, :count]


class _Distinct:
    """Numbers a column's distinct cells, chunk by chunk."""

    def __init__(self) -> None:
        self.numbers: dict[bytes, int] = {}
        self.chunks: list[Ints] = []

    def add(self, cells: NDArray[np.bytes_]) -> None:
        first, *others = _words(cells).T
        codes, found = pd.factorize(first)
        for word in others:
            inner, distinct = pd.factorize(word)
            codes, found = pd.factorize(codes * len(distinct) + inner)
        examples = np.zeros(len(found), dtype=np.intp)
        examples[codes] = np.arange(len(codes))
        known = [self.numbers.setdefault(cell, len(self.numbers)) for cell in cells[examples].tolist()]
        self.chunks.append(np.array(known, dtype=np.int32)[codes])

    def column(self) -> Column:
        return Column(np.concatenate(self.chunks), [clean(cell.decode()) for cell in self.numbers])


class _Raw:
    def __init__(self) -> None:
        self.chunks: list[NDArray[np.bytes_]] = []

    def add(self, cells: NDArray[np.bytes_]) -> None:
        self.chunks.append(cells.astype(f"S{8 * _words(cells).shape[1]}"))

    def column(self) -> Column:
        return ByteColumn(np.concatenate(self.chunks))


def large_body(data: bytes, file: str, separator: str, skip: int, width: int) -> Body | None:
    """All rows after the first `skip` lines, or None where the file is too irregular for this way."""
    start = 0
    for _ in range(skip):
        start = data.find(b"\n", start) + 1
    if start == len(data) or (shape := _shape(data, start, separator)) is None or shape[1] > _LONGEST_CELL:
        return None
    widths, size = shape[0], -(-shape[1] // 8) * 8
    count = int(widths.max())
    check_size(file, skip + 1 + int(widths.argmax()), len(widths), max(count, width))
    if count < width:
        return None
    varied = _varied_numbers(data, start, separator) if size <= 64 else set()
    columns = [_Raw() if index in varied else _Distinct() for index in range(count)]
    stream, rows = io.BytesIO(data), 0
    stream.seek(start)
    try:
        for chunk in pd.read_csv(
            stream,
            sep=separator,
            header=None,
            names=range(count),
            dtype=f"S{size}",
            na_filter=False,
            skip_blank_lines=False,
            index_col=False,
            engine="c",
            chunksize=_CHUNK_BYTES // (size * count) + 1,
        ):
            rows += len(chunk)
            for index, column in enumerate(columns):
                column.add(chunk[index].to_numpy())
    except (pd.errors.ParserError, pd.errors.EmptyDataError):
        return None
    lines = np.arange(skip + 1, skip + 1 + rows, dtype=np.int32)
    return Body([column.column() for column in columns], lines, widths) if rows == len(widths) else None
