"""Finds the formulas that come to 0 whatever a project gives, such as a sum of rows that emit nothing."""

from jcm_report.methodology.expression import PEAK, Literal, Name, Node, Operation
from jcm_report.methodology.loaded import QuantityKey, resolve
from jcm_report.methodology.model import Constant, Definition, Rule

_ZERO_IF_ALL_ARE = ("+", "-", "neg", "abs", "sum", "mean", "min", "max", PEAK)


class Zeros:
    """For a definition whose names are all defined, with no cycle."""

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self._rules: dict[QuantityKey, bool] = {}

    def is_zero(self, node: Node, table: str | None) -> bool:
        match node:
            case Literal(value):
                return not value
            case Name():
                return self._names_zero(node, table)
            case Operation("*", (left, right)):
                return self.is_zero(left, table) or self.is_zero(right, table)
            case Operation("/", (top, _)):
                return self.is_zero(top, table)
            case Operation("if", (_, then, otherwise)):
                return self.is_zero(then, table) and self.is_zero(otherwise, table)
            case Operation(operator, operands) if operator in _ZERO_IF_ALL_ARE:
                return False not in [self.is_zero(operand, table) for operand in operands]
        return False

    def _names_zero(self, node: Name, table: str | None) -> bool:
        found = resolve(self._definition, node.table or table, node.name)
        if found is None:  # the number of days
            return False
        if isinstance(found.quantity, Constant):
            return not found.quantity.value
        if not isinstance(found.quantity, Rule):
            return False
        key = QuantityKey(found.table, node.name)
        if key not in self._rules:
            self._rules[key] = self.is_zero(found.quantity.formula, found.table)
        return self._rules[key]
