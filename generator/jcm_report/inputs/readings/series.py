"""One meter's readings, as arrays in order of time."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jcm_report.findings import Place
from jcm_report.inputs.readings.stamped.description import ReadingKind
from jcm_report.inputs.rows import Row
from jcm_report.inputs.spans import TimeSpan
from jcm_report.parsing.arrays import by_blocks, compact
from jcm_report.parsing.dates import HOUR
from jcm_report.parsing.tables.columns import Ints, Mask
from jcm_report.parsing.tables.numeric import Scaled, places, roomy, scaled, unscaled
from jcm_report.parsing.units import Conversion


@dataclass(frozen=True, kw_only=True)
class Source:
    """A column of a file."""

    file: str
    column: str
    unit: str
    conversion: Conversion  # of an amount in `unit` (for power, of an hour at that rate) to the methodology's
    kind: ReadingKind = "amount"
    rollover: Decimal | None = None
    rows_added: int = 1  # how many registers are added up in it, where each has rows of its own
    resets_daily: bool = False
    columns_added: tuple[int, ...]  # the positions of all that are added up in it; each register may roll over
    sheet: str | None = None
    multiplier: Decimal = Decimal(1)
    estimated: bool = False  # its amounts are stated in corrections.csv, and no meter gave them


@dataclass(frozen=True, kw_only=True)
class Restart:
    """A correction's word that a register was replaced."""

    amount: Decimal | None  # what was used since the old register's last reading, if that is known
    source: Source
    line: int


class SerialChange(NamedTuple):
    old: str
    new: str


@dataclass(frozen=True, kw_only=True)
class Series:
    """Until they are merged into differences, a register's readings have no length: `start` equals `end`."""

    row: Row
    parameter: str
    meter: str
    sources: Sequence[Source]
    scale: int
    start: Ints
    end: Ints
    value: Scaled  # in its source's unit, × 10^scale
    line: Ints
    source: Ints  # an index into `sources`
    restarts: dict[int, Restart] = field(default_factory=dict)  # of a register, by time
    excluded: list[TimeSpan] = field(default_factory=list)  # of a register: times that are not counted
    serial_changes: dict[int, SerialChange] = field(default_factory=dict)  # of a register, by time
    rollovers: list[int] = field(default_factory=list)  # of a register: the end of each amount that takes one in

    def __len__(self) -> int:
        return len(self.start)

    @property
    def label(self) -> str:
        point = f"{self.parameter} of {self.row.id}"
        return f"{point} (meter {self.meter})" if self.meter else point

    @property
    def is_register(self) -> bool:
        """For a piece that comes from one column."""
        return self.sources[0].kind == "register"

    def take(self, rows: Ints | Mask | slice) -> "Series":
        return replace(
            self,
            start=self.start[rows],
            end=self.end[rows],
            value=self.value[rows],
            line=self.line[rows],
            source=self.source[rows],
        )

    def scaled_to(self, scale: int) -> "Series":
        """The same values with more decimal places, in a type in which their sum cannot overflow."""
        return replace(self, scale=scale, value=roomy(self.value, 10 ** (scale - self.scale)))

    def source_of(self, at: int) -> Source:
        return self.sources[int(self.source[at])]

    def place(self, at: int) -> Place:
        return Place(self.source_of(at).file, int(self.line[at]))

    def number(self, at: int) -> Decimal:
        return unscaled(self.value[at], self.scale)

    def amounts(self) -> NDArray[np.float64]:
        """Each reading in the methodology's unit. Floats serve checks and charts, and never a result."""
        factors = np.array(
            [float(source.conversion.factor) * float(source.multiplier) / 10**self.scale for source in self.sources]
        )
        is_power = np.array([source.kind == "power" for source in self.sources])

        def amounts_of(value: Scaled, source: Ints, start: Ints, end: Ints) -> NDArray[np.float64]:
            amounts: NDArray[np.float64] = value.astype(np.float64)
            amounts *= factors[source] if len(factors) > 1 else factors[0]
            if is_power.any():
                amounts *= np.where(is_power[source], (end - start) / HOUR, 1)
            return amounts

        return by_blocks(amounts_of, self.value, self.source, self.start, self.end)

    def lengths(self) -> Ints:
        """In seconds."""
        return compact(by_blocks(lambda start, end: (end - start).astype(np.int32), self.start, self.end))


def _end_to_end(pieces: Sequence[Series]) -> Series:
    scale = max(piece.scale for piece in pieces)
    sources: list[Source] = []
    source_indexes = []
    restarts: dict[int, Restart] = {}
    excluded: list[TimeSpan] = []
    serial_changes: dict[int, SerialChange] = {}
    rollovers: list[int] = []
    for piece in pieces:
        source_indexes.append(piece.source.astype(np.int32) + len(sources))
        sources += piece.sources
        restarts |= piece.restarts
        excluded += piece.excluded
        serial_changes |= piece.serial_changes
        rollovers += piece.rollovers
    return replace(
        pieces[0],
        sources=sources,
        scale=scale,
        start=np.concatenate([piece.start for piece in pieces]),
        end=np.concatenate([piece.end for piece in pieces]),
        value=np.concatenate([piece.scaled_to(scale).value for piece in pieces]),
        line=np.concatenate([piece.line for piece in pieces]),
        source=np.concatenate(source_indexes),
        restarts=restarts,
        excluded=excluded,
        serial_changes=serial_changes,
        rollovers=rollovers,
    )


def join(pieces: Sequence[Series]) -> Series:
    """Pieces of one meter as one series, in order of time."""
    joined = _end_to_end(pieces) if len(pieces) > 1 else pieces[0]
    is_in_order = (joined.start[1:] > joined.start[:-1]).all()
    if not is_in_order:
        joined = joined.take(np.lexsort((joined.end, joined.start)))
    return replace(joined, value=roomy(joined.value))


def single_reading(like: Series, *, source: Source, span: TimeSpan, value: Decimal, line: int) -> Series:
    """One more reading of the same meter."""
    scale = places(value)
    return Series(
        row=like.row,
        parameter=like.parameter,
        meter=like.meter,
        sources=[source],
        scale=scale,
        start=np.array([span.start]),
        end=np.array([span.end]),
        value=np.array([scaled(value, scale)], dtype=object),
        line=np.array([line]),
        source=np.array([0]),
    )
