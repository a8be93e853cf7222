"""The three sheets of a plan or a report: input, input_separate and calc_process."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from string import ascii_lowercase

from jcm_report.engine.steps.arithmetic import add
from jcm_report.engine.steps.notation import in_names
from jcm_report.engine.steps.step import Aggregate, Step
from jcm_report.findings import fill
from jcm_report.inputs.equipment import Row
from jcm_report.render.filters import Calendar
from jcm_report.render.formulas import FormulaTypesetter
from jcm_report.render.sheets import Line, MonitoringTables
from jcm_report.render.typeset import Words, subscripted
from jcm_report.render.workbook.sheet import CellContent, Live, Plain, Wide, WorksheetWriter

NewSheet = Callable[
    [str, str, Sequence[int]], WorksheetWriter
]  # from its name, the key of its title, and its column widths
_WRITTEN = ("input", "default", "estimate")


def plain_symbol(symbol: str) -> str:
    return subscripted(re.sub(r"[{}]", "", symbol))


def lettered(headings: Sequence[str]) -> list[str]:
    return [f"({letter})\n{heading}" for letter, heading in zip(ascii_lowercase, headings, strict=False)]


class MonitoringWorksheets:
    def __init__(
        self, prefix: str, sheets: MonitoringTables, words: Words, new_sheet: NewSheet, dates: str | None
    ) -> None:
        """`dates` are the period's; the plan has none."""
        self.sheets, self.calculation, self.words, self.dates = sheets, sheets.calculation, words, dates
        self.labels, self.calendar, self.titles = (
            words["workbook"],
            Calendar(words),
            FormulaTypesetter(words, screen=False),
        )
        kind = "report" if dates else "plan"
        widths = [*([12] if dates else []), 6, 15, 30, 14, 13, 12, 17, 30, 14, 11]
        self.input = new_sheet(f"{prefix}(input)", f"{kind}_input", widths)
        self.separate = new_sheet(f"{prefix}(input_separate)", f"{kind}_separate", [11, 20, 9, *[13] * 40])
        self.process = new_sheet(f"{prefix}(calc_process)", f"{kind}_process", [6, 10, 40, 16, 20, 15, 12, 42, 8])

    def _value(self, line: Line) -> CellContent:
        steps = line.all_steps
        return Live(steps[0], steps[0].value) if len(steps) == 1 and line.everywhere else self.labels["see"]

    def _sum(self, steps: list[Step]) -> CellContent:
        return Live(Aggregate("sum", "", tuple(steps)), add(*(step.amount for step in steps))) if steps else None

    def write_tables(self) -> None:
        """Tables 1 to 3. Table 2 has six columns, so they stand under the like ones of Table 1."""
        sheet, tables, period = self.input, self.words["tables"], [self.dates] if self.dates else []
        kind = "report" if self.dates else "plan"
        sheet.heading(tables[f"{kind}_1"])
        sheet.header(lettered(tables[f"{kind}_1_columns"]))
        for number, each in enumerate(self.sheets.monitored, 1):
            line, option = each.line, fill(self.words["option"], {"letter": each.option})
            total = self._sum(line.all_steps) if len(line.units) == 1 else self._value(line)
            described = [f"({number})", plain_symbol(line.symbol), line.quantity.about, total, ", ".join(line.units)]
            sheet.row([*period, *described, option, each.source, each.method, each.frequency, each.comments])
        sheet.heading(tables["2"])
        indent = 1 + len(period)
        *headings, source, comments = lettered(tables["2_columns"])
        sheet.header([*headings, Wide(source), comments], indent=indent)
        for line in self.sheets.fixed:
            origins = [self.words["origins"][origin] for origin in line.origins if origin != "given"]
            section = fill(self.words["section"], {"section": line.quantity.section}) if line.quantity.section else ""
            described = [
                plain_symbol(line.symbol),
                line.quantity.about,
                self._value(line),
                subscripted(", ".join(line.units)),
            ]
            sheet.row([*described, Wide("; ".join([*line.sources, *origins])), section], indent=indent)
        sheet.heading(subscripted(tables[f"{kind}_3"]))
        self._write_results(sheet, indent + 1)
        sheet.heading(self.words["options_title"])
        for letter, text in self.words["options"].items():
            sheet.line(f"{fill(self.words['option'], {'letter': letter})}: {text}")

    def _write_results(self, sheet: WorksheetWriter, indent: int) -> None:
        calculation, names = self.calculation, self.words["results"]
        if not calculation.totals or not calculation.claim:
            sheet.line(self.labels["no_result"])
            return
        sheet.header(["", *(subscripted(f"{names[key]}\ntCO2") for key in ("RE", "PE", "ER", "whole"))], indent=indent)
        for year in calculation.years if self.dates else ():
            figures = [Live(step, step.value, "result") for step in (year.RE, year.PE, year.ER)]
            sheet.row([str(year.year), *figures, Live(year.whole, year.whole.value, "whole")], indent=indent)
        totals = [
            Live(step, step.value, "result")
            for step in (calculation.totals.RE, calculation.totals.PE, calculation.totals.ER)
        ]
        label = names["period" if calculation.status != "unknown" else "provisional"] if self.dates else names["a_year"]
        sheet.row([label, *totals, Live(calculation.claim, calculation.claim.value, "whole")], indent=indent)

    def write_equipment(self) -> None:
        """What users wrote, in the unit that they wrote it in. A report adds each row's monitored total."""
        written: dict[str, dict[tuple[str, str], dict[Row, Step]]] = {}
        for step in self.calculation.steps:
            if step.row and step.kind in _WRITTEN:
                written.setdefault(step.row.table, {}).setdefault((step.name, step.unit), {})[step.row] = step
        for table in self.sheets.equipment:
            names = list(table.definition.quantities)
            columns = sorted(written.get(table.name, {}).items(), key=lambda item: names.index(item[0][0]))
            totals = [each.line for each in self.sheets.monitored if self.dates and each.line.table == table.name]
            firsts = [next(iter(steps.values())) for _, steps in columns]
            headings = [f"{step.about}\n{step.name}\n{step.unit}" for step in firsts]
            headings += [f"{line.quantity.about}\n{line.name}\n{', '.join(line.units)}" for line in totals]
            self.separate.heading(table.definition.title)
            self.separate.header([*self.labels["equipment_columns"], *(subscripted(each.strip()) for each in headings)])
            for row in table.rows:
                values = [*(steps.get(row) for _, steps in columns), *(self._sum(t.steps.get(row, [])) for t in totals)]
                self.separate.row([row.id, row.name, row.parent.id if row.parent else "", *values])

    def write_process(self) -> None:
        """Every step that has no cell yet. Like steps of all rows stand together, so that a sum takes a range."""
        sheet = self.process
        sheet.at += 1
        sheet.header(self.labels["process_columns"], repeat=True)
        for section in self.calculation.sections:
            steps = [step for group in section.groups.values() for step in group if step not in sheet.book.cells]
            firsts: dict[tuple[str, str, object], int] = {}
            steps.sort(
                key=lambda step: firsts.setdefault(
                    (step.name, step.symbol, step.span if step.row else step), len(firsts)
                )
            )
            for step in steps:
                dates = self.calendar.span(step.span) if step.span and self.dates else ""
                described = [step.row.id if step.row else "", self.titles.title(step), plain_symbol(step.symbol), dates]
                formula = in_names(step.formula) if step.formula else step.place.file or self.words["steps"][step.kind]
                after = [subscripted(step.unit), fill(formula, step.placeholders), step.section]
                sheet.row([Plain(Decimal(step.number), "label"), *described, step, *after])
