"""One piece of equipment, with the values that hold for it over time."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from jcm_report.findings import Place
from jcm_report.inputs.spans import TimeSpan
from jcm_report.inputs.values import Given
from jcm_report.parsing.dates import DAY, moment

ALWAYS = TimeSpan(start=0, end=moment(date.max))


@dataclass(frozen=True, kw_only=True)
class NewValue:
    """What a change sets one input to."""

    day: date
    given: Given | None  # None where it blanks the input
    place: Place


@dataclass(eq=False, kw_only=True)
class Row:
    table: str
    id: str
    place: Place
    parent: "Row | None" = None
    name: str = ""
    source: str = ""
    first_day: date | None = None
    last_day: date | None = None
    inputs: dict[str, Given] = field(default_factory=dict)  # before any change
    new_values: dict[str, list[NewValue]] = field(default_factory=dict)  # by input, in order of time
    faulty: set[str] = field(default_factory=set)  # inputs whose error is already reported

    @cached_property
    def service(self) -> TimeSpan:
        """When it is in service, and its parents too."""
        start, end = self.parent.service if self.parent else ALWAYS
        if self.first_day:
            start = max(start, moment(self.first_day))
        if self.last_day:
            end = min(end, moment(self.last_day) + DAY)
        return TimeSpan(start, end)

    def serves(self, start: int, end: int) -> bool:
        return max(start, self.service.start) < min(end, self.service.end)

    def lineage(self) -> Iterator["Row"]:
        yield self
        if self.parent:
            yield from self.parent.lineage()

    def change_at(self, name: str, time: int) -> NewValue | None:
        """The latest change to an input by this moment, or by the start of the row's service if that is later."""
        for value in reversed(self.new_values.get(name, ())):
            if moment(value.day) <= max(time, self.service.start):
                return value
        return None

    def input_at(self, name: str, time: int) -> Given | None:
        """The value in force at a moment; None where the input is blank then."""
        change = self.change_at(name, time)
        return change.given if change else self.inputs.get(name)

    def place_at(self, name: str, time: int) -> Place:
        """Where the value in force is written, or else the row."""
        written = self.change_at(name, time) or self.inputs.get(name)
        return written.place if written else self.place

    def moments_of_change(self, name: str, span: tuple[int, int]) -> list[int]:
        """When an input takes another value within this time, while the row is in service."""
        moments = []
        for value in self.new_values.get(name, ()):
            time = moment(value.day)
            is_inside = max(span[0], self.service.start) < time < min(span[1], self.service.end)
            if is_inside and not _is_same(self.input_at(name, time - 1), value.given):
                moments.append(time)
        return moments

    def inputs_within(self, name: str, span: tuple[int, int]) -> list["ValueInForce"]:
        """Each value that an input has within this time."""
        start, end = span
        stretches = pairwise([start, *self.moments_of_change(name, span), end])
        return [ValueInForce(TimeSpan(first, last), self.input_at(name, first)) for first, last in stretches]


@dataclass(eq=False, kw_only=True)
class SharedMeter(Row):
    """It has readings as a row of its units' table does, but no formula runs over it."""

    parameter: str
    feeds: list[Row]

    @cached_property
    def service(self) -> TimeSpan:
        """Within its own dates, from when the first of its units comes until the last one goes."""
        start = min(unit.service.start for unit in self.feeds)
        end = max(unit.service.end for unit in self.feeds)
        own = super().service
        return TimeSpan(max(start, own.start), min(end, own.end))


class ValueInForce(NamedTuple):
    span: TimeSpan
    given: Given | None  # None where the input is blank


def _is_same(one: Given | None, other: Given | None) -> bool:
    if one is None or other is None:
        return one is other
    return one.compared == other.compared


class Point(NamedTuple):
    """Names a monitoring point: a row, and one of its monitored parameters."""

    row: Row
    parameter: str
