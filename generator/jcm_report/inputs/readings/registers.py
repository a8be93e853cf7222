"""Turns a register's running totals into the amounts that it counted between them."""

from dataclasses import replace
from decimal import Decimal

import numpy as np

from jcm_report.editions import edition_in_force
from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.readings.dips import MOST_TIMES_USUAL, usual_rate, without_dips
from jcm_report.inputs.readings.overlaps import DIGITS_SHOWN, counted_once
from jcm_report.inputs.readings.reach import is_beyond_register, note_faults_beyond
from jcm_report.inputs.readings.series import Series, single_reading
from jcm_report.inputs.spans import TimeSpan
from jcm_report.parsing.dates import DAY, MINUTE
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.tables.columns import Ints, Mask
from jcm_report.parsing.tables.numeric import places, scaled

_TOO_LARGE_FOR_INT64 = 2**62  # leaves room for a sum


def _report_fall(register: Series, at: int, findings: Findings) -> None:
    before = register.number(at - 1)
    after = register.number(at)
    fall = f"from {brief(before, DIGITS_SHOWN)} to {brief(after, DIGITS_SHOWN)}"
    if at > 1 and register.value[at - 2] <= register.value[at]:
        high = register.place(at - 1)
        fall += f". The higher reading, at {high.file}:{high.line}, may be the wrong one"
    if rollover := register.source_of(at).rollover:
        cure = f"A `rollover` at {rollover:f} does not explain that."
    else:
        next_power_of_ten = Decimal(10) ** (before.adjusted() + 1)
        cure = f"If it returned to zero, set `rollover` (such as {next_power_of_ten:f}) under `readings:`."
    cure += " If the meter was replaced or misread, say so in corrections.csv."
    findings.error("register-falls", register.place(at), f"The register of {register.label} falls {fall}. {cure}")


def _days_of(register: Series) -> Ints:
    """For a register that resets daily. A reading at midnight closes the day before, unless it has fallen."""
    has_not_fallen = np.append(arr=False, values=np.diff(register.value) >= 0) & (register.value > 0)
    is_closing = (register.start % DAY == 0) & has_not_fallen
    is_closing[0] = register.start[0] % DAY == 0 and len(register) > 1 and register.value[0] > register.value[1]
    days: Ints = register.start // DAY - is_closing
    return days


def _with_midnight_zeros(register: Series) -> Series:
    """Each day opens with a reading of zero, which takes the place of any that opens it at midnight."""
    days = _days_of(register)
    opens_day = np.append(arr=True, values=np.diff(days) != 0)
    closes_day = np.append(opens_day[1:], values=True) & (register.start % DAY >= DAY - MINUTE)  # at 23:59
    moved = np.where(closes_day, (days + 1) * DAY, register.start)
    register = replace(register, start=moved, end=moved)
    is_added = opens_day & (register.start > days * DAY)
    rows = np.repeat(np.arange(len(register)), 1 + is_added)
    is_zero = opens_day[rows] & np.append(arr=True, values=np.diff(rows) != 0)
    with_zeros = register.take(rows)
    times = np.where(is_zero, days[rows] * DAY, with_zeros.start)
    return replace(with_zeros, start=times, end=times, value=np.where(is_zero, 0, with_zeros.value))


def _counted(register: Series) -> Mask:
    """The steps that take some time, and that neither end at a restart nor reach into an excluded time."""
    start = register.start[:-1]
    end = register.start[1:]
    counted: Mask = (end > start) & ~np.isin(end, list(register.restarts))
    for span in register.excluded:
        counted &= (start > span.end) | (end <= span.start)
    if _resets_daily(register):
        opens_day = (end % DAY == 0) & (register.value[1:] == 0)
        counted &= ~opens_day
    return counted


def _resets_daily(register: Series) -> bool:
    return any(source.resets_daily for source in register.sources)


def _across_rollovers(register: Series, differences: Series, period: TimeSpan, findings: Findings) -> Series:
    """The differences that count. A fall is a rollover where that explains it, and otherwise an error."""
    counted = _counted(register)
    falls = np.flatnonzero(counted & (differences.value < 0)).tolist()
    rate = usual_rate(register, counted) if falls else 0
    rollovers = []
    unexplained = []
    for at in falls:
        source = differences.source_of(at)
        rollover = scaled(source.rollover or Decimal(0), register.scale)
        amount = int(differences.value[at]) + rollover
        seconds = differences.end[at] - differences.start[at]
        was_past_rollover = register.value[at] >= rollover * len(source.columns_added) * source.rows_added
        # A small slip backwards must not pass as a whole turn of the register.
        is_over_half_a_turn = 2 * amount > rollover
        if was_past_rollover or amount < 0 or (is_over_half_a_turn and amount > MOST_TIMES_USUAL * rate * seconds):
            unexplained.append(at)
            counted[at] = False
            continue
        if amount >= _TOO_LARGE_FOR_INT64:
            differences = replace(differences, value=differences.value.astype(object))
        differences.value[at] = amount
        rollovers.append(int(differences.end[at]))
    if unexplained:
        _report_falls(register, np.array(unexplained), period, findings)
    return replace(differences.take(counted), rollovers=rollovers)


def _report_falls(register: Series, steps: Ints, period: TimeSpan, findings: Findings) -> None:
    """Either reading of a fall may be the wrong one, so both must lie beyond the period for it to be harmless."""
    beyond = is_beyond_register(register.start, read_at=register.start, period=period)
    is_harmless = beyond[steps] & beyond[steps + 1]
    note_faults_beyond(register, steps[is_harmless] + 1, findings)
    for at in steps[~is_harmless].tolist():
        _report_fall(register, at + 1, findings)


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


def amounts_between(register: Series, period: TimeSpan, findings: Findings) -> list[Series]:
    """What a register counted between each reading and the next."""
    units = {(source.conversion, source.multiplier) for source in register.sources}
    if len(units) > 1:
        message = f"The register of {register.label} is in different units in different files. State one unit."
        raise Refusal("bad-unit", register.place(0), message)
    if len({source.resets_daily for source in register.sources}) > 1:
        message = f"The register of {register.label} resets daily in only some of its files. Name each with `meter`."
        raise Refusal("bad-value", register.place(0), message)
    register = counted_once(register, period, findings)
    rollover_scales = [places(source.rollover) for source in register.sources if source.rollover]
    register = register.scaled_to(max([register.scale, *rollover_scales]))
    if _resets_daily(register):
        register = _with_midnight_zeros(register)
    if edition_in_force().leaves_out_dips:
        register = without_dips(register, _counted(register), findings)

    closing_readings = register.take(slice(1, None))
    differences = replace(closing_readings, start=register.start[:-1], value=np.diff(register.value))
    return [_across_rollovers(register, differences, period, findings), *_stated_at_restarts(differences)]
