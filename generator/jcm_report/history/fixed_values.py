"""Have the values that are fixed in advance drifted from those in the records of earlier periods?"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import PurePosixPath
from typing import NamedTuple

from jcm_report.engine.combined import WholeResult
from jcm_report.engine.period import PeriodResult
from jcm_report.engine.steps.arithmetic import without_noise
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.subperiods import plays_a_part
from jcm_report.findings import Findings, Place, Refusal
from jcm_report.history.archives import ProjectArchives
from jcm_report.history.recorded_values import RecordedValue, RecordedValues, RowKey
from jcm_report.history.revisions import SealedRevision
from jcm_report.inputs.rows import NewValue, Row
from jcm_report.inputs.values import convert
from jcm_report.methodology.expression import Value
from jcm_report.methodology.model import Constant, Input, lookup_key
from jcm_report.parsing.numbers import plain
from jcm_report.parsing.text import fold, some
from jcm_report.parsing.units import NO_UNIT, find_conversion, is_calendar_year

_CURE_FOR_INPUT = "If it has changed, put the old value back and record the new one under `changes`, with its date."
_CURE_FOR_CHANGE = "That record already had a change to it. Put that entry back as it was, and add a new one."
_CURE_FOR_ROWS = "If rows were added later, give each a `from`, and leave the earlier ones as they were."
_CURE_FOR_CONSTANT = "If it has changed, put the old value back and give the methodology a new version."
CURES = [_CURE_FOR_INPUT, _CURE_FOR_CHANGE, _CURE_FOR_ROWS, _CURE_FOR_CONSTANT]


class _FixedValue(NamedTuple):
    """A value as it is today, in the methodology's unit."""

    value: Value
    unit: str

    def __str__(self) -> str:
        if self.unit in ("", NO_UNIT) or is_calendar_year(self.value, self.unit):
            return self.text
        return f"{self.text} {self.unit}"

    @property
    def text(self) -> str:
        if isinstance(self.value, bool):
            return "yes" if self.value else "no"
        if isinstance(self.value, Decimal):
            return plain(without_noise(self.value).normalize())
        return self.value

    def equals(self, recorded: RecordedValue) -> bool:
        then = lookup_key(recorded.text)
        if not isinstance(self.value, Decimal) or not isinstance(then, Decimal):
            return lookup_key(self.text) == then
        if (recorded.unit or NO_UNIT) != (self.unit or NO_UNIT):
            way = find_conversion(recorded.unit, self.unit)
            if way is None:
                return False
            then = convert(then, way)
        return without_noise(then) == without_noise(self.value)


def _in_words(recorded: RecordedValue) -> str:
    value = lookup_key(recorded.text)
    return str(_FixedValue(value if isinstance(value, Decimal) else recorded.text, recorded.unit))


@dataclass(frozen=True, kw_only=True)
class _Drift:
    row: Row | None  # whose value it is, or whose rows without ids they are
    parameter: str
    place: Place
    old: str
    new: str
    cure: str

    @property
    def subject(self) -> str:
        return f"{self.parameter} of {self.row.id}" if self.row else self.parameter


def _value_at(row: Row, name: str, spec: Input, time: int) -> _FixedValue | None:
    """Given or defaulted."""
    if given := row.input_at(name, time):
        return _FixedValue(given.converted if spec.is_number else given.value, given.wanted)
    if spec.default is not None:
        return _FixedValue(spec.default, spec.shown_unit)
    return None


