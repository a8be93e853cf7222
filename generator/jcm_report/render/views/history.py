"""A period's revisions, and what changed between them."""

from dataclasses import dataclass
from typing import NamedTuple

from jcm_report.archive.revision import Difference, StepChange
from jcm_report.render.terminal.difference import is_change_of_year
from jcm_report.render.wording import Wording

_MOST_CHANGES_IN_PRINT = 12
_MOST_CHANGES_ON_SCREEN = 200
# These steps share their title with the parameter that they lead to, so their kind tells them apart.
_KINDS_NAMED = ("reading", "sum", "lowered", "raised", "leave-out", "exclude", "replace")


class ChangeRow(NamedTuple):
    change: StepChange
    title: str
    remarks: str
    is_year: bool


class ChangeTable(NamedTuple):
    rows: list[ChangeRow]
    left_out: int


@dataclass(frozen=True, kw_only=True)
class DifferenceView:
    files: str
    same_reductions: bool
    claimable_before: str | None
    claimable_after: str | None


@dataclass(frozen=True)
class HistoryView:
    wording: Wording

    def difference(self, difference: Difference) -> DifferenceView:
        changes = self.wording.words["changes"]
        reductions_before, reductions_after = difference.figures["ER"]
        claimable_before, claimable_after = difference.figures["claimable"]
        return DifferenceView(
            files=", ".join(f"{file} ({changes.get(how, how)})" for file, how in difference.files.items()),
            same_reductions=reductions_before == reductions_after,
            claimable_before=claimable_before,
            claimable_after=claimable_after,
        )

    def change_table(self, changes: list[StepChange], in_print: bool) -> ChangeTable:
        most = _MOST_CHANGES_IN_PRINT if in_print else _MOST_CHANGES_ON_SCREEN
        return ChangeTable(rows=[self._row(change) for change in changes[:most]], left_out=len(changes[most:]))

    def _row(self, change: StepChange) -> ChangeRow:
        title = self.wording.texts.text(change.about or "") or change.symbol.replace("_", " ").capitalize()
        if change.row:
            title = f"{change.row}: {title}"
        kind = self.wording.words["steps"][change.kind] if change.kind in _KINDS_NAMED else None
        dates = self.wording.texts.fact("dates", change.dates or "")
        remarks = ", ".join(filter(None, [kind, dates]))
        return ChangeRow(change, title, remarks=remarks, is_year=is_change_of_year(change))
