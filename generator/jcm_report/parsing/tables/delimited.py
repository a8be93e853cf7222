"""Splits CSV, TSV and TXT into cells."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import cast

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.encoding import UTF16_SAMPLE, encoding_of, utf8_lines
from jcm_report.parsing.tables.columns import Body, Cell, CellRow, collect
from jcm_report.parsing.text import clean

SEPARATORS = (",", ";", "\t", "|")
LARGE = 4 * limits.MIB  # from which a file is split by numpy

# Encodings in which text that is not ASCII may consist of ASCII's bytes alone.
_LOOK_LIKE_ASCII = ("utf-16", "utf-32", "iso2022")
_END_OF_FILE_MARKS = b"\x1a\0"  # of old programs
# A first line of "sep=;", which tells Excel the separator.
_DECLARATION = re.compile(rb'"?sep=(?P<separator>[,;\t|])"?[,;\t]*\n', re.IGNORECASE)
_LONGEST_DECLARATION = 5000  # bytes
_SEPARATOR_SAMPLE = limits.MIB
_LONGEST_HEAD_ROW = 100_000  # characters that are read of a row that may be the header
_MOST_HEADER_LINES = 39  # over which line breaks in its cells may spread a header
_DIGIT = re.compile(r"\d")


def _with_tidy_end(text: io.BytesIO) -> bytes:
    """With no marks after the last line, which ends in a line feed. Nothing is copied unless there are marks."""
    text.truncate(text.seek(len(text.getvalue().rstrip(_END_OF_FILE_MARKS))))
    if not text.getvalue().endswith(b"\n"):
        text.write(b"\n")
    return text.getvalue()


def as_utf8(data: bytes, file: str, encoding: str | None, findings: Findings) -> bytes:
    """UTF-8 with a line feed after each line."""
    may_only_look_like_ascii = b"\0" in data[:UTF16_SAMPLE] or (encoding or "").startswith(_LOOK_LIKE_ASCII)
    if not data.isascii() or may_only_look_like_ascii:
        data = _with_tidy_end(utf8_lines(data, encoding_of(data, file, encoding, findings), file))
    elif b"\r" in data or not data.endswith(b"\n"):
        data = _with_tidy_end(utf8_lines(data, "ascii", file))
    if b"\0" in data:
        line = data.count(b"\n", 0, data.index(b"\0")) + 1
        cause = "This is not a text table: it holds binary data"
        raise Refusal("unreadable", Place(file, line), f"{cause}. Export it again, as CSV or .xlsx.")
    return data


def declared_separator(data: bytes) -> str | None:
    found = _DECLARATION.match(data[:_LONGEST_DECLARATION])
    return found["separator"].decode() if found else None


def likely_separators(data: bytes) -> list[str]:
    """Those that the start of the file holds. A file with none has one column, which a comma reads as well as any."""
    start = data[:_SEPARATOR_SAMPLE]
    return [separator for separator in SEPARATORS if separator.encode() in start] or [","]


def _lines(data: bytes, file: str, skip: int = 0) -> Iterator[str]:
    read_line = partial(io.BytesIO(data).readline, limits.LINE_BYTES)
    for number, line in enumerate(iter(read_line, b""), start=1):
        if not line.endswith(b"\n"):
            message = f"This line is longer than {limits.LINE_BYTES // limits.MIB} MiB. Export the table again."
            raise Refusal("too-large", Place(file, number), message)
        if number > skip:
            yield line.decode()


def head(data: bytes, file: str, separator: str) -> list[CellRow]:
    """The first rows, each with the line on which it ends."""
    lines = [line[:_LONGEST_HEAD_ROW] for line in islice(_lines(data, file), limits.PREAMBLE_LINES)]
    rows = []
    start = 0
    while start < len(lines):
        end = _end_of_row(lines, start, separator)
        cells = next(csv.reader(lines[start:end], delimiter=separator, skipinitialspace=True))
        rows.append(CellRow(line=end, cells=[clean(cell) for cell in cells]))
        start = end
    return rows


def _end_of_row(lines: list[str], start: int, separator: str) -> int:
    """A header cell may hold a line break, as in "EC_PJ⏎[MWh]", but a stray quote in a title swallows no line."""
    for line_count in range(1, _MOST_HEADER_LINES + 1):
        end = start + line_count
        if _is_one_whole_row("".join(lines[start:end]), separator):
            return end
    return start + 1


def _is_one_whole_row(text: str, separator: str) -> bool:
    if '"' not in text:
        return True
    if len(text) > _LONGEST_HEAD_ROW:
        return False
    try:
        rows = list(csv.reader(io.StringIO(text), delimiter=separator, strict=True))
    except csv.Error:
        return False
    return len(rows) == 1


def _open_quote(file: str, line: int) -> Refusal:
    message = 'A quote (") opens on this line and does not close, which hides the rows below. Remove or close it.'
    return Refusal("bad-row", Place(file, line), message)


def _rows(data: bytes, file: str, separator: str, skip: int) -> Iterator[CellRow]:
    reader = csv.reader(_lines(data, file, skip), delimiter=separator, skipinitialspace=True)
    first_line = skip + 1
    try:
        for cells in reader:
            last_line = skip + reader.line_num
            if last_line > first_line and _swallows_rows(cells, separator):
                raise _open_quote(file, first_line)
            yield CellRow(first_line, cast("list[Cell]", cells))
            first_line = last_line + 1
    except csv.Error:
        raise _open_quote(file, first_line) from None


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether a cell of several lines holds what look like further rows."""
    separators_in_a_row = max(1, len(cells) - 1)
    for cell in cells:
        for line in cell.split("\n")[1:]:
            if line.count(separator) >= separators_in_a_row and _DIGIT.search(line):
                return True
    return False


def body(data: bytes, file: str, *, separator: str, skip: int, width: int) -> Body:
    """All rows after the first `skip` lines."""
    if len(data) >= LARGE:
        from jcm_report.parsing.tables.large_text import large_body

        if large := large_body(data, file, separator=separator, skip=skip, width=width):
            return large
    return collect(_rows(data, file, separator, skip), width, file)
