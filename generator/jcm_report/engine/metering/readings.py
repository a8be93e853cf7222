"""Picks out the readings of a meter that count in a period."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jcm_report.engine.metering.coverage import joined, overlap
from jcm_report.engine.steps.step import Span
from jcm_report.findings import Findings, Place
from jcm_report.inputs.readings.series import Series
from jcm_report.inputs.rows import SharedMeter
from jcm_report.parsing.dates import show_span
from jcm_report.parsing.tables.columns import Ints, Mask

Floats = NDArray[np.float64]
HOUR = 3600  # seconds
_FLOAT_DIGITS = 12  # the digits of a float that are left sound after adding up many readings


def as_decimal(amount: float) -> Decimal:
    return Decimal(f"{amount:.{_FLOAT_DIGITS}g}")


@dataclass(frozen=True, kw_only=True)
class MeterReadings:
    """The readings that fall in a period. Each is drawn in to its row's days in service, and keeps its value."""

    series: Series
    lengths: Ints  # as read, in seconds
    amounts: Floats  # in the methodology's unit; for checks and charts, never for a result
    as_read: Span  # from the start of the first to the end of the last, before they were drawn in

    def amounts_between(self, edges: Iterable[int]) -> Floats:
        """The amount from each edge to the next, with readings prorated by time."""
        return self._prorated(edges, lambda near: self.amounts[near])

    def seconds_between(self, edges: Iterable[int]) -> Floats:
        """How much of the time from each edge to the next has a reading."""
        return self._prorated(edges, lambda near: self.series.take(near).lengths())

    def _prorated(self, edges: Iterable[int], quantities_of: Callable[[slice], Floats | Ints]) -> Floats:
        times = np.fromiter(edges, dtype=np.int64)
        near = slice(self.index_at(int(times.min())), self.index_at(int(times.max())) + 1)
        start = self.series.start[near]
        end = self.series.end[near]
        quantities = quantities_of(near)
        # At each edge: how many readings have ended, which one is running, and how much of that has passed.
        ended = np.searchsorted(end, times, side="right")
        running = np.minimum(ended, len(start) - 1)
        passed = np.clip((times - start[running]) / (end[running] - start[running]), 0, 1)
        passed[ended == len(start)] = 0
        running_totals = np.empty(len(start) + 1)
        running_totals[0] = 0
        running_totals[1:] = quantities
        np.cumsum(running_totals, out=running_totals)
        so_far: Floats = running_totals[ended] + passed * quantities[running]
        return np.diff(so_far)

    def index_at(self, time: int) -> int:
        """The reading that is running at this time, or else the next, or else the last."""
        ended = int(np.searchsorted(self.series.end, time, side="right"))
        return min(ended, len(self.series) - 1)

    def span_as_read(self, first: int, last: int | None = None) -> Span:
        """Of one reading, or from the first of several to the last."""
        last = first if last is None else last
        first_start, last_end = self.as_read
        start = first_start if first == 0 else int(self.series.start[first])
        end = last_end if last == len(self.series) - 1 else int(self.series.end[last])
        return start, end

    def seconds_counted(self, index: int) -> int:
        """How much of one reading's time is in service."""
        return int(self.series.end[index] - self.series.start[index])

    def dates_of(self, index: int) -> str:
        """For a message: the time that one reading covers."""
        return show_span(int(self.series.start[index]), int(self.series.end[index]))


class _Counted(NamedTuple):
    first_line: int
    readings: int
    start: int
    end: int


class ReadingsNote:
    """Counts readings by file, so that a thousand meters give one note and not a thousand."""

    def __init__(self, code: str) -> None:
        self._code = code
        self._by_file: dict[str, list[_Counted]] = {}

    def add(self, series: Series, chosen: Mask) -> None:
        if not chosen.any():
            return
        for source in np.unique(series.source[chosen]).tolist():
            found = series.take(chosen & (series.source == source))
            counted = _Counted(
                first_line=int(found.line.min()),
                readings=len(found),
                start=int(found.start.min()),
                end=int(found.end.max()),
            )
            self._by_file.setdefault(series.sources[source].file, []).append(counted)

    def tell(self, findings: Findings) -> None:
        for file, counts in self._by_file.items():
            first_line = min(counted.first_line for counted in counts)
            readings = sum(counted.readings for counted in counts)
            start = min(counted.start for counted in counts)
            end = max(counted.end for counted in counts)
            findings.tell(self._code, Place(file, first_line), count=f"{readings:,}", dates=show_span(start, end))


def readings_within(series: Series, span: Span, outside: ReadingsNote, findings: Findings) -> MeterReadings | None:
    """Those that touch the period while their row is in service, if there are any."""
    in_period = _touching(series, span)
    outside.add(series, ~in_period)
    counted = _touching(series, overlap(span, series.row.service))
    if isinstance(series.row, SharedMeter):
        services = joined([unit.service for unit in series.row.feeds])
        counted &= np.logical_or.reduce([_touching(series, service) for service in services])
    _tell_out_of_service(series, in_period & ~counted, findings)
    return _drawn_in(series, counted)


def in_service(series: Series) -> MeterReadings | None:
    """Those that touch their row's days in service, if there are any."""
    return _drawn_in(series, _touching(series, series.row.service))


def as_they_stand(series: Series) -> MeterReadings:
    return MeterReadings(
        series=series,
        lengths=series.lengths(),
        amounts=series.amounts(),
        as_read=(int(series.start[0]), int(series.end[-1])),
    )


def _drawn_in(series: Series, counted: Mask) -> MeterReadings | None:
    if not counted.any():
        return None
    if not counted.all():
        first = int(np.argmax(counted))
        stretch = slice(first, first + int(np.count_nonzero(counted)))
        series = series.take(stretch if counted[stretch].all() else counted)  # a slice copies nothing
    return replace(as_they_stand(series), series=_drawn_in_to_service(series))


def _touching(series: Series, span: Span | None) -> Mask:
    if span is None:
        return np.zeros(len(series), dtype=bool)
    start, end = span
    return (series.end > start) & (series.start < end)


def _tell_out_of_service(series: Series, idle: Mask, findings: Findings) -> None:
    if idle.any():
        findings.tell(
            "out-of-service",
            series.place(int(np.argmax(idle))),
            id=series.row.id,
            parameter=series.parameter,
            count=f"{int(idle.sum()):,}",
        )


def _drawn_in_to_service(series: Series) -> Series:
    comes, goes = series.row.service
    if comes <= series.start[0] and series.end[-1] <= goes:
        return series
    return replace(series, start=np.maximum(series.start, comes), end=np.minimum(series.end, goes))
