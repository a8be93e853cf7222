"""Readings as steps: a subtotal for each month, and the proration of a reading that straddles a cut."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from jcm_report.engine.metering.coverage import month_edges, overlap, seconds_in
from jcm_report.engine.metering.readings import MeterReadings, ReadingsNote
from jcm_report.engine.steps.arithmetic import in_proportion
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.origins import ProrationOrigin, ReadingsOrigin
from jcm_report.engine.steps.step import Span, Step
from jcm_report.engine.steps.subject import Subject, subscript
from jcm_report.findings import Place
from jcm_report.inputs.readings.series import Series
from jcm_report.parsing.dates import DAY, day_of
from jcm_report.parsing.tables.columns import Ints, Mask
from jcm_report.parsing.tables.numeric import unscaled
from jcm_report.parsing.units import Conversion

MINUTE = 60  # seconds


class Scaling(NamedTuple):
    """What leads from readings as they stand in a file to an amount in the methodology's unit."""

    unit: str
    multiplier: Decimal
    interval: int  # for mean power, the seconds that each reading covers; otherwise 0
    conversion: Conversion


@dataclass(frozen=True, slots=True, kw_only=True)
class Subtotal:
    """Readings that lie between two cuts, as a step in their file's unit."""

    step: Step
    start: int
    scaling: Scaling


def subtotals_of(readings: MeterReadings, cuts: list[int], subject: Subject, prorated: ReadingsNote) -> list[Subtotal]:
    """In order of time. `cuts` run from the period's start to its end. A month's end alone never splits a reading."""
    series = readings.series
    straddling = _straddling(series, cuts)
    prorated.add(series, straddling)

    monthly_symbol = subscript(subject.symbol, "m", instead_of="p")
    by_unit = {source.unit: subject.interim(symbol=monthly_symbol, unit=source.unit) for source in series.sources}
    subtotals: list[Subtotal] = []
    for indices in _groups(readings, cuts, straddling):
        first = int(indices[0])
        subtotal = _subtotal(readings, indices, by_unit[series.source_of(first).unit])
        if straddling[first]:
            counted = (int(series.start[first]), int(series.end[first]))
            subtotals.extend(_prorations(subtotal, counted, cuts))
        else:
            subtotals.append(subtotal)
    return sorted(subtotals, key=lambda subtotal: subtotal.start)


def _straddling(series: Series, cuts: list[int]) -> Mask:
    """Readings do not overlap, so only the last that starts before a cut can reach across it."""
    before_cut = np.maximum(np.searchsorted(series.start, cuts) - 1, 0)
    straddling = np.zeros(len(series), dtype=bool)
    straddling[before_cut[(series.start[before_cut] < cuts) & (series.end[before_cut] > cuts)]] = True
    return straddling


def _groups(readings: MeterReadings, cuts: list[int], straddling: Mask) -> Iterator[Ints]:
    """The indices of the readings of one column that lie in one month and between the same cuts."""
    series = readings.series
    edges = np.searchsorted(series.start, [*cuts, *month_edges((cuts[0], cuts[-1]))]).tolist()
    is_power = any(source.kind == "power" for source in series.sources)
    is_uniform = len(series.sources) == 1 and not is_power and not straddling.any()
    for first, last in pairwise(sorted({0, *edges, len(series)})):
        indices = np.arange(first, last)
        if is_uniform or len(indices) == 1:
            yield indices
            continue
        keys = np.where(straddling[first:last], -1 - indices, series.source[first:last])
        if is_power:  # mean powers add up only where they are for intervals of one length
            lengths, length_index = np.unique(readings.lengths[first:last], return_inverse=True)
            keys = keys * len(lengths) + length_index
        order = np.argsort(keys, kind="stable")
        yield from np.split(indices[order], np.flatnonzero(np.diff(keys[order])) + 1)


def _subtotal(readings: MeterReadings, indices: Ints, subject: Subject) -> Subtotal:
    series = readings.series
    first = int(indices[0])
    source = series.source_of(first)
    lines = series.line[indices]
    start = int(series.start[first])
    end = int(series.end[indices[-1]])
    as_read = readings.span_as_read(first, int(indices[-1]))
    origin = ReadingsOrigin(
        last_line=int(lines.max()),
        count=len(indices),
        column=source.column,
        kind=source.kind,
        sheet=source.sheet,
        meter=series.meter,
        drawn_in_to=None if as_read == (start, end) else (start, end),
    )
    step = subject.step(
        StepKind.READING,
        value=unscaled(series.value[indices].sum(), series.scale),
        span=as_read,
        tag=f"reading.{day_of(start)}",
        place=Place(source.file, int(lines.min())),
        origin=origin,
    )
    scaling = Scaling(
        unit=source.unit,
        multiplier=source.multiplier,
        interval=int(readings.lengths[first]) if source.kind == "power" else 0,
        conversion=source.conversion,
    )
    return Subtotal(step=step, start=start, scaling=scaling)


def _prorations(whole: Subtotal, counted: Span, cuts: list[int]) -> Iterator[Subtotal]:
    """One reading, divided by time among the stretches between the cuts. It is `counted` over its days in service."""
    reading = whole.step
    for between in pairwise(cuts):
        span = overlap(counted, between)
        if span is None:
            continue
        start, _ = span
        proration = _proration(span, of=counted)
        step = Step(
            name=reading.name,
            kind=StepKind.PRORATION,
            symbol=subscript(reading.symbol, "part"),
            unit=reading.unit,
            row=reading.row,
            formula=in_proportion(reading, proration.inside, proration.length),
            span=span,
            tag=f"share.{day_of(start)}",
            origin=proration,
        )
        yield Subtotal(step=step, start=start, scaling=whole.scaling)


def _proration(span: Span, of: Span) -> ProrationOrigin:
    """In days where all edges are midnights, or else in minutes, or else in seconds."""
    edges = span + of
    unit = next(seconds for seconds in (DAY, MINUTE, 1) if all(edge % seconds == 0 for edge in edges))
    return ProrationOrigin(inside=seconds_in(span) // unit, length=seconds_in(of) // unit, unit_seconds=unit)
