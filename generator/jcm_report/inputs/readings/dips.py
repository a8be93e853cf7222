"""A register's readings that fall and are undone: a zero from a logger that missed it, or a last digit that wavers."""

from decimal import Decimal

import numpy as np

from jcm_report.findings import Findings
from jcm_report.inputs.readings.overlaps import DIGITS_SHOWN
from jcm_report.inputs.readings.series import Series
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.tables.columns import Mask
from jcm_report.parsing.tables.numeric import scaled

MOST_TIMES_USUAL = 10  # how far above its usual rate a register is still believed to rise
_LEAP_FROM_NOTHING = 100  # times the usual rate: after such a rise, a first reading of zero was none
_MOST_WAVERING = 3  # readings in a row
_WAVERING_DEPTH = 100  # a reading wavers by less than one part in this many


def usual_rate(register: Series, counted: Mask) -> float:
    """The median rise in a second. `counted` has an item for each step from one reading to the next."""
    rises = np.diff(register.value)
    rising = counted & (rises > 0)
    if not rising.any():
        return 0
    return float(np.median(rises[rising].astype(float) / np.diff(register.start)[rising]))


class _Dips:
    def __init__(self, register: Series, counted: Mask) -> None:
        self._register = register
        self._values = register.value
        self._counted = counted
        self._rate = usual_rate(register, counted)

    def _is_too_fast(self, amount: int, *, first: int, last: int, times: int = MOST_TIMES_USUAL) -> bool:
        seconds = int(self._register.start[last] - self._register.start[first])
        return amount > times * self._rate * seconds

    def _recovery(self, before: int) -> int | None:
        """The first later reading that is no lower. It is sought in ever longer stretches, as most are near."""
        length = _MOST_WAVERING
        while True:
            is_back = self._values[before + 1 : before + 1 + length] >= self._values[before]
            if is_back.any():
                return before + 1 + int(np.argmax(is_back))
            if before + 1 + length >= len(self._values):
                return None
            length *= length

    def _is_dip(self, before: int, after: int) -> bool:
        """And no rollover or new meter, whose readings climb back at the usual rate."""
        low = self._values[before + 1 : after]
        if not self._counted[before:after].all():
            return False
        rollover = self._register.source_of(before + 1).rollover or Decimal(0)
        if rollover:
            with_a_turn = int(self._values[after] - self._values[before]) + scaled(rollover, self._register.scale)
            if not self._is_too_fast(with_a_turn, first=before, last=after):
                return False
        depth = int(self._values[before] - low.min())
        wavers = len(low) <= _MOST_WAVERING and _WAVERING_DEPTH * depth < self._values[before]
        leaps_back = self._is_too_fast(int(self._values[after] - low.max()), first=after - 1, last=after)
        return wavers or leaps_back or not low.any()

    def find(self) -> Mask:
        is_dip = np.zeros(len(self._values), dtype=bool)
        first_read = int(np.argmax(self._values > 0))
        if first_read and self._counted[first_read - 1]:
            leap = int(self._values[first_read])
            is_dip[:first_read] = self._is_too_fast(
                leap, first=first_read - 1, last=first_read, times=_LEAP_FROM_NOTHING
            )
        for before in np.flatnonzero(self._counted & (np.diff(self._values) < 0)).tolist():
            after = None if is_dip[before] else self._recovery(before)
            if after is not None and self._is_dip(before, after):
                is_dip[before + 1 : after] = True
        return is_dip


def without_dips(register: Series, counted: Mask, findings: Findings) -> Series:
    """`register` is in order of time. `counted` has an item for each step from one reading to the next."""
    if len(register) < 2 or (register.value[0] and (np.diff(register.value) >= 0).all()):
        return register
    is_dip = _Dips(register, counted).find()
    if not is_dip.any():
        return register
    first = int(np.argmax(is_dip))
    facts = {"id": register.row.id, "parameter": register.parameter, "count": f"{int(is_dip.sum()):,}"}
    findings.tell("register-dips", register.place(first), value=brief(register.number(first), DIGITS_SHOWN), **facts)
    return register.take(~is_dip)
