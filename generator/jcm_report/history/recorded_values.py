"""The values fixed in advance that a period's record holds, read from its steps."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from jcm_report.engine.steps.kinds import StepKind
from jcm_report.history.calculated import SEVERAL
from jcm_report.history.difference import Snapshot, WrittenStep
from jcm_report.parsing.text import fold


class RowKey(NamedTuple):
    table: str
    folded_id: str


@dataclass(frozen=True, kw_only=True)
class RecordedValue:
    text: str  # as results.json has it, in the methodology's unit
    unit: str
    change: str | None  # the date of the change that set it
    is_default: bool
    is_used: bool  # another step rests on it

    def was_set_on(self, day: date) -> bool:
        return self.change == str(day)


@dataclass(frozen=True, kw_only=True)
class RecordedValues:
    """Of an input that changed within the period, the last value."""

    version: str
    constants: dict[str, RecordedValue]
    rows: dict[RowKey, dict[str, RecordedValue]]


def _is_input(step: WrittenStep, steps: dict[str, WrittenStep]) -> bool:
    if step.kind == StepKind.CONVERSION:  # readings are converted too
        return any(used in steps and steps[used].kind == StepKind.INPUT for used in step.uses)
    return step.kind in (StepKind.INPUT, StepKind.DEFAULT)


def recorded_values_in(snapshot: Snapshot) -> dict[str, RecordedValues]:
    """By the methodology's code."""
    codes = str(snapshot.results.get("methodology")).split(SEVERAL)
    versions = str(snapshot.results.get("version")).split(SEVERAL)
    by_code = {}
    for code, version in zip(codes, versions, strict=False):
        steps = {id: step for id, step in snapshot.steps.items() if step.methodology in (code, None)}
        by_code[code] = _values_among(steps, version)
    return by_code


def _values_among(steps: dict[str, WrittenStep], version: str) -> RecordedValues:
    used = {id for step in steps.values() for id in step.uses}
    constants = {}
    rows: dict[RowKey, dict[str, RecordedValue]] = defaultdict(dict)
    # A later value takes the place of an earlier one, and a converted one that of the one as it was written.
    for step in sorted(steps.values(), key=lambda step: step.change or ""):
        is_constant = step.kind == StepKind.CONSTANT
        if not is_constant and not _is_input(step, steps):
            continue
        value = RecordedValue(
            text=step.value,
            unit=step.unit,
            change=step.change,
            is_default=step.kind == StepKind.DEFAULT,
            is_used=step.id in used,
        )
        if is_constant:
            constants[step.symbol] = value
        elif step.table and step.row:
            rows[RowKey(step.table, fold(step.row))][step.symbol] = value
    return RecordedValues(
        version=version,
        constants=constants,
        rows=dict(rows),
    )
