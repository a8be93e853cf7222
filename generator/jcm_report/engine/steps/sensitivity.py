"""How a result responds to its readings, worked out from the formulas so that it holds for any methodology."""

from collections import defaultdict
from decimal import Decimal, localcontext

from jcm_report.engine.steps.arithmetic import ZERO
from jcm_report.engine.steps.step import Aggregate, Step, children, evaluate, leaves
from jcm_report.methodology.expression import Node, Operation
from jcm_report.parsing.numbers import ARITHMETIC

ONE = Decimal(1)
# The side of a min() or max() that does not apply still gets a little weight: a correction may make it apply.
_IDLE_WEIGHT = Decimal("1e-12")
# A slope below this is what rounding leaves of terms that cancel.
_NOISE = Decimal("1e-26")
# Adding thousands of unchanged rows again for each reading would take quadratic time, so a longer sum is adjusted.
_LONG_SUM = 50


class Sensitivity:
    def __init__(self, steps: list[Step], readings: set[Step]) -> None:
        """`steps` are in order of calculation."""
        self.readings = readings
        self.moving: dict[Step, int] = {}  # the readings and what depends on them, each with its position
        self._users: dict[Step, list[Step]] = defaultdict(list)
        for step in steps:
            moving_operands = [used for used in step.uses if used in self.moving]
            for used in moving_operands:
                self._users[used].append(step)
            if moving_operands or step in readings:
                self.moving[step] = len(self.moving)

    def slopes(self, result: Step) -> dict[Step, Decimal]:
        """For each reading, the change in the result for one unit more of it: the chain rule, from the result down."""
        weights: dict[Step, Decimal] = defaultdict(Decimal, {result: ONE})
        with localcontext(ARITHMETIC):
            for step in reversed(self.moving):
                if step in self.readings or step.formula is None or step.value is None:
                    continue
                if weights[step]:
                    self._pass_down(step.formula, weights[step], weights)
            return {step: weights[step] if abs(weights[step]) > _NOISE else ZERO for step in self.readings}

    def _pass_down(self, node: Node, weight: Decimal, weights: dict[Step, Decimal]) -> None:
        if isinstance(node, Step):
            weights[node] += weight
        elif isinstance(node, Operation | Aggregate) and any(step in self.moving for step in leaves(node)):
            for operand, partial in zip(children(node), _partials(node), strict=True):
                if partial:
                    self._pass_down(operand, weight * partial, weights)

    def result_if(self, result: Step, reading: Step, value: Decimal) -> Decimal:
        """The result, had this one reading another value."""
        altered = {reading: value}
        with localcontext(ARITHMETIC):
            for step in self._depending_on(reading):
                new_value = self._value_with(step, altered)
                if new_value is not None:
                    altered[step] = new_value
        return altered.get(result, result.amount)

    def _depending_on(self, reading: Step) -> list[Step]:
        """In order of calculation."""
        found: set[Step] = set()
        pending = [reading]
        while pending:
            for user in self._users[pending.pop()]:
                if user not in found:
                    found.add(user)
                    pending.append(user)
        return sorted(found, key=lambda step: self.moving[step])

    def _value_with(self, step: Step, altered: dict[Step, Decimal]) -> Decimal | None:
        if step.formula is None:
            return None
        if _is_long_sum(step):
            altered_items = [used for used in altered if step in self._users[used]]
            return step.amount + sum(altered[used] - used.amount for used in altered_items)
        value = evaluate(step.formula, lambda used: altered.get(used, used.value))
        return value if isinstance(value, Decimal) else None


def _is_long_sum(step: Step) -> bool:
    """Whether it only adds up many different steps."""
    formula = step.formula
    if not isinstance(formula, Aggregate) or formula.operator != "sum":
        return False
    count = len(formula.items)
    return count > _LONG_SUM and count == len(step.uses) and isinstance(formula.items[0], Step)


def _number(node: Node) -> Decimal:
    value = evaluate(node)
    return value if isinstance(value, Decimal) else ZERO


def _partials(node: Operation | Aggregate) -> list[Decimal]:
    """How much the node moves for a unit change in each of its operands."""
    operands = children(node)
    match node.operator:
        case "+" | "sum":
            return [ONE] * len(operands)
        case "mean":
            return [ONE / len(operands)] * len(operands)
        case "-":
            return [ONE, -ONE]
        case "neg":
            return [-ONE]
        case "if":
            return [ZERO, ONE, ZERO] if evaluate(operands[0]) else [ZERO, ZERO, ONE]
    values = [_number(operand) for operand in operands]
    match node.operator, values:
        case "*", [left, right]:
            return [right, left]
        case "/", [top, bottom]:
            return [1 / bottom, -top / bottom / bottom]
        case "**", [base, exponent]:
            by_base = exponent * base ** (exponent - 1) if base else ONE
            by_exponent = base**exponent * base.ln() if base > 0 else ZERO
            return [by_base, by_exponent]
        case "abs", [value]:
            return [ONE if value >= 0 else -ONE]
        case "min" | "max", _:
            partials = [_IDLE_WEIGHT] * len(values)
            partials[values.index(_number(node))] = ONE
            return partials
    return [ZERO] * len(operands)
