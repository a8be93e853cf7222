"""What a step knows of where its value comes from, beyond its formula and its place in a file.

Each origin's `placeholders` fill the texts under `steps:` in a theme's words.yaml, so their keys are published.
"""

from dataclasses import dataclass
from datetime import date
from typing import Literal


@dataclass(frozen=True, slots=True, kw_only=True)
class ReadingsOrigin:
    """Readings in one column of a file. The step's place gives the file and the first line."""

    last_line: int
    count: int
    column: str
    kind: Literal["amount", "register", "power"]
    sheet: str | None = None
    meter: str = ""
    drawn_in_to: tuple[int, int] | None = None  # the time in service, where the readings reach beyond it

    def placeholders(self) -> dict[str, str]:
        texts = {"last_line": str(self.last_line), "count": str(self.count), "kind": self.kind, "column": self.column}
        if self.meter:
            texts["meter"] = self.meter
        if self.sheet:
            texts["sheet"] = self.sheet
        return texts


@dataclass(frozen=True, slots=True, kw_only=True)
class CorrectionOrigin(ReadingsOrigin):
    """Readings that a row of corrections.csv acted on."""

    reason: str

    def placeholders(self) -> dict[str, str]:
        # Python 3.13 and earlier have no bare super() in a dataclass with slots.
        return ReadingsOrigin.placeholders(self) | {"reason": self.reason}


@dataclass(frozen=True, slots=True, kw_only=True)
class ProrationOrigin:
    """`inside` of a reading's `length` counts. Both are in days, minutes or seconds."""

    inside: int
    length: int
    unit_seconds: int  # 86,400, 60 or 1

    def placeholders(self) -> dict[str, str]:
        return {"inside": str(self.inside), "length": str(self.length), "size": str(self.unit_seconds)}


@dataclass(frozen=True, slots=True, kw_only=True)
class ConversionOrigin:
    """A change from the unit that a user wrote to the one that the methodology wants."""

    given: str
    wanted: str

    def placeholders(self) -> dict[str, str]:
        return {"given": self.given, "wanted": self.wanted}


@dataclass(frozen=True, slots=True, kw_only=True)
class CalibrationOrigin:
    day: date
    meter: str

    def placeholders(self) -> dict[str, str]:
        return {"date": str(self.day), "meter": self.meter}


@dataclass(frozen=True, slots=True, kw_only=True)
class YearOrigin:
    year: int

    def placeholders(self) -> dict[str, str]:
        return {"year": str(self.year)}


@dataclass(frozen=True, slots=True, kw_only=True)
class RateOrigin:
    """One of the units that a shared meter feeds."""

    position: int  # among those in service, from 1
    id: str

    def placeholders(self) -> dict[str, str]:
        return {"position": str(self.position), "id": self.id}


@dataclass(frozen=True, slots=True, kw_only=True)
class TakenOrigin:
    """The step's value is a position among these, from 1."""

    ids: tuple[str, ...]

    def placeholders(self) -> dict[str, str]:
        return {}


@dataclass(frozen=True, slots=True, kw_only=True)
class AllotmentOrigin:
    meter: str

    def placeholders(self) -> dict[str, str]:
        return {"shared_meter": self.meter}


Origin = (
    ReadingsOrigin
    | CorrectionOrigin
    | ProrationOrigin
    | ConversionOrigin
    | CalibrationOrigin
    | YearOrigin
    | RateOrigin
    | TakenOrigin
    | AllotmentOrigin
)
