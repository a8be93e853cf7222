"""Readings as steps: monthly sums, shares of readings that straddle a cut, and totals in the right unit."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

import numpy as np

from jcm_report.engine.metering.coverage import MeterReadings, Tally, month_edges, overlap
from jcm_report.engine.steps.arithmetic import converting, in_proportion, number, settle
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.origins import ConversionOrigin, ProrationOrigin, ReadingsOrigin
from jcm_report.engine.steps.step import Aggregate, Step, subscript
from jcm_report.findings import Place
from jcm_report.methodology.expression import operation
from jcm_report.parsing.dates import DAY, day_of
from jcm_report.parsing.tables.columns import Ints
from jcm_report.parsing.tables.numeric import unscaled
from jcm_report.parsing.units import Conversion, times_hour


@dataclass(frozen=True)
class Piece:
    """A step that lies between two cuts, in its file's unit."""

    step: Step
    start: int
    conversion: Conversion
    multiplier: Decimal
    seconds: int  # for mean power, the length of each reading; otherwise 0


def like(model: Step, kind: StepKind, **changes: object) -> Step:
    """A fresh step about the same quantity."""
    step = Step(model.name, kind, model.symbol, model.unit, model.row, about=model.about, span=model.span)
    for name, value in changes.items():
        setattr(step, name, value)
    return settle(step) if step.formula else step


def _reading(placed: MeterReadings, rows: Ints, model: Step) -> Piece:
    series, first = placed.series, int(rows[0])
    source, lines = series.source_of(first), series.line[rows]
    span, ends = (int(series.start[first]), int(series.end[rows[-1]])), (int(lines.min()), int(lines.max()))
    step = like(model, StepKind.READING, symbol=subscript(model.symbol, "m", "p"), unit=source.unit, span=span)
    step.value, step.place = unscaled(series.value[rows].sum(), series.scale), Place(source.file, ends[0])
    step.origin = ReadingsOrigin(
        last_line=ends[1],
        count=len(rows),
        column=source.column,
        kind=source.kind,
        sheet=source.sheet,
        meter=series.meter,
    )
    step.tag = f"reading.{day_of(span[0])}"
    return Piece(
        step, span[0], source.conversion, source.multiplier, int(placed.lengths[first]) if source.kind == "power" else 0
    )


def _shares(whole: Piece, cuts: list[int]) -> Iterator[Piece]:
    step = whole.step
    assert step.span
    for span in filter(None, (overlap(step.span, between) for between in pairwise(cuts))):
        size = next(size for size in (DAY, 60, 1) if all(edge % size == 0 for edge in (*span, *step.span)))
        inside, length = (span[1] - span[0]) // size, (step.span[1] - step.span[0]) // size
        share = like(step, StepKind.PRORATION, span=span, formula=in_proportion(step, inside, length))
        share.origin, share.tag = (
            ProrationOrigin(inside=inside, length=length, unit_seconds=size),
            f"share.{day_of(span[0])}",
        )
        share.symbol, share.about = subscript(step.symbol, "part"), ""
        yield replace(whole, step=share, start=span[0])


def cut_into_pieces(placed: MeterReadings, cuts: list[int], model: Step, prorated: Tally) -> list[Piece]:
    """`cuts` run from the period's start to its end. A month's end alone never splits a reading."""
    series = placed.series
    between = np.searchsorted(cuts, series.start, side="right")
    straddling = np.array(cuts)[between] < series.end
    prorated.add(series, straddling)
    month = np.searchsorted(month_edges((cuts[0], cuts[-1])), series.start, side="right")
    keys = np.where(straddling, -1 - np.arange(len(series)), (between + month) * len(series.sources) + series.source)
    if any(source.kind == "power" for source in series.sources):
        lengths, which = np.unique(placed.lengths, return_inverse=True)
        keys = keys * len(lengths) + which
    order, pieces = np.argsort(keys, kind="stable"), []
    edges = [0, *(np.flatnonzero(np.diff(keys[order])) + 1).tolist(), len(order)]
    for first, last in pairwise(edges):
        piece = _reading(placed, order[first:last], model)
        pieces += list(_shares(piece, cuts)) if straddling[order[first]] else [piece]
    return sorted(pieces, key=lambda piece: piece.start)


def total(pieces: list[Piece], model: Step, tag: str) -> Step:
    """The sum of these pieces, as the step `model` describes. Each change of unit is a step on the way."""
    groups: dict[tuple[str, Conversion, Decimal, int], list[Step]] = defaultdict(list)
    for piece in pieces:
        groups[piece.step.unit, piece.conversion, piece.multiplier, piece.seconds].append(piece.step)
    sums = []
    for (unit, way, multiplier, seconds), steps in groups.items():
        step = like(model, StepKind.SUM, unit=unit, formula=Aggregate("sum", "m", tuple(steps)), tag=f"{tag}.sum")
        if multiplier != 1:
            step.symbol, formula = subscript(model.symbol, "shown"), operation("*", step, number(multiplier))
            step = like(model, StepKind.MULTIPLIED, unit=unit, formula=formula, tag=f"{tag}.multiplied")
        if seconds:
            step.symbol = f"{model.symbol} [{unit}]"
            minutes = (seconds // 60, 60) if seconds % 60 == 0 else (seconds, 3600)
            formula = in_proportion(step, *minutes)
            step = like(model, StepKind.ENERGY, unit=times_hour(unit), formula=formula, tag=f"{tag}.energy")
        if way.changes:
            step.symbol = f"{model.symbol} [{step.unit}]"
            origin = ConversionOrigin(given=step.unit, wanted=model.unit)
            step = like(
                model, StepKind.CONVERSION, formula=converting(step, way), origin=origin, tag=f"{tag}.converted"
            )
        step.unit = model.unit
        sums.append(step)
    result = sums[0] if len(sums) == 1 else like(model, StepKind.SUM, formula=Aggregate("sum", "", tuple(sums)))
    result.tag = tag
    return result
