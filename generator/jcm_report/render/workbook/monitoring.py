"""The three worksheets of a plan or a report: input, input_separate and calc_process."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain
from string import ascii_lowercase
from typing import NamedTuple

from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.notation import in_names
from jcm_report.engine.steps.step import Aggregate, Span, Step
from jcm_report.engine.totals import Figures
from jcm_report.findings import fill
from jcm_report.inputs.rows import Row
from jcm_report.render.attribution import Attribution
from jcm_report.render.calendar import Calendar
from jcm_report.render.formulas import FormulaTypesetter
from jcm_report.render.sheets import ConstantLine, EquipmentTable, Line, MonitoredLine, MonitoringTables, total_of
from jcm_report.render.typeset import Words, step_unit, subscripted
from jcm_report.render.workbook import columns
from jcm_report.render.workbook.cells import CellAddress, CellContent, FormulaCell, ValueCell, WideText
from jcm_report.render.workbook.writers import WorkbookWriter, WorksheetWriter

_TYPED_KINDS = (StepKind.INPUT, StepKind.DEFAULT, StepKind.ESTIMATE)
_MOST_DATED_COLUMNS = 24  # for one parameter. A column for each of 2,000 units' own dates would soon fill a worksheet.


class _ValueColumn(NamedTuple):
    """A column of input_separate. Rows that give one parameter in different units get a column for each unit.

    A value that changes within the period gets one for each stretch.
    """

    parameter: str
    unit: str
    span: Span | None


class MonitoringWorksheets:
    def __init__(self, book: WorkbookWriter, tables: MonitoringTables, words: Words, *, dates: str | None) -> None:
        """Adds the worksheets, still empty. `dates` are the period's; the plan has none."""
        self.tables = tables
        self.calculation = tables.calculation
        self.words = words
        self.labels = words["workbook"]
        self.calendar = Calendar(words)
        self.attribution = Attribution(words, tables.project.methodology.definition)
        self.typesetter = FormulaTypesetter(words, screen=False)
        self.dates = dates
        self.is_report = dates is not None
        if self.is_report:
            self.kind = "report"  # as in the keys of words.yaml
            prefix = "MRS"  # Monitoring Report Sheet
            input_columns = columns.REPORT_INPUT
        else:
            self.kind = "plan"
            prefix = "MPS"  # Monitoring Plan Sheet
            input_columns = columns.PLAN_INPUT
        self.input = WorksheetWriter(
            book, name=f"{prefix}(input)", title=self.labels[f"{self.kind}_input"], columns=input_columns
        )
        self.separate = WorksheetWriter(
            book,
            name=f"{prefix}(input_separate)",
            title=self.labels[f"{self.kind}_separate"],
            columns=columns.INPUT_SEPARATE,
        )
        self.process = WorksheetWriter(
            book,
            name=f"{prefix}(calc_process)",
            title=self.labels[f"{self.kind}_process"],
            columns=columns.CALC_PROCESS,
        )

    def write(self) -> None:
        self._write_table_1()
        self._write_table_2()
        self._write_table_3()
        self._write_options()
        self._write_input_separate()
        self._write_calc_process()

    def write_missing_result(self, name: str) -> CellAddress:
        """A line of calc_process for a result that cannot be calculated, so that its name has a cell to refer to."""
        address = self.process.next_address("value")
        cells: dict[str, CellContent] = {
            "step": None,
            "id": None,
            "description": self.words["results"][name],
            "symbol": None,
            "dates": None,
            "value": FormulaCell("NA()", "#N/A"),
            "unit": subscripted("tCO2"),
        }
        self.process.row(list(cells.values()))
        return address

    # The worksheet input

    def _write_table_1(self) -> None:
        self.input.heading(self.words["tables"][f"{self.kind}_1"])
        self.input.header(_lettered(self.words["tables"][f"{self.kind}_1_columns"]))
        for number, monitored in enumerate(self.tables.monitored, start=1):
            cells = self._monitored_cells(number, monitored)
            if self.is_report:
                cells.insert(0, self.calendar.span(monitored.span) if monitored.span else self.dates)
            self.input.row(cells)
            if asked := self.attribution.asked(monitored):
                heading_and_blanks = [self.attribution.asked_heading, "", ""]  # under description, value and unit
                self.input.row([*heading_and_blanks, *asked], first_column=self.input.position_of("description"))
        self.input.line(self.words["attribution"][f"{self.kind}_key"])

    def _monitored_cells(self, number: int, monitored: MonitoredLine) -> list[CellContent]:
        line = monitored.line
        has_one_unit = len(line.units) == 1
        return [
            f"({number})",
            plain_symbol(line.symbol),
            line.quantity.about,
            _sum_cell(line.all_steps) if has_one_unit else self._value_cell(line),
            self.attribution.monitored_units(line),
            *self.attribution.stated(monitored),
        ]

    def _write_table_2(self) -> None:
        """It has six columns, which stand under the like ones of Table 1."""
        first_column = self.input.position_of("parameter")
        self.input.heading(self.words["tables"]["2"])
        *headings, source, comments = _lettered(self.words["tables"]["2_columns"])
        self.input.header([*headings, WideText(source), comments], first_column=first_column)
        for line in self.tables.fixed:
            self.input.row(self._fixed_cells(line), first_column=first_column)
        for constant_line in self.tables.constants:
            self.input.row(self._constant_cells(constant_line), first_column=first_column)

    def _fixed_cells(self, line: Line) -> list[CellContent]:
        return [
            plain_symbol(line.symbol),
            line.quantity.about,
            self._value_cell(line),
            subscripted(", ".join(line.units)),
            WideText("\n".join(self.attribution.origins(line) + self.attribution.demands(line))),
            self._section(line.quantity.section),
        ]

    def _constant_cells(self, line: ConstantLine) -> list[CellContent]:
        return [
            plain_symbol(line.step.symbol),
            line.constant.about,
            FormulaCell.showing(line.step),
            subscripted(line.constant.shown_unit),
            WideText("\n".join([self.words["steps"]["constant"], *self.attribution.of_default(line.constant)])),
            self._section(line.constant.section),
        ]

    def _section(self, section: str | None) -> str:
        return fill(self.words["section"], {"section": section}) if section else ""

    def _value_cell(self, line: Line) -> CellContent:
        """The line's only value, or else a pointer to the next worksheets."""
        if len(line.all_steps) == 1 and line.common:
            return FormulaCell.showing(line.all_steps[0])
        return str(self.labels["see"])

    def _write_table_3(self) -> None:
        calculation = self.calculation
        self.input.heading(subscripted(self.words["tables"][f"{self.kind}_3"]))
        if not calculation.totals or not calculation.claim:
            self.input.line(self.labels["no_result"])
            return
        first_column = self.input.position_of("description")
        self.input.header(["", *result_headings(self.words)], first_column=first_column)
        if self.is_report:
            for year in calculation.years:
                self.input.row(result_cells(str(year.year), year, year.whole), first_column=first_column)
        totals = result_cells(self._totals_label(), calculation.totals, calculation.claim)
        self.input.row(totals, first_column=first_column)

    def _totals_label(self) -> str:
        if not self.is_report:
            key = "a_year"
        elif self.calculation.status == "unknown":
            key = "provisional"
        else:
            key = "period"
        return str(self.words["results"][key])

    def _write_options(self) -> None:
        self.input.heading(self.words["options_title"])
        for letter, meaning in self.words["options"].items():
            self.input.line(f"{self._option(letter)}: {meaning}")

    def _option(self, letter: str) -> str:
        return fill(self.words["option"], {"letter": letter})

    # The worksheet input_separate

    def _write_input_separate(self) -> None:
        """What users wrote, in the unit that they wrote it in. A report adds each row's monitored total."""
        for table in self.tables.equipment:
            by_column = self._typed_steps(table)
            crowded = _with_too_many_dates(by_column)
            typed = [steps for column, steps in by_column.items() if not (column.span and column.parameter in crowded)]
            totalled = self._monitored_lines(table) if self.is_report else []
            self.separate.heading(table.definition.title)
            if crowded:  # these get no cell here, so calc_process takes them
                self.separate.line(fill(self.labels["dated_elsewhere"], {"parameters": ", ".join(crowded)}))
            self.separate.header(self._separate_headings(typed, totalled))
            for row in table.rows:
                cells: list[CellContent] = [row.id, row.name, row.parent.id if row.parent else ""]
                cells.extend(steps.get(row) for steps in typed)
                cells.extend(_sum_cell(line.steps.get(row, [])) for line in totalled)
                self.separate.row(cells)

    def _typed_steps(self, table: EquipmentTable) -> dict[_ValueColumn, dict[Row, Step]]:
        """Each column's steps, with the columns in the methodology's order."""
        by_column: dict[_ValueColumn, dict[Row, Step]] = defaultdict(dict)
        for step in self.calculation.steps:
            if step.kind in _TYPED_KINDS and step.row and step.row.table == table.name:
                by_column[_ValueColumn(step.name, step.unit, step.span)][step.row] = step
        parameters = list(table.definition.quantities)
        ordered = sorted(by_column, key=lambda column: (parameters.index(column.parameter), column.span or ()))
        return {column: by_column[column] for column in ordered}

    def _monitored_lines(self, table: EquipmentTable) -> list[Line]:
        return [monitored.line for monitored in self.tables.monitored if monitored.line.table == table.name]

    def _separate_headings(self, typed: list[dict[Row, Step]], totalled: list[Line]) -> list[str]:
        headings = list(self.labels["equipment_columns"])
        for steps in typed:
            first = next(iter(steps.values()))
            heading = _value_heading(first.about, first.name, step_unit(first))
            headings.append(f"{heading}\n{self.calendar.span(first.span)}" if first.span else heading)
        for line in totalled:
            headings.append(_value_heading(line.quantity.about, line.name, ", ".join(line.units)))
        return headings

    # The worksheet calc_process

    def _write_calc_process(self) -> None:
        """Every step that has no cell yet."""
        self.process.blank_line()
        self.process.frozen_header(self.labels["process_columns"])
        placed = self.process.book.cells
        for section in self.calculation.sections:
            steps = [step for step in chain.from_iterable(section.groups.values()) if step not in placed]
            for step in _like_with_like(steps):
                self.process.row(self._process_cells(step))

    def _process_cells(self, step: Step) -> list[CellContent]:
        return [
            ValueCell(Decimal(step.number), "label"),
            step.row.id if step.row else "",
            self.typesetter.title(step),
            plain_symbol(step.symbol),
            self.calendar.span(step.span) if step.span and self.is_report else "",
            step,
            subscripted(step_unit(step)),
            fill(self._working_or_origin(step), step.placeholders),
            step.section,
        ]

    def _working_or_origin(self, step: Step) -> str:
        if step.formula:
            return in_names(step.formula)
        return step.place.file or str(self.words["steps"][step.kind])


