"""The lines of the monitoring sheets' Tables 1 and 2, which the pages and the workbook share."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal, NamedTuple, TypeVar

from jcm_report.engine.calculation import Calculation
from jcm_report.engine.steps.arithmetic import add
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Span, Step, TableLookup
from jcm_report.engine.steps.subperiods import days_in
from jcm_report.inputs.project import Project
from jcm_report.inputs.rows import Point, Row, SharedMeter
from jcm_report.inputs.settings import PlanEntry
from jcm_report.methodology.model import Constant, LookupTable, Monitored, Quantity, Rule, TableDefinition, symbol_of
from jcm_report.render.typeset import step_unit

Provenance = Literal["given", "default", "calculated"]  # the keys under `origins:` in words.yaml
AnyText = TypeVar("AnyText", bound=str)


@dataclass(frozen=True, kw_only=True)
class Line:
    """One parameter, with its steps for each row that has any."""

    table: str
    name: str
    quantity: Quantity
    steps: dict[Row, list[Step]]
    everywhere: bool  # no row is without a value
    for_part_of_period: bool  # changes leave a row without one for some of the time

    @property
    def symbol(self) -> str:
        return symbol_of(self.name, self.quantity)

    @cached_property
    def all_steps(self) -> list[Step]:
        return [step for steps in self.steps.values() for step in steps]

    @cached_property
    def units(self) -> list[str]:
        units = [step_unit(step) for step in self.all_steps] or [self.quantity.shown_unit]
        return _distinct(units)

    @property
    def common(self) -> Step | None:
        """A step that can stand for all, since none differs from it."""
        if not self.all_steps or not self.everywhere or self.for_part_of_period:
            return None
        first = self.all_steps[0]
        if all(step.value == first.value and step.unit == first.unit for step in self.all_steps):
            return first
        return None

    @property
    def total(self) -> Decimal | None:
        """Of a monitored parameter, where all rows have one unit."""
        if not self.steps or len(self.units) > 1:
            return None
        return total_of(self.all_steps)

    @property
    def origins(self) -> list[Provenance]:
        return _distinct(provenance_of(step) for step in self.all_steps)

    @property
    def lookups(self) -> list[LookupTable]:
        """The tables that its values are looked up in."""
        formulas = [step.formula for step in self.all_steps if isinstance(step.formula, TableLookup)]
        return list({formula.name: formula.table for formula in formulas}.values())

    @property
    def sources(self) -> list[str]:
        """Those that the participants state, then each table that a value is looked up in."""
        stated = [self.stated_source(step) for step in self.all_steps]
        return _distinct([*filter(None, stated), *(lookup.about for lookup in self.lookups)])

    def stated_source(self, step: Step) -> str | None:
        # A converted value has its source on the step that it was converted from.
        for written in (step, *step.uses):
            is_this_parameter = written.name == self.name and written.row and written.row.table == self.table
            if is_this_parameter and written.source:
                return written.source
        return None


def total_of(steps: Iterable[Step]) -> Decimal:
    return add(*(step.amount for step in steps))


def _is_working(quantity: Quantity) -> bool:
    return isinstance(quantity, Rule) and quantity.working


def _distinct(texts: Iterable[AnyText]) -> list[AnyText]:
    """Each once, in the order of first appearance."""
    return list(dict.fromkeys(texts))


def provenance_of(step: Step) -> Provenance:
    if step.kind in (StepKind.INPUT, StepKind.CONVERSION):
        return "given"
    if step.kind is StepKind.DEFAULT or isinstance(step.formula, TableLookup):
        return "default"
    return "calculated"


@dataclass(frozen=True, kw_only=True)
class MonitoredLine:
    """A line of Table 1, with what the participants state of it. `line.quantity` has what the methodology asks."""

    line: Line
    option: str  # the one in force
    option_is_stated: bool
    source: str
    method: str
    frequency: str
    comments: str

    @property
    def span(self) -> Span | None:
        """The time that it covers, where changes keep a whole-period reading to a part of the period."""
        quantity = self.line.quantity
        if not (isinstance(quantity, Monitored) and quantity.whole_period):
            return None
        spans = [step.span for step in self.line.all_steps if step.span]
        if not spans or len(spans) < len(self.line.all_steps):
            return None
        return min(start for start, _ in spans), max(end for _, end in spans)


@dataclass(frozen=True, kw_only=True)
class EquipmentTable:
    name: str
    definition: TableDefinition
    rows: list[Row]
    lines: list[Line]


class ConstantLine(NamedTuple):
    constant: Constant
    step: Step


class MonitoringTables:
    """`monitored` is Table 1, and `fixed` is Table 2: the parameters that are fixed in advance."""

    def __init__(self, project: Project, calculation: Calculation) -> None:
        self.project = project
        self.calculation = calculation
        self._rows = calculation.evaluator.rows
        self.monitored = self._monitored_lines()
        self.fixed = self._fixed_lines()

    @cached_property
    def equipment(self) -> list[EquipmentTable]:
        """The same lines, by the table of equipment that they belong to."""
        all_lines = [monitored.line for monitored in self.monitored] + self.fixed
        tables = []
        for name, definition in self.project.methodology.tables.items():
            if self._rows[name]:
                lines = [line for line in all_lines if line.table == name and line.steps]
                rows = [*self._rows[name], *(meter for meter in self._fed_units if meter.table == name)]
                tables.append(EquipmentTable(name=name, definition=definition, rows=rows, lines=lines))
        return tables

    @cached_property
    def constants(self) -> list[ConstantLine]:
        """The end of Table 2: constants that the totals rest on, and that the methodology takes from somewhere."""
        used = {step.name: step for step in self.calculation.used if step.kind is StepKind.CONSTANT}
        constants = self.project.methodology.definition.constants
        return [
            ConstantLine(constant, used[name])
            for name, constant in constants.items()
            if constant.source and name in used
        ]

    def _line(self, table: str, name: str, steps_by_row: dict[Row, list[Step]]) -> Line:
        return Line(
            table=table,
            name=name,
            quantity=self.project.methodology.tables[table].quantities[name],
            steps={row: steps for row, steps in steps_by_row.items() if steps},
            everywhere=all(steps_by_row.values()),
            for_part_of_period=any(self._leave_time_open(steps) for steps in steps_by_row.values()),
        )

    def _leave_time_open(self, steps: list[Step]) -> bool:
        evaluator = self.calculation.evaluator
        if not evaluator.stretches.is_cut or not steps:
            return False
        days_with_value = sum(days_in(step.span or evaluator.span) for step in steps)
        return days_with_value < days_in(evaluator.span)

    def _monitored_lines(self) -> list[MonitoredLine]:
        lines = []
        for name, (table, _) in self.project.methodology.monitored.items():
            rows = [row for row in self._rows[table] if (row, name) in self.calculation.evaluator.made]
            if rows:
                steps_by_row = self._as_metered({row: self.calculation.steps_of(row, name) for row in rows}, name)
                lines.append(self._with_plan(self._line(table, name, steps_by_row)))
        return lines

    def _as_metered(self, steps_by_row: dict[Row, list[Step]], name: str) -> dict[Row, list[Step]]:
        """What is allotted to a unit is not its own use, so a shared meter's value stands under that meter."""
        allotment = self.calculation.allotment
        if allotment is None or not allotment.fed_units:
            return steps_by_row
        own_parts = allotment.own_parts
        metered = {}
        for row, steps in steps_by_row.items():
            own = [own_parts.get(step, step) for step in steps]
            if any(own) or not self.meters_feeding(row, name):
                metered[row] = [step for step in own if step]
        for meter, steps in allotment.amounts.items():
            if meter.parameter == name:
                metered[meter] = [step for step in steps if step.number]
        return metered

    @cached_property
    def _fed_units(self) -> dict[SharedMeter, list[Row]]:
        return self.calculation.allotment.fed_units if self.calculation.allotment else {}

    def meters_feeding(self, row: Row, name: str) -> list[SharedMeter]:
        """Those that count in this calculation."""
        return [meter for meter in self.project.equipment.meters_feeding(Point(row, name)) if meter in self._fed_units]

    def units_fed_by(self, row: Row) -> list[Row]:
        return self._fed_units[row] if isinstance(row, SharedMeter) else []

    def _with_plan(self, line: Line) -> MonitoredLine:
        entry = self.project.plan.get(line.name) or PlanEntry()
        return MonitoredLine(
            line=line,
            option=self.project.option(line.name),
            option_is_stated=entry.option is not None,
            source=entry.source or "",
            method=entry.method or "",
            frequency=entry.frequency or "",
            comments=entry.comments or "",
        )

    def _fixed_lines(self) -> list[Line]:
        left_out = self._steps_that_follow_readings() | self._steps_for_eligibility_alone()
        lines = []
        for table, definition in self.project.methodology.tables.items():
            for name in (*definition.inputs, *definition.rules):
                lines.append(self._fixed_line(table, name, left_out))
        return [line for line in lines if line.steps and not _is_working(line.quantity)]

    def _fixed_line(self, table: str, name: str, left_out: set[Step]) -> Line:
        """A calculated value is listed only if the totals rest on it."""
        is_input = name in self.project.methodology.tables[table].inputs
        steps_by_row = {}
        for row in self._rows[table]:
            steps = [step for step in self.calculation.steps_of(row, name) if step not in left_out]
            if not is_input:
                steps = [step for step in steps if step in self.calculation.used]
            steps_by_row[row] = steps
        return self._line(table, name, steps_by_row)

    def _steps_that_follow_readings(self) -> set[Step]:
        """Parameters that are taken over the whole period do not count here: they give a factor, as for electricity."""
        following: set[Step] = set()
        for monitored in self.monitored:
            quantity = monitored.line.quantity
            if not (isinstance(quantity, Monitored) and quantity.whole_period):
                following.update(monitored.line.all_steps)
        for step in self.calculation.steps:  # each comes after those that it uses
            if not following.isdisjoint(step.uses):
                following.add(step)
        return following

    def _steps_for_eligibility_alone(self) -> set[Step]:
        tested: set[Step] = set()
        for verdict in self.calculation.verdicts:
            for outcome in verdict.outcomes:
                tested.update(outcome.test.uses)
        return tested - self.calculation.used
