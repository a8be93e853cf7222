"""Warns where the operands of a formula cannot give the unit that is stated for it.

A bare number has no stated unit, so each part of a formula is given every unit that it could have. Where a unit is
not known here, or a number could stand for anything, nothing is said.
"""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from jcm_report.findings import Findings
from jcm_report.methodology.expression import Literal, Lookup, Name, Node, Operation
from jcm_report.methodology.formula_check import formula_of, place_of_formula
from jcm_report.methodology.loaded import all_quantities, resolve
from jcm_report.methodology.model import DAYS, Constant, Definition, Quantity
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.units import NO_UNIT, Kind, known_unit

_MOST_ALTERNATIVES = 200  # a formula with more bare numbers than give this many could have almost any unit
_HIGHEST_POWER = 4
_MOST_BITS_IN_A_SIZE = 1000  # no unit is near 1E+300 of its base, but powers of powers soon are
_SCALING_DIGITS = ((1,), (3, 6))  # 1000, 0.01, 3.6: they turn one unit into another of its kind
_COUNTS_OF_TIME = (24, 60, 365, 1440, 3600, 8760, 86400)  # they may do so too, or be a length of time
_KEEPING_THE_UNIT = ("+", "-", "neg", "abs", "sum", "mean", "min", "max", "peak")


@dataclass(frozen=True)
class _Unit:
    size: Fraction  # in base units
    kind: Kind = frozenset()

    @property
    def is_vast(self) -> bool:
        return max(self.size.numerator, self.size.denominator).bit_length() > _MOST_BITS_IN_A_SIZE

    def times(self, other: "_Unit") -> "_Unit":
        powers = Counter(dict(self.kind))
        powers.update(dict(other.kind))
        kind = frozenset((base, power) for base, power in powers.items() if power)
        return _Unit(self.size * other.size, kind)

    def to_the(self, exponent: int) -> "_Unit":
        return _Unit(self.size**exponent, frozenset((base, power * exponent) for base, power in self.kind))


_Alternatives = frozenset[_Unit] | None  # None where it could be any unit

_PLAIN = _Unit(Fraction(1))
_TONNE = _Unit(Fraction(1000), frozenset({("kg", 1)}))
_CUBIC_METRE = _Unit(Fraction(1), frozenset({("m", 3)}))
_DENSITY_OF_WATER = _TONNE.times(_CUBIC_METRE.to_the(-1))
# Methodologies pass between these by plain numbers, such as a warming potential or a ratio of temperatures.
_TAKEN_AS = {"CO2": _TONNE, "normal": _CUBIC_METRE, "standard": _CUBIC_METRE}


class _Mismatch(Exception):
    """Values of different units are added, or one is chosen among them."""


def _named(text: str | None) -> _Alternatives:
    known = known_unit("1" if text == NO_UNIT else text) if text else None
    if known is None:
        return None
    unit = _Unit(known.size)
    for base, power in known.powers.items():
        base_unit = _TAKEN_AS.get(base) or _Unit(Fraction(1), frozenset({(base, 1)}))
        unit = unit.times(base_unit.to_the(power))
    return frozenset({unit})


def _of_number(value: Decimal) -> _Alternatives:
    """As a factor: a plain number, or one that changes the unit."""
    counts_time = value in _COUNTS_OF_TIME
    if not counts_time and value.normalize().as_tuple().digits not in _SCALING_DIGITS:
        return None
    units = {_PLAIN, _Unit(1 / abs(Fraction(value)))}
    if value == _TONNE.size:
        units.add(_Unit(Fraction(1), _DENSITY_OF_WATER.kind))
    if counts_time:
        for length in ("s", "min", "h", "d"):
            units |= _named(length) or set()
    return frozenset(units)


def _product(left: _Alternatives, right: _Alternatives) -> _Alternatives:
    if left is None or right is None:
        return None
    units = frozenset(first.times(second) for first in left for second in right)
    return units if len(units) <= _MOST_ALTERNATIVES else None


def _raised(base: _Alternatives, exponent: int) -> _Alternatives:
    if base is None or any(unit.is_vast for unit in base):
        return None
    return frozenset(unit.to_the(exponent) for unit in base)


class _UnitInference:
    """Works out the units that the parts of one table's formulas could have."""

    def __init__(self, definition: Definition, table: str | None) -> None:
        self.definition = definition
        self.table = table

    def units(self, node: Node) -> _Alternatives:
        match node:
            case Literal(Decimal() as value):
                return _of_number(value)
            case Name():
                return self._name(node)
            case Lookup(table, test=False):
                return _named(self.definition.lookups[table].unit)
            case Operation("*", (left, right)):
                return _product(self.units(left), self.units(right))
            case Operation("/", (top, bottom)):
                return _product(self.units(top), _raised(self.units(bottom), -1))
            case Operation("**", (base, Literal(Decimal() as exponent))) if exponent in range(1, _HIGHEST_POWER + 1):
                return _raised(self.units(base), int(exponent))
            case Operation("if", (_, then, otherwise)):
                return self._in_common((then, otherwise))
            case Operation("count", _):
                return frozenset({_PLAIN})
            case Operation(operator, operands) if operator in _KEEPING_THE_UNIT:
                return self._in_common(operands)
        return None

    def _name(self, node: Name) -> _Alternatives:
        if node.name == DAYS:
            return _named("d")
        found = resolve(self.definition, node.table or self.table, node.name)
        if found is None:
            return None
        quantity = found.quantity
        if isinstance(quantity, Constant) and quantity.unit == NO_UNIT:  # a conversion may have been given a name
            return _of_number(quantity.value) or _named(NO_UNIT)
        return _named(quantity.unit)

    def _in_common(self, operands: tuple[Node, ...]) -> _Alternatives:
        """A bare number among them takes the unit of the others."""
        common: _Alternatives = None
        for operand in operands:
            units = None if isinstance(operand, Literal) else self.units(operand)
            if units is None:
                continue
            common = units if common is None else common & units
            if not common:
                raise _Mismatch
        return common


def check_dimensions(definition: Definition, findings: Findings) -> None:
    """For a definition that has no errors."""
    for key, quantity in all_quantities(definition).items():
        _check_formula(_UnitInference(definition, key.table), key.name, quantity, findings)


def _check_formula(inference: _UnitInference, name: str, quantity: Quantity, findings: Findings) -> None:
    formula = formula_of(quantity)
    if formula is None or isinstance(formula, Literal):
        return
    place = place_of_formula(quantity)
    try:
        possible = inference.units(formula)
    except _Mismatch:
        findings.tell("formula-mixes-units", place, parameter=name)
        return
    stated = _named(quantity.unit)
    if possible is None or stated is None or possible & stated:
        return
    (wanted,) = stated
    factors = [unit.size / wanted.size for unit in possible if unit.kind == wanted.kind]
    if not factors:
        findings.tell("formula-unit", place, parameter=name, unit=quantity.unit)
        return
    factor = min(factors, key=lambda each: (max(each, 1 / each), each))  # the least correction that would do
    times = max(factor, 1 / factor)
    correction = f"{'*' if factor > 1 else '/'} {brief(Decimal(times.numerator) / times.denominator)}".replace(",", "")
    findings.tell("formula-scale", place, parameter=name, unit=quantity.unit, correction=correction)
