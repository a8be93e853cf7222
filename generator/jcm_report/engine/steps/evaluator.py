"""Binds a methodology's formulas to a project's rows, which turns them into steps."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal

from jcm_report.engine.steps.arithmetic import converting, evaluate, settle
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.origins import ConversionOrigin
from jcm_report.engine.steps.step import Aggregate, Span, Step, TableLookup, leaves
from jcm_report.findings import NOWHERE, Finding, Place
from jcm_report.inputs.equipment import Equipment, Row
from jcm_report.inputs.values import Given
from jcm_report.methodology.expression import Literal, Lookup, Name, Node, Operation, is_aggregate, tables_in, walk
from jcm_report.methodology.model import DAYS, Constant, Input, Monitored, Quantity, Rule, lineage, resolve, symbol_of
from jcm_report.parsing.dates import DAY, day_of
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import quote, suggest
from jcm_report.parsing.units import NO_UNIT


@dataclass(frozen=True)
class Part:
    """A stretch of a period in which no factor changes."""

    span: Span
    days: int

    def days_of(self, row: Row | None) -> int:
        """Less those on which the row is not in service."""
        first, last = row.service if row else self.span
        return self.days - (max(0, first - self.span[0]) + max(0, self.span[1] - last)) // DAY


# Gives a monitored parameter's step for a row, over a part or (None) over the whole period.
Supply = Callable[[Row, str, Part | None], Step]


def shown_unit(unit: str) -> str:
    return "" if unit == NO_UNIT else unit


def describe(name: str, quantity: Quantity, kind: StepKind, row: Row | None) -> Step:
    symbol = symbol_of(name, quantity)
    return Step(name, kind, symbol, quantity.shown_unit, row, about=quantity.about, section=quantity.section)


def given_step(step: Step, given: Given) -> Step:
    """Fill a step from a user's value. Where the unit differs, the change is a step of its own."""
    step.unit = shown_unit(given.wanted)
    if given.conversion is None:
        step.value, step.place, step.source = given.value, given.place, given.source
        return step
    written = Step(step.name, step.kind, f"{step.symbol} [{given.unit}]", given.unit, step.row, given.value)
    written.about, written.place, written.source, written.tag = step.about, given.place, given.source, "given"
    step.kind, step.formula, step.section = StepKind.CONVERSION, converting(written, given.conversion), None
    step.origin = ConversionOrigin(given=given.unit, wanted=step.unit)
    return settle(step)


class Evaluator:
    """Steps are made when they are first asked for, so an input is needed only where a formula reaches it."""

    def __init__(self, equipment: Equipment, span: Span, parts: list[Part], supply: Supply) -> None:
        self.methodology, self.definition = equipment.methodology, equipment.methodology.definition
        self.span, self.parts, self.supply = span, parts, supply
        self.rows = {table: [row for row in rows if row.serves(*span)] for table, rows in equipment.rows.items()}
        self.made: dict[tuple[Row | None, str], list[Step]] = defaultdict(list)
        self._steps: dict[tuple[Row | None, str, Part | None], Step] = {}
        self._below: dict[tuple[Row | None, str], list[Row]] = defaultdict(list)
        for table, rows in self.rows.items():
            for row in rows:
                for above in (*row.lineage(), None):
                    self._below[above, table].append(row)

    def step(self, row: Row | None, name: str, part: Part | None = None) -> Step:
        """The step that a plain name means, seen from a row."""
        found = resolve(self.definition, row.table if row else None, name) if name != DAYS else None
        table = found[0] if found else None
        owner = next((each for each in row.lineage() if each.table == table), None) if row and table else None
        owner = owner if found else row
        key = owner, name, part if not found or (table, name) in self.methodology.varying else None
        if key not in self._steps:
            self._steps[key] = self._merged(self._make(*key, found[1] if found else None), key[2])
        return self._steps[key]

    def _merged(self, step: Step, part: Part | None) -> Step:
        """What is the same as in the part before appears once."""
        earlier = self.made[step.row, step.name]
        if part and part.span != self.span:
            before = earlier[-1] if earlier else None
            same = before and step.uses and before.formula == step.formula and before.because == step.because
            if before and before.span and same and before.span[1] == part.span[0]:
                before.span = before.span[0], part.span[1]
                if before.span == self.span:
                    before.span, before.tag = None, ""
                return before
            step.span, step.tag = part.span, str(day_of(part.span[0]))
        earlier.append(step)
        return step

    def _make(self, row: Row | None, name: str, part: Part | None, quantity: Quantity | None) -> Step:
        if quantity is None:
            return Step(DAYS, StepKind.DAYS, "d", "days", row, Decimal(part.days_of(row)) if part else None)
        if isinstance(quantity, Monitored) and row:
            return self.supply(row, name, part)
        if isinstance(quantity, Input) and row:
            return self._input(row, name, part, quantity)
        step = describe(name, quantity, StepKind.RULE, row)
        if isinstance(quantity, Constant):
            step.kind, step.value = StepKind.CONSTANT, quantity.value
            return step
        assert isinstance(quantity, Rule)
        return self.calculate(step, quantity.formula, part)

    def _input(self, row: Row, name: str, part: Part | None, spec: Input) -> Step:
        step = describe(name, spec, StepKind.INPUT, row)
        if given := row.inputs.get(name):
            step = given_step(step, given)
            for written in (each for each in (step, *step.uses) if each.kind == "input"):
                written.source = written.source or row.source or None
        elif name in row.faulty:
            step.kind = StepKind.UNKNOWN
        elif spec.default is not None:
            step.kind, step.value = StepKind.DEFAULT, spec.default
        elif spec.otherwise:
            step.kind = StepKind.OTHERWISE
            self.calculate(step, spec.otherwise, part)
        else:
            unit = f" ({spec.unit})" if spec.shown_unit else f" ({' or '.join(spec.choices)})" if spec.choices else ""
            message = f"{name} of {row.id} is needed, but is not given. Fill it in: {spec.about}{unit}."
            step.kind, step.problem = StepKind.BLANK, Finding("missing-input", "error", message, *row.place)
        return step

    def calculate(self, step: Step, formula: Node, part: Part | None) -> Step:
        binder = _Binder(self, step.row, part)
        step.formula = binder.bind(formula)
        step.because = tuple(dict.fromkeys(binder.because))
        return settle(step)

    def test(self, formula: Node, row: Row, part: Part | None = None) -> Step:
        """A condition or a check, as a step that stays out of the trace."""
        return self.calculate(Step("The test", StepKind.TEST, "", row=row), formula, part)

    def rows_over(self, table: str, row: Row | None) -> list[Row]:
        """The rows that a sum runs over: those below the nearest row that the two tables have in common."""
        above = list(lineage(self.definition, table))[1:]
        common = next((each for each in row.lineage() if each.table in above), None) if row else None
        return self._below[common, table]

    def varies(self, node: Node, table: str | None) -> bool:
        for name in (each for each in walk(node) if isinstance(each, Name)):
            found = resolve(self.definition, name.table or table, name.name)
            dated = name.table is not None and self.definition.tables[name.table].dated
            if not found or dated or (found[0], name.name) in self.methodology.varying:
                return True
        return False

    def given_inputs(self) -> Iterable[Step]:
        return (self.step(row, name) for rows in self.rows.values() for row in rows for name in row.inputs)


