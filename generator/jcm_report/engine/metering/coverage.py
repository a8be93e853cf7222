"""Places a meter's readings in a period, and finds the time that they leave uncovered."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from jcm_report.engine.steps.step import Span
from jcm_report.findings import Findings, Place
from jcm_report.inputs.readings.series import Series
from jcm_report.parsing.dates import day_of, moment, next_month, show_span
from jcm_report.parsing.tables.columns import Ints, Mask

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class MeterReadings:
    """The readings that fall in a period. Each is drawn in to its row's days in service, and keeps its value."""

    series: Series
    lengths: Ints  # as read, in seconds
    amounts: Floats

    def between(self, edges: Iterable[int], weights: Floats | Ints | None = None) -> Floats:
        """The amount from each edge to the next, with readings shared by time."""
        start, end, times = self.series.start, self.series.end, np.fromiter(edges, dtype=np.int64)
        weights = self.amounts if weights is None else weights
        ended = np.searchsorted(end, times, side="right")
        running = np.minimum(ended, len(start) - 1)
        share = np.clip((times - start[running]) / (end[running] - start[running]), 0, 1) * (ended < len(start))
        so_far: Floats = np.append(0.0, np.cumsum(weights, dtype=np.float64))[ended] + share * weights[running]
        return np.diff(so_far)


def overlap(one: Span, other: Span) -> Span | None:
    start, end = max(one[0], other[0]), min(one[1], other[1])
    return (start, end) if start < end else None


def month_edges(span: Span) -> list[int]:
    edges = [span[0]]
    while edges[-1] < span[1]:
        edges.append(min(moment(next_month(day_of(edges[-1]))), span[1]))
    return edges


def months(span: Span) -> list[Span]:
    return list(pairwise(month_edges(span)))


class Tally:
    """Counts readings by file, so that a thousand meters give one note and not a thousand."""

    def __init__(self, code: str) -> None:
        self.code = code
        self.lines: dict[str, list[tuple[int, int, int, int]]] = defaultdict(list)

    def add(self, series: Series, rows: Mask) -> None:
        for source in np.unique(series.source[rows]).tolist() if rows.any() else ():
            found = series.take(rows & (series.source == source))
            entry = int(found.line.min()), len(found), int(found.start.min()), int(found.end.max())
            self.lines[series.sources[source].file].append(entry)

    def tell(self, findings: Findings) -> None:
        for file, entries in self.lines.items():
            lines, counts, starts, ends = zip(*entries, strict=True)
            dates = show_span(min(starts), max(ends))
            findings.tell(self.code, Place(file, min(lines)), count=f"{sum(counts):,}", dates=dates)


def place_in(series: Series, span: Span, outside: Tally, findings: Findings) -> MeterReadings | None:
    first, last = series.row.service
    in_period = (series.end > span[0]) & (series.start < span[1])
    served = overlap(span, (first, last)) or (0, 0)
    counted = (series.end > served[0]) & (series.start < served[1])
    outside.add(series, ~in_period)
    if (idle := in_period & ~counted).any():
        facts = {"id": series.row.id, "parameter": series.parameter, "count": f"{int(idle.sum()):,}"}
        findings.tell("out-of-service", series.place(int(np.argmax(idle))), **facts)
    if not counted.any():
        return None
    series = series if counted.all() else series.take(counted)
    lengths, amounts = (series.end - series.start).astype(np.int32), series.amounts()
    if series.start[0] < first or series.end[-1] > last:
        series = replace(series, start=np.maximum(series.start, first), end=np.minimum(series.end, last))
    return MeterReadings(series, lengths, amounts)


def _holes(series: Series, span: Span) -> list[Span]:
    starts, ends = np.append(span[0], series.end), np.append(series.start, span[1])
    found = (overlap((int(starts[at]), int(ends[at])), span) for at in np.flatnonzero(starts < ends))
    return [hole for hole in found if hole]


def duty(meter: MeterReadings, meters: list[MeterReadings], span: Span) -> Span:
    """When a meter should have readings: throughout, unless it takes over from another or hands over to one."""
    start, end = int(meter.series.start[0]), int(meter.series.end[-1])
    others = [other.series for other in meters if other is not meter]
    # The two may both have a reading for the month or the interval of the change.
    before = any(other.start[0] < start and other.start[-1] <= start and other.end[-1] < end for other in others)
    follows = any(other.end[-1] > end and other.end[0] >= end and other.start[0] > start for other in others)
    return max(span[0], start if before else 0), min(span[1], end) if follows else span[1]


def find_gaps(meters: list[MeterReadings], span: Span) -> list[Span]:
    """Time in which a meter that is on duty, or every meter, has no reading."""
    duties = [duty(meter, meters, span) for meter in meters]
    holes = [hole for meter, time in zip(meters, duties, strict=True) for hole in _holes(meter.series, time)]
    reached = span[0]
    for start, end in sorted([*duties, (span[1], span[1])]):
        holes += [(reached, start)] if start > reached else []
        reached = max(reached, end)
    gaps: list[Span] = []
    for start, end in sorted(holes):
        if gaps and start <= gaps[-1][1]:
            gaps[-1] = gaps[-1][0], max(end, gaps[-1][1])
        else:
            gaps.append((start, end))
    return gaps
