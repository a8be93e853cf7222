"""A report's pictures of readings by day and hour."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import numpy as np

from jcm_report.engine.checks.stuck import frozen_spans
from jcm_report.engine.metering.coverage import apart_from, find_gaps, months, overlap, seconds_in
from jcm_report.engine.metering.points import Meter, MonitoringPoint
from jcm_report.engine.metering.readings import as_decimal
from jcm_report.engine.period import PeriodResult
from jcm_report.engine.steps.step import Span
from jcm_report.inputs.readings.corrections import Corrected
from jcm_report.parsing.dates import HOUR
from jcm_report.render.hour_maps import MARKS, SHADES, hour_map
from jcm_report.render.wording import Wording

_COARSEST_READING = 12 * HOUR  # a register that is read about once a day has no hours to show
_MONTHS_IN_A_PICTURE = 13  # a year that starts within a month touches as many
_MOST_AT_FULL_SIZE = 6
_MONTHS_TO_A_SMALL_LABEL = 3
_NARROWEST_LABEL = 6  # % of a picture's width


class AxisLabel(NamedTuple):
    text: str
    width: float  # % of the picture's


class MarkedTime(NamedTuple):
    kind: str  # a key of MARKS
    stretches: int
    longest: Span


@dataclass(frozen=True, kw_only=True)
class MeterPicture:
    point: MonitoringPoint
    meter: Meter
    span: Span
    image: str
    darkest: Decimal
    marked: list[MarkedTime]


def _is_finer_than_a_day(meter: Meter) -> bool:
    return bool(np.median(meter.readings.lengths) <= _COARSEST_READING)


def _within(spans: list[Span], bounds: Span) -> list[Span]:
    parts = (overlap(span, bounds) for span in spans)
    return [part for part in parts if part]


def _gaps(point: MonitoringPoint, meter: Meter) -> list[Span]:
    """Its own, and those between one meter's last reading and the next one's first."""
    if len(point.meters) == 1:
        return point.gaps
    own = find_gaps([meter.readings.series], meter.span)
    gaps = [gap for span in point.in_use for gap in _within(own, span)]
    for gap in point.gaps:
        gaps += apart_from(gap, [each.span for each in point.meters])
    return gaps


@dataclass(frozen=True)
class HoursView:
    wording: Wording
    result: PeriodResult

    shades = SHADES
    colours = MARKS

    @cached_property
    def pictures(self) -> list[MeterPicture]:
        """Where there are many, those with anything marked come first."""
        pictures: list[MeterPicture] = []
        for point in self.result.points:
            for meter in filter(_is_finer_than_a_day, point.meters):
                pictures += self._pictures_of(point, meter)
        if len(pictures) > _MOST_AT_FULL_SIZE:
            pictures.sort(key=lambda picture: not picture.marked)
        return pictures

    @property
    def are_small(self) -> bool:
        return len(self.pictures) > _MOST_AT_FULL_SIZE

    @cached_property
    def _years(self) -> list[Span]:
        """The period, or where it is longer than a year, each twelve months of it."""
        all_months = months(self.result.period.span)
        if len(all_months) <= _MONTHS_IN_A_PICTURE:
            return [self.result.period.span]
        return _in_runs(all_months, _MONTHS_IN_A_PICTURE - 1)

    @cached_property
    def axes(self) -> dict[Span, list[AxisLabel]]:
        """By the time that a picture covers."""
        return {year: list(self._labels(year)) for year in self._years}

    def _labels(self, year: Span) -> Iterator[AxisLabel]:
        for run in _in_runs(months(year), _MONTHS_TO_A_SMALL_LABEL if self.are_small else 1):
            width = 100 * seconds_in(run) / seconds_in(year)
            text = self.wording.calendar.month(run, "month_alone") if width >= _NARROWEST_LABEL else ""
            yield AxisLabel(text, int(width * 100) / 100)  # rounded down, so that together they fit

    @cached_property
    def _corrected(self) -> dict[tuple[str, str], list[Corrected]]:
        """By id and parameter."""
        corrected = defaultdict[tuple[str, str], list[Corrected]](list)
        for correction in self.result.period.readings.corrections:
            for met in correction.met:
                corrected[met.row.id, met.parameter].append(met)
        return corrected

    def _corrected_spans(self, point: MonitoringPoint, meter: Meter) -> list[Span]:
        spans = []
        for met in self._corrected.get((point.row.id, point.parameter), []):
            if len(point.meters) == 1 or met.as_read.meter in ("", meter.readings.series.meter):
                spans.append((met.span.start, max(met.span.end, met.span.start + 1)))  # a register's has no length
        return spans

    def _pictures_of(self, point: MonitoringPoint, meter: Meter) -> Iterator[MeterPicture]:
        marks = {
            "gap": _gaps(point, meter),
            "frozen": frozen_spans(meter.readings),
            "corrected": self._corrected_spans(point, meter),
        }
        for year in self._years:
            if not overlap(year, meter.span):
                continue
            in_year = {kind: _within(spans, year) for kind, spans in marks.items()}
            drawn = hour_map(meter.readings, year, in_year)
            yield MeterPicture(
                point=point,
                meter=meter,
                span=year,
                image=drawn.image,
                darkest=as_decimal(drawn.darkest),
                marked=[
                    MarkedTime(kind, len(spans), max(spans, key=seconds_in)) for kind, spans in in_year.items() if spans
                ],
            )


def _in_runs(spans: list[Span], length: int) -> list[Span]:
    """Spans that follow one another, taken together so many at a time."""
    runs = []
    for first in range(0, len(spans), length):
        start, _ = spans[first]
        _, end = spans[min(first + length, len(spans)) - 1]
        runs.append((start, end))
    return runs
