"""A meter's readings as a picture with one column for each day, and one row for each hour."""

import base64
import io
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from jcm_report.engine.metering.readings import Floats, MeterReadings
from jcm_report.engine.steps.step import Span
from jcm_report.parsing.dates import DAY, HOUR

Pixels = NDArray[np.uint8]  # indexes into the palette

HOURS = DAY // HOUR
BLANK = "#ffffff"
SHADES = ("#e4ebee", "#ccd9de", "#b3c6ce", "#9ab3bd", "#82a0ac", "#6a8c9b", "#537988", "#3d6574")  # least use first
MARKS = {"gap": "#e02d1b", "frozen": "#ffc20a", "corrected": "#a626d4"}  # a later one covers an earlier one
_PALETTE = (BLANK, *SHADES, *MARKS.values())
_DARKEST_FROM = 99  # a percentile of the hours in use, so that one spike does not make all else pale
_FLAG_ROWS = 2  # above the hours, where a day with any mark is flagged, since a single hour is easily missed


@dataclass(frozen=True, kw_only=True)
class HourMap:
    image: str  # a PNG, as a data: address
    darkest: float  # the amount in an hour from which the shade is the darkest


def _hourly_amounts(readings: MeterReadings, span: Span) -> Floats:
    """For an hour that is partly read, the rate of that part. NaN for one that is not read at all."""
    start, end = span
    edges = range(start, end + 1, HOUR)
    seconds = readings.seconds_between(edges)
    rates: Floats = readings.amounts_between(edges) * HOUR / np.where(seconds > 0, seconds, np.nan)
    return rates


def _paint(hours: Pixels, spans: list[Span], *, origin: int, colour: str) -> None:
    """Every hour that a span touches."""
    index = _PALETTE.index(colour)
    for start, end in spans:
        first = (start - origin) // HOUR
        last = (max(end - 1, start) - origin) // HOUR
        if last >= 0:
            hours[max(first, 0) : last + 1] = index


def _with_flags(by_hour: Pixels) -> Pixels:
    """Marks come last in the palette, so a day's highest index is its mark, if it has one."""
    highest = by_hour.max(axis=0)
    flags = np.where(highest > len(SHADES), highest, 0).astype(np.uint8)
    return np.vstack([np.tile(flags, (_FLAG_ROWS, 1)), np.zeros_like(flags), by_hour])


def _png(pixels: Pixels) -> str:
    from PIL import Image

    image = Image.fromarray(pixels)
    image.putpalette(b"".join(bytes.fromhex(colour.removeprefix("#")) for colour in _PALETTE))
    file = io.BytesIO()
    image.save(file, "PNG")
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"


def hour_map(readings: MeterReadings, span: Span, marks: dict[str, list[Span]]) -> HourMap:
    """`span` is of whole days, and `marks` has the keys of MARKS."""
    amounts = _hourly_amounts(readings, span)
    in_use = amounts[amounts > 0]
    darkest = float(np.percentile(in_use, _DARKEST_FROM)) if len(in_use) else 0.0
    shades = np.clip(np.rint(amounts / (darkest or 1) * (len(SHADES) - 1)), 0, len(SHADES) - 1)
    hours = np.where(np.isnan(amounts), 0, shades + 1).astype(np.uint8)
    origin, _ = span
    for kind, colour in MARKS.items():
        _paint(hours, marks[kind], origin=origin, colour=colour)
    return HourMap(image=_png(_with_flags(hours.reshape(-1, HOURS).T)), darkest=darkest)
