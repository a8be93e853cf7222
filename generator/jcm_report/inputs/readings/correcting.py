"""Applies corrections to the readings that they name, and notes on each correction what it met."""

from dataclasses import dataclass, field, replace

import numpy as np

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.readings.corrections import EXCLUDE, LEAVE_OUT, NEW_REGISTER, Corrected, Correction, LineRange
from jcm_report.inputs.readings.series import Restart, Series, single_reading
from jcm_report.inputs.readings.stamped.values import StampedValues
from jcm_report.inputs.rows import Point
from jcm_report.inputs.spans import TimeSpan
from jcm_report.inputs.values import read_amount
from jcm_report.parsing.tables.columns import Ints, Mask
from jcm_report.parsing.tables.numeric import roomy, unscaled
from jcm_report.parsing.text import fold


@dataclass
class CorrectionEffect:
    """What the corrections do to one meter's readings in one file."""

    removed: Mask
    added: list[Series] = field(default_factory=list)


def _base_name(file: str) -> str:
    return fold(file.split("/")[-1])


def _covers_file(correction: Correction, file: str) -> bool:
    return not correction.file or _base_name(correction.file) == _base_name(file)


def drop_line(corrections: list[Correction], place: Place) -> bool:
    """Whether a correction leaves out this whole line, which is no reading. The first that does counts it."""
    for correction in corrections:
        lines = correction.lines
        if lines is None or not correction.only_removes or not _covers_file(correction, place.file or ""):
            continue
        if lines.first <= (place.line or 0) <= lines.last:
            correction.dropped_lines += 1
            return True
    return False


def _covers_meter(correction: Correction, series: Series) -> bool:
    if correction.point not in (None, Point(series.row, series.parameter)):
        return False
    return _covers_file(correction, series.sources[0].file) and fold(correction.meter) in ("", fold(series.meter))


def _named_readings(correction: Correction, values: StampedValues) -> Ints:
    """Their positions among a meter's values."""
    named = np.ones(len(values.line), dtype=bool)
    if correction.times:
        named &= (values.stamp >= correction.times.start) & (values.stamp < correction.times.end)
    if correction.lines:
        named &= (values.line >= correction.lines.first) & (values.line <= correction.lines.last)
    return np.flatnonzero(named)


def _refuse_misuse(correction: Correction, series: Series, count: int) -> None:
    if not correction.only_removes and count > 1:
        cause = f"This names {count:,} readings of {series.label}, but can replace only one"
        raise Refusal("bad-correction", correction.place, f"{cause}. Give its exact time, or its file and line.")
    if correction.action == NEW_REGISTER and not series.is_register:
        raise Refusal("bad-correction", correction.place, f"{series.label} is no register. Use `replace`.")


def _what_is_met(correction: Correction, series: Series, named: Ints, unreadable: dict[int, str]) -> Corrected:
    source = series.sources[0]
    first = int(named[0])
    last = int(named[-1])
    numbers = roomy(series.value[named])
    as_read = unscaled(numbers[0] if series.is_register else numbers.sum(), series.scale)
    text = unreadable.get(first) if len(named) == 1 else None
    is_possible = np.array([at not in unreadable for at in named.tolist()]) & (numbers >= 0)
    return Corrected(
        row=series.row,
        parameter=series.parameter,
        source=source,
        lines=LineRange(int(series.line[first]), int(series.line[last])),
        count=len(named),
        span=TimeSpan(int(series.start[named].min()), int(series.end[named].max())),
        was=text or as_read,
        now=read_amount(correction.value, source.unit, "value").converted if correction.value else None,
        as_read=series.take(named[is_possible]),
    )


def _put_in(correction: Correction, met: Corrected, series: Series, effect: CorrectionEffect) -> None:
    """The correction's own value, in place of the one reading that it met."""
    own_source = replace(met.source, file=correction.place.file or "", column="value", sheet=None, estimated=True)
    own_line = correction.place.line or 0
    if correction.action == NEW_REGISTER:
        restart = Restart(amount=met.now, source=replace(own_source, kind="amount"), line=own_line)
        series.restarts[met.span.start] = restart
        return
    assert met.now is not None, "`replace` needs a value"
    if series.is_register:  # it stays in the run of its file's readings
        reading = single_reading(series, source=met.source, span=met.span, value=met.now, line=met.lines.first)
    else:
        reading = single_reading(series, source=own_source, span=met.span, value=met.now, line=own_line)
    effect.added.append(reading)


def apply_corrections(corrections: list[Correction], series: Series, values: StampedValues) -> CorrectionEffect:
    """`series` is `values`, bound. A register's restarts and excluded times are noted on it."""
    effect = CorrectionEffect(removed=np.zeros(len(series), dtype=bool))
    unreadable = values.unreadable_texts()
    for correction in corrections:
        if not _covers_meter(correction, series):
            continue
        named = _named_readings(correction, values)
        if not len(named):
            continue
        if effect.removed[named].any():
            raise Refusal("bad-correction", correction.place, "An earlier row corrects this reading too. Keep one.")
        _refuse_misuse(correction, series, count=len(named))
        met = _what_is_met(correction, series, named, unreadable)
        correction.met.append(met)

        if correction.action != NEW_REGISTER:
            effect.removed[named] = True
        if correction.action == EXCLUDE and series.is_register:
            earliest = int(named[series.start[named].argmin()])  # it still closes the time before
            effect.removed[earliest] = earliest in unreadable
            series.excluded.append(met.span)
        if not correction.only_removes:
            _put_in(correction, met, series, effect)
    return effect


def check_corrections(corrections: list[Correction], findings: Findings) -> None:
    """Once every file is read: each correction must have met something, and a replacement only one meter."""
    for correction in corrections:
        for met in correction.met:
            if correction.action == LEAVE_OUT and met.source.kind == "register" and met.count > 1:
                findings.tell("register-bridged", correction.place, id=met.row.id, parameter=met.parameter)
        columns_met = {(met.row.id, met.parameter, met.source.column) for met in correction.met}
        if not correction.met and not correction.dropped_lines:
            cure = "Name whole readings, by their id and their time as the file writes it, or by file and line."
            findings.error("bad-correction", correction.place, f"This correction names no reading. {cure}")
        elif not correction.only_removes and len(columns_met) > 1:
            message = "This names readings of several meters, but can replace only one. Add its `id` and `meter`."
            findings.error("bad-correction", correction.place, message)
