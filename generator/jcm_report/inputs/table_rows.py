"""A row of a table such as equipment or calibrations, whether it stands in a file or in project.yaml."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Literal, NamedTuple

from jcm_report.findings import Place, Refusal
from jcm_report.parsing.dates import Order, Stamp, meanings, next_month, years_allowed
from jcm_report.parsing.tables.columns import Cell, cell_text
from jcm_report.parsing.tables.numeric import read_cell
from jcm_report.parsing.tables.table import explain_cell
from jcm_report.parsing.text import is_no_value
from jcm_report.parsing.units import find_conversion

ColumnKind = Literal["id", "text", "number", "date"]
Columns = Mapping[str, ColumnKind]


def is_blank_cell(text: str, kind: ColumnKind) -> bool:
    """In an id, "NA" is text and no blank."""
    return not text or (kind != "id" and is_no_value(text))


class StatedNumber(NamedTuple):
    value: Decimal
    unit: str  # blank where none is stated


@dataclass(frozen=True)
class FilledCell:
    """A cell, with what the rest of its table says about how to read it."""

    name: str  # of its column
    cell: Cell
    place: Place
    _: KW_ONLY
    unit: str = ""  # from the header
    source: str | None = None
    decimal_mark: str | None = None
    date_orders: Sequence[Order] = ()

    @property
    def text(self) -> str:
        return cell_text(self.cell)

    def refuse(self, cause: str, subject: str = "") -> Refusal:
        return Refusal("bad-value", self.place, f"{subject or self.name} {explain_cell(self.text, cause)}")

    def quantity(self, subject: str = "") -> StatedNumber:
        value, unit = read_cell(self.cell, self.decimal_mark)
        if isinstance(value, str):
            raise self.refuse(value, subject)
        is_second_number = unit[:1].isdigit() and not unit.startswith("1/")
        if not isinstance(value, Decimal) or is_second_number:
            raise self.refuse("is not a number", subject)
        if unit and self.unit and not find_conversion(unit, self.unit):
            raise self.refuse(f"is not a number in {self.unit}", subject)
        return StatedNumber(value, unit or self.unit)

    def stamp(self) -> Stamp:
        by_order = meanings(self.text)
        stamps = {by_order[order] for order in self.date_orders if order in by_order}
        if len(stamps) > 1:
            raise self.refuse("could be day first or month first; write it as year-month-day")
        if not stamps:
            raise self.refuse(f"is not a date such as 2024-12-31{years_allowed(self.text)}")
        return stamps.pop()

    def first_day(self) -> date:
        """The date. A month alone stands for its first day."""
        return self.stamp().day

    def last_day(self) -> date:
        """The date. A month alone stands for its last day."""
        stamp = self.stamp()
        return next_month(stamp.day) - timedelta(days=1) if stamp.monthly else stamp.day


@dataclass(frozen=True)
class TableRow:
    place: Place
    cells: dict[str, FilledCell]  # by column; blank ones are left out
    faulty: frozenset[str] = frozenset()  # columns whose error is already reported

    def text(self, name: str) -> str:
        return self.cells[name].text if name in self.cells else ""

    def at(self, name: str) -> Place:
        return self.cells[name].place if name in self.cells else self.place

    def need(self, name: str) -> FilledCell:
        if name not in self.cells:
            raise Refusal("missing-input", self.place, f"This row has no {name}. Fill it in, or add that column.")
        return self.cells[name]
