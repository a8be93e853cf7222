"""The geometry of charts. The theme draws it as SVG, the same on screen and in print."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from jcm_report.engine.metering.coverage import overlap
from jcm_report.engine.metering.points import Meter
from jcm_report.engine.steps.digits import grouped
from jcm_report.engine.steps.step import Span
from jcm_report.inputs.spans import span_of
from jcm_report.parsing.dates import moment

# In the units of the SVG's viewBox.
WIDTH = 560
HEIGHT = 240
_TOP = 12  # where the highest tick lies
_BOTTOM = 212  # and the lowest
_LEFT_MARGIN = 12
_RIGHT_MARGIN = 6
_CHARACTER_WIDTH = 10
_LABEL_GAP = 8
_WIDEST_BAR = 46

_SLOT_FILLED = 0.74  # the part of a label's slot that its bars take
_BAR_FILLED = 0.94  # which leaves a hairline between neighbours
_INTERVALS = 4  # about so many lie between the ticks
_SMALLEST_RANGE = 1e-6


class Bar(NamedTuple):
    series: int
    x: float
    y: float
    width: float
    height: float


class AxisLabel(NamedTuple):
    position: float
    text: str


class ChartPoint(NamedTuple):
    x: float
    y: float


class BarExtent(NamedTuple):
    """In percent of a table cell's width."""

    start: float
    length: float


class TimelineStretch(NamedTuple):
    """In percent of the period."""

    kind: Literal["covered", "lapsed", "faulty", "calibrated"]
    start: float
    length: float


@dataclass(frozen=True, kw_only=True)
class Chart:
    left: float
    ticks: list[AxisLabel]  # up the side
    zero: float
    labels: list[AxisLabel]  # along the foot
    bars: list[Bar]
    points: list[ChartPoint]


class _Scale:
    """The vertical axis. It has round ticks, and takes in zero and all of these values."""

    def __init__(self, values: Sequence[float]) -> None:
        low = min([0, *values])
        high = max([0, *values])
        rough = max(high - low, _SMALLEST_RANGE) / _INTERVALS if high > low else 1
        power = Decimal(10) ** math.floor(math.log10(rough))
        interval = next(power * size for size in (1, 2, 5, 10) if power * size >= rough)
        first = math.floor(low / float(interval))
        last = max(first + 1, math.ceil(high / float(interval)))
        self.ticks = [interval * count for count in range(first, last + 1)]

    def y(self, value: float) -> float:
        fraction = (value - float(self.ticks[0])) / float(self.ticks[-1] - self.ticks[0])
        return round(_BOTTOM - fraction * (_BOTTOM - _TOP), 1)


def _stacked_beyond_zero(values: Sequence[float], side: float) -> float:
    """The sum of the values that lie on the same side of zero as `side`."""
    return sum(value for value in values if value * side > 0)


def _reach(columns: list[list[float]], stacked: bool) -> list[float]:
    """The values that the scale must take in."""
    reach = []
    for column in columns:
        if stacked:
            reach.append(_stacked_beyond_zero(column, side=1))
            reach.append(_stacked_beyond_zero(column, side=-1))
        else:
            reach.extend(column)
    return reach


def _bars(column: list[float], scale: _Scale, *, centre: float, slot: float, stacked: bool) -> list[Bar]:
    abreast = 1 if stacked else len(column)
    width = min(slot * _SLOT_FILLED / abreast, _WIDEST_BAR)
    bars = []
    for series, value in enumerate(column):
        if not value:
            continue
        base = _stacked_beyond_zero(column[:series], side=value) if stacked else 0
        top, bottom = sorted((scale.y(base), scale.y(base + value)))
        left = centre + width * (series % abreast - abreast / 2)
        bars.append(
            Bar(series, x=round(left, 1), y=top, width=round(width * _BAR_FILLED, 1), height=round(bottom - top, 1))
        )
    return bars


def _labels_that_fit(labels: list[AxisLabel], slot: float) -> list[AxisLabel]:
    longest = max((len(label.text) for label in labels), default=1)
    slots_needed = math.ceil((_CHARACTER_WIDTH * longest + _LABEL_GAP) / slot)
    return labels[::slots_needed]


def chart(
    labels: Sequence[object],
    series: Sequence[Sequence[Decimal | int | None]],
    kind: Literal["grouped", "stacked", "line"] = "grouped",
) -> Chart:
    """Each series has a value for each label. A line shows only the first series."""
    columns = [[float(value or 0) for value in values] for values in zip(*series, strict=True)]
    stacked = kind == "stacked"
    scale = _Scale(_reach(columns, stacked))
    ticks = [AxisLabel(scale.y(float(tick)), grouped(tick.normalize())) for tick in scale.ticks]
    left = _LEFT_MARGIN + _CHARACTER_WIDTH * max(len(tick.text) for tick in ticks)
    slot = (WIDTH - left - _RIGHT_MARGIN) / max(1, len(labels))

    placed = []
    bars = []
    points = []
    for index, (label, column) in enumerate(zip(labels, columns, strict=True)):
        centre = round(left + slot * (index + 0.5), 1)
        placed.append(AxisLabel(centre, str(label)))
        if kind == "line":
            points.append(ChartPoint(centre, scale.y(column[0])))
        else:
            bars.extend(_bars(column, scale, centre=centre, slot=slot, stacked=stacked))
    return Chart(
        left=left, ticks=ticks, zero=scale.y(0), labels=_labels_that_fit(placed, slot), bars=bars, points=points
    )


def timeline(meter: Meter, span: Span) -> list[TimelineStretch]:
    """The stretches of a meter's period. Later ones lie on top."""
    period_start, period_end = span

    def percent(seconds: int) -> float:
        return round(100 * seconds / (period_end - period_start), 2)

    stretches = []
    for calibration in meter.calibrations:
        if covered := overlap(span_of(calibration.day, calibration.valid_until), meter.span):
            start, end = covered
            stretches.append(TimelineStretch("covered", percent(start - period_start), percent(end - start)))
    for window in meter.windows:
        start, end = window.span
        kind: Literal["faulty", "lapsed"] = "faulty" if window.faulty else "lapsed"
        stretches.append(TimelineStretch(kind, percent(start - period_start), percent(end - start)))
    for calibration in meter.calibrations:
        day = moment(calibration.day)
        if period_start <= day < period_end:
            stretches.append(TimelineStretch("calibrated", percent(day - period_start), length=0.0))
    return stretches


def bar_lengths(values: Sequence[Decimal]) -> list[BarExtent]:
    """A bar for each value. The widest reach on both sides of zero fills the cell."""
    zero = Decimal(0)
    low = min([zero, *values])
    high = max([zero, *values])
    scale = 100 / float(high - low or 1)
    return [
        BarExtent(start=round(float(min(value, zero) - low) * scale, 1), length=round(float(abs(value)) * scale, 1))
        for value in values
    ]
