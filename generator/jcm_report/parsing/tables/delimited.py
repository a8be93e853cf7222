"""Splits CSV, TSV and TXT into cells."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any, cast

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.encoding import decode
from jcm_report.parsing.tables.columns import Body, Row, collect
from jcm_report.parsing.text import clean

SEPARATORS = (",", ";", "\t", "|")
LARGE = 4 * limits.MIB  # below this, importing pandas costs more than it saves


def as_utf8(data: bytes, file: str, encoding: str | None, findings: Findings) -> bytes:
    """UTF-8 with a line feed after each line."""
    if not data.isascii() or b"\0" in data[:2000] or (encoding or "").startswith(("utf-16", "utf-32", "iso2022")):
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
            message = f"This line is longer than {limits.LINE_BYTES // limits.MIB} MiB. Export the table again."
            raise Refusal("too-large", Place(file, number), message)
        if number > skip:
            yield line.decode()


def head(data: bytes, file: str, separator: str) -> list[Row]:
    """The first lines. A stray quote in a title is kept from swallowing the lines below it."""
    lines = [line[:100_000] for _, line in zip(range(limits.PREAMBLE_LINES), _lines(data, file, 0), strict=False)]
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
    cure = 'A quote (") opens on this line and does not close, which hides the rows below. Remove or close it.'
    try:
        for cells in reader:
            if reader.line_num + skip > line and any(_swallows(cell, separator, len(cells)) for cell in cells):
                raise Refusal("bad-row", Place(file, line), cure)
            yield line, cast("list[Any]", cells)
            line = reader.line_num + skip + 1
    except csv.Error:
        raise Refusal("bad-row", Place(file, line), cure) from None


def _swallows(cell: str, separator: str, width: int) -> bool:
    """Whether a cell of several lines holds what look like further rows."""
    below = cell.split("\n")[1:]
    return any(line.count(separator) >= max(1, width - 1) and re.search(r"\d", line) for line in below)


def body(data: bytes, file: str, separator: str, skip: int, width: int) -> Body:
    """All rows after the first `skip` lines."""
    if len(data) >= LARGE:
        from jcm_report.parsing.tables.large_text import large_body

        if large := large_body(data, file, separator, skip, width):
            return large
    return collect(_rows(data, file, separator, skip), width, file)
