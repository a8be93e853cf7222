"""Digests of runs of readings, by which a copy is known wherever it stands and whatever its dates and unit.

A run is some readings in a row, less zeros and repeats. Only runs that vary too much to agree by chance are kept,
and of a long series only a sample. The sample is chosen by the readings themselves, so that a copy has the same.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jcm_report.engine.metering.points import MonitoringPoint
from jcm_report.engine.metering.readings import Floats, MeterReadings
from jcm_report.engine.steps.step import Span
from jcm_report.findings import Place
from jcm_report.parsing.arrays import blocks, by_blocks, rows_where
from jcm_report.parsing.dates import DAY
from jcm_report.parsing.tables.columns import Ints, Mask
from jcm_report.parsing.units import usual_units

# How many readings make a run. Equal machines side by side may agree for some hours, but not for days on end.
LOGGED_RUN = 96  # of readings that are shorter than a day
DAILY_RUN = 14  # of those shorter than a week
MONTHLY_RUNS = (3, 6, 12)  # the coarser the figures, the more of them must agree
SHORTEST_RUN = 3
# A run counts if its first readings, up to a dozen, are mostly different and vary by this many binary digits in all.
LEAST_BITS = 32
LEAST_DIFFERENT = 0.75
_READINGS_JUDGED = 12
# With this many for each meter, a month that is copied out of a year is missed about one time in four thousand.
MOST_RUNS = 96

_PRECISION = 1e-7  # relative: readings that are closer than this are alike
_WEEK = 7 * DAY
_MIXERS = np.cumprod(np.full(LOGGED_RUN, 0x9E3779B97F4A7C15, dtype=np.uint64))  # powers of a large odd number
_RUN = np.dtype([("digest", "u8"), ("first_day", "i4"), ("last_day", "i4"), ("line", "i4"), ("source", "i4")])

Tokens = NDArray[np.uint32]


@dataclass(frozen=True, eq=False, slots=True, kw_only=True)
class MeterRuns:
    """One meter's in one period. It holds nothing else of the calculation, so that it is small enough to keep."""

    id: str
    parameter: str
    meter: str
    files: tuple[str, ...] = ()  # by source
    runs: NDArray[np.void] = field(default_factory=lambda: np.empty(0, dtype=_RUN))

    @property
    def label(self) -> str:
        return f"{self.id} ({self.meter})" if self.meter else self.id


class Stretch(NamedTuple):
    """Where, among one meter's readings, runs stand that another has too."""

    meter: MeterRuns
    span: Span
    place: Place


class Repeat(NamedTuple):
    """The groups are positions among those that were compared."""

    group: int
    stretch: Stretch
    earlier_group: int
    earlier: Stretch


def runs_of_points(points: list[MonitoringPoint]) -> list[MeterRuns]:
    """Of each meter that has any."""
    found = (_runs_of(meter.readings, point.unit) for point in points for meter in point.meters)
    return [meter for meter in found if meter]


