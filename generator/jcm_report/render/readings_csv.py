"""readings.csv: every reading of a period as it was understood, with its file and line."""

import csv
import gzip
import io
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jcm_report.engine.combined import WholeResult
from jcm_report.history.tables import READING_COLUMNS, MeterReadings, as_datetimes, meters_of
from jcm_report.parsing.numbers import plain
from jcm_report.parsing.tables.columns import Ints
from jcm_report.parsing.tables.numeric import unscaled
from jcm_report.render.spreadsheet_text import as_text

_MOST_UNCOMPRESSED = 50_000  # readings, which come to about 7 MB
_QUICKEST_COMPRESSION = 1


def readings_file_name(result: WholeResult) -> str:
    count = sum(len(meter.series) for meter in meters_of(result))
    return "readings.csv" if count <= _MOST_UNCOMPRESSED else "readings.csv.gz"


def _cells(texts: list[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\r\n").writerow(map(as_text, texts))
    return line.getvalue().removesuffix("\r\n")


def _written(values: NDArray[Any], write: Callable[[Any], str]) -> list[str]:
    """Each different value is written once."""
    different, positions = np.unique(values, return_inverse=True)
    texts: list[str] = np.array([write(value) for value in different.tolist()], dtype=object)[positions].tolist()
    return texts


class _TimeWriter:
    """Meters mostly share their times, so the last ones are remembered."""

    def __init__(self) -> None:
        self._moments: Ints = np.array([], dtype=np.int64)
        self._texts: list[str] = []

    def write(self, moments: Ints) -> list[str]:
        if not np.array_equal(moments, self._moments):
            self._moments = moments
            self._texts = [text.replace("T", " ") for text in np.datetime_as_string(as_datetimes(moments)).tolist()]
        return self._texts


def _lines_of(meter: MeterReadings, starts: list[str], ends: list[str]) -> bytes:
    series = meter.series
    labels = _cells(meter.labels())
    sources = [_cells(meter.source_labels(source)) for source in series.sources]
    values = _written(series.value, lambda value: plain(unscaled(value, series.scale)))
    amounts = _written(series.amounts(), "{:.12g}".format)
    rows = zip(starts, ends, values, amounts, series.source.tolist(), series.line.tolist(), strict=True)
    lines = [
        f"{labels},{start},{end},{value},{amount},{sources[source]},{line}\r\n"
        for start, end, value, amount, source, line in rows
    ]
    return "".join(lines).encode()


def write_readings(result: WholeResult) -> bytes:
    """Compressed where `readings_file_name` says so."""
    output = io.BytesIO()
    file: io.BufferedIOBase = output
    if readings_file_name(result).endswith(".gz"):
        file = gzip.GzipFile(fileobj=output, mode="wb", compresslevel=_QUICKEST_COMPRESSION, mtime=0)
    file.write(f"{','.join(READING_COLUMNS)}\r\n".encode("utf-8-sig"))
    starts = _TimeWriter()
    ends = _TimeWriter()
    for meter in meters_of(result):
        file.write(_lines_of(meter, starts.write(meter.series.start), ends.write(meter.series.end)))
    if file is not output:
        file.close()
    return output.getvalue()
