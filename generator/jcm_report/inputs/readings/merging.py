"""Joins what several files say about a meter: equal readings count once, and registers become amounts."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

import numpy as np

from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.equipment import Row
from jcm_report.inputs.readings.series import Series, join, single
from jcm_report.parsing.dates import show_moment, show_span
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.tables.numeric import places, roomy, scaled
from jcm_report.parsing.text import fold

_SHOWN = 20  # errors for one meter


def _describe(series: Series, at: int) -> str:
    start, end = int(series.start[at]), int(series.end[at])
    when = f"at {show_moment(start)}" if start == end else f"for {show_span(start, end)}"
    return f"{brief(series.number(at), 15)} {series.source_of(at).unit} {when}"


def _overlap(series: Series, at: int, other: Series, other_at: int, findings: Findings) -> None:
    here, there = series.place(at), other.place(other_at)
    where = f"line {there.line}" if there.file == here.file else f"{there.file}:{there.line}"
    cause = f"{series.label} is {_describe(series, at)}, but {where} gives {_describe(other, other_at)}"
    cure = "Remove one, or leave it out in corrections.csv. If they are two meters, name each with `meter`."
    findings.error("overlap", here, f"{cause}, so that time would count twice. {cure}")


def _without_repeats(series: Series, findings: Findings) -> Series:
    same = (series.start[1:] == series.start[:-1]) & (series.end[1:] == series.end[:-1])
    if same.any():
        amounts = series.amounts()
        same &= np.isclose(amounts[1:], amounts[:-1], rtol=1e-14, atol=0)
        if same.any():
            first = int(np.argmax(same)) + 1
            facts = {"id": series.row.id, "parameter": series.parameter, "count": f"{int(same.sum()):,}"}
            findings.tell("duplicate", series.place(first), first=_describe(series, first), **facts)
            series = series.take(np.append(True, ~same))
    reach = np.maximum.accumulate(series.end)[:-1]
    clashing = np.flatnonzero((series.start[1:] < reach) | (series.start[1:] == series.start[:-1])) + 1
    for at in clashing[:_SHOWN]:
        _overlap(series, int(at), series, int(at - 1 - np.argmax(series.end[:at][::-1])), findings)
    return series


def _fall(series: Series, at: int, findings: Findings) -> None:
    before, rollover = series.number(at - 1), series.source_of(at).rollover
    guess = Decimal(10) ** (before.adjusted() + 1)
    cause = f"The register of {series.label} falls from {brief(before, 15)} to {brief(series.number(at), 15)}"
    cure = f"If it returned to zero, set `rollover` (such as {guess:f}) under `readings:`."
    if rollover:
        cure = f"A `rollover` at {rollover:f} does not explain that."
    cure += " If the meter was replaced or misread, say so in corrections.csv."
    findings.error("register-falls", series.place(at), f"{cause}. {cure}")


def _differences(series: Series, findings: Findings) -> list[Series]:
    """What a register counted between each reading and the next."""
    if len({(source.conversion, source.multiplier) for source in series.sources}) > 1:
        message = f"The register of {series.label} is in different units in different files. State one unit."
        raise Refusal("bad-unit", series.place(0), message)
    series = _without_repeats(series, findings)
    scale = max([series.scale, *(places(source.rollover) for source in series.sources if source.rollover)])
    series = replace(series, scale=scale, value=roomy(series.value, 10 ** (scale - series.scale)))
    steps = replace(series.take(slice(1, None)), start=series.start[:-1], value=np.diff(series.value))
    lengths = steps.end - steps.start
    keep = (lengths > 0) & ~np.isin(steps.end, list(series.restarts))
    for first, last in series.excluded:
        keep &= (steps.start > last) | (steps.end <= first)
    falls = np.flatnonzero(keep & (steps.value < 0))
    rising = keep & (steps.value > 0)
    usual = np.median(steps.value[rising].astype(float) / lengths[rising]) if len(falls) and rising.any() else 0
    for at in falls.tolist():
        rollover = scaled(steps.source_of(at).rollover or Decimal(0), scale)
        wrapped = int(steps.value[at]) + rollover
        # A small slip backwards must not pass as a whole turn of the register.
        if series.value[at] >= rollover or (2 * wrapped > rollover and wrapped > 10 * usual * lengths[at]):
            _fall(series, at + 1, findings)
            keep[at] = False
        else:
            steps = replace(steps, value=steps.value.astype(object)) if wrapped >= 2**62 else steps
            steps.value[at] = wrapped
    stated = [
        single(series, source, (int(steps.start[at]), time), amount, line)
        for time, (amount, source, line) in series.restarts.items()
        for at in np.flatnonzero(steps.end == time)
        if amount is not None
    ]
    return [steps.take(keep), *stated]


def _check_unnamed(meters: list[Series], findings: Findings) -> None:
    """Readings with no meter beside those of a named one are most likely their total."""
    for unnamed in (series for series in meters if not series.meter):
        for named in (series for series in meters if series.meter):
            after = np.searchsorted(named.end, unnamed.start, side="right")
            clash = (after < len(named)) & (named.start[np.minimum(after, len(named) - 1)] < unnamed.end)
            for at in np.flatnonzero(clash)[:1]:
                _overlap(unnamed, int(at), named, int(after[at]), findings)


def merge(pieces: list[Series], findings: Findings) -> dict[tuple[Row, str], list[Series]]:
    """Each monitoring point's meters."""
    by_meter: dict[tuple[Row, str, str], list[Series]] = defaultdict(list)
    for piece in filter(len, pieces):
        by_meter[piece.row, piece.parameter, fold(piece.meter)].append(piece)
    points: dict[tuple[Row, str], list[Series]] = defaultdict(list)
    for (row, parameter, _), found in by_meter.items():
        with findings.catching():
            amounts = [piece for piece in found if piece.sources[0].kind != "register"]
            if registers := [piece for piece in found if piece.sources[0].kind == "register"]:
                amounts += _differences(join(registers), findings)
            if len(series := _without_repeats(join(amounts), findings)):
                points[row, parameter].append(series)
    for meters in points.values():
        _check_unnamed(meters, findings)
    return dict(points)
