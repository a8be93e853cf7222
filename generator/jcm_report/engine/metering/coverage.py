"""Stretches of time: a period's months, when each meter is on duty, and the gaps that its readings leave."""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from jcm_report.engine.steps.step import Span
from jcm_report.inputs.readings.series import Series
from jcm_report.parsing.dates import day_of, moment, next_month


def overlap(one: Span, other: Span) -> Span | None:
    start = max(one[0], other[0])
    end = min(one[1], other[1])
    return (start, end) if start < end else None


def overlaps(spans: list[Span], others: list[Span]) -> list[Span]:
    """The time that lies in both lists."""
    common = (overlap(span, other) for span in spans for other in others)
    return joined([span for span in common if span])


def apart_from(span: Span, others: list[Span]) -> list[Span]:
    """The parts of it that none of the others covers."""
    within = (overlap(span, other) for other in others)
    return _unattended([part for part in within if part], span)


def seconds_in(span: Span) -> int:
    start, end = span
    return end - start


def month_edges(span: Span) -> list[int]:
    """Its start, the start of each later month in it, and its end."""
    return list(_month_edges(*span))


@lru_cache(maxsize=256)
def _month_edges(start: int, end: int) -> list[int]:
    edges = [start]
    while edges[-1] < end:
        month_end = moment(next_month(day_of(edges[-1])))
        edges.append(min(month_end, end))
    return edges


def months(span: Span) -> list[Span]:
    return list(pairwise(month_edges(span)))


def duty(meter: Series, meters: list[Series], span: Span) -> Span:
    """When a meter should have readings: throughout, unless it takes over from another or hands over to one."""
    start, end = span
    others = [other for other in meters if other is not meter]
    if any(_takes_over(meter, earlier=other) for other in others):
        start = max(start, int(meter.start[0]))
    if any(_hands_over(meter, later=other) for other in others):
        end = min(end, int(meter.end[-1]))
    return start, end


def _takes_over(meter: Series, earlier: Series) -> bool:
    """The earlier meter's last reading may be for the same month or interval as this one's first."""
    return _runs_before(earlier, meter) and bool(earlier.start[-1] <= meter.start[0])


def _hands_over(meter: Series, later: Series) -> bool:
    """The later meter's first reading may be for the same month or interval as this one's last."""
    return _runs_before(meter, later) and bool(later.end[0] >= meter.end[-1])


def _runs_before(one: Series, other: Series) -> bool:
    """Whether its readings both begin and end sooner."""
    return bool(one.start[0] < other.start[0] and one.end[-1] < other.end[-1])


def find_gaps(meters: list[Series], span: Span) -> list[Span]:
    """Time in which a meter that is on duty, or every meter, has no reading."""
    duties = [duty(meter, meters, span) for meter in meters]
    gaps = _unattended(duties, span)
    for meter, on_duty in zip(meters, duties, strict=True):
        gaps.extend(_unread(meter, on_duty))
    return joined(gaps)


def times_read(meter: Series, span: Span) -> list[Span]:
    return apart_from(span, _unread(meter, span))


def _unattended(duties: list[Span], span: Span) -> list[Span]:
    """When no meter is on duty."""
    reached, span_end = span
    gaps = []
    for start, end in sorted(duties):
        if start > reached:
            gaps.append((reached, start))
        reached = max(reached, end)
    if reached < span_end:
        gaps.append((reached, span_end))
    return gaps


def _unread(meter: Series, span: Span) -> list[Span]:
    """The time before, between and after its readings."""
    span_start, span_end = span
    before_gap = np.flatnonzero(meter.end[:-1] < meter.start[1:])
    starts = [span_start, *meter.end[before_gap].tolist(), *meter.end[-1:].tolist()]
    ends = [*meter.start[:1].tolist(), *meter.start[before_gap + 1].tolist(), span_end]
    gaps = (overlap(between, span) for between in zip(starts, ends, strict=True))
    return [gap for gap in gaps if gap]


def joined(spans: list[Span]) -> list[Span]:
    """In order of time, with those that touch or overlap as one."""
    found: list[Span] = []
    for start, end in sorted(spans):
        if found:
            last_start, last_end = found[-1]
            if start <= last_end:
                found[-1] = (last_start, max(end, last_end))
                continue
        found.append((start, end))
    return found
