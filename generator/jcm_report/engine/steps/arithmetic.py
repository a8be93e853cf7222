"""Gives a formula its value. An unknown operand makes the result unknown, unless logic settles it anyway."""

import operator
from collections.abc import Callable, Sequence
from decimal import ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

from jcm_report.engine.steps.step import Aggregate, Step, TableLookup, leaves
from jcm_report.findings import Finding
from jcm_report.methodology.expression import Literal, Node, Operation, Value, operation
from jcm_report.methodology.model import lookup_key
from jcm_report.parsing.numbers import ARITHMETIC, EXACT, fixed
from jcm_report.parsing.units import Conversion

ZERO = Decimal(0)
ValueOf = Callable[[Step], Value | None]
_OWN_VALUE: ValueOf = operator.attrgetter("value")
_COMPARING = Context(prec=24)  # so that 14.999…9 from a division is 15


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
    "**": lru_cache(maxsize=4096)(ARITHMETIC.power),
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
_SETTLED_BY = {"and": False, "all": False, "or": True, "any": True}


def _apply(name: str, operands: Sequence[Node], value_of: ValueOf) -> Value | None:
    if name == "if":
        test = evaluate(operands[0], value_of)
        return None if test is None else evaluate(operands[1 if test else 2], value_of)
    values = []
    for operand in operands:
        values.append(evaluate(operand, value_of))
        if name in _SETTLED_BY and values[-1] is _SETTLED_BY[name]:
            return values[-1]
    if any(value is None for value in values):
        return None
    result = not _SETTLED_BY[name] if name in _SETTLED_BY else _FUNCTIONS[name](*values)
    if isinstance(result, Decimal) and not result.is_finite():
        raise ZeroDivisionError
    return result


def evaluate(node: Node, value_of: ValueOf = _OWN_VALUE) -> Value | None:
    """Raises ArithmeticError where the formula has no finite value."""
    if isinstance(node, Step):
        return value_of(node)
    if isinstance(node, Operation):
        return _apply(node.operator, node.operands, value_of)
    if isinstance(node, Aggregate):
        return _apply(node.operator, node.items, value_of)
    if isinstance(node, TableLookup):
        if (key := evaluate(node.key, value_of)) is None:
            return None
        return lookup_key(key) in node.table.by_key if node.test else node.table.by_key.get(lookup_key(key))
    assert isinstance(node, Literal)
    return node.value


def settle(step: Step) -> Step:
    """Work out a step from its formula."""
    assert step.formula is not None
    step.uses = tuple(dict.fromkeys((*leaves(step.formula), *step.because)))
    try:
        step.value, step.problem = evaluate(step.formula), None
    except ArithmeticError:
        subject = f"{step.name} of {step.row.id}" if step.row else step.name
        zeros = ", ".join(used.name for used in step.uses if used.value == 0)
        cause = "it divides by zero, takes a root of a negative number or grows too large"
        cure = f"Check {zeros}, which is 0." if zeros else f"Check {', '.join({u.name: 0 for u in step.uses})}."
        place = step.row.place if step.row else step.place
        step.value = None
        step.problem = Finding("no-value", "error", f"{subject} cannot be calculated: {cause}. {cure}", *place)
    return step


def number(value: int | Decimal) -> Literal:
    return Literal(Decimal(value))


def in_proportion(node: Node, top: int, bottom: int) -> Operation:
    """Multiplied before it is divided, so that only the last operation rounds."""
    return operation("/", operation("*", node, number(top)), number(bottom))


def _terminating(value: Fraction) -> Decimal | None:
    quotient = EXACT.divide(value.numerator, value.denominator)
    return quotient if len(quotient.normalize(EXACT).as_tuple().digits) <= 18 else None


def converting(node: Node, way: Conversion) -> Node:
    """The formula of a change of unit."""
    factor = _terminating(way.factor)
    if factor is not None and way.factor.numerator != 1:
        node = operation("*", node, number(factor))
    else:
        node = node if way.factor.numerator == 1 else operation("*", node, number(way.factor.numerator))
        node = node if way.factor.denominator == 1 else operation("/", node, number(way.factor.denominator))
    if not way.offset:
        return node
    size = abs(way.offset)
    offset = _terminating(size)
    term = number(offset) if offset else operation("/", number(size.numerator), number(size.denominator))
    return operation("+" if way.offset > 0 else "-", node, term)


def to_nine_places(value: Decimal) -> Decimal:
    """To nine decimals, beyond which a difference comes only from the last digit of a division."""
    return fixed(value, 9)
