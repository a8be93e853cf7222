"""readings.csv: every reading of a period as it was understood, with its file and line."""

import csv
import gzip
import io
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np

from jcm_report.engine.combined import WholeResult
from jcm_report.history.tables import READING_COLUMNS, MeterReadings, meters_of
from jcm_report.parsing.arrays import Array, blocks
from jcm_report.parsing.dates import DAY, HOUR, MINUTE, day_of
from jcm_report.parsing.numbers import plain
from jcm_report.parsing.tables.columns import Bytes, Ints
from jcm_report.parsing.tables.numeric import unscaled
from jcm_report.render.spreadsheet_text import as_text

COMPRESSED_NAME = "readings.csv.gz"
_MOST_UNCOMPRESSED = 50_000  # readings, which come to about 7 MB
_QUICKEST_COMPRESSION = 1
_REMEMBERED = 50_000  # cells of each kind


def readings_file_name(result: WholeResult) -> str:
    count = sum(len(meter.series) for meter in meters_of(result))
    return "readings.csv" if count <= _MOST_UNCOMPRESSED else COMPRESSED_NAME


def _cells(texts: list[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\r\n").writerow(map(as_text, texts))
    return line.getvalue().removesuffix("\r\n")


@lru_cache(maxsize=_REMEMBERED)
def _value_cell(value: int, scale: int) -> bytes:
    return f"{plain(unscaled(value, scale))},".encode()


@lru_cache(maxsize=_REMEMBERED)
def _amount_cell(amount: float) -> bytes:
    return f"{amount:.12g},".encode()


@lru_cache(maxsize=_REMEMBERED)
def _day_cell(day: int) -> bytes:
    return f"{day_of(day * DAY)} ".encode()


@lru_cache(maxsize=_REMEMBERED)
def _clock_cell(seconds: int) -> bytes:
    return f"{seconds // HOUR:02}:{seconds % HOUR // MINUTE:02}:{seconds % MINUTE:02},".encode()


def _written(values: Array, write: Callable[[Any], bytes]) -> Bytes:
    """Each different value is written once."""
    different, positions = np.unique(values, return_inverse=True)
    return np.array([write(value) for value in different.tolist()])[positions]


def _time_cells(moments: Ints) -> list[Bytes]:
    return [_written(moments // DAY, _day_cell), _written(moments % DAY, _clock_cell)]


def _lines_of(meter: MeterReadings, rows: slice) -> bytes:
    """Put together by numpy from pieces of fixed widths, whose padding is then dropped."""
    series = meter.series.take(rows)
    sources = series.sources
    pieces = [
        np.full(len(series), f"{_cells(meter.labels())},".encode()),
        *_time_cells(series.start),
        *_time_cells(series.end),
        _written(series.value, partial(_value_cell, scale=series.scale)),
        _written(series.amounts(), _amount_cell),
        _written(series.source, lambda at: f"{_cells(meter.source_labels(sources[at]))},".encode()),
        series.line.astype("S10"),
        np.full(len(series), b"\r\n"),
    ]
    grid = np.hstack([piece.view(np.uint8).reshape(len(series), -1) for piece in pieces])
    return grid.tobytes().translate(None, delete=b"\0")


def write_readings(result: WholeResult) -> bytes:
    """Compressed where `readings_file_name` says so."""
    output = io.BytesIO()
    file: io.BufferedIOBase = output
    if readings_file_name(result) == COMPRESSED_NAME:
        file = gzip.GzipFile(fileobj=output, mode="wb", compresslevel=_QUICKEST_COMPRESSION, mtime=0)
    file.write(f"{','.join(READING_COLUMNS)}\r\n".encode("utf-8-sig"))
    for meter in meters_of(result):
        for rows in blocks(len(meter.series)):
            file.write(_lines_of(meter, rows))
    if file is not output:
        file.close()
    return output.getvalue()
