"""Joins what several files say about a meter: equal readings count once, and registers become amounts."""

from collections import defaultdict
from typing import NamedTuple

from jcm_report.findings import Findings
from jcm_report.inputs.readings.overlaps import check_unnamed_meter, counted_once
from jcm_report.inputs.readings.registers import amounts_between
from jcm_report.inputs.readings.series import Series, join
from jcm_report.inputs.rows import Point
from jcm_report.inputs.spans import TimeSpan
from jcm_report.parsing.text import fold


class MeterKey(NamedTuple):
    point: Point
    folded_name: str


def meter_key(series: Series) -> MeterKey:
    return MeterKey(Point(series.row, series.parameter), fold(series.meter))


def _merge_meter(pieces: list[Series], period: TimeSpan, findings: Findings) -> Series:
    amounts = [piece for piece in pieces if not piece.is_register]
    registers = [piece for piece in pieces if piece.is_register]
    if registers:
        amounts += amounts_between(join(registers), period, findings)
    return counted_once(join(amounts), period, findings)


def merge(pieces: list[Series], period: TimeSpan, findings: Findings) -> dict[Point, list[Series]]:
    """Each monitoring point's meters."""
    by_meter: dict[MeterKey, list[Series]] = defaultdict(list)
    for piece in pieces:
        if len(piece):
            by_meter[meter_key(piece)].append(piece)

    points: dict[Point, list[Series]] = defaultdict(list)
    for key, pieces_of_meter in by_meter.items():
        with findings.catching():
            series = _merge_meter(pieces_of_meter, period, findings)
            if len(series):
                points[key.point].append(series)
    for meters in points.values():
        check_unnamed_meter(meters, findings)
    return dict(points)
