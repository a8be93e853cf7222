"""One input of a methodology: typed, matched to its unit, and checked for plausibility."""

import re
from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass, replace
from decimal import Decimal

from jcm_report.findings import Place, Refusal
from jcm_report.inputs.table_rows import FilledCell
from jcm_report.methodology.expression import Value
from jcm_report.methodology.model import Input, lookup_key
from jcm_report.parsing.numbers import ARITHMETIC, brief
from jcm_report.parsing.text import fold_key, parse_yes_no, quote, suggest
from jcm_report.parsing.units import NO_UNIT, Conversion, conversion, find_conversion, usual_units

_UNITS_SUGGESTED = 3


@dataclass(frozen=True)
class Given:
    """A value as the user wrote it, and how it turns into the methodology's unit."""

    value: Value
    place: Place
    _: KW_ONLY
    source: str | None = None
    unit: str = ""
    wanted: str = ""
    conversion: Conversion | None = None  # None where the unit needs no change

    @property
    def converted(self) -> Decimal:
        assert isinstance(self.value, Decimal)
        return convert(self.value, self.conversion) if self.conversion else self.value

    @property
    def compared(self) -> tuple[Value, str]:
        """What is left of it once its spelling, its source and the unit that it was written in are set aside."""
        value = self.converted if isinstance(self.value, Decimal) else self.value
        return lookup_key(value), self.wanted


def convert(value: Decimal, way: Conversion) -> Decimal:
    product = ARITHMETIC.divide(ARITHMETIC.multiply(value, way.factor.numerator), way.factor.denominator)
    offset = ARITHMETIC.divide(way.offset.numerator, way.offset.denominator)
    return ARITHMETIC.add(product, offset)


def read_amount(cell: FilledCell, wanted: str, subject: str, pressure: str | None = None) -> Given:
    """A number in `wanted`, or in any unit of that kind."""
    value, unit = cell.quantity(subject)
    as_wanted = Given(value, cell.place, source=cell.source, unit=wanted, wanted=wanted)
    if unit in ("", NO_UNIT, wanted):
        return as_wanted
    if wanted == NO_UNIT and cell.unit and not find_conversion(unit, "%"):
        return as_wanted  # over a pure number, a header's brackets say what is counted
    try:
        way = conversion(unit, wanted, pressure)
    except ValueError as problem:
        raise Refusal("bad-unit", cell.place, f"{subject} {problem}.") from None
    return replace(as_wanted, unit=unit, conversion=way) if way.changes else as_wanted


def _after_number(unit: str) -> str:
    return f" {unit}".replace(f" {NO_UNIT}", "")


def fitting_units(number: Decimal, *, wanted: str, mistaken: list[str], fits: Callable[[Decimal], bool]) -> list[str]:
    """The units in which this number would give a value that fits, the likeliest first."""
    if_written_in = {wanted: number}
    for unit in mistaken:
        if way := find_conversion(unit, wanted):
            if_written_in[unit] = convert(number, way)
    for unit, way in usual_units(wanted).items():
        if_written_in[unit] = convert(number, way)
    return [unit for unit, value in if_written_in.items() if fits(value)]


def _implausible(given: Given, spec: Input, *, low: Decimal, high: Decimal, name: str, subject: str) -> Refusal:
    """The cure names the units in which the number would be plausible."""
    assert isinstance(given.value, Decimal)
    fitting = fitting_units(
        given.value, wanted=given.wanted, mistaken=spec.mistaken_units, fits=lambda value: low <= value <= high
    )
    as_percent = given.value * 100
    if fitting:
        units = " or ".join(fitting[:_UNITS_SUGGESTED])
        cure = f'If it is in {units}, say so, as in "{name} [{fitting[0]}]".'
    elif given.wanted == "%" and low <= as_percent <= high:
        cure = f"If it is a fraction, write {brief(as_percent)} %."
    else:
        cure = "Check the value and its unit."
    written = f"{brief(given.value)}{_after_number(given.unit)}"
    plausible = f"{brief(low)} to {brief(high)}{_after_number(given.wanted)}"
    return Refusal("implausible", given.place, f"{subject} is {written}, outside {plausible}. {cure}")


def _without_prefixes(cell: FilledCell, prefixes: Iterable[str]) -> FilledCell:
    """Words that may stand before a number, as in "ISO class 6"."""
    words = "|".join(re.escape(prefix) for prefix in prefixes)
    if not words or not isinstance(cell.cell, str):
        return cell
    return replace(cell, cell=re.sub(rf"(?i)^(?:(?:{words})[ -]*)+", "", cell.cell))


def _read_number(cell: FilledCell, spec: Input, subject: str) -> Given:
    cell = _without_prefixes(cell, spec.prefixes)
    stated_unit = cell.quantity(subject).unit
    main_unit = spec.unit or NO_UNIT
    plausible_by_unit = {main_unit: spec.plausible, **spec.other_units}
    fitting = [unit for unit in plausible_by_unit if stated_unit and find_conversion(stated_unit, unit)]
    wanted = fitting[0] if fitting else main_unit

    given = read_amount(cell, wanted, subject, pressure=spec.pressure)
    if spec.type == "whole number" and given.converted != given.converted.to_integral_value():
        raise cell.refuse("is not a whole number", subject)
    if plausible := plausible_by_unit[wanted]:
        low, high = plausible
        if not low <= given.converted <= high:
            raise _implausible(given, spec, low=low, high=high, name=cell.name, subject=subject)
    return given


def _read_yes_no(cell: FilledCell, subject: str) -> bool:
    try:
        return parse_yes_no(cell.text)
    except ValueError as problem:
        raise cell.refuse(str(problem), subject) from None


def _read_text(cell: FilledCell, spec: Input, subject: str) -> str:
    """One of the choices comes back in the methodology's own spelling."""
    for choice in spec.choices:
        if fold_key(choice) == fold_key(cell.text):
            return choice
    if spec.type == "choice":
        cause = f"{subject} is {quote(cell.text)}, which is not a choice here"
        raise Refusal("bad-value", cell.place, f"{cause}. {suggest(cell.text, spec.choices)}")
    return cell.text


def read_input(cell: FilledCell, spec: Input, subject: str) -> Given:
    if spec.is_number:
        return _read_number(cell, spec, subject)
    if spec.type == "yes/no":
        return Given(_read_yes_no(cell, subject), cell.place, source=cell.source)
    return Given(_read_text(cell, spec, subject), cell.place, source=cell.source)
