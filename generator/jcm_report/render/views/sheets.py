"""How the pages lay out the monitoring sheets, for the plan and the report alike."""

from dataclasses import dataclass, field
from string import ascii_lowercase
from typing import NamedTuple

from jcm_report.engine.calculation import Calculation
from jcm_report.render.attribution import Attribution
from jcm_report.render.sheets import EquipmentTable, Line
from jcm_report.render.wording import Wording

# In percent, in the order of the columns in words.yaml.
_REPORT_WIDTHS = (8, 4.5, 8, 10, 9, 6, 7.5, 10, 19.5, 9.5, 8)
_PLAN_WIDTHS = (4.5, 9, 13, 10, 7, 7, 12, 20, 9.5, 8)
_FIXED_WIDTHS = (12, 21, 10, 9, 21, 27)

_MOST_COLUMNS = 10  # of values, on a landscape page
_FEW_COLUMNS = 5  # so many would look lost across that page
_MOST_LACKING_NAMED = 12


@dataclass(frozen=True, kw_only=True)
class SheetLayout:
    title: str
    headings: list[str]
    widths: tuple[float, ...]
    value_column: int  # counted from 0


class ColumnGroup(NamedTuple):
    lines: list[Line]

    @property
    def few(self) -> bool:
        return len(self.lines) <= _FEW_COLUMNS


@dataclass(frozen=True, kw_only=True)
class SheetsView:
    wording: Wording
    calculation: Calculation
    is_plan: bool
    lacking: list[str] = field(default_factory=list)  # the plan's estimates

    letters = ascii_lowercase

    @property
    def monitored_layout(self) -> SheetLayout:
        tables = self.wording.words["tables"]
        if self.is_plan:
            return SheetLayout(
                title=tables["plan_1"], headings=tables["plan_1_columns"], widths=_PLAN_WIDTHS, value_column=3
            )
        return SheetLayout(
            title=tables["report_1"], headings=tables["report_1_columns"], widths=_REPORT_WIDTHS, value_column=4
        )

    @property
    def fixed_layout(self) -> SheetLayout:
        tables = self.wording.words["tables"]
        return SheetLayout(title=tables["2"], headings=tables["2_columns"], widths=_FIXED_WIDTHS, value_column=2)

    @property
    def reductions_title(self) -> str:
        return str(self.wording.words["tables"]["plan_3" if self.is_plan else "report_3"])

    @property
    def provisional(self) -> bool:
        return self.calculation.status == "unknown"

    @property
    def lacking_named(self) -> str:
        return ", ".join(self.lacking[:_MOST_LACKING_NAMED])

    @property
    def more_lacking(self) -> bool:
        return len(self.lacking) > _MOST_LACKING_NAMED

    @property
    def attribution(self) -> Attribution:
        return Attribution(self.wording.words, self.calculation.evaluator.methodology.definition, self.wording.texts)

    def parent_noun(self, table: EquipmentTable) -> str | None:
        """The heading over what each row belongs to. A row with no id of its own is named after that already."""
        if not (table.definition.parent and table.definition.ids):
            return None
        return self.wording.texts.text(self.calculation.evaluator.methodology.tables[table.definition.parent].noun)

    def column_groups(self, table: EquipmentTable) -> list[ColumnGroup]:
        """Equipment that has no values is still listed."""
        starts = range(0, len(table.lines), _MOST_COLUMNS)
        return [ColumnGroup(table.lines[start : start + _MOST_COLUMNS]) for start in starts] or [ColumnGroup([])]
