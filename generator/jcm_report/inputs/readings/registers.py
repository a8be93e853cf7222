"""Turns a register's running totals into the amounts that it counted between them."""

from dataclasses import replace
from decimal import Decimal

import numpy as np

from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.readings.overlaps import DIGITS_SHOWN, counted_once
from jcm_report.inputs.readings.series import Series, single_reading
from jcm_report.inputs.spans import TimeSpan
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.tables.columns import Mask
from jcm_report.parsing.tables.numeric import places, scaled

_MOST_TIMES_USUAL = 10  # how far above the usual rate a rollover of more than half a turn is still believed
_TOO_LARGE_FOR_INT64 = 2**62  # leaves room for a sum


def _report_fall(register: Series, at: int, findings: Findings) -> None:
    before = register.number(at - 1)
    after = register.number(at)
    fall = f"from {brief(before, DIGITS_SHOWN)} to {brief(after, DIGITS_SHOWN)}"
    if rollover := register.source_of(at).rollover:
        cure = f"A `rollover` at {rollover:f} does not explain that."
    else:
        next_power_of_ten = Decimal(10) ** (before.adjusted() + 1)
        cure = f"If it returned to zero, set `rollover` (such as {next_power_of_ten:f}) under `readings:`."
    cure += " If the meter was replaced or misread, say so in corrections.csv."
    findings.error("register-falls", register.place(at), f"The register of {register.label} falls {fall}. {cure}")


def _counted(differences: Series) -> Mask:
    """The differences that take some time, and that neither end at a restart nor reach into an excluded time."""
    counted: Mask = (differences.end > differences.start) & ~np.isin(differences.end, list(differences.restarts))
    for span in differences.excluded:
        counted &= (differences.start > span.end) | (differences.end <= span.start)
    return counted


def _usual_rate(differences: Series, counted: Mask) -> float:
    """The median rise in a second."""
    rising = counted & (differences.value > 0)
    if not rising.any():
        return 0
    seconds = differences.end[rising] - differences.start[rising]
    return float(np.median(differences.value[rising].astype(float) / seconds))


def _across_rollovers(register: Series, differences: Series, findings: Findings) -> Series:
    """The differences that count. A fall is a rollover where that explains it, and otherwise an error."""
    counted = _counted(differences)
    falls = np.flatnonzero(counted & (differences.value < 0)).tolist()
    usual_rate = _usual_rate(differences, counted) if falls else 0
    rollovers = []
    for at in falls:
        rollover = scaled(differences.source_of(at).rollover or Decimal(0), register.scale)
        amount = int(differences.value[at]) + rollover
        seconds = differences.end[at] - differences.start[at]
        was_past_rollover = register.value[at] >= rollover
        # A small slip backwards must not pass as a whole turn of the register.
        is_over_half_a_turn = 2 * amount > rollover
        if was_past_rollover or (is_over_half_a_turn and amount > _MOST_TIMES_USUAL * usual_rate * seconds):
            _report_fall(register, at + 1, findings)
            counted[at] = False
            continue
        if amount >= _TOO_LARGE_FOR_INT64:
            differences = replace(differences, value=differences.value.astype(object))
        differences.value[at] = amount
        rollovers.append(int(differences.end[at]))
    return replace(differences.take(counted), rollovers=rollovers)


def _stated_at_restarts(differences: Series) -> list[Series]:
    """The amounts that corrections give for the time in which a register was replaced."""
    stated = []
    for time, restart in differences.restarts.items():
        if restart.amount is None:
            continue
        for start in differences.start[differences.end == time].tolist():
            span = TimeSpan(start, time)
            stated.append(
                single_reading(differences, source=restart.source, span=span, value=restart.amount, line=restart.line)
            )
    return stated


def amounts_between(register: Series, findings: Findings) -> list[Series]:
    """What a register counted between each reading and the next."""
    units = {(source.conversion, source.multiplier) for source in register.sources}
    if len(units) > 1:
        message = f"The register of {register.label} is in different units in different files. State one unit."
        raise Refusal("bad-unit", register.place(0), message)
    register = counted_once(register, findings)
    rollover_scales = [places(source.rollover) for source in register.sources if source.rollover]
    register = register.scaled_to(max([register.scale, *rollover_scales]))

    closing_readings = register.take(slice(1, None))
    differences = replace(closing_readings, start=register.start[:-1], value=np.diff(register.value))
    return [_across_rollovers(register, differences, findings), *_stated_at_restarts(differences)]