def _runs_of(readings: MeterReadings, unit: str) -> MeterRuns | None:
    series = readings.series
    tokens = by_blocks(partial(_tokens, unit=unit), readings.amounts)
    is_kept = tokens != 0
    is_kept[1:] &= tokens[1:] != tokens[:-1]
    tokens = tokens[is_kept]
    kept = rows_where(is_kept)
    if len(kept) < SHORTEST_RUN:
        return None
    firsts = _sample(tokens)
    lengths = _run_lengths(int(readings.lengths[len(series) // 2]), count=len(kept))
    found = []
    for length in lengths:
        of_length = _runs(readings, tokens, kept, firsts=firsts, length=length)
        found.append(of_length)
        passed_over = len(firsts) - length + 1 - len(of_length)
        if len(of_length) and passed_over <= SHORTEST_RUN:  # any longer run would take in one of these
            break
    runs = np.concatenate(found)
    if not len(runs):
        return None
    return MeterRuns(
        id=series.row.id,
        parameter=series.parameter,
        meter=series.meter,
        files=tuple(source.file for source in series.sources),
        runs=runs,
    )


def _tokens(amounts: Floats, unit: str) -> Tokens:
    """Each amount to seven digits, in the largest usual unit of its kind, whichever the methodology uses."""
    with np.errstate(over="ignore"):
        return (amounts / _largest_usual(unit)).astype(np.float32).view(np.uint32)


@cache
def _largest_usual(unit: str) -> float:
    """How many of this unit make the largest of its kind."""
    return max([1, *(float(conversion.factor) for conversion in usual_units(unit).values())])


def _run_lengths(reading_seconds: int, count: int) -> list[int]:
    """A series that is shorter than a run is one as a whole."""
    if reading_seconds < DAY:
        return [min(LOGGED_RUN, count)]
    if reading_seconds < _WEEK:
        return [min(DAILY_RUN, count)]
    return sorted({min(length, count) for length in MONTHLY_RUNS})


def _sample(tokens: Tokens) -> Ints:
    """Where runs start: at the readings that, with their next two, give the lowest of some scrambled numbers."""
    if len(tokens) <= MOST_RUNS + SHORTEST_RUN:
        return np.arange(len(tokens))
    candidates = np.concatenate([_lowest(tokens, block) for block in blocks(len(tokens) - 2)])
    if len(candidates) > MOST_RUNS:
        scrambled = _scrambled(tokens[candidates], tokens[candidates + 1], tokens[candidates + 2])
        candidates = candidates[np.argpartition(scrambled, MOST_RUNS)[:MOST_RUNS]]
    return np.union1d(candidates, [0])


def _scrambled(first: Tokens, second: Tokens, third: Tokens) -> NDArray[np.uint64]:
    scrambled: NDArray[np.uint64] = first * _MIXERS[0] + second * _MIXERS[1] + third * _MIXERS[2]
    return scrambled


def _lowest(tokens: Tokens, block: slice) -> Ints:
    """The sample of one block."""
    scrambled = _scrambled(tokens[:-2][block], tokens[1:-1][block], tokens[2:][block])
    lowest: Ints = np.argpartition(scrambled, min(MOST_RUNS, len(scrambled) - 1))[:MOST_RUNS] + block.start
    return lowest


def _runs(readings: MeterReadings, tokens: Tokens, kept: Ints, *, firsts: Ints, length: int) -> NDArray[np.void]:
    """`tokens` are those of the `kept` readings, and `firsts` are positions among them."""
    series = readings.series
    members = firsts[firsts + length <= len(tokens), np.newaxis] + np.arange(length)
    members = members[_are_telling(readings, kept[members[:, :_READINGS_JUDGED]])]
    first = kept[members[:, 0]]
    last = kept[members[:, -1]]
    runs = np.empty(len(members), dtype=_RUN)
    runs["digest"] = tokens[members] @ _MIXERS[:length]
    runs["first_day"] = series.start[first] // DAY
    runs["last_day"] = (series.end[last] - 1) // DAY
    runs["line"] = series.line[first]
    runs["source"] = series.source[first]
    return runs


def _are_telling(readings: MeterReadings, members: Ints) -> Mask:
    """For each row of readings: whether they vary enough, counted in the steps in which the meter shows them.

    A steady load gives figures that vary only with the length of the month, which tells nothing.
    """
    count = members.shape[1]
    whole_numbers = readings.series.value[members]
    values = whole_numbers.astype(np.float64)
    step = np.maximum(np.gcd.reduce(whole_numbers, axis=1).astype(np.float64), values[:, 0] * _PRECISION)
    seconds = readings.lengths[members]
    at_the_rate_before = values[:, :-1] * seconds[:, 1:] / seconds[:, :-1]
    change = np.minimum(np.abs(values[:, 1:] - values[:, :-1]), np.abs(values[:, 1:] - at_the_rate_before))
    bits = np.log2(np.maximum(change / step[:, np.newaxis], 1)).sum(axis=1) * count / (count - 1)
    in_order = np.sort(values, axis=1)
    different = 1 + (in_order[:, 1:] != in_order[:, :-1]).sum(axis=1)
    telling: Mask = (bits >= LEAST_BITS) & (different >= LEAST_DIFFERENT * count)
    return telling


def find_repeats(groups: Sequence[Sequence[MeterRuns]]) -> list[Repeat]:
    """Each meter that has runs of an earlier group's, beside the first meter that has them.

    One sort finds them all, however many meters there are.
    """
    meters = [meter for group in groups for meter in group]
    if len(meters) < 2:
        return []
    group_of_meter = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    counts = [len(meter.runs) for meter in meters]
    owners = np.repeat(np.arange(len(meters), dtype=np.int32), counts)
    offsets = np.cumsum(counts) - counts
    digests = np.concatenate([meter.runs["digest"] for meter in meters])
    _, first_with_digest, digest_of_run = np.unique(digests, return_index=True, return_inverse=True)
    originals = first_with_digest[digest_of_run]
    copies = np.flatnonzero(group_of_meter[owners] != group_of_meter[owners[originals]])

    repeats = []
    for owner, own_copies in _by_owner(copies, owners).items():
        original_owners = owners[originals[own_copies]]
        earlier = int(original_owners.min())
        shared = own_copies[original_owners == earlier]
        repeat = Repeat(
            group=int(group_of_meter[owner]),
            stretch=_stretch(meters[owner], shared - offsets[owner]),
            earlier_group=int(group_of_meter[earlier]),
            earlier=_stretch(meters[earlier], originals[shared] - offsets[earlier]),
        )
        repeats.append(repeat)
    return repeats


def _by_owner(runs: Ints, owners: Ints) -> dict[int, Ints]:
    """`runs` are in the order of their owners."""
    if not len(runs):
        return {}
    parts = np.split(runs, np.flatnonzero(np.diff(owners[runs])) + 1)
    return {int(owners[part[0]]): part for part in parts}


def _stretch(meter: MeterRuns, positions: Ints) -> Stretch:
    runs = meter.runs[positions]
    first = runs[runs["first_day"].argmin()]
    span = (int(first["first_day"]) * DAY, (int(runs["last_day"].max()) + 1) * DAY)
    return Stretch(meter=meter, span=span, place=Place(meter.files[first["source"]], int(first["line"])))
