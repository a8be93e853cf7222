"""What would have counted without one correction, so that the correction can be priced."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from jcm_report.inputs.readings.corrections import NEW_REGISTER, Corrected, Correction
from jcm_report.inputs.readings.merging import MeterKey, meter_key
from jcm_report.inputs.readings.series import Series, join
from jcm_report.inputs.spans import TimeSpan
from jcm_report.parsing.dates import DAY
from jcm_report.parsing.tables.numeric import scaled


class Uncorrected(NamedTuple):
    span: TimeSpan  # all the time whose amounts the correction can change
    amounts: Series  # for that time, as read. A cell that could not be read gives none.


def without_each(corrections: list[Correction], pieces: list[Series]) -> dict[Corrected, Uncorrected]:
    """`pieces` are the readings with all corrections made, before they are merged."""
    registers = _corrected_registers(corrections, pieces)
    uncorrected = {}
    for correction in corrections:
        for met in correction.met:
            register = registers.get(meter_key(met.as_read))
            if met.as_read.is_register and register is not None:
                uncorrected[met] = _of_register(met, register, restarts=correction.action == NEW_REGISTER)
            elif met.as_read.is_register:
                uncorrected[met] = Uncorrected(met.span, _differences(join([met.as_read]), restarts=False))
            else:
                uncorrected[met] = Uncorrected(met.span, join([met.as_read]))
    return uncorrected


def _corrected_registers(corrections: list[Correction], pieces: list[Series]) -> dict[MeterKey, Series]:
    wanted = {meter_key(met.as_read) for correction in corrections for met in correction.met}
    by_meter: dict[MeterKey, list[Series]] = defaultdict(list)
    for piece in pieces:
        if piece.is_register and len(piece) and meter_key(piece) in wanted:
            by_meter[meter_key(piece)].append(piece)
    return {key: join(of_meter) for key, of_meter in by_meter.items()}


def _of_register(met: Corrected, register: Series, *, restarts: bool) -> Uncorrected:
    """The corrected readings as they were, between the standing ones on both sides of them."""
    first = int(np.searchsorted(register.start, met.span.start, side="left"))
    after = int(np.searchsorted(register.start, met.span.end, side="right"))
    neighbours = []
    if first > 0 and (restarts or met.span.start not in register.restarts):
        neighbours.append(first - 1)
    if after < len(register) and not restarts and int(register.start[after]) not in register.restarts:
        neighbours.append(after)
    readings = join([register.take(np.array(neighbours, dtype=np.int64)), met.as_read])
    times = [*met.span, *readings.start.tolist()]
    return Uncorrected(TimeSpan(min(times), max(times)), _differences(readings, restarts=restarts))


def _differences(readings: Series, *, restarts: bool) -> Series:
    """A misreading's rise and fall cancel. The fall to a new register counts nothing."""
    rollover = readings.sources[0].rollover or Decimal(0)
    turn = scaled(rollover.to_integral_value(), readings.scale)
    rises = np.diff(readings.value).astype(object)
    if restarts:
        rises = np.maximum(rises, 0)
    elif readings.sources[0].resets_daily:
        is_new_day = np.diff((readings.start - 1) // DAY) > 0
        rises = np.where(is_new_day, readings.value[1:], rises)
    elif turn:
        rises = np.where(-2 * rises > turn, rises + turn, rises)
    differences = replace(readings.take(slice(1, None)), start=readings.start[:-1], value=rises)
    return differences.take(differences.end > differences.start)
