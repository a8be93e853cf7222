"""The geometry of charts. The theme draws it as SVG, the same on screen and in print."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from jcm_report.engine.metering.coverage import overlap
from jcm_report.engine.metering.points import Meter
from jcm_report.engine.steps.digits import grouped
from jcm_report.engine.steps.step import Span
from jcm_report.inputs.period import span_of
from jcm_report.parsing.dates import moment

WIDTH, HEIGHT = 560, 240
_TOP, _BOTTOM = 12, 212


class Bar(NamedTuple):
    series: int
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True)
class Chart:
    left: float
    ticks: list[tuple[float, str]]  # y and text
    zero: float
    labels: list[tuple[float, str]]  # x and text
    bars: list[Bar]
    points: list[tuple[float, float]]


def _ticks(low: float, high: float) -> list[Decimal]:
    rough = max(high - low, 1e-6 if high > low else 4) / 4
    power = Decimal(10) ** math.floor(math.log10(rough))
    step = next(power * size for size in (1, 2, 5, 10) if power * size >= rough)
    first = math.floor(low / float(step))
    return [step * count for count in range(first, max(first + 1, math.ceil(high / float(step))) + 1)]


def chart(labels: Sequence[object], series: Sequence[Sequence[Decimal | int | None]], kind: str = "grouped") -> Chart:
    """Columns that are "grouped" or "stacked", or a "line". The scale always takes in zero."""
    columns = [[float(value or 0) for value in values] for values in zip(*series, strict=True)]
    reach = [sum(v for v in column if v * sign > 0) for column in columns for sign in (1, -1)]
    extent = reach if kind == "stacked" else [value for column in columns for value in column]
    ticks = _ticks(min([0, *extent]), max([0, *extent]))
    texts = [grouped(tick.normalize()) for tick in ticks]
    left = 12 + 10 * max(map(len, texts))
    slot = (WIDTH - left - 6) / max(1, len(labels))

    def y(value: float) -> float:
        return round(_BOTTOM - (value - float(ticks[0])) / float(ticks[-1] - ticks[0]) * (_BOTTOM - _TOP), 1)

    centres = [round(left + slot * (at + 0.5), 1) for at in range(len(labels))]
    bars, across = [], 1 if kind == "stacked" else len(series)
    width = min(slot * 0.74 / across, 46)
    for centre, column in zip(centres, columns, strict=True) if kind != "line" else ():
        for index, value in enumerate(column):
            base = sum(v for v in column[:index] if v * value > 0) if kind == "stacked" else 0
            x, (top, bottom) = (centre + width * (index % across - across / 2), sorted((y(base), y(base + value))))
            bars += [Bar(index, round(x, 1), top, round(width * 0.94, 1), round(bottom - top, 1))] if value else []
    points = [(centre, y(column[0])) for centre, column in zip(centres, columns, strict=True) if kind == "line"]
    every = math.ceil((10 * max((len(str(label)) for label in labels), default=1) + 8) / slot)
    shown = [(centre, str(label)) for centre, label in zip(centres, labels, strict=True)][::every]
    return Chart(
        left, [(y(float(tick)), text) for tick, text in zip(ticks, texts, strict=True)], y(0), shown, bars, points
    )


def timeline(meter: Meter, span: Span) -> list[tuple[str, float, float]]:
    """The kind, start and length of each stretch of a meter's period, in percent. Later ones lie on top."""

    def percent(seconds: int) -> float:
        return round(100 * seconds / (span[1] - span[0]), 2)

    stretches = [("covered", overlap(span_of(each.day, each.valid_until), meter.span)) for each in meter.calibrations]
    stretches += [("faulty" if window.faulty else "lapsed", window.span) for window in meter.windows]
    days = [moment(each.day) for each in meter.calibrations]
    marks = [("calibrated", percent(day - span[0]), 0.0) for day in days if span[0] <= day < span[1]]
    return [(kind, percent(time[0] - span[0]), percent(time[1] - time[0])) for kind, time in stretches if time] + marks


def bar_lengths(values: Sequence[Decimal]) -> list[tuple[float, float]]:
    """The start and length of a bar for each value, in percent of the widest reach on both sides of zero."""
    low, high = min([Decimal(0), *values]), max([Decimal(0), *values])
    scale = 100 / float(high - low or 1)
    return [
        (round(float(min(value, Decimal(0)) - low) * scale, 1), round(float(abs(value)) * scale, 1)) for value in values
    ]
