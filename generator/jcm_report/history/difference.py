"""What changed between two states of a period: the files, the inputs, the steps that followed, and the tonnes."""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache

from pydantic import TypeAdapter, ValidationError

from jcm_report.archive.bag import Bag
from jcm_report.archive.revision import Difference, StepChange
from jcm_report.archive.seal import read_json, read_seal
from jcm_report.engine.combined import WholeResult
from jcm_report.findings import Refusal
from jcm_report.history.calculated import calculated_json
from jcm_report.history.json_text import Json
from jcm_report.methodology.model import RESULTS
from jcm_report.parsing.listing import plain_path


@dataclass(frozen=True, kw_only=True)
class WrittenStep:
    """A step as results.json has it."""

    id: str
    symbol: str
    row: str | None
    value: str
    unit: str
    formula: str | None = None
    filled: str | None = None
    uses: list[str] = field(default_factory=list)
    table: str | None = None
    file: str | None = None
    line: int | None = None
    about: str | None = None
    kind: str | None = None
    dates: str | None = None
    change: str | None = None
    methodology: str | None = None  # where the project has several


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    """One state of a period, from its folder or from an archive."""

    files: dict[str, str]  # the SHA-256 of each
    results: Json
    steps: dict[str, WrittenStep]

    @property
    def figures(self) -> dict[str, str | None]:
        """RE, PE, ER and claimable, as seal.json has them."""
        values = {name: self.results.get(name) for name in (*RESULTS, "claimable")}
        return {name: None if value is None else str(value) for name, value in values.items()}


@cache
def _validator() -> TypeAdapter[list[WrittenStep]]:
    return TypeAdapter(list[WrittenStep])


def _snapshot(files: dict[str, str], results: Json) -> Snapshot:
    steps = _validator().validate_python(results.get("steps"))
    return Snapshot(files=files, results=results, steps={step.id: step for step in steps})


def snapshot_of_result(result: WholeResult) -> Snapshot:
    period = result.period
    return _snapshot(period.digests(period.files), calculated_json(result))


def invalid_results(bag: Bag) -> Refusal:
    return bag.refusal("results.json in this archive is not valid.")


def snapshot_of_bag(bag: Bag) -> Snapshot:
    try:
        snapshot = _snapshot(read_seal(bag).files, read_json(bag, "results.json"))
        finite = all(Decimal(figure or 0).is_finite() for figure in snapshot.figures.values())
    except (ValidationError, ArithmeticError):
        raise invalid_results(bag) from None
    if not finite:
        raise invalid_results(bag)
    return snapshot


def _by_plain_name(files: dict[str, str]) -> dict[str, str]:
    """The first edition sealed each name as the disk spelt it. Twins stay apart."""
    plain = {plain_path(name): digest for name, digest in files.items()}
    return plain if len(plain) == len(files) else files


def changed_files(before: dict[str, str], after: dict[str, str]) -> dict[str, str]:
    before = _by_plain_name(before)
    after = _by_plain_name(after)
    changes = {}
    for name in sorted({*before, *after}):
        if name not in before:
            changes[name] = "added"
        elif name not in after:
            changes[name] = "removed"
        elif before[name] != after[name]:
            changes[name] = "changed"
    return changes


def _step_change(step: WrittenStep, *, old: WrittenStep | None, new: WrittenStep | None) -> StepChange:
    """`step` is the new one, or the old one where it has gone."""
    before = old.value if old else None
    if old and old.unit != step.unit:
        before = f"{old.value} {old.unit}"
    return StepChange(
        id=step.id,
        symbol=step.symbol,
        row=step.row,
        unit=step.unit,
        before=before,
        after=new.value if new else None,
        file=step.file,
        line=step.line,
        about=step.about,
        kind=step.kind,
        dates=step.dates,
    )


def compare(before: Snapshot, after: Snapshot) -> Difference:
    inputs: list[StepChange] = []
    followed: list[StepChange] = []
    gone = [step for step in before.steps.values() if step.id not in after.steps]
    for step in (*after.steps.values(), *gone):
        old = before.steps.get(step.id)
        new = after.steps.get(step.id)
        if old and new and old.value == new.value and old.unit == new.unit:
            continue
        changes = followed if step.formula else inputs
        changes.append(_step_change(step, old=old, new=new))
    return Difference(
        files=changed_files(before.files, after.files),
        inputs=inputs,
        steps=followed,
        figures={name: (value, after.figures[name]) for name, value in before.figures.items()},
    )
