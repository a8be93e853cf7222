"""An item of `readings:`: what the user says about a file that cannot say it for itself."""

import re
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, WithJsonSchema, model_validator

from jcm_report.inputs.readings.stamped.zones import known_zone
from jcm_report.parsing.dates import DAY, HOUR, MINUTE
from jcm_report.parsing.schema import Model, Number, Text, Texts, Whole, from_text
from jcm_report.parsing.tables.table import FileSettings

ReadingKind = Literal["amount", "register", "power"]
Zone = Annotated[str, from_text(known_zone), WithJsonSchema({"type": "string"})]

SHORTEST_MONTH = 28 * DAY
LONGEST_MONTH = 31 * DAY
MONTH = -1  # as an interval: a calendar month
VARIES = -2  # as an interval: each reading reaches as far as its neighbour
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
        if unit in _SECONDS_IN:
            raise ValueError(f"is longer than {_LONGEST_INTERVAL // DAY} days. Give each row a start and an end")
    raise ValueError("is not an interval. Write it like 15 min, 1 h, 1 day or 1 month")


def _interval_or_varies(text: str) -> int:
    return VARIES if text.lower() == "varies" else _interval(text)


def _duration(text: str) -> int:
    seconds = _interval(text)
    return LONGEST_MONTH if seconds == MONTH else seconds


def show_interval(seconds: int) -> str:
    """As a description states it."""
    if seconds == VARIES:
        return "varies"
    if seconds == MONTH:
        return "1 month"
    for unit in ("day", "h", "min"):
        count, rest = divmod(seconds, _SECONDS_IN[unit])
        if not rest:
            return f"{count} days" if unit == "day" and count > 1 else f"{count} {unit}"
    return f"{seconds} s"


_STRING = WithJsonSchema({"type": "string"})
_DateAndTime = Annotated[Texts, Field(min_length=1, max_length=2)]


class ColumnSettings(Model):
    id: Text | None = None
    """Leave out where the file has an id column."""
    parameter: Text | None = None
    unit: Text | None = None
    meter: Text | None = None
    """Tells apart several meters that feed one unit."""
    multiplier: Annotated[Number, Field(gt=0)] = Decimal(1)
    """Such as a current transformer's ratio."""
    plus: Texts = []
    """Further columns of the same meter, such as its other tariffs, which are added to this one."""
    minus: Text | None = None
    """The column with a register's previous reading, where this one holds its current reading."""


class Export(FileSettings):
    """Describes a logger's or utility's export."""

    across: Annotated[Texts, Field(min_length=2, max_length=2)] | None = None
    """The first and the last of the columns that are headed by times. They become `heading` and `value`."""
    fill_down: Texts = []
    """Columns in which a blank cell repeats the one above."""
    where: dict[str, Texts] = {}
    """Only the rows are read that have one of these texts in each of these columns."""
    id_column: Text | None = None
    meter_column: Text | None = None
    sum_over: Text | None = None
    """A column such as the shift or the tariff. Rows of one meter that differ in it are added."""
    time: _DateAndTime | None = None
    """The column with the time, or the two with the date and the time."""
    month: _DateAndTime | None = None
    """The column with the month that each row covers, or the two with the year and the month."""
    start: _DateAndTime | None = None
    end: _DateAndTime | None = None
    last_day: Literal["included", "excluded"] = "included"
    """With excluded, an end that is a date alone is the day on which the next reading starts."""
    date: Text | None = None
    """For rows that have none: `title`, `file name`, or the date itself."""
    first_slot: Whole | None = None
    """The number of the first interval of a day, where the time is such a number."""
    zone: Zone | None = None
    """That of times which name none, if it is not the factory's."""
    stamp: Literal["start", "end"] | None = None
    """Whether a time is the start or the end of its interval."""
    kind: ReadingKind = "amount"
    columns: dict[str, ColumnSettings] = {}
    interval: Annotated[int, from_text(_interval_or_varies), _STRING] | None = None
    longest: Annotated[int, from_text(_duration), _STRING] | None = None
    """Where the interval varies, a longer time between two readings is a gap."""
    midnight: Literal["same-day", "next-day"] = "next-day"
    """With same-day, the 00:00 that follows 23:45 carries the old date."""
    rollover: Annotated[Number, Field(gt=0)] | None = None
    """The value at which a register returns to zero."""
    resets: Literal["daily"] | None = None
    """For a register that starts from zero at each midnight."""
    no_reading: Texts = []
    """What this file writes where it has no reading, such as -999."""

    @property
    def named_columns(self) -> list[str]:
        names = [*self.columns, *self.where, *self.fill_down]
        for listed in (self.time, self.month, self.start, self.end, self.across):
            names += listed or []
        for column in self.columns.values():
            names += column.plus
        return names + [name for name in (self.id_column, self.meter_column, self.sum_over) if name]

    @model_validator(mode="after")
    def _keys_fit_together(self) -> Self:
        if (self.start is None) != (self.end is None):
            raise ValueError("needs both `start` and `end`, or neither")
        if sum(columns is not None for columns in (self.time, self.month, self.start)) > 1:
            raise ValueError("names its times twice. Keep one of `time`, `month`, and `start` with `end`")
        if self.first_slot is not None and (self.interval or 0) <= 0:
            raise ValueError("needs the length of a slot beside `first_slot`, such as `interval: 30 min`")
        if self.kind != "amount" and any(column.minus for column in self.columns.values()):
            raise ValueError("has `minus`, which gives amounts. Remove `kind`")
        if self.resets and self.kind != "register":
            raise ValueError("has `resets`, which is for a running total. Add `kind: register`")
        if any(column.minus and column.plus for column in self.columns.values()):
            raise ValueError("has `plus` and `minus` for one column. Describe each pair as a `meter` of its own")
        return self
