"""One input of a methodology: typed, matched to its unit, and checked for plausibility."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal

from jcm_report.findings import Place, Refusal
from jcm_report.inputs.table_rows import FilledCell
from jcm_report.methodology.expression import Value
from jcm_report.methodology.model import Input
from jcm_report.parsing.numbers import ARITHMETIC, brief
from jcm_report.parsing.text import fold_key, parse_yes_no, quote, suggest
from jcm_report.parsing.units import NO_UNIT, Conversion, conversion, find_conversion, usual_units


@dataclass(frozen=True)
class Given:
    """A value as the user wrote it, and how it turns into the methodology's unit."""

    value: Value
    place: Place
    source: str | None = None
    unit: str = ""
    wanted: str = ""
    conversion: Conversion | None = None  # None where the unit needs no change

    @property
    def converted(self) -> Decimal:
        assert isinstance(self.value, Decimal)
        return convert(self.value, self.conversion) if self.conversion else self.value


def convert(value: Decimal, way: Conversion) -> Decimal:
    product = ARITHMETIC.divide(ARITHMETIC.multiply(value, way.factor.numerator), way.factor.denominator)
    return ARITHMETIC.add(product, ARITHMETIC.divide(way.offset.numerator, way.offset.denominator))


def read_amount(entry: FilledCell, wanted: str, subject: str, pressure: str | None = None) -> Given:
    """A number in `wanted`, or in any unit of that kind."""
    value, unit = entry.quantity(subject)
    if unit in ("", NO_UNIT, wanted) or (wanted == NO_UNIT and entry.unit and not find_conversion(unit, "%")):
        return Given(value, entry.place, entry.source, wanted, wanted)
    try:
        way = conversion(unit, wanted, pressure)
    except ValueError as problem:
        raise Refusal("bad-unit", entry.place, f"{subject} {problem}.") from None
    if not way.changes:
        return Given(value, entry.place, entry.source, wanted, wanted)
    return Given(value, entry.place, entry.source, unit, wanted, way)


def _implausible(given: Given, bounds: list[Decimal], name: str, subject: str) -> Refusal:
    assert isinstance(given.value, Decimal)
    low, high = bounds
    unit, wanted = (f" {text}".replace(f" {NO_UNIT}", "") for text in (given.unit, given.wanted))
    others = {given.wanted: given.value} | {
        u: convert(given.value, way) for u, way in usual_units(given.wanted).items()
    }
    fitting = [other for other, value in others.items() if low <= value <= high]
    if fitting:
        cure = f'If it is in {" or ".join(fitting[:3])}, say so, as in "{name} [{fitting[0]}]".'
    elif given.wanted == "%" and low <= given.value * 100 <= high:
        cure = f"If it is a fraction, write {brief(given.value * 100)} %."
    else:
        cure = "Check the value and its unit."
    cause = f"{subject} is {brief(given.value)}{unit}, outside {brief(low)} to {brief(high)}{wanted}"
    return Refusal("implausible", given.place, f"{cause}. {cure}")


def _read_number(entry: FilledCell, spec: Input, subject: str) -> Given:
    if spec.prefixes and isinstance(entry.cell, str):
        words = "|".join(map(re.escape, spec.prefixes))
        entry = replace(entry, cell=re.sub(rf"(?i)^(?:(?:{words})[ -]*)+", "", entry.cell))
    stated = entry.quantity(subject)[1]
    ranges = {spec.unit or NO_UNIT: spec.plausible, **spec.other_units}
    wanted = next((unit for unit in ranges if stated and find_conversion(stated, unit)), spec.unit or NO_UNIT)
    given = read_amount(entry, wanted, subject, spec.pressure)
    if spec.type == "whole number" and given.converted != given.converted.to_integral_value():
        raise entry.refuse("is not a whole number", subject)
    if (bounds := ranges[wanted]) and not bounds[0] <= given.converted <= bounds[1]:
        raise _implausible(given, bounds, entry.name, subject)
    return given


def read_input(entry: FilledCell, spec: Input, subject: str) -> Given:
    if spec.is_number:
        return _read_number(entry, spec, subject)
    if spec.type == "yes/no":
        try:
            return Given(parse_yes_no(entry.text), entry.place, entry.source)
        except ValueError as problem:
            raise entry.refuse(str(problem), subject) from None
    choice = next((choice for choice in spec.choices if fold_key(choice) == fold_key(entry.text)), None)
    if choice is None and spec.type == "choice":
        cause = f"{subject} is {quote(entry.text)}, which is not a choice here"
        raise Refusal("bad-value", entry.place, f"{cause}. {suggest(entry.text, spec.choices)}")
    return Given(choice or entry.text, entry.place, entry.source)
