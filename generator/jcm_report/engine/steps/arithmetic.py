"""What each operator of the formula language does, and the few formulas that the engine writes itself."""

import operator
from collections.abc import Callable, Sequence
from decimal import ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

from jcm_report.methodology.expression import Literal, Node, Operation, Value, operation
from jcm_report.methodology.model import lookup_key
from jcm_report.parsing.numbers import ARITHMETIC, EXACT, fixed
from jcm_report.parsing.units import Conversion

ZERO = Decimal(0)
# Beyond nine decimals, a difference comes only from the last digit of a division.
MEANINGFUL_PLACES = 9
# Fewer digits than a calculation keeps, so that 14.999…9 from a division is 15.
_COMPARING = Context(prec=24)
# A unit's factor with more digits than this does not terminate, and is written as a fraction.
_MOST_FACTOR_DIGITS = 18


def _comparable(value: Value) -> Value:
    return _COMPARING.plus(value) if isinstance(value, Decimal) else lookup_key(value)


def _comparison(test: Callable[[Any, Any], bool]) -> Callable[[Value, Value], bool]:
    return lambda left, right: test(_comparable(left), _comparable(right))


def add(*values: Decimal) -> Decimal:
    return reduce(ARITHMETIC.add, values, ZERO)


_FUNCTIONS: dict[str, Callable[..., Value]] = {
    "+": ARITHMETIC.add,
    "-": ARITHMETIC.subtract,
    "*": ARITHMETIC.multiply,
    "/": ARITHMETIC.divide,
    "**": lru_cache(maxsize=4096)(ARITHMETIC.power),  # slow, and the same for many rows
    "neg": ARITHMETIC.minus,
    "abs": ARITHMETIC.abs,
    "sum": add,
    "mean": lambda *values: ARITHMETIC.divide(add(*values), len(values)),
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "count": lambda *values: Decimal(len(values)),
    "round": lambda value, places: fixed(value, int(places)),
    "floor": lambda value: value.to_integral_value(ROUND_FLOOR),
    "not": operator.not_,
    "in": lambda value, *choices: _comparable(value) in map(_comparable, choices),
    "<": _comparison(operator.lt),
    "<=": _comparison(operator.le),
    ">": _comparison(operator.gt),
    ">=": _comparison(operator.ge),
    "==": _comparison(operator.eq),
    "!=": _comparison(operator.ne),
}
# One operand with this value decides the result, whatever the others are.
DECIDED_BY = {"and": False, "all": False, "or": True, "any": True}


def apply(name: str, values: Sequence[Value]) -> Value:
    """An operator's result, where no single operand has decided it. Raises ArithmeticError if it is not finite."""
    if name in DECIDED_BY:
        return not DECIDED_BY[name]
    result = _FUNCTIONS[name](*values)
    if isinstance(result, Decimal) and not result.is_finite():
        raise ZeroDivisionError
    return result


def without_noise(value: Decimal) -> Decimal:
    """To the decimals that mean something."""
    return fixed(value, MEANINGFUL_PLACES)


def number(value: int | Decimal) -> Literal:
    return Literal(Decimal(value))


def times(node: Node, factor: int | Decimal) -> Operation:
    return operation("*", node, number(factor))


def in_proportion(node: Node, top: int, bottom: int) -> Operation:
    """Multiplied before it is divided, so that only the last operation rounds."""
    return operation("/", times(node, top), number(bottom))


def converting(node: Node, conversion: Conversion) -> Node:
    """The formula of a change of unit."""
    scaled = _scaling(node, conversion.factor)
    if not conversion.offset:
        return scaled
    sign = "+" if conversion.offset > 0 else "-"
    return operation(sign, scaled, _exactly(abs(conversion.offset)))


def _scaling(node: Node, factor: Fraction) -> Node:
    """× 3.6 where the factor terminates, but / 1000 in place of × 0.001."""
    if factor.numerator != 1:
        decimal = _terminating(factor)
        if decimal is not None:
            return times(node, decimal)
        node = times(node, factor.numerator)
    if factor.denominator != 1:
        node = operation("/", node, number(factor.denominator))
    return node


def _exactly(value: Fraction) -> Node:
    decimal = _terminating(value)
    if decimal is not None:
        return number(decimal)
    return operation("/", number(value.numerator), number(value.denominator))


def _terminating(value: Fraction) -> Decimal | None:
    quotient = EXACT.divide(value.numerator, value.denominator)
    digits = quotient.normalize(EXACT).as_tuple().digits
    return quotient if len(digits) <= _MOST_FACTOR_DIGITS else None
