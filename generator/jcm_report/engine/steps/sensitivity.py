"""How a result responds to its readings, worked out from the formulas so that it holds for any methodology."""

from collections import defaultdict
from decimal import Decimal, localcontext

from jcm_report.engine.steps.arithmetic import ZERO, evaluate
from jcm_report.engine.steps.step import Aggregate, Step, children, leaves
from jcm_report.methodology.expression import Node, Operation
from jcm_report.parsing.numbers import ARITHMETIC

ONE = Decimal(1)
# The side of a min() or max() that does not apply still gets a trace of weight: a correction may make it apply.
_TRACE = Decimal("1e-12")
_NOISE = Decimal("1e-26")


def _number(node: Node) -> Decimal:
    value = evaluate(node)
    return value if isinstance(value, Decimal) else ZERO


def _partials(node: Operation | Aggregate) -> list[Decimal]:
    """How much the node moves for a unit change in each of its operands."""
    operands = children(node)
    match node.operator:
        case "+" | "sum" | "mean":
            return [ONE / (len(operands) if node.operator == "mean" else 1)] * len(operands)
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
        case "/", [left, right]:
            return [1 / right, -left / right / right]
        case "**", [base, power]:
            return [power * base ** (power - 1) if base else ONE, base**power * base.ln() if base > 0 else ZERO]
        case "abs", [value]:
            return [ONE if value >= 0 else -ONE]
        case "min" | "max", _:
            applies = values.index(_number(node))
            return [ONE if at == applies else _TRACE for at in range(len(values))]
    return [ZERO] * len(operands)


class Sensitivity:
    def __init__(self, steps: list[Step], readings: set[Step]) -> None:
        """`steps` are in order of calculation."""
        self.readings = readings
        self.moving: dict[Step, int] = {}  # what depends on a reading, with its position
        self.users: dict[Step, list[Step]] = defaultdict(list)
        for step in steps:
            for used in (used for used in step.uses if used in self.moving):
                self.users[used].append(step)
            if step in readings or any(used in self.moving for used in step.uses):
                self.moving[step] = len(self.moving)

    def slopes(self, result: Step) -> dict[Step, Decimal]:
        """For each reading, the change in the result for one unit more of it."""
        weights: dict[Step, Decimal] = defaultdict(Decimal, {result: ONE})

        def spread(node: Node, weight: Decimal) -> None:
            if isinstance(node, Step):
                weights[node] += weight
            elif isinstance(node, Operation | Aggregate) and any(step in self.moving for step in leaves(node)):
                for operand, partial in zip(children(node), _partials(node), strict=True):
                    if partial:
                        spread(operand, weight * partial)

        with localcontext(ARITHMETIC):
            for step in reversed(self.moving):
                if step.formula and step not in self.readings and weights[step] and step.value is not None:
                    spread(step.formula, weights[step])
            return {step: weights[step] if abs(weights[step]) > _NOISE else ZERO for step in self.readings}

    def result_if(self, result: Step, reading: Step, value: Decimal) -> Decimal:
        """The result, had this one reading another value."""
        affected, changed = [reading], {reading: value}
        seen = set(affected)
        for step in affected:
            affected += (user for user in self.users[step] if user not in seen)
            seen.update(self.users[step])
        with localcontext(ARITHMETIC):
            for step in sorted(affected[1:], key=self.moving.__getitem__):
                node = step.formula
                if isinstance(node, Aggregate) and node.operator == "sum" and len(step.uses) == len(node.items) > 50:
                    # Adding thousands of unchanged rows again for each reading would take quadratic time.
                    moved = [used for used in changed if step in self.users[used]]
                    if isinstance(node.items[0], Step):
                        changed[step] = step.amount + sum(changed[used] - used.amount for used in moved)
                        continue
                if node and isinstance(new := evaluate(node, lambda used: changed.get(used, used.value)), Decimal):
                    changed[step] = new
        return changed.get(result, result.amount)
