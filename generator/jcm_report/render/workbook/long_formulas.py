"""Splits a formula that is too much for one cell. Its terms get cells of their own, on the worksheet Terms."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from jcm_report.engine.steps.step import Aggregate, Step, TableLookup, children
from jcm_report.methodology.expression import Literal, Node, Operation, operation

_GROUP_SIZE = 50  # so many references fit a formula, even with the longest of worksheet names
_MAY_BE_GROUPED = ("sum", "min", "max", "all", "and", "any", "or")  # the result over groups is that over all

GiveCell = Callable[[Node], Step]


def split_formula(formula: Node, give_cell: GiveCell) -> Node:
    """A short formula of the same value. `give_cell` puts each term below the last, and may split it in its turn."""
    if isinstance(formula, TableLookup):
        return replace(formula, key=give_cell(formula.key))
    if not isinstance(formula, Operation | Aggregate):
        return formula
    operator = formula.operator
    operands = children(formula)
    if operator == "in":
        value, *choices = operands
        if not _is_short(value):
            value = give_cell(value)
        operator = "or"
        operands = tuple(operation("==", value, choice) for choice in choices)

    if len(operands) <= _GROUP_SIZE:
        terms = [operand if _is_short(operand) else give_cell(operand) for operand in operands]
    elif operator in _MAY_BE_GROUPED:
        terms = [give_cell(Operation(operator, group)) for group in _groups(operands)]
    else:  # a mean or a count, which takes the terms as one range
        terms = [give_cell(operand) for operand in operands]
    return Operation(operator, tuple(terms))


def _is_short(node: Node) -> bool:
    if isinstance(node, Literal):
        return not isinstance(node.value, str)
    return isinstance(node, Step)


def _groups(operands: Sequence[Node]) -> list[tuple[Node, ...]]:
    return [tuple(operands[start : start + _GROUP_SIZE]) for start in range(0, len(operands), _GROUP_SIZE)]
