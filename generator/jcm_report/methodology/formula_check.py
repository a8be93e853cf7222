"""Checks a methodology's formulas for names, kinds and cycles, and finds what varies between a period's parts."""

from dataclasses import dataclass
from typing import Literal as OneOf

from jcm_report.findings import Findings, Place, Refusal
from jcm_report.methodology.expression import (
    COMPARISONS,
    PEAK,
    Literal,
    Lookup,
    Name,
    Node,
    Operation,
    depth_of,
    is_aggregate,
    tables_in,
)
from jcm_report.methodology.loaded import QuantityKey, all_quantities, resolve
from jcm_report.methodology.model import DAYS, Definition, Input, Monitored, Quantity, Rule
from jcm_report.methodology.stack import make_room_for
from jcm_report.parsing import limits
from jcm_report.parsing.text import quote, suggest

ValueKind = OneOf["a number", "yes or no", "text"]  # as messages word it
_LOGICAL = ("and", "or", "not", "all", "any")


def kind_of(quantity: Quantity) -> ValueKind:
    if not isinstance(quantity, Input) or quantity.is_number:
        return "a number"
    return "yes or no" if quantity.type == "yes/no" else "text"


def formula_of(quantity: Quantity) -> Node | None:
    if isinstance(quantity, Rule):
        return quantity.formula
    if isinstance(quantity, Input):
        return quantity.otherwise
    return None


def place_of_formula(quantity: Quantity) -> Place:
    return quantity.at("formula" if isinstance(quantity, Rule) else "otherwise")


@dataclass(kw_only=True)
class Reach:
    """What a formula rests on, through all the formulas that it uses."""

    varies: bool = False  # between the parts of a period
    needs_readings: bool = False  # whichever way its choices go
    depth: int = 0  # of the longest chain of operations and rules


class FormulaChecker:
    """Follows formulas from one quantity to the next, and checks each quantity once."""

    def __init__(self, definition: Definition, findings: Findings) -> None:
        self.definition = definition
        self.findings = findings
        self.reach: dict[QuantityKey, Reach] = {}  # of each quantity that has been checked
        self._chain: list[QuantityKey] = []  # those being checked, each of which uses the next
        self._chain_depth = 0

    def error(self, place: Place, message: str) -> None:
        self.findings.error("bad-methodology", place, message)

    def check_quantity(self, key: QuantityKey, quantity: Quantity) -> Reach:
        if key in self.reach:
            return self.reach[key]
        place = place_of_formula(quantity)
        if key in self._chain:
            cycle = " → ".join(each.name for each in [*self._chain[self._chain.index(key) :], key])
            self.error(place, f"{key.name} depends on itself: {cycle}. Break the chain.")
            return Reach(varies=True)
        formula = formula_of(quantity)
        if formula is not None:
            self._chain.append(key)
            reach = self.check_formula(formula, table=key.table, place=place, wanted=kind_of(quantity))
            self._chain.pop()
        elif isinstance(quantity, Monitored):
            reach = Reach(varies=not quantity.whole_period, needs_readings=True)
        else:
            reach = Reach()
        if isinstance(quantity, Input):  # it may be given
            reach.needs_readings = False
        self.reach[key] = reach
        return reach

    def check_formula(self, node: Node, *, table: str | None, place: Place, wanted: ValueKind) -> Reach:
        own_depth = 1 + depth_of(node)
        self._chain_depth += own_depth
        _follow_chain(self._chain_depth, place)
        inference = _KindInference(self, table, place)
        inference.expect(node, wanted)
        self._chain_depth -= own_depth
        inference.reach.depth += own_depth
        _follow_chain(inference.reach.depth, place)
        return inference.reach


def _follow_chain(depth: int, place: Place) -> None:
    if depth > limits.CHAIN_DEPTH:
        cause = f"This is in a chain of more than {limits.CHAIN_DEPTH:,} rules and operations, each using the next"
        raise Refusal("bad-methodology", place, f"{cause}. Shorten it, as by making the steps rows of a table.")
    make_room_for(depth)