def _with_too_many_dates(value_columns: Iterable[_ValueColumn]) -> list[str]:
    counts = Counter(column.parameter for column in value_columns if column.span)
    return [parameter for parameter, count in counts.items() if count > _MOST_DATED_COLUMNS]


def _like_with_like(steps: list[Step]) -> list[Step]:
    """Like steps of all rows stand together, where the first of them stood, so that a sum takes a range."""
    groups: dict[object, list[Step]] = defaultdict(list)
    for step in steps:
        likeness = (step.name, step.symbol, step.span) if step.row else step
        groups[likeness].append(step)
    return list(chain.from_iterable(groups.values()))


def result_headings(words: Words) -> list[str]:
    unit = fill(words["attribution"]["per_period"], {"unit": "tCO2"})
    return [subscripted(f"{words['results'][key]}\n{unit}") for key in ("RE", "PE", "ER", "whole")]


def result_cells(label: str, figures: Figures, whole_tonnes: Step) -> list[CellContent]:
    return [
        label,
        FormulaCell.showing(figures.RE, "result"),
        FormulaCell.showing(figures.PE, "result"),
        FormulaCell.showing(figures.ER, "result"),
        FormulaCell.showing(whole_tonnes, "whole"),
    ]


def _sum_cell(steps: list[Step]) -> FormulaCell | None:
    if not steps:
        return None
    return FormulaCell(Aggregate(operator="sum", index="", items=tuple(steps)), total_of(steps))


def _value_heading(about: str, name: str, unit: str) -> str:
    return subscripted(f"{about}\n{name}\n{unit}".strip())


def plain_symbol(symbol: str) -> str:
    return subscripted(symbol.replace("{", "").replace("}", ""))


def _lettered(headings: Sequence[str]) -> list[str]:
    return [f"({letter})\n{heading}" for letter, heading in zip(ascii_lowercase, headings, strict=False)]