def _unknown(code: str, place: Place, message: str) -> Step:
    return Step("", StepKind.UNKNOWN, "", problem=Finding(code, "error", message, *place))


def _value(node: Node) -> object:
    try:
        return evaluate(node)
    except ArithmeticError:
        return None  # reported when the whole step is worked out


class _Binder:
    def __init__(self, evaluator: Evaluator, row: Row | None, part: Part | None) -> None:
        self.evaluator, self.row, self.part = evaluator, row, part
        self.item: Row | None = None  # the row that a sum has reached
        self.because: list[Step] = []

    def bind(self, node: Node) -> Node:
        match node:
            case Name(name, table):
                return self.evaluator.step(self.item if table else self.row, name, self.part)
            case Lookup():
                return self.lookup(node)
            case Operation("given", (subject,)):
                step = self.bind(subject)
                assert isinstance(step, Step)
                self.because += [step] if step.kind in ("input", "conversion") else []
                return step if step.kind == "unknown" else Literal(step.kind in ("input", "conversion"))
            case Operation("if", (test, then, otherwise)):
                return self.choice(self.bind(test), then, otherwise)
            case Operation() if is_aggregate(node):
                return self.aggregate(node)
            case Operation(operator, operands):
                return Operation(operator, tuple(map(self.bind, operands)))
        return node

    def choice(self, test: Node, then: Node, otherwise: Node) -> Node:
        """A choice by a number stays in the formula, so that the workbook follows that number."""
        if (outcome := _value(test)) is None:
            return test
        if any(isinstance(step.value, Decimal) for step in leaves(test)):
            whole = Operation("if", (test, self.bind(then), self.bind(otherwise)))
            if all(step.value is not None for step in leaves(whole)):
                return whole
        self.because += (step for step in leaves(test) if step.value is not None)
        return self.bind(then if outcome else otherwise)

    def lookup(self, node: Lookup) -> Node:
        table = self.evaluator.definition.lookups[node.table]
        picked = TableLookup(node.table, table, self.bind(node.key), node.test)
        if (key := _value(picked.key)) is None or _value(picked) is not None:
            return picked
        used = tuple(leaves(picked))
        subject = " and ".join(f"{step.name} of {step.row.id}" if step.row else step.name for step in used)
        shown = brief(key) if isinstance(key, Decimal) else str(key)
        cause = f"{subject} is {quote(shown)}, for which there is no value of: {table.about}"
        place = next((each.place for step in used for each in (step, *step.uses) if each.place.file), NOWHERE)
        step = _unknown("no-default", place, f"{cause}. {suggest(shown, table.values)}")
        step.kind, step.uses = StepKind.UNLISTED, used
        return step

    def aggregate(self, node: Operation) -> Node:
        evaluator, (table,), items = self.evaluator, tables_in(node), []
        rows = evaluator.rows_over(table, self.row)
        if self.part and evaluator.varies(node, self.row.table if self.row else None):
            rows = [row for row in rows if row.serves(*self.part.span)]
        spec = evaluator.definition.tables[table]
        names = [each.name for each in walk(node) if isinstance(each, Name) and each.table]
        optional = [name for name in names if name in spec.inputs and spec.inputs[name].optional]
        for self.item in rows:
            if all(evaluator.step(self.item, name, self.part).kind != "blank" for name in optional):
                items.append(self.bind(node.operands[0]))
        self.item = None
        if items or node.operator not in ("min", "max", "mean"):
            return Aggregate(node.operator, spec.index or "", tuple(items))
        owner = self.row.id if self.row else "The project"
        when = f" in service from {day_of(self.part.span[0])}" if self.part and spec.dated else ""
        having = f" with {' and '.join(optional)}" if optional else ""
        message = f"{owner} has no {spec.noun}{having}{when}. Add one to {table}."
        return _unknown("missing-input", self.row.place if self.row else NOWHERE, message)