class _Comparison:
    """One period against one earlier record."""

    def __init__(self, result: PeriodResult, record: SealedRevision, recorded: RecordedValues) -> None:
        self.calculation = result.calculation
        self.period = result.period
        self.methodology = result.period.project.methodology
        self.record = record
        self.recorded = recorded
        self.is_same_version = recorded.version == self.methodology.definition.version

    def drifts(self) -> Iterator[_Drift]:
        if self.is_same_version:
            yield from self._of_constants()
        for table, definition in self.methodology.tables.items():
            if not definition.ids:
                yield from self._of_rows_without_ids(table)
                continue
            for row in self.calculation.evaluator.rows[table]:
                for name, then in self.recorded.rows.get(RowKey(table, fold(row.id)), {}).items():
                    if name in definition.inputs:
                        yield from self._of_input(row, name, then)

    # Constants

    def _of_constants(self) -> Iterator[_Drift]:
        for name, constant in self.methodology.definition.constants.items():
            then = self.recorded.constants.get(name)
            now = _FixedValue(constant.value, constant.shown_unit)
            if then and not now.equals(then):
                place = self._place_of(constant)
                yield _Drift(
                    row=None, parameter=name, place=place, old=_in_words(then), new=str(now), cure=_CURE_FOR_CONSTANT
                )

    def _place_of(self, constant: Constant) -> Place:
        """In the user's own methodology file, or else where the project names a bundled one."""
        place = constant.at("value")
        if place.file and PurePosixPath(place.file).name in self.methodology.own:
            return Place(f"../../{place.file}", place.line)
        return self.period.project.settings.at("methodology")

    # Inputs

    def _of_input(self, row: Row, name: str, then: RecordedValue) -> Iterator[_Drift]:
        spec = self.methodology.tables[row.table].inputs[name]
        for span, given in row.inputs_within(name, self.period.span):
            change = row.change_at(name, span.start)
            if change and self._explains(change, then, among=row.new_values[name]):
                continue
            if then.is_default and not given and not self.is_same_version:
                continue
            now = _value_at(row, name, spec, span.start) or self._worked_out(row, name)
            if now and now.equals(then):
                continue
            if not now and not then.is_used:
                continue
            yield _Drift(
                row=row,
                parameter=name,
                place=row.place_at(name, span.start),
                old=_in_words(then),
                new=str(now) if now else "blank",
                cure=_CURE_FOR_CHANGE if then.change else _CURE_FOR_INPUT,
            )

    def _explains(self, change: NewValue, then: RecordedValue, among: list[NewValue]) -> bool:
        """It does unless it is the record's own change, edited, or an earlier one that has taken its place."""
        if then.change is None or change.day > self.record.headline.end:
            return True
        is_still_listed = any(then.was_set_on(value.day) for value in among)
        return is_still_listed and str(change.day) > then.change

    def _worked_out(self, row: Row, name: str) -> _FixedValue | None:
        """What a blank input comes to, where the methodology has a formula for it."""
        for step in self.calculation.steps_of(row, name):
            if step.kind is StepKind.OTHERWISE and step.value is not None:
                return _FixedValue(step.value, step.unit)
        return None

    # Rows that have no ids

    def _of_rows_without_ids(self, table: str) -> Iterator[_Drift]:
        """Those of today's rows that would have counted in the earlier period are compared with its own."""
        definition = self.methodology.tables[table]
        then_by_stem = defaultdict(list)
        for key, values in self.recorded.rows.items():
            if key.table == table:
                stem, _, _ = key.folded_id.rpartition("#")
                then_by_stem[stem].append({name: values[name] for name in definition.inputs if name in values})
        now_by_parent = defaultdict(list)
        for row in self.period.project.equipment.rows[table]:
            if plays_a_part(row, self.record.headline.span, self.methodology.definition):
                now_by_parent[row.parent].append(row)

        parents = self.calculation.evaluator.rows[definition.parent] if definition.parent else [None]
        for parent in parents:
            stem, _, _ = fold(f"{parent.id if parent else definition.row} #1").rpartition("#")
            if stem in then_by_stem:
                yield from self._of_rows_under(parent, table, now=now_by_parent[parent], then=then_by_stem[stem])

    def _of_rows_under(
        self, parent: Row | None, table: str, *, now: list[Row], then: list[dict[str, RecordedValue]]
    ) -> Iterator[_Drift]:
        added = {row: self._values_of(row) for row in now}
        gone = []
        for recorded in sorted(then, key=len, reverse=True):  # the fuller a row, the fewer can match it
            match = next((row for row, values in added.items() if _holds_all(values, recorded)), None)
            if match:
                del added[match]
            else:
                gone.append({name: _in_words(value) for name, value in recorded.items()})
        if not added and not gone:
            return
        nearest = next(iter(added), parent)
        yield _Drift(
            row=parent,
            parameter=table,
            place=nearest.place if nearest else self.period.project.settings.at(),
            old=_rows_in_words(gone),
            new=_rows_in_words(list(added.values())),
            cure=_CURE_FOR_ROWS,
        )

    def _values_of(self, row: Row) -> dict[str, _FixedValue]:
        inputs = self.methodology.tables[row.table].inputs
        values = {name: _value_at(row, name, spec, self.period.span.start) for name, spec in inputs.items()}
        return {name: value for name, value in values.items() if value}


def _holds_all(values: dict[str, _FixedValue], recorded: dict[str, RecordedValue]) -> bool:
    """A blank may have been filled since."""
    return all(name in values and values[name].equals(then) for name, then in recorded.items())


def _rows_in_words(rows: Sequence[Mapping[str, object]]) -> str:
    listed = [", ".join(f"{name} {value}" for name, value in row.items()) for row in rows]
    return some(f"({row})" for row in listed) or "no such row"


def _earlier_records(result: WholeResult, archives: ProjectArchives) -> list[SealedRevision]:
    """The latest first."""
    period = result.period
    records = [record for name, record in archives.records().items() if record and name != period.name]
    earlier = [record for record in records if record.headline.start < period.settings.start]
    return sorted(earlier, key=lambda record: record.headline.start, reverse=True)


def _drifts(result: WholeResult, record: SealedRevision, archives: ProjectArchives) -> Iterator[_Drift]:
    try:
        by_code = archives.recorded_values(record)
    except Refusal:
        return  # that period itself reports its archive
    for component in result.components:
        recorded = by_code.get(component.period.project.methodology.definition.code)
        if recorded:
            yield from _Comparison(component, record, recorded).drifts()


def check_fixed_values(result: WholeResult, archives: ProjectArchives, findings: Findings) -> None:
    """One warning for each value, which names the latest record that it differs from."""
    told: set[tuple[Place | None, str]] = set()
    for record in _earlier_records(result, archives):
        for drift in _drifts(result, record, archives):
            # Methodologies that share a row each have their own copy of it.
            value = (drift.row.place if drift.row else None, drift.subject)
            if value not in told:
                told.add(value)
                _tell(drift, record, findings)


def _tell(drift: _Drift, record: SealedRevision, findings: Findings) -> None:
    findings.tell(
        "fixed-value-changed",
        drift.place,
        subject=drift.subject,
        id=drift.row.id if drift.row else "",
        parameter=drift.parameter,
        old=drift.old,
        new=drift.new,
        period=record.period,
        revision=record.number,
        cure=drift.cure,
    )
