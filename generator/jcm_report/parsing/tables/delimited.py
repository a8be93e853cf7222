"""Splits CSV, TSV and TXT into cells: `csv` for most files, pandas' C engine for large and regular ones."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any, cast

import numpy as np

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.encoding import decode
from jcm_report.parsing.tables.columns import Body, ByteColumn, Column, Ints, Row, check_size, collect
from jcm_report.parsing.text import clean

SEPARATORS = (",", ";", "\t", "|")
LARGE = 4 * limits.MIB  # below this, importing pandas costs more than it saves
_BLOCK = 2 * limits.MIB
_NUMBER = re.compile(r"[0-9.,]*")


def as_utf8(data: bytes, file: str, encoding: str | None, findings: Findings) -> bytes:
    """UTF-8 with a line feed after each line."""
    if (
        not data.isascii()
        or b"\0" in data[:2000]
        or (encoding or "").startswith(("utf-16", "utf-32", "iso2022"))
    ):
        data = decode(data, file, encoding, findings).lstrip("\ufeff").encode(errors="replace")
    if data[-1:] in (b"\x1a", b"\0"):
        data = data.rstrip(b"\x1a\0")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if (stray := data.find(b"\0")) >= 0:
        cause = "This is not a text table: it holds binary data"
        place = Place(file, data.count(b"\n", 0, stray) + 1)
        raise Refusal("unreadable", place, f"{cause}. Export it again, as CSV or .xlsx.")
    return data if data.endswith(b"\n") else data + b"\n"


def declared_separator(data: bytes) -> str | None:
    found = re.match(rb'"?sep=([,;\t|])"?[,;\t]*\n', data[:5000], re.IGNORECASE)
    return found[1].decode() if found else None


def _lines(data: bytes, file: str, skip: int) -> Iterator[str]:
    stream = io.BytesIO(data)
    for number, line in enumerate(iter(lambda: stream.readline(limits.LINE_BYTES), b""), 1):
        if not line.endswith(b"\n"):
            message = (
                f"This line is longer than {limits.LINE_BYTES // limits.MIB} MiB. Export the table again."
            )
            raise Refusal("too-large", Place(file, number), message)
        if number > skip:
            yield line.decode()


def head(data: bytes, file: str, separator: str) -> list[Row]:
    """The first lines. A stray quote in a title is kept from swallowing the lines below it."""
    lines = [
        line[:100_000] for _, line in zip(range(limits.PREAMBLE_LINES), _lines(data, file, 0), strict=False)
    ]
    found: list[Row] = []
    at = 0
    while at < len(lines):
        # A header cell may hold a line break, as in "EC_PJ⏎[MWh]".
        span = next((n for n in range(1, 40) if _closed("".join(lines[at : at + n]), separator)), 1)
        cells = next(csv.reader(lines[at : at + span], delimiter=separator, skipinitialspace=True))
        at += span
        found.append((at, [clean(cell) for cell in cells]))
    return found


def _closed(text: str, separator: str) -> bool:
    if '"' not in text:
        return True
    if len(text) > 100_000:
        return False
    try:
        return len(list(csv.reader(io.StringIO(text), delimiter=separator, strict=True))) == 1
    except csv.Error:
        return False


def _rows(data: bytes, file: str, separator: str, skip: int) -> Iterator[Row]:
    reader = csv.reader(_lines(data, file, skip), delimiter=separator, skipinitialspace=True)
    line = skip + 1
    cure = (
        'A quote (") opens on this line and does not close, which hides the rows below. Remove or close it.'
    )
    try:
        for cells in reader:
            if reader.line_num + skip > line and any(
                _swallows(cell, separator, len(cells)) for cell in cells
            ):
                raise Refusal("bad-row", Place(file, line), cure)
            yield line, cast("list[Any]", cells)
            line = reader.line_num + skip + 1
    except csv.Error:
        raise Refusal("bad-row", Place(file, line), cure) from None


def _swallows(cell: str, separator: str, width: int) -> bool:
    """Whether a cell of several lines holds what look like further rows."""
    below = cell.split("\n")[1:]
    return any(line.count(separator) >= max(1, width - 1) and re.search(r"\d", line) for line in below)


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


def _large_body(data: bytes, file: str, separator: str, skip: int, width: int) -> Body | None:
    start = 0
    for _ in range(skip):
        start = data.find(b"\n", start) + 1
    if start == len(data) or (shape := _shape(data, start, separator)) is None or shape[1] > 100_000:
        return None
    widths, longest = shape
    count = int(widths.max())
    check_size(file, skip + 1 + int(widths.argmax()), len(widths), max(count, width))
    if count < width or count > widths[0] + 50:
        return None

    import pandas as pd

    varied = _varied_numbers(data, start, separator) if longest <= 64 else set()
    stream = io.BytesIO(data)
    stream.seek(start)
    try:
        frame = pd.read_csv(
            stream,
            sep=separator,
            header=None,
            names=range(count),
            dtype={index: f"S{longest}" if index in varied else "category" for index in range(count)},
            na_filter=False,
            skip_blank_lines=False,
            index_col=False,
            engine="c",
        )
    except pd.errors.ParserError:
        return None
    if len(frame) != len(widths):
        return None
    columns = [
        ByteColumn(np.ascontiguousarray(values.to_numpy()))
        if index in varied
        else Column(values.cat.codes.to_numpy(), [clean(cell) for cell in values.cat.categories.tolist()])
        for index, values in frame.items()
    ]
    return Body(columns, np.arange(skip + 1, skip + 1 + len(widths), dtype=np.int32), widths)


def body(data: bytes, file: str, separator: str, skip: int, width: int) -> Body:
    """All rows after the first `skip` lines."""
    large = _large_body(data, file, separator, skip, width) if len(data) >= LARGE else None
    return large or collect(_rows(data, file, separator, skip), width, file)