class _KindInference:
    """Works out the kind of each node of one formula. A kind of None means that a mistake has been reported."""

    def __init__(self, checker: FormulaChecker, table: str | None, place: Place) -> None:
        self.checker = checker
        self.definition = checker.definition
        self.table = table
        self.place = place
        self.reach = Reach()
        self.aggregated_table: str | None = None  # inside sum() and its kin

    def expect(self, node: Node, wanted: ValueKind | None) -> None:
        kind = self._kind(node)
        if kind and wanted and kind != wanted:
            subject = node.name if isinstance(node, Name) else "Part of this formula"
            self._fail(f"{subject} gives {kind} where {wanted} is needed. Correct the formula.")

    def _fail(self, message: str) -> None:
        self.checker.error(self.place, message)

    def _kind(self, node: Node) -> ValueKind | None:
        match node:
            case Literal(value):
                return "text" if isinstance(value, str) else "a number"
            case Name():
                return self._name(node)
            case Lookup():
                return self._lookup(node)
            case Operation() if is_aggregate(node):
                return self._aggregate(node)
            case Operation():
                return self._operation(node)
        return None

    def _name(self, node: Name) -> ValueKind | None:
        if node.table and node.table != self.aggregated_table:
            self._fail(f"{node.table}.{node.name} has a value for each row. Put it inside sum(), min() or mean().")
            return None
        if node.name == DAYS:
            self.reach.varies = True
            return "a number"
        table = node.table or self.table
        found = resolve(self.definition, table, node.name)
        if found is None:
            names = [key.name for key in all_quantities(self.definition)]
            in_reach = [name for name in names if resolve(self.definition, table, name)]
            self._fail(f"{node.name} is not defined here. {suggest(node.name, in_reach)}")
            return None
        used = self.checker.check_quantity(QuantityKey(found.table, node.name), found.quantity)
        self.reach.varies |= used.varies
        self.reach.needs_readings |= used.needs_readings
        self.reach.depth = max(self.reach.depth, used.depth)
        return kind_of(found.quantity)

    def _lookup(self, node: Lookup) -> ValueKind:
        lookups = self.definition.lookups
        if node.table not in lookups:
            self._fail(f"{node.table} is not under `lookups`. {suggest(node.table, lookups)}")
        self.expect(node.key, wanted=None)
        return "yes or no" if node.test else "a number"

    def _aggregate(self, node: Operation) -> ValueKind | None:
        function = node.operator
        tables = tables_in(node)
        if len(tables) != 1 or self.aggregated_table:
            self._fail(f"{function}() of one value must run over one table, as in {function}(table.name).")
            return None
        table = tables.pop()
        if table not in self.definition.tables:
            self._fail(f"There is no table {table}. {suggest(table, self.definition.tables)}")
            return None
        if function == PEAK:
            return self._peak(node, table)
        self.reach.varies |= self.definition.tables[table].dated
        kind: ValueKind = "yes or no" if function in _LOGICAL else "a number"
        self.aggregated_table = table
        self.expect(node.operands[0], wanted=None if function == "count" else kind)
        self.aggregated_table = None
        return kind

    def _peak(self, node: Operation, table: str) -> ValueKind:
        """It reaches rows that have left, which have neither readings nor days in the period."""
        operand = _KindInference(self.checker, self.table, self.place)
        operand.aggregated_table = table
        operand.expect(node.operands[0], "a number")
        if operand.reach.varies or operand.reach.needs_readings:
            self._fail(f"{PEAK}() may use only values that are fixed in advance. Correct the formula.")
        self.reach.varies |= self.definition.tables[table].dated
        self.reach.depth = max(self.reach.depth, operand.reach.depth)
        return "a number"

    def _operation(self, node: Operation) -> ValueKind | None:
        if node.operator == "given":
            self.expect(node.operands[0], wanted=None)
            return "yes or no"
        if node.operator == "if":
            test, then, otherwise = node.operands
            self.expect(test, "yes or no")
            needs_readings = self.reach.needs_readings
            kind = self._kind(then)
            self.expect(otherwise, kind)
            self.reach.needs_readings = needs_readings  # either branch may go unused
            return kind
        if node.operator in ("==", "!=", "in"):
            subject, *others = node.operands
            kind = self._kind(subject)
            for other in others:
                self.expect(other, kind)
                self._check_choice(subject, other)
            return "yes or no"
        operand_kind: ValueKind = "yes or no" if node.operator in _LOGICAL else "a number"
        for operand in node.operands:
            self.expect(operand, operand_kind)
        return "yes or no" if node.operator in COMPARISONS else operand_kind

    def _check_choice(self, subject: Node, other: Node) -> None:
        """A misspelt choice would never be equal, and nothing else would show it."""
        if not (isinstance(subject, Name) and isinstance(other, Literal) and isinstance(other.value, str)):
            return
        found = resolve(self.definition, subject.table or self.table, subject.name)
        quantity = found.quantity if found else None
        if isinstance(quantity, Input) and quantity.type == "choice" and other.value not in quantity.choices:
            self._fail(f"{subject.name} is never {quote(other.value)}. {suggest(other.value, quantity.choices)}")
