"""A cell of a file counts for one meter only, however many descriptions name its column."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from jcm_report.findings import Findings, Place
from jcm_report.inputs.readings.series import Series
from jcm_report.inputs.spans import TimeSpan
from jcm_report.parsing.tables.columns import Ints
from jcm_report.parsing.text import fold, quote

_UNREAD = -1


class _ColumnKey(NamedTuple):
    sheet: str | None
    position: int
    parameter: str


def check_read_once(pieces: list[Series], span: TimeSpan, findings: Findings) -> None:
    """`pieces` are all that one file gives. A column may pass to a replacement, if no line serves both units."""
    by_column: dict[_ColumnKey, list[Series]] = defaultdict(list)
    for piece in pieces:
        source = piece.sources[0]
        if len(piece) and not source.estimated:
            for position in source.columns_added:
                by_column[_ColumnKey(source.sheet, position, piece.parameter)].append(piece)
    for of_column in by_column.values():
        if len(of_column) > 1:
            _check_column(of_column, span, findings)


def _check_column(pieces: list[Series], span: TimeSpan, findings: Findings) -> None:
    last_line = max(int(piece.line.max()) for piece in pieces)
    reader_of_line = np.full(last_line + 1, _UNREAD, dtype=np.int32)
    for index, piece in enumerate(pieces):
        lines = _counted_lines(piece, span)
        readers = reader_of_line[lines]
        for reader in np.unique(readers[readers != _UNREAD]).tolist():
            first_line = int(lines[readers == reader].min())
            if not _is_one_meter(pieces[reader], piece) and not _are_other_cells(pieces[reader], piece, first_line):
                _refuse(pieces[reader], piece, first_line, findings)
        reader_of_line[lines] = index


def _counted_lines(piece: Series, span: TimeSpan) -> Ints:
    start = max(span.start, piece.row.service.start)
    end = min(span.end, piece.row.service.end)
    if start >= end:
        return piece.line[:0]
    return piece.line[(piece.end > start) & (piece.start < end)]


def _are_other_cells(one: Series, other: Series, line: int) -> bool:
    """A web page may have all its rows on one line. Then only their figures tell them apart."""
    values = one.value[one.line == line]
    return len(values) > 1 and not np.array_equal(values, other.value[other.line == line])


def _is_one_meter(one: Series, other: Series) -> bool:
    """By id, since a factory has a row under each of a project's methodologies."""
    return one.row.id == other.row.id and fold(one.meter) == fold(other.meter)


def _refuse(one: Series, other: Series, line: int, findings: Findings) -> None:
    source = min(one.sources[0], other.sources[0], key=lambda each: len(each.columns_added))
    column = "The column" if len(source.columns_added) == 1 else "A column that is added to"
    cause = f"{column} {quote(source.column)} is read for {one.label} and again for {other.label}"
    cure = "Name it once under `readings:`."
    if one.row.service != other.row.service:
        cure += " If one unit replaced the other, divide this reading between them in corrections.csv."
    findings.error("column-read-twice", Place(source.file, line), f"{cause}, so it would count twice. {cure}")
