"""An item of `readings:`: what the user says about a file that cannot say it for itself."""

import re
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field, WithJsonSchema

from jcm_report.inputs.readings.stamped.zones import known_zone
from jcm_report.parsing.dates import DAY, HOUR, MINUTE
from jcm_report.parsing.schema import Model, Number, Text, Texts, from_text
from jcm_report.parsing.tables.table import FileSettings

ReadingKind = Literal["amount", "register", "power"]
Zone = Annotated[str, from_text(known_zone), WithJsonSchema({"type": "string"})]

MONTH = -1  # as an interval: a calendar month
_LONGEST_INTERVAL = 366 * DAY
_INTERVAL = re.compile(r"(?P<count>[1-9][0-9]{0,4})? ?(?P<unit>[a-z]+?)s?")
_SECONDS_IN = {
    "s": 1,
    "sec": 1,
    "second": 1,
    "min": MINUTE,
    "minute": MINUTE,
    "h": HOUR,
    "hr": HOUR,
    "hour": HOUR,
    "d": DAY,
    "day": DAY,
    "week": 7 * DAY,
}


def _interval(text: str) -> int:
    """In seconds, or `MONTH`."""
    if found := _INTERVAL.fullmatch(text.lower()):
        count = int(found["count"] or 1)
        unit = found["unit"]
        if unit == "month" and count == 1:
            return MONTH
        if unit in _SECONDS_IN and count * _SECONDS_IN[unit] <= _LONGEST_INTERVAL:
            return count * _SECONDS_IN[unit]
    raise ValueError("is not an interval. Write it like 15 min, 1 h, 1 day or 1 month")


class ColumnSettings(Model):
    id: Text | None = None
    """Leave out where the file has an id column."""
    parameter: Text | None = None
    unit: Text | None = None
    meter: Text | None = None
    """Tells apart several meters that feed one unit."""
    multiplier: Annotated[Number, Field(gt=0)] = Decimal(1)
    """Such as a current transformer's ratio."""


class Export(FileSettings):
    """Describes a logger's or utility's export."""

    time: Annotated[Texts, Field(min_length=1, max_length=2)] | None = None
    """The column with the time, or the two with the date and the time."""
    stamp: Literal["start", "end"] | None = None
    """Whether a time is the start or the end of its interval."""
    kind: ReadingKind = "amount"
    columns: dict[str, ColumnSettings] = {}
    interval: Annotated[int, from_text(_interval), WithJsonSchema({"type": "string"})] | None = None
    midnight: Literal["same-day", "next-day"] = "next-day"
    """With same-day, the 00:00 that follows 23:45 carries the old date."""
    rollover: Annotated[Number, Field(gt=0)] | None = None
    """The value at which a register returns to zero."""
