"""A revision and its difference from the one before, as seal.json keeps them. The fields are part of the format."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from jcm_report.parsing.numbers import EXACT

State = Literal["draft", "sealed", "verified", "issued"]


@dataclass(frozen=True, kw_only=True)
class StepChange:
    """A step whose value differs. None stands for a step that is not there."""

    id: str
    symbol: str
    row: str | None
    unit: str
    before: str | None
    after: str | None
    file: str | None = None
    line: int | None = None
    about: str | None = None
    kind: str | None = None
    dates: str | None = None


@dataclass(frozen=True, kw_only=True)
class Difference:
    """What changed from one state of a period to another."""

    files: dict[str, str]  # changed, added or removed
    inputs: list[StepChange]
    steps: list[StepChange]
    figures: dict[str, tuple[str | None, str | None]]  # RE, PE, ER and claimable, before and after

    def effect(self, name: str = "ER") -> Decimal | None:
        before, after = self.figures[name]
        if before is None or after is None:
            return None
        return EXACT.subtract(Decimal(after), Decimal(before))


@dataclass(frozen=True, kw_only=True)
class Revision:
    number: int
    state: State
    claimable: int
    provisional: bool
    inputs_digest: str
    reason: str | None = None
    difference: Difference | None = None  # from the revision before
