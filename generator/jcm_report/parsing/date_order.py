"""Settles whether a file's dates put the day, the month or the year first."""

from collections.abc import Collection, Iterable
from itertools import pairwise

from jcm_report.parsing.dates import ORDERS, Meanings, Order, Stamp

_SHORTEST_MONTH = 28  # days
_LONGEST_MONTH = 31
# Where two-digit years leave the order open, dates are taken to lie within these bounds.
_RECENT_FROM = 2010
_RECENT_SPAN = 12  # years


def _is_regular(stamps: Collection[Stamp], *, months: bool) -> bool:
    """Whether these are spaced as a series of readings would be."""
    days = sorted({stamp.day for stamp in stamps})
    steps = [(later - day).days for day, later in pairwise(days)]
    if months:
        return all(step >= _SHORTEST_MONTH for step in steps)
    if not steps:
        return False
    times_of_day = {stamp.seconds for stamp in stamps}
    several_a_day = len(times_of_day) > len(days) or len(set(stamps)) >= 2 * len(days)
    if several_a_day:  # a logger, at least half of whose days follow one another
        return steps.count(1) >= len(steps) / 2
    evenly_spaced = len(set(steps)) == 1
    return evenly_spaced or all(_SHORTEST_MONTH <= step <= _LONGEST_MONTH for step in steps)


def _is_recent(stamps: Collection[Stamp]) -> bool:
    years = [stamp.day.year for stamp in stamps]
    return min(years) >= _RECENT_FROM and max(years) - min(years) <= _RECENT_SPAN


def settle_order(written: Iterable[Meanings], series: bool = False, months: bool = False) -> list[Order]:
    """The orders that fit a whole file and differ in effect. More than one means that the user must say.

    In a `series` the one order that spaces the dates evenly wins; `months` says that they name months.
    """
    dates = [each for each in written if each]
    stamps: dict[Order, list[Stamp]] = {}
    for order in ORDERS:
        stamps[order] = [each[order] for each in dates if order in each]
    most_read = max(map(len, stamps.values()))

    orders: list[Order] = []
    for order in ORDERS:
        if len(stamps[order]) == most_read and all(stamps[order] != stamps[earlier] for earlier in orders):
            orders.append(order)
    if len(orders) > 1 and "ymd" in orders:  # two-digit years
        orders = [order for order in orders if _is_recent(stamps[order])] or orders
    if len(orders) > 1 and series:
        orders = [order for order in orders if _is_regular(stamps[order], months=months)] or orders
    return orders
