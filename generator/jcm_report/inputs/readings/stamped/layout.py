"""What each column of a readings file means. Columns are named by their position."""

from dataclasses import dataclass
from decimal import Decimal

from jcm_report.findings import Place


@dataclass(frozen=True)
class MonthColumns:
    """Each row covers a calendar month."""

    month: int
    year: int | None = None  # where it stands apart from the month

    @property
    def positions(self) -> list[int]:
        return [self.month] if self.year is None else [self.month, self.year]


@dataclass(frozen=True)
class DateColumn:
    """Each row covers the day that it names, unless the dates turn out to have times of day."""

    date: int

    @property
    def positions(self) -> list[int]:
        return [self.date]


@dataclass(frozen=True)
class StampColumns:
    """Each row has one moment. What it covers follows from the description, and from its meter's other rows."""

    stamp: int
    clock: int | None = None  # the time of day, where it stands apart from the date

    @property
    def positions(self) -> list[int]:
        return [self.stamp] if self.clock is None else [self.stamp, self.clock]


@dataclass(frozen=True, kw_only=True)
class StartEndColumns:
    """Each row says when it starts and when it ends."""

    start: StampColumns
    end: StampColumns
    is_plain: bool = False  # headed `start` and `end`, and so read to the letter

    @property
    def positions(self) -> list[int]:
        return list(dict.fromkeys(self.start.positions + self.end.positions))


@dataclass(frozen=True, kw_only=True)
class SlotColumns:
    """Each row numbers an interval of its day, or a day of its month."""

    date: int
    slot: int

    @property
    def positions(self) -> list[int]:
        return [self.date, self.slot]


TimeColumns = MonthColumns | DateColumn | StartEndColumns | StampColumns | SlotColumns


@dataclass(frozen=True, kw_only=True)
class ValueColumn:
    """A column of readings."""

    at: int
    label: str  # what messages and the trace call it
    parameter: str
    unit: str
    unit_place: Place  # where the unit is, or should be, stated
    id: str | None = None  # None where the id column says
    meter: str = ""  # blank where the meter column says, if there is one
    multiplier: Decimal = Decimal(1)
    plus: tuple[int, ...] = ()
    minus: int | None = None

    @property
    def positions(self) -> list[int]:
        positions = [self.at, *self.plus]
        return positions if self.minus is None else [*positions, self.minus]


@dataclass(frozen=True, kw_only=True)
class Layout:
    times: TimeColumns
    values: list[ValueColumn]
    id: int | None = None
    meter: int | None = None
    unit: int | None = None
    sum_over: int | None = None
    unused: list[int]  # those that have a header or any cell
