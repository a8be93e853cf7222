"""Moves stamps that carry a time zone to the factory's clock."""

from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from jcm_report.parsing.dates import DAY, HOUR, MINUTE, moment
from jcm_report.parsing.tables.columns import Ints

THAILAND = "Asia/Bangkok"
THAI_OFFSET = 7 * HOUR
NO_ZONE = -DAY * 100  # in place of an offset
_UNIX_ZERO = moment(date(1970, 1, 1))


def known_zone(text: str) -> str:
    """For the value of a setting."""
    name = text.upper() if text.lower() == "utc" else text
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError("is not a time zone. Write it like Asia/Bangkok, Asia/Tokyo or UTC") from None
    return name


def show_offset(offset: int) -> str:
    if not offset:
        return "UTC"
    hours, rest = divmod(abs(offset), HOUR)
    return f"UTC{'+' if offset > 0 else '−'}{hours:02}:{rest // MINUTE:02}"


def _offset_at(seconds: int, zone: ZoneInfo, *, is_utc: bool) -> int:
    time = datetime(1970, 1, 1) + timedelta(seconds=seconds - _UNIX_ZERO)
    local = time.replace(tzinfo=UTC).astimezone(zone) if is_utc else time.replace(tzinfo=zone)
    return int((local.utcoffset() or timedelta()).total_seconds())


def offsets_in(zone_name: str, moments: Ints, *, are_utc: bool) -> Ints:
    """How far a zone is ahead of UTC at each moment. It is looked up once a day, but on days when clocks change."""
    zone = ZoneInfo(zone_name)
    first_day = int(moments.min()) // DAY
    days = moments // DAY - first_day
    midnights = range(first_day * DAY, int(moments.max()) + DAY + 1, DAY)
    at_midnight = np.array([_offset_at(midnight, zone, is_utc=are_utc) for midnight in midnights])
    offsets: Ints = at_midnight[days]
    for at in np.flatnonzero(offsets != at_midnight[days + 1]).tolist():
        offsets[at] = _offset_at(int(moments[at]), zone, is_utc=are_utc)
    return offsets


def on_clock_of(zone_name: str, moments: Ints, offsets: Ints) -> Ints:
    """Moments whose offset is `NO_ZONE` stay as they are."""
    is_zoned = offsets != NO_ZONE
    if not is_zoned.any():
        return moments
    in_utc = moments[is_zoned] - offsets[is_zoned]
    moved = moments.copy()
    moved[is_zoned] = in_utc + offsets_in(zone_name, in_utc, are_utc=True)
    return moved
