"""Stretches of time, between moments as `parsing.dates` counts them."""

from datetime import date
from typing import NamedTuple

from jcm_report.parsing.dates import DAY, moment


class TimeSpan(NamedTuple):
    start: int
    end: int  # is not included


def span_of(first: date, last: date) -> TimeSpan:
    """From the start of the first day to the end of the last."""
    return TimeSpan(moment(first), moment(last) + DAY)
