"""Binds a methodology's formula to a row: each name becomes a step, and each sum gets its items."""

from decimal import Decimal
from typing import TYPE_CHECKING

from jcm_report.editions import edition_in_force
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Aggregate, Step, TableLookup, evaluate, leaves, problem_at, with_uses
from jcm_report.engine.steps.subperiods import Subperiod, plays_a_part
from jcm_report.findings import NOWHERE
from jcm_report.inputs.rows import Row
from jcm_report.methodology.expression import (
    PEAK,
    Literal,
    Lookup,
    Name,
    Node,
    Operation,
    Value,
    is_aggregate,
    tables_in,
    walk,
)
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import quote, suggest

if TYPE_CHECKING:
    from jcm_report.engine.steps.evaluator import Evaluator

_GIVEN_KINDS = (StepKind.INPUT, StepKind.CONVERSION)
_NEEDING_AN_ITEM = ("min", "max", "mean")  # the other aggregates have a value over no rows


class Binder:
    """Serves one formula of one row. `item` is the row that a sum within the formula has reached."""

    def __init__(self, evaluator: "Evaluator", row: Row | None, subperiod: Subperiod | None) -> None:
        self.evaluator = evaluator
        self.row = row
        self.subperiod = subperiod
        self.because: list[Step] = []  # the inputs that chose a branch, and that the bound formula no longer holds

    def bind(self, node: Node, item: Row | None = None) -> Node:
        match node:
            case Name(name, table):
                return self.evaluator.step(item if table else self.row, name, self.subperiod)
            case Lookup():
                return self._lookup(node, item)
            case Operation("given", (Name() as name,)):
                return self._given(name, item)
            case Operation("if", _):
                return self._choice(node, item)
            case Operation() if is_aggregate(node):
                return self._aggregate(node)
            case Operation(operator, operands):
                return Operation(operator, tuple([self.bind(operand, item) for operand in operands]))
        return node

    def _given(self, name: Name, item: Row | None) -> Node:
        point = self.evaluator.point_named(item if name.table else self.row, name.name)
        if point and edition_in_force().knows_given_readings:
            return Literal(self.evaluator.is_read(point))
        step = self.bind(name, item)
        assert isinstance(step, Step)
        if step.kind is StepKind.UNKNOWN:
            return step
        is_given = step.kind in _GIVEN_KINDS
        if is_given:
            self.because.append(step)
        return Literal(is_given)

    def _choice(self, node: Operation, item: Row | None) -> Node:
        """A choice by a number stays in the formula, so that the workbook follows that number."""
        condition, then, otherwise = node.operands
        test = self.bind(condition, item)
        holds = _value_or_none(test)
        if holds is None:
            return test
        if any(isinstance(step.value, Decimal) for step in leaves(test)):
            then = self.bind(then, item)
            otherwise = self.bind(otherwise, item)
            whole = Operation("if", (test, then, otherwise))
            if all(step.value is not None for step in leaves(whole)):
                return whole
            self._note_choosers(test)
            return then if holds else otherwise
        self._note_choosers(test)
        return self.bind(then if holds else otherwise, item)

    def _note_choosers(self, test: Node) -> None:
        self.because.extend(step for step in leaves(test) if step.value is not None)

    def _lookup(self, node: Lookup, item: Row | None) -> Node:
        lookup = TableLookup(
            name=node.table,
            table=self.evaluator.definition.lookups[node.table],
            key=self.bind(node.key, item),
            test=node.test,
        )
        key = _value_or_none(lookup.key)
        if key is not None and _value_or_none(lookup) is None:
            return _unlisted(lookup, key)
        return lookup

    def _aggregate(self, node: Operation) -> Node:
        (table,) = tables_in(node)
        if node.operator == PEAK:
            return self._peak(node, table)
        return self._over_rows(node, table, self._rows_for(node, table))

    def _peak(self, node: Operation, table: str) -> Node:
        """The greatest of several sums. Rows that all served on as part of a larger set need no sum of their own."""
        line_ups = self.evaluator.line_ups_over(table, self.row) or [[]]
        sets = [set(rows) for rows in line_ups]
        adding = Operation("sum", node.operands)
        sums = []
        for rows, own in zip(line_ups, sets, strict=True):
            if not any(own < other for other in sets):
                sums.append(self._over_rows(adding, table, rows))
        return sums[0] if len(sums) == 1 else Operation("max", tuple(sums))

    def _over_rows(self, node: Operation, table: str, rows: list[Row]) -> Node:
        optional = self._optional_inputs(node, table)
        items = []
        for row in rows:
            if not any(self._is_blank(row, name) for name in optional):
                items.append(self.bind(node.operands[0], item=row))
        if not items and node.operator in _NEEDING_AN_ITEM:
            return self._no_rows(table, optional)
        index = self.evaluator.definition.tables[table].index or ""
        return Aggregate(operator=node.operator, index=index, items=tuple(items))

    def _rows_for(self, node: Operation, table: str) -> list[Row]:
        rows = self.evaluator.rows_over(table, self.row)
        own_table = self.row.table if self.row else None
        if self.subperiod and self.evaluator.varies(node, own_table):
            return [row for row in rows if plays_a_part(row, self.subperiod.span, self.evaluator.definition)]
        return rows

    def _optional_inputs(self, node: Operation, table: str) -> list[str]:
        """A sum passes over the rows that leave one of these blank."""
        inputs = self.evaluator.definition.tables[table].inputs
        names = [each.name for each in walk(node) if isinstance(each, Name) and each.table]
        return [name for name in names if name in inputs and inputs[name].optional]

    def _is_blank(self, row: Row, name: str) -> bool:
        return self.evaluator.step(row, name, self.subperiod).kind is StepKind.BLANK

    def _no_rows(self, table: str, optional: list[str]) -> Step:
        definition = self.evaluator.definition.tables[table]
        lacking = definition.noun
        if optional:
            lacking += f" with {' and '.join(optional)}"
        if self.subperiod and definition.dated:
            lacking += f" in service from {self.subperiod.first_day}"
        owner = self.row.id if self.row else "The project"
        place = self.row.place if self.row else NOWHERE
        problem = problem_at(place, "missing-input", f"{owner} has no {lacking}. Add one to {table}.")
        return Step(name="", kind=StepKind.UNKNOWN, symbol="", problem=problem)


def _value_or_none(node: Node) -> Value | None:
    try:
        return evaluate(node)
    except ArithmeticError:
        return None  # reported when the whole step is worked out


def _unlisted(lookup: TableLookup, key: Value) -> Step:
    """Stands for a look-up whose table lacks the key."""
    keys = tuple(leaves(lookup))
    labels = " and ".join(step.label for step in keys)
    shown = brief(key) if isinstance(key, Decimal) else str(key)
    cause = f"{labels} is {quote(shown)}, for which there is no value of: {lookup.table.about}"
    place = next((step.place for step in with_uses(keys) if step.place.file), NOWHERE)
    problem = problem_at(place, "no-default", f"{cause}. {suggest(shown, lookup.table.values)}")
    return Step(name="", kind=StepKind.UNLISTED, symbol="", because=keys, problem=problem)
