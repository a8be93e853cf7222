"""One meter's readings, as arrays in order of time."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from jcm_report.findings import Place
from jcm_report.inputs.equipment import Row
from jcm_report.parsing.tables.columns import Ints, Mask
from jcm_report.parsing.tables.numeric import Scaled, places, roomy, scaled, unscaled
from jcm_report.parsing.units import Conversion


@dataclass(frozen=True)
class Source:
    """A column of a file."""

    file: str
    column: str
    unit: str
    conversion: Conversion  # of an amount in `unit` (for power, of an hour at that rate) to the methodology's
    kind: Literal["amount", "register", "power"] = "amount"
    rollover: Decimal | None = None
    sheet: str | None = None
    multiplier: Decimal = Decimal(1)


@dataclass(frozen=True)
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
    restarts: dict[int, tuple[Decimal | None, Source, int]] = field(default_factory=dict)  # of a register, by time
    excluded: list[tuple[int, int]] = field(default_factory=list)  # of a register: times that are not counted

    def __len__(self) -> int:
        return len(self.start)

    @property
    def label(self) -> str:
        return f"{self.parameter} of {self.row.id}" + (f" (meter {self.meter})" if self.meter else "")

    def take(self, rows: Ints | Mask | slice) -> "Series":
        arrays = {name: getattr(self, name)[rows] for name in _ARRAYS}
        return replace(self, **arrays)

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
        amounts: NDArray[np.float64] = self.value.astype(np.float64) * factors[self.source]
        power = np.array([source.kind == "power" for source in self.sources])
        if power.any():
            amounts *= np.where(power[self.source], (self.end - self.start) / 3600, 1)
        return amounts


_ARRAYS = ("start", "end", "value", "line", "source")


def join(pieces: Sequence[Series]) -> Series:
    """Pieces of one meter as one series, in order of time."""
    joined = pieces[0]
    if len(pieces) > 1:
        scale = max(piece.scale for piece in pieces)
        offsets = np.cumsum([0, *(len(piece.sources) for piece in pieces)])
        aligned = [
            replace(piece, value=roomy(piece.value, 10 ** (scale - piece.scale)), source=piece.source + offset)
            for piece, offset in zip(pieces, offsets, strict=False)
        ]
        arrays: dict[str, Any] = {name: np.concatenate([getattr(p, name) for p in aligned]) for name in _ARRAYS}
        joined = replace(
            joined,
            sources=[source for piece in pieces for source in piece.sources],
            scale=scale,
            restarts={time: restart for piece in pieces for time, restart in piece.restarts.items()},
            excluded=[span for piece in pieces for span in piece.excluded],
            **arrays,
        )
    if not (joined.start[1:] > joined.start[:-1]).all():
        joined = joined.take(np.lexsort((joined.end, joined.start)))
    return replace(joined, value=roomy(joined.value))


def single(like: Series, source: Source, span: tuple[int, int], value: Decimal, line: int) -> Series:
    """One more reading of the same meter."""
    scale = places(value)
    start, end, lines, sources = (np.array([number]) for number in (*span, line, 0))
    arrays = start, end, np.array([scaled(value, scale)], dtype=object), lines, sources
    return Series(like.row, like.parameter, like.meter, [source], scale, *arrays)
