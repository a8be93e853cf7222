"""Makes the step for each name that a methodology's formulas reach."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator
from dataclasses import replace
from decimal import Decimal

from jcm_report.engine.steps.binder import Binder
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Span, Step, problem_at
from jcm_report.engine.steps.stretches import Stretches, SummedOver, ancestor_in
from jcm_report.engine.steps.subject import Subject, given_step, subject_of
from jcm_report.engine.steps.subperiods import Subperiod, days_in, line_ups, plays_a_part
from jcm_report.findings import Finding
from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.rows import Point, Row
from jcm_report.methodology.expression import Name, Node, walk
from jcm_report.methodology.loaded import lineage, resolve
from jcm_report.methodology.model import DAYS, Constant, Input, Monitored, Quantity, Rule
from jcm_report.methodology.stack import make_room_for
from jcm_report.parsing.dates import moment

# Gives a monitored parameter's step for a row, over a subperiod or (None) over the whole period.
# A report takes it from the readings, and the plan from the estimates.
MonitoredStep = Callable[[Row, str, Subperiod | None], Step]


class Evaluator:
    """Steps are made when they are first asked for, so an input is needed only where a formula reaches it."""

    def __init__(
        self,
        equipment: Equipment,
        *,
        span: Span,
        subperiods: list[Subperiod],
        monitored_step: MonitoredStep,
        summed_over: SummedOver | None = None,
        values_at: int | None = None,
        points_read: Container[Point] | None = None,
    ) -> None:
        """With `values_at`, the inputs that are in force at that moment are taken to hold throughout.

        `points_read` are those that have readings or estimates, for given(). By default all have.
        """
        make_room_for(equipment.methodology.depth)
        self.methodology = equipment.methodology
        self.definition = equipment.methodology.definition
        self.span = span
        self.subperiods = subperiods
        self.shared_meters = equipment.shared_meters
        self.all_rows = equipment.rows  # by table, whenever they are in service
        # By table: the rows that play a part in this time.
        self.rows = {
            table: [row for row in rows if plays_a_part(row, span, self.definition)]
            for table, rows in equipment.rows.items()
        }
        # By row and name: one step for each stretch of time in which it differs.
        self.made: dict[tuple[Row | None, str], list[Step]] = defaultdict(list)
        self.stretches = Stretches(equipment, span=span, rows_over=self.rows_over, summed_over=summed_over or {})
        self._equipment = equipment
        self._summed_over = summed_over
        self._values_at = values_at
        self._points_read = points_read
        self._monitored_step = monitored_step
        self._steps: dict[tuple[Row | None, str, Subperiod | None], Step] = {}
        # By row (None for the project) and table: the rows of that table that belong to it.
        self._rows_below: dict[tuple[Row | None, str], list[Row]] = defaultdict(list)
        for table, rows in self.rows.items():
            for row in rows:
                for above in (*row.lineage(), None):
                    self._rows_below[above, table].append(row)

    def with_monitored(self, monitored_step: MonitoredStep) -> "Evaluator":
        """A fresh one for the same equipment and time."""
        return Evaluator(
            self._equipment,
            span=self.span,
            subperiods=self.subperiods,
            monitored_step=monitored_step,
            summed_over=self._summed_over,
            points_read=self._points_read,
        )

    def step(self, row: Row | None, name: str, subperiod: Subperiod | None = None) -> Step:
        """The step that a plain name means, seen from a row."""
        found = None
        if name != DAYS:
            found = resolve(self.definition, row.table if row else None, name)

        quantity = None
        owner = row
        if found:
            table, quantity = found
            owner = ancestor_in(table, row)
            if (table, name) not in self.methodology.varying:
                subperiod = self.stretches.around(subperiod, owner, name)

        key = (owner, name, subperiod)
        if key not in self._steps:
            step = self._make(owner, name, quantity, subperiod)
            self._steps[key] = self._keep(step, subperiod)
        return self._steps[key]

    def point_named(self, row: Row | None, name: str) -> Point | None:
        """The monitoring point that a plain name means, seen from a row, if it means one."""
        found = resolve(self.definition, row.table if row else None, name)
        if found is None or not isinstance(found.quantity, Monitored):
            return None
        owner = ancestor_in(found.table, row)
        return Point(owner, name) if owner else None

    def is_read(self, point: Point) -> bool:
        """Whether it has readings, of its own or from a shared meter."""
        if self._points_read is None or point in self._points_read:
            return True
        return any(
            Point(meter, point.parameter) in self._points_read for meter in self._equipment.meters_feeding(point)
        )

    def test(self, formula: Node, row: Row | None, subperiod: Subperiod | None = None) -> Step:
        """A condition or a check, as a step that stays out of the trace."""
        subject = Subject(name="The test", symbol="", row=row)
        return self._calculate(subject, StepKind.TEST, formula, subperiod)

    def given_inputs(self) -> Iterator[Step]:
        """A step for each value that the participants gave, needed or not."""
        for rows in self.rows.values():
            for row in rows:
                for name in row.inputs:
                    if name not in row.new_values:
                        yield self.step(row, name)
                for name in row.new_values:
                    yield from self._changing_input(row, name)

    def _changing_input(self, row: Row, name: str) -> Iterator[Step]:
        for span, given in row.inputs_within(name, self.span):
            if given:
                yield self.step(row, name, Subperiod(span=span, days=days_in(span)))

    def start_of(self, subperiod: Subperiod | None) -> int:
        """The moment whose inputs hold in a subperiod, or (None) in the whole period."""
        if self._values_at is not None:
            return self._values_at
        start, _ = subperiod.span if subperiod else self.span
        return start

    def rows_over(self, table: str, row: Row | None) -> list[Row]:
        """The rows that a sum runs over: those below the nearest row that the two tables have in common."""
        return self._rows_below[self._common_row(table, row), table]

    def line_ups_over(self, table: str, row: Row | None) -> list[list[Row]]:
        """Of the same rows and those that have left, each set that was in service together by the period's end."""
        above = self._common_row(table, row)
        below = [each for each in self.all_rows[table] if above is None or above in each.lineage()]
        _, end = self.span
        return line_ups(below, before=end)

    def _common_row(self, table: str, row: Row | None) -> Row | None:
        _, *tables_above = lineage(self.definition, table)
        if row is not None:
            for ancestor in row.lineage():
                if ancestor.table in tables_above:
                    return ancestor
        return None

    def varies(self, formula: Node, table: str | None) -> bool:
        """Whether a formula of this table can differ from one subperiod to the next."""
        return any(self._name_varies(node, table) for node in walk(formula) if isinstance(node, Name))

    def _name_varies(self, name: Name, table: str | None) -> bool:
        if name.table is not None and self.definition.tables[name.table].dated:
            return True
        found = resolve(self.definition, name.table or table, name.name)
        if not found:  # the number of days
            return True
        owning_table, _ = found
        return (owning_table, name.name) in self.methodology.varying

    def _keep(self, step: Step, subperiod: Subperiod | None) -> Step:
        """Gives the step that stands for this one. What is the same as in the subperiod before appears once."""
        made = self.made[step.row, step.name]
        if subperiod and subperiod.span != self.span:
            if made and self._extend(made[-1], step, subperiod):
                return made[-1]
            step.relabel(span=subperiod.span, tag=str(subperiod.first_day))
            for written in _as_written(step):
                written.relabel(span=subperiod.span, tag=f"given.{subperiod.first_day}")
        made.append(step)
        return step

    def _extend(self, earlier: Step, step: Step, subperiod: Subperiod) -> bool:
        """Let the earlier step cover this subperiod too, if `step` only repeats it. Tells whether it does."""
        if earlier.span is None or not step.uses:
            return False
        if earlier.formula != step.formula or earlier.because != step.because or earlier.change != step.change:
            return False
        earlier_start, earlier_end = earlier.span
        start, end = subperiod.span
        if earlier_end != start:
            return False
        if (earlier_start, end) == self.span:
            earlier.relabel(span=None, tag="")
        else:
            earlier.relabel(span=(earlier_start, end), tag=earlier.tag)
        return True

    def _make(self, row: Row | None, name: str, quantity: Quantity | None, subperiod: Subperiod | None) -> Step:
        if quantity is None:
            return _days_step(row, subperiod)
        if isinstance(quantity, Monitored) and row:
            return self._monitored_step(row, name, subperiod)
        if isinstance(quantity, Input) and row:
            return self._input(row, name, quantity, subperiod)
        subject = subject_of(name, quantity, row)
        if isinstance(quantity, Constant):
            return subject.step(StepKind.CONSTANT, value=quantity.value)
        assert isinstance(quantity, Rule)
        return self._calculate(subject, StepKind.RULE, quantity.formula, subperiod)

    def _input(self, row: Row, name: str, quantity: Input, subperiod: Subperiod | None) -> Step:
        subject = subject_of(name, quantity, row)
        given = row.inputs.get(name)
        usual_source = row.source
        change = row.change_at(name, self.start_of(subperiod))
        if change:
            subject = replace(subject, change=change.day)
            given = change.given
            usual_source = ""  # the row's source is that of its own values
        if given:
            return given_step(subject, StepKind.INPUT, given, usual_source=usual_source)
        if name in row.faulty:
            return subject.step(StepKind.UNKNOWN)
        if quantity.default is not None:
            return subject.step(StepKind.DEFAULT, value=quantity.default)
        if quantity.otherwise:
            return self._calculate(subject, StepKind.OTHERWISE, quantity.otherwise, subperiod)
        return subject.step(StepKind.BLANK, problem=_missing_input(row, name, quantity, self.span))

    def _calculate(self, subject: Subject, kind: StepKind, formula: Node, subperiod: Subperiod | None) -> Step:
        binder = Binder(self, subject.row, subperiod)
        bound = binder.bind(formula)
        return subject.step(kind, formula=bound, because=tuple(dict.fromkeys(binder.because)))


def _as_written(step: Step) -> list[Step]:
    """The input behind a change of unit."""
    if step.kind is not StepKind.CONVERSION:
        return []
    return [used for used in step.uses if used.kind is StepKind.INPUT]


def _days_step(row: Row | None, subperiod: Subperiod | None) -> Step:
    days = Decimal(subperiod.days_in_service(row)) if subperiod else None
    return Step(name=DAYS, kind=StepKind.DAYS, symbol="d", unit="days", row=row, value=days)


def _missing_input(row: Row, name: str, quantity: Input, span: Span) -> Finding:
    wanted = quantity.about
    if quantity.shown_unit:
        wanted += f" ({quantity.unit})"
    elif quantity.choices:
        wanted += f" ({' or '.join(quantity.choices)})"
    message = f"{name} of {row.id} is needed, but is not given. Fill it in: {wanted}."
    _, end = span
    if any(moment(values[0].day) < end for values in row.new_values.values()):
        message += " If it is needed only since a change, give it under that change's `set`."
    return problem_at(row.place_at(name, end - 1), "missing-input", message)
