"""Cells that name a stretch of time: 0:00～0:30, 13/01/2025 00:00-00:30, or 1 Jan 2025 to 31 Jan 2025."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from jcm_report.parsing.dates import HOUR, MINUTE, day_written_in, meanings, parse_clock, parse_time

_BETWEEN = re.compile(r"(?i)\s*(?:[~～〜–—－−-]|\bto\b|ถึง|から)\s*")
_LONGEST_RANGE = 100  # characters
_SAMPLE = 20  # cells from each end of a column show whether it is worth splitting
_HOUR_AND_MINUTE = re.compile(r"\d[:：.時]|(?i:[ap]\.?m)")
_FARTHEST_WEST = -12 * HOUR  # of any time zone


class TimeRange(NamedTuple):
    """Both are times of day, or both are dates with or without one."""

    start: str
    end: str


def _as_range_of_clocks(before: str, after: str) -> TimeRange | None:
    """Both ends are written alike: 0:00 and 0:30, 0000 and 0030, or 0 and 1."""
    is_marked = _HOUR_AND_MINUTE.search(before) and _HOUR_AND_MINUTE.search(after)
    is_bare = before.isdigit() and after.isdigit() and abs(len(before) - len(after)) <= 1
    if (is_marked or is_bare) and parse_time(before) is not None and parse_time(after) is not None:
        return TimeRange(before, after)
    return None


def _as_range_of_dates(before: str, after: str) -> TimeRange | None:
    start = next(iter(meanings(before).values()), None)
    if start is None:
        return None
    end = next(iter(meanings(after).values()), None)
    if end is not None:
        return TimeRange(before, after) if end.monthly == start.monthly else None
    if start.seconds is not None and _HOUR_AND_MINUTE.search(after) and parse_time(after) is not None:
        return TimeRange(before, f"{day_written_in(before)} {after}")
    return None


def split_range(text: str, *, of_clocks: bool) -> TimeRange | None:
    """A cell alone does not show whether 00:00-05:00 is a range or has a zone: see `split_ranges`."""
    if len(text) > _LONGEST_RANGE:
        return None
    as_range = _as_range_of_clocks if of_clocks else _as_range_of_dates
    for mark in _BETWEEN.finditer(text):
        if found := as_range(text[: mark.start()], text[mark.end() :]):
            return found
    return None


def _offset_in(text: str) -> int | None:
    """How far ahead of UTC a cell is, if its ending is taken for a zone."""
    stamp = parse_clock(text) or next(iter(meanings(text).values()), None)
    return stamp.offset if stamp else None


def _end_in_a_zone(texts: list[str]) -> bool:
    """A zone is the same on every row, or moves by an hour for the summer. The end of a range moves with its start."""
    written = {_offset_in(text) for text in texts}
    offsets = sorted(offset for offset in written if offset is not None)
    if None in written or any(offset < _FARTHEST_WEST or offset % (30 * MINUTE) for offset in offsets):
        return False
    has_summer_time = len(offsets) == 2 and offsets[1] - offsets[0] == HOUR and len(texts) > 2
    return len(offsets) == 1 or has_summer_time


def split_ranges(texts: Sequence[str], *, of_clocks: bool) -> list[TimeRange | None] | None:
    """For each of a column's distinct cells, its range. None unless the column is one of ranges."""
    sample = {*texts[:_SAMPLE], *texts[-_SAMPLE:]}
    sampled_ranges = [text for text in sample if split_range(text, of_clocks=of_clocks)]
    single_times = [text for text in sample.difference(sampled_ranges) if meanings(text) or parse_clock(text)]
    if len(sampled_ranges) <= len(single_times):
        return None
    if _end_in_a_zone(sampled_ranges) and _end_in_a_zone([text for text in texts if _offset_in(text) is not None]):
        return None
    return [split_range(text, of_clocks=of_clocks) for text in texts]
