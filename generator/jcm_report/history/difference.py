"""What changed between two states of a period: the files, the inputs, the steps that followed, and the tonnes."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from pydantic import TypeAdapter, ValidationError

from jcm_report.archive.bag import Bag
from jcm_report.archive.revision import Difference, StepChange
from jcm_report.archive.seal import read_json, read_seal
from jcm_report.history.report import Report
from jcm_report.history.results import Json, results_of
from jcm_report.methodology.model import RESULTS


@dataclass(frozen=True)
class _Step:
    id: str
    symbol: str
    row: str | None
    value: str
    unit: str
    formula: str | None = None
    file: str | None = None
    line: int | None = None
    about: str | None = None
    kind: str | None = None
    dates: str | None = None


@dataclass(frozen=True)
class Snapshot:
    files: dict[str, str]
    results: Json
    steps: dict[str, _Step]

    @property
    def figures(self) -> dict[str, str | None]:
        values: dict[str, Any] = {name: self.results.get(name) for name in (*RESULTS, "claimable")}
        return {name: None if value is None else str(value) for name, value in values.items()}


def _snapshot(files: dict[str, str], results: Json) -> Snapshot:
    steps = TypeAdapter(list[_Step]).validate_python(results.get("steps"))
    return Snapshot(files, results, {step.id: step for step in steps})


def of_report(report: Report) -> Snapshot:
    period = report.result.period
    return _snapshot(period.digests(period.files), results_of(report))


def of_bag(bag: Bag) -> Snapshot:
    try:
        snapshot = _snapshot(read_seal(bag).files, read_json(bag, "results.json"))
        if all(Decimal(figure or 0).is_finite() for figure in snapshot.figures.values()):
            return snapshot
    except (ValidationError, ArithmeticError):
        pass
    raise bag.refusal("results.json in this archive is not valid.")


def changed_files(before: dict[str, str], after: dict[str, str]) -> dict[str, str]:
    names = sorted(name for name in {*before, *after} if before.get(name) != after.get(name))
    return {name: "added" if name not in before else "removed" if name not in after else "changed" for name in names}


def compare(before: Snapshot, after: Snapshot) -> Difference:
    inputs, steps = list[StepChange](), list[StepChange]()
    for id, step in (after.steps | {id: step for id, step in before.steps.items() if id not in after.steps}).items():
        old, new = before.steps.get(id), after.steps.get(id)
        if not old or not new or (old.value, old.unit) != (new.value, new.unit):
            was = (old.value if old.unit == step.unit else f"{old.value} {old.unit}") if old else None
            change = StepChange(
                id,
                step.symbol,
                step.row,
                step.unit,
                was,
                new.value if new else None,
                step.file,
                step.line,
                step.about,
                step.kind,
                step.dates,
            )
            (steps if step.formula else inputs).append(change)
    figures = {name: (value, after.figures[name]) for name, value in before.figures.items()}
    return Difference(changed_files(before.files, after.files), inputs, steps, figures)
