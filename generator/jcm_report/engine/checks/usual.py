"""Slips of scale: values that are possible, but outside the range that their methodology calls usual."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from jcm_report.engine.checks.figures import RATIO_DIGITS
from jcm_report.engine.steps.arithmetic import add, without_noise
from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Step, names_used
from jcm_report.engine.steps.subperiods import Subperiod, plays_a_part
from jcm_report.findings import Finding, Findings, Place, catalogue, fill
from jcm_report.inputs.project import PROJECT_FILE
from jcm_report.inputs.rows import Row
from jcm_report.inputs.values import fitting_units
from jcm_report.methodology.loaded import all_quantities, resolve
from jcm_report.methodology.model import Input, Rule, UsualRange
from jcm_report.parsing.numbers import brief

_DECIMAL_SHIFTS = (1, -1, 2, -2, 3, -3)  # the places by which a decimal point slips, the likeliest first
_PER_CENT = 100


class _Slip(NamedTuple):
    code: str
    likely: str = ""  # the unit or the value that was probably meant


class _Part(NamedTuple):
    """A cross-check in one subperiod."""

    step: Step
    days: int


def check_usual_ranges(evaluator: Evaluator, used: Iterable[Step], findings: Findings) -> None:
    """Of all that the participants gave, of what the result rests on, and of the values made for checks."""
    told: set[tuple[Row | None, str]] = set()  # a value that differs between subperiods is told once
    for step in dict.fromkeys([*evaluator.given_inputs(), *used]):
        finding = _review(evaluator, step)
        if finding and (step.row, step.name) not in told:
            told.add((step.row, step.name))
            findings.add(finding)

    for key, quantity in all_quantities(evaluator.definition).items():
        if isinstance(quantity, Rule) and quantity.for_checks and quantity.usual:
            rows: Iterable[Row | None] = evaluator.rows[key.table] if key.table else [None]
            for row in rows:
                if not _lacks_readings(evaluator, row, quantity):
                    findings.extend(_cross_check(evaluator, row, key.name, quantity))


def _lacks_readings(evaluator: Evaluator, row: Row | None, rule: Rule) -> bool:
    """A cross-check asks for no readings that nothing else needs."""
    for owner, name in evaluator.stretches.named_in(rule.formula, row):
        if (owner, name) not in evaluator.made:
            point = evaluator.point_named(owner, name)
            if point and not evaluator.is_read(point):
                return True
    return False


def _review(evaluator: Evaluator, step: Step) -> Finding | None:
    if not isinstance(step.value, Decimal) or step.tag == "given":  # as written, before its change of unit
        return None
    found = resolve(evaluator.definition, step.row.table if step.row else None, step.name)
    if not found or not isinstance(found.quantity, Input | Rule) or not found.quantity.usual:
        return None
    quantity = found.quantity
    usual = _range_for(evaluator, quantity, row=step.row, subperiod=_first_subperiod(evaluator, step), unit=step.unit)
    if usual is None or usual.holds(without_noise(step.value)):
        return None
    if isinstance(quantity, Input) and step.kind in (StepKind.INPUT, StepKind.CONVERSION):
        return _unusual_input(step, quantity, usual)
    return _unusual_result(step, step.value, usual)


def _first_subperiod(evaluator: Evaluator, step: Step) -> Subperiod | None:
    start, _ = step.span or evaluator.span
    return next((subperiod for subperiod in evaluator.subperiods if subperiod.span[1] > start), None)


def _range_for(
    evaluator: Evaluator, quantity: Input | Rule, *, row: Row | None, subperiod: Subperiod | None, unit: str
) -> UsualRange | None:
    """The first that applies."""
    for usual in quantity.usual:
        if (usual.unit or quantity.shown_unit) != unit:
            continue
        if usual.when is None or evaluator.test(usual.when, row, subperiod).value:
            return usual
    return None


def _cross_check(evaluator: Evaluator, row: Row | None, name: str, rule: Rule) -> Iterator[Finding]:
    """It is judged by its mean over time, so that a subperiod of one idle or busy day raises no alarm."""
    parts_by_range: dict[int, list[_Part]] = defaultdict(list)
    for subperiod in evaluator.subperiods:
        if row and not plays_a_part(row, subperiod.span, evaluator.definition):
            continue
        usual = _range_for(evaluator, rule, row=row, subperiod=subperiod, unit=rule.shown_unit)
        if usual is None:
            continue
        step = evaluator.step(row, name, subperiod)
        if step.value:  # what stands idle comes to 0, and what lacks an input to nothing
            days = max(1, subperiod.days_in_service(row))
            parts_by_range[rule.usual.index(usual)].append(_Part(step=step, days=days))

    for index, parts in parts_by_range.items():
        mean = add(*(part.step.amount * part.days for part in parts)) / sum(part.days for part in parts)
        if not rule.usual[index].holds(without_noise(mean)):
            yield _unusual_result(parts[0].step, mean, rule.usual[index])


def _unusual_input(step: Step, quantity: Input, usual: UsualRange) -> Finding:
    written = step.uses[0] if step.kind is StepKind.CONVERSION else step
    slip = _likely_slip(written, step, quantity, usual)
    facts = {
        "value": f"{brief(written.amount)} {written.unit}".strip(),
        "likely": slip.likely,
        "advice": usual.advice_for(step.amount) or "",
    }
    return _warning(slip.code, step, usual, place=written.place, facts=facts)


def _likely_slip(written: Step, converted: Step, quantity: Input, usual: UsualRange) -> _Slip:
    units = fitting_units(written.amount, wanted=converted.unit, mistaken=quantity.mistaken_units, fits=usual.holds)
    if units:
        return _Slip("unusual-unit", likely=units[0])
    if written.unit == "%" and written.amount <= 1 and usual.holds(written.amount * _PER_CENT):
        return _Slip("unusual-fraction", likely=brief(written.amount * _PER_CENT))
    for places in _DECIMAL_SHIFTS:
        if usual.holds(converted.amount.scaleb(places)):
            return _Slip("unusual-decimal", likely=f"{brief(written.amount.scaleb(places))} {written.unit}".strip())
    return _Slip("unusual-value")


def _unusual_result(step: Step, value: Decimal, usual: UsualRange) -> Finding:
    digits = max(RATIO_DIGITS, value.adjusted() + 1)
    while usual.holds(Decimal(brief(value, digits).replace(",", ""))):  # rounded, it would seem to be in range
        digits += 1
    facts = {
        "about": step.about,
        "value": f"{brief(value, digits)} {step.unit}".strip(),
        "advice": usual.advice_for(value) or f"Check the values and units of {names_used(step) or step.name}.",
    }
    place = step.row.place if step.row else Place(PROJECT_FILE)
    return _warning("unusual-result", step, usual, place=place, facts=facts)


def _warning(code: str, step: Step, usual: UsualRange, *, place: Place, facts: dict[str, str]) -> Finding:
    """In the catalogue's words, but under the range's own code if it has one."""
    facts = facts | {
        "id": step.row.id if step.row else "the project",
        "parameter": step.name,
        "usual": f"{usual.bounds} {step.unit}".strip(),
    }
    return Finding(
        code=usual.code or code,
        severity="warning",
        message=fill(catalogue()[code]["message"], facts).strip(),
        file=place.file,
        line=place.line,
        facts=facts,
    )
