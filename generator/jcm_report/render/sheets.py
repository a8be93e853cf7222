"""The lines of the monitoring sheets' Tables 1 and 2, which the pages and the workbook share."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from jcm_report.engine.calculation import Calculation
from jcm_report.engine.steps.arithmetic import add
from jcm_report.engine.steps.step import Step, TableLookup
from jcm_report.inputs.equipment import Row
from jcm_report.inputs.project import Project
from jcm_report.inputs.settings import PlanEntry
from jcm_report.methodology.model import Input, Quantity, TableDefinition, symbol_of


@dataclass(frozen=True)
class Line:
    """One parameter, with its steps for each row that has any."""

    table: str
    name: str
    quantity: Quantity
    steps: dict[Row, list[Step]]
    everywhere: bool  # no row is without a value

    @property
    def symbol(self) -> str:
        return symbol_of(self.name, self.quantity)

    @cached_property
    def all_steps(self) -> list[Step]:
        return [step for steps in self.steps.values() for step in steps]

    @cached_property
    def units(self) -> list[str]:
        return list(dict.fromkeys(step.unit for step in self.all_steps)) or [self.quantity.shown_unit]

    @property
    def common(self) -> Step | None:
        """A step that can stand for all, since none differs from it."""
        steps = self.all_steps
        same = steps and all((step.value, step.unit) == (steps[0].value, steps[0].unit) for step in steps)
        return steps[0] if same and self.everywhere else None

    @property
    def total(self) -> Decimal | None:
        """Of a monitored parameter, where all rows have one unit."""
        return add(*(step.amount for step in self.all_steps)) if self.steps and len(self.units) == 1 else None

    @property
    def origins(self) -> list[str]:
        """Which of "given", "default" and "calculated" apply."""
        kinds = {"input": "given", "conversion": "given", "default": "default"}
        return list(
            dict.fromkeys(
                kinds.get(step.kind, "default" if isinstance(step.formula, TableLookup) else "calculated")
                for step in self.all_steps
            )
        )

    @property
    def sources(self) -> list[str]:
        """The participants' own, or else the methodology's usual one."""
        written = [each for step in self.all_steps for each in (step, *step.uses) if each.name == self.name]
        stated = [step.source for step in written if step.source and step.row and step.row.table == self.table]
        usual = self.quantity.source if isinstance(self.quantity, Input) and "given" in self.origins else None
        tables = [step.formula.table.about for step in self.all_steps if isinstance(step.formula, TableLookup)]
        return list(dict.fromkeys([*(stated or filter(None, [usual])), *tables]))


@dataclass(frozen=True)
class MonitoredLine:
    line: Line
    option: str
    source: str
    method: str
    frequency: str
    comments: str


@dataclass(frozen=True)
class EquipmentTable:
    name: str
    definition: TableDefinition
    rows: list[Row]
    lines: list[Line]


class MonitoringTables:
    def __init__(self, project: Project, calculation: Calculation) -> None:
        self.project, self.calculation = project, calculation
        self.monitored = list(filter(None, map(self._monitored, project.methodology.monitored)))
        self._not_fixed = self._following_readings()
        tests = (outcome.test for verdict in calculation.verdicts for outcome in verdict.outcomes)
        self._not_fixed |= {used for test in tests for used in test.uses} - calculation.used
        tables = project.methodology.tables.items()
        self.fixed = [
            line
            for table, spec in tables
            for name in (*spec.inputs, *spec.rules)
            if (line := self._fixed(table, name)).steps
        ]

    def _line(self, table: str, name: str, steps: dict[Row, list[Step]]) -> Line:
        quantity = self.project.methodology.tables[table].quantities[name]
        return Line(table, name, quantity, {row: found for row, found in steps.items() if found}, all(steps.values()))

    def _monitored(self, name: str) -> MonitoredLine | None:
        (table, spec), calculation = self.project.methodology.monitored[name], self.calculation
        rows = [row for row in calculation.evaluator.rows[table] if (row, name) in calculation.evaluator.made]
        if not rows:
            return None
        entry = self.project.plan.get(name) or PlanEntry()
        texts = (
            getattr(entry, key) or getattr(spec, key, None) or ""
            for key in ("source", "method", "frequency", "comments")
        )
        line = self._line(table, name, {row: calculation.steps_of(row, name) for row in rows})
        return MonitoredLine(line, self.project.option(name), *texts)

    def _following_readings(self) -> set[Step]:
        found = {
            s
            for each in self.monitored
            if not getattr(each.line.quantity, "whole_period", False)
            for s in each.line.all_steps
        }
        for step in self.calculation.steps:
            if not found.isdisjoint(step.uses):
                found.add(step)
        return found

    def _fixed(self, table: str, name: str) -> Line:
        calculation, is_input = self.calculation, name in self.project.methodology.tables[table].inputs

        def belongs(step: Step) -> bool:
            return step not in self._not_fixed and (is_input or step in calculation.used)

        rows = calculation.evaluator.rows[table]
        return self._line(table, name, {row: list(filter(belongs, calculation.steps_of(row, name))) for row in rows})

    @cached_property
    def equipment(self) -> list[EquipmentTable]:
        lines, rows = [*(each.line for each in self.monitored), *self.fixed], self.calculation.evaluator.rows
        return [
            EquipmentTable(table, spec, rows[table], [line for line in lines if line.table == table and line.steps])
            for table, spec in self.project.methodology.tables.items()
            if rows[table]
        ]
