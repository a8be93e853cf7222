"""The list of what has changed since registration."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

from jcm_report.findings import Place
from jcm_report.inputs.attachments import Attachment
from jcm_report.inputs.changes import RecordedChange
from jcm_report.inputs.project import Project
from jcm_report.inputs.rows import NewValue, Row
from jcm_report.inputs.values import Given
from jcm_report.methodology.model import Input
from jcm_report.parsing.units import NO_UNIT
from jcm_report.render.typeset import subscripted, value_text
from jcm_report.render.wording import Wording


@dataclass(frozen=True, kw_only=True)
class ChangedValue:
    about: str
    old: str
    new: str
    place: Place


@dataclass(frozen=True, kw_only=True)
class ListedChange:
    day: date
    rows: list[Row]
    event: str | None = None  # of equipment that came or went
    values: list[ChangedValue] = field(default_factory=list)
    reason: str | None = None
    approval: str | None = None
    evidence: tuple[Attachment, ...] = ()


class _ServiceEvent(NamedTuple):
    day: date
    title: str  # of the table
    is_arrival: bool


@dataclass(frozen=True, kw_only=True)
class ChangesView:
    wording: Wording
    project: Project
    until: date = date.max  # a report lists those up to its period's last day

    @cached_property
    def changes(self) -> list[ListedChange]:
        """In order of time."""
        listed = [change for change in self._recorded() + self._comings_and_goings() if change.day <= self.until]
        return sorted(listed, key=lambda change: change.day)

    @property
    def has_reasons(self) -> bool:
        """Equipment that comes or goes has none."""
        return any(change.reason for change in self.changes)

    def _recorded(self) -> list[ListedChange]:
        """Where methodologies share a row, each has read its own part of one entry."""
        entries: dict[tuple[Place, date, str | None, str], ListedChange] = {}
        for component in self.project.components:
            for change in component.changes:
                entry = change.entry
                key = (entry.at(), entry.date, entry.id, entry.reason)
                if key not in entries:
                    entries[key] = self._listed(change)
                values = entries[key].values
                values.extend([value for value in self._values(change, component) if value not in values])
        return list(entries.values())

    def _listed(self, change: RecordedChange) -> ListedChange:
        return ListedChange(
            day=change.day,
            rows=[change.row] if change.row else [],
            reason=change.entry.reason,
            approval=change.entry.approval,
            evidence=change.evidence,
        )

    def _values(self, change: RecordedChange, component: Project) -> list[ChangedValue]:
        row = change.row
        if row is None:
            return []
        inputs = component.methodology.tables[row.table].inputs
        return [self._value(row, name, value, inputs[name]) for name, value in change.values.items()]

    def _value(self, row: Row, name: str, value: NewValue, spec: Input) -> ChangedValue:
        earlier = [other for other in row.new_values[name] if other.day < value.day]
        old = earlier[-1].given if earlier else row.inputs.get(name)
        return ChangedValue(
            about=spec.about, old=self._text(old, spec), new=self._text(value.given, spec), place=value.place
        )

    def _text(self, given: Given | None, spec: Input) -> str:
        """As it was written, with its unit."""
        if given is None:
            return self.wording.pgettext("a value", "not given")
        if spec.unit == "year":  # 2025, not 2,025
            return str(given.value)
        text = value_text(given.value, self.wording.words)
        return text if given.unit in ("", NO_UNIT) else f"{text} {subscripted(given.unit)}"

    def _comings_and_goings(self) -> list[ListedChange]:
        """Rows of one table that came or went on one day stand together."""
        events = defaultdict[_ServiceEvent, list[Row]](list)
        for title, rows in self._rows_by_title().items():
            start = self._project_start or min(row.first_day or date.min for row in rows)
            for row in rows:
                if row.first_day and row.first_day > start:
                    events[_ServiceEvent(row.first_day, title, is_arrival=True)].append(row)
                if row.last_day:
                    events[_ServiceEvent(row.last_day, title, is_arrival=False)].append(row)
        return [ListedChange(day=event.day, rows=rows, event=self._event(event)) for event, rows in events.items()]

    def _rows_by_title(self) -> dict[str, list[Row]]:
        """A row that methodologies share stands once."""
        by_id = defaultdict[str, dict[str, Row]](dict)
        for component in self.project.components:
            for table, rows in component.equipment.rows.items():
                for row in rows:
                    by_id[component.methodology.tables[table].title].setdefault(row.id, row)
        return {title: list(rows.values()) for title, rows in by_id.items()}

    @cached_property
    def _project_start(self) -> date | None:
        """A `from` up to this day is no change."""
        settings = self.project.settings
        first_period = next((period.start for period in self.project.periods.values() if period), None)
        days = (settings.registered, settings.operating_from, first_period)
        return max((day for day in days if day), default=None)

    def _event(self, event: _ServiceEvent) -> str:
        if event.is_arrival:
            # Translators: the title is that of a table of equipment, such as "Air compressors".
            return self.wording.gettext("%(title)s: first day in service", title=self.wording.texts.text(event.title))
        return self.wording.gettext("%(title)s: last day in service", title=self.wording.texts.text(event.title))
