"""How far a reading reaches where the interval varies: bills, a logger set anew, or power logged on change.

A reading reaches to its neighbour, unless the step between them is too long to be an interval. Then it is a hole.
"""

from typing import NamedTuple

import numpy as np

from jcm_report.parsing.dates import DAY, MINUTE
from jcm_report.parsing.tables.columns import Ints, Mask

_WHOLE_MINUTES_FROM = 4 * MINUTE  # a step this long is rounded to the minute
_STEPS_IN_A_RUN = 4  # this many equal steps in a row show an interval
_MOSTLY = 0.6  # of the steps: if as many lie in runs, the logger keeps intervals
_BILLS_FROM = 5 * DAY  # apart
_LONGEST_BILL = 1.5  # times the median; one that is missing makes a step of twice that
_LONGEST_QUIET = 4  # times the step that nine in ten do not exceed, where power is logged on change
_NINE_IN_TEN = 0.9


class Reach(NamedTuple):
    """For each of a meter's different stamps, in order of time."""

    seconds: Ints
    is_assumed: Mask  # it has no neighbour on that side, or a hole


def rounded_steps(steps: Ints) -> Ints:
    to_the_minute = (steps + MINUTE // 2) // MINUTE * MINUTE
    return np.where(steps >= _WHOLE_MINUTES_FROM, to_the_minute, steps)


def in_runs(steps: Ints) -> Mask:
    """The steps that are one of several equal ones in a row."""
    run_of_step = np.cumsum(np.append(0, np.diff(rounded_steps(steps)) != 0))
    is_in_run: Mask = np.bincount(run_of_step)[run_of_step] >= _STEPS_IN_A_RUN
    return is_in_run


def keeps_intervals(steps: Ints) -> bool:
    return bool(np.median(steps) < _BILLS_FROM and in_runs(steps).mean() >= _MOSTLY)


def longest_step(steps: Ints) -> int:
    """That is no hole, in a series that keeps no interval."""
    median = np.quantile(steps, 0.5, method="lower")
    if median >= _BILLS_FROM:
        return int(_LONGEST_BILL * median)
    return int(_LONGEST_QUIET * np.quantile(steps, _NINE_IN_TEN, method="lower"))


def _interval_before(steps: Ints) -> Ints:
    """For each step, that of the latest run. Before the first run, that one's."""
    is_in_run = in_runs(steps)
    latest = np.maximum.accumulate(np.where(is_in_run, np.arange(len(steps)), np.argmax(is_in_run)))
    return rounded_steps(steps)[latest]


def reach_forwards(steps: Ints, longest: int | None, *, is_power: bool) -> Reach:
    """`steps` lie between stamps that start their intervals. For stamps that end them, reverse it all."""
    if longest is None and keeps_intervals(steps):
        usual = _interval_before(steps)
        following = _interval_before(steps[::-1])[::-1]
        is_hole = (rounded_steps(steps) > usual) & (rounded_steps(steps) != following)
    else:
        is_hole = steps > (longest or longest_step(steps))
        # Power counts by the time that it is held, so none is held for longer than it surely was.
        assumed = steps.min() if is_power else np.quantile(steps, 0.5, method="lower")
        usual = np.full(len(steps), min(assumed, longest or assumed))
    seconds = np.where(is_hole, np.minimum(usual, steps), steps)
    return Reach(seconds=np.append(seconds, usual[-1]), is_assumed=np.append(is_hole, values=True))
