"""Writes worksheets from the top down. Text is always written as text, so none can become a formula."""

import math
from collections.abc import Sequence
from copy import copy
from decimal import Decimal
from functools import cache, cached_property, partial
from itertools import dropwhile
from typing import Any, NamedTuple

from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Step
from jcm_report.methodology.expression import Node, Value
from jcm_report.render.typeset import Words
from jcm_report.render.workbook import limits
from jcm_report.render.workbook.cells import CellAddress, CellContent, FormulaCell, ValueCell, WideText
from jcm_report.render.workbook.columns import TERMS, ColumnWidths
from jcm_report.render.workbook.long_formulas import split_formula
from jcm_report.render.workbook.notation import SpreadsheetNotation
from jcm_report.render.workbook.quick_worksheet import QuickWorksheet
from jcm_report.render.workbook.styles import FONT, STYLES, YES_NO, Style, style_for_formula

# XlsxWriter's codes.
_ON_SCREEN_AND_PAPER = 2
_A4 = 9
_ANY_NUMBER_OF_PAGES = 0

_MARGINS_IN_INCHES = {"left": 0.5, "right": 0.5, "top": 0.6, "bottom": 0.7}
_LINE_HEIGHT = 12.5  # points
_ROW_PADDING = 3  # points


class _PendingCell(NamedTuple):
    sheet: "WorksheetWriter"
    address: CellAddress
    content: Step | FormulaCell


class WorkbookWriter:
    """What the worksheets have in common. Formulas are written last, when every step has its cell."""

    def __init__(self, workbook: Any, *, choices: set[Step], notes: Sequence[str], footer: str, labels: Words) -> None:
        """`choices` are the inputs that selected a formula. `notes` stand under each worksheet's title."""
        self.workbook = workbook
        self.choices = choices
        self.notes = notes
        self.footer = footer
        self.labels = labels
        self.cells: dict[Step, CellAddress] = {}
        self.lookups: dict[str, CellAddress] = {}  # the first key of each look-up table
        self.suffix = ""  # of each worksheet's name
        self.supplied_formulas: dict[Step, Node | str] = {}  # for steps that have none of their own
        self.pending: list[_PendingCell] = []
        self._notations: dict[str, SpreadsheetNotation] = {}  # by worksheet
        self.formats = {name: workbook.add_format(FONT | style) for name, style in STYLES.items()}
        self.yes_no_format = cache(lambda name: workbook.add_format(FONT | STYLES[name] | YES_NO))

    def part(self, *, suffix: str, notes: Sequence[str]) -> "WorkbookWriter":
        """For one methodology's worksheets. They have their own look-up tables, and share all else."""
        part = copy(self)
        part.suffix = suffix
        part.notes = notes
        part.lookups = {}
        return part

    def write_pending(self) -> None:
        for sheet, address, content in self.pending:  # it grows by the terms of long formulas
            if isinstance(content, FormulaCell):
                self._write_formula(sheet, address, content)
                continue
            formula = self.supplied_formulas.get(content, content.formula)
            if formula is None:
                sheet.write_value(address, content.value, "choice" if content in self.choices else "input")
            else:
                self._write_formula(sheet, address, FormulaCell(formula, content.value))
        self.pending.clear()  # it leads back to the worksheets, which would then wait for the garbage collector

    def _write_formula(self, sheet: "WorksheetWriter", address: CellAddress, cell: FormulaCell) -> None:
        if isinstance(cell.formula, str):
            sheet.write_formula(address, cell.formula, cell)
            return
        formula = cell.formula
        if address.sheet not in self._notations:
            lookups = sheet.book.lookups
            self._notations[address.sheet] = SpreadsheetNotation(address.sheet, cells=self.cells, lookups=lookups)
        notation = self._notations[address.sheet]
        text = notation.for_a_cell(formula)
        while text is None:
            shorter = split_formula(formula, partial(self._add_term, used_in=address, sheet=sheet))
            if shorter is formula:  # a single value
                text = notation.text(formula)
            else:
                formula = shorter
                text = notation.for_a_cell(formula)
        sheet.write_formula(address, text, cell)

    def _add_term(self, formula: Node, *, used_in: CellAddress, sheet: "WorksheetWriter") -> Step:
        term = Step(name="term", kind=StepKind.RULE, symbol="", formula=formula)
        sheet.book.terms.row([f"{used_in.sheet}, {used_in.reference(from_sheet=used_in.sheet)}", term])
        return term

    @cached_property
    def terms(self) -> "WorksheetWriter":
        """Most workbooks have no need of it."""
        sheet = WorksheetWriter(self, name="Terms", title=self.labels["terms"], columns=TERMS)
        sheet.blank_line()
        sheet.frozen_header(self.labels["terms_columns"])
        return sheet


class WorksheetWriter:
    def __init__(self, book: WorkbookWriter, *, name: str, title: str, columns: ColumnWidths) -> None:
        self.book = book
        self._title = title
        self._column_names = list(columns)
        self._widths = list(columns.values())
        self._frozen_header: Sequence[str] = ()
        self._worksheets: dict[str, Any] = {}  # by name; there are several only where the rows run out
        self._add_worksheet(name + book.suffix)

    def _add_worksheet(self, name: str) -> None:
        self.name = name
        self.next_row = 0
        self.worksheet = self.book.workbook.add_worksheet(name, worksheet_class=QuickWorksheet)
        self._worksheets[name] = self.worksheet
        self._set_up_page()
        self.line(self._title, "title")
        for note in self.book.notes:
            self.line(note)

    def _continue_if_full(self) -> None:
        if self.next_row < limits.MOST_ROWS:
            return
        self._add_worksheet(f"Continued {len(self.book.workbook.worksheets()) + 1}")
        self.blank_line()
        if self._frozen_header:
            self.frozen_header(self._frozen_header)

    def _set_up_page(self) -> None:
        sheet = self.worksheet
        for column, width in enumerate(self._widths):
            sheet.set_column(first_col=column, last_col=column, width=width)
        sheet.hide_gridlines(_ON_SCREEN_AND_PAPER)
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.fit_to_pages(width=1, height=_ANY_NUMBER_OF_PAGES)
        sheet.set_margins(**_MARGINS_IN_INCHES)
        # &L and &R start the left and the right part, and &8 sets 8 points. &A is the sheet, &P the page, &N the last.
        text = limits.footer_text(self.book.footer)
        sheet.set_footer(f"&L&8 {text}&R&8&A  &P / &N")

    def column_from(self, first: CellAddress) -> list[str]:
        """The ranges from this cell down to the last row so far: one for each worksheet that they lie on."""
        ranges = []
        for name in dropwhile(lambda name: name != first.sheet, self._worksheets):
            top = first if name == first.sheet else CellAddress(name, 0, first.column)
            end = self.next_row if name == self.name else limits.MOST_ROWS
            ranges.append(top.reference(from_sheet=None, rows=max(1, end - top.row), absolute=True))
        return ranges

    def position_of(self, column: str) -> int:
        return self._column_names.index(column)

    def next_address(self, column: str) -> CellAddress:
        """The cell that the next row will have in this column."""
        self._continue_if_full()
        return CellAddress(self.name, self.next_row, self.position_of(column))

    def blank_line(self) -> None:
        self.next_row += 1

    def line(self, text: str, style: Style = "note") -> None:
        """Text from the left edge, which may run across the columns."""
        self.write_value(self.next_address(self._column_names[0]), text, style)
        self.next_row += 1

    def heading(self, text: str) -> None:
        self.blank_line()
        self.line(text, "heading")

    def header(self, texts: Sequence[str], *, first_column: int = 0) -> None:
        self.row(texts, style="header", first_column=first_column)

    def frozen_header(self, texts: Sequence[str]) -> None:
        """It stays in view on screen, and is repeated on each printed page."""
        self._frozen_header = texts
        self.worksheet.repeat_rows(self.next_row)
        self.worksheet.freeze_panes(row=self.next_row + 1, col=0)
        self.header(texts)

    def row(self, contents: Sequence[CellContent], *, style: Style = "text", first_column: int = 0) -> None:
        """`style` is that of the cells that hold text or nothing."""
        self._continue_if_full()
        column = first_column
        most_lines = 1
        text_format = self.book.formats[style]
        for content in contents:
            if content is None or isinstance(content, str):
                first = column
                width = self._width_of(column)
                if isinstance(content, WideText):
                    self._merge_with_next(column, style)
                    column += 1
                    width += self._width_of(column)
                _write_text(self.worksheet, self.next_row, first, content, text_format)
                if content and (len(content) > width or "\n" in content):
                    most_lines = max(most_lines, _wrapped_lines(content, width))
            else:
                self._put(CellAddress(self.name, self.next_row, column), content)
            column += 1
        if most_lines > 1:  # not every program fits a row to its wrapped text
            height = _LINE_HEIGHT * most_lines + _ROW_PADDING
            self.worksheet.set_row(self.next_row, min(height, limits.GREATEST_ROW_HEIGHT))
        self.next_row += 1

    def _width_of(self, column: int) -> int:
        return self._widths[column] if column < len(self._widths) else self._widths[-1]

    def _put(self, address: CellAddress, content: Step | FormulaCell | ValueCell) -> None:
        if isinstance(content, ValueCell):
            self.write_value(address, content.value, content.style)
            return
        if isinstance(content, Step):
            self.book.cells[content] = address
        self.book.pending.append(_PendingCell(self, address, content))

    def _merge_with_next(self, column: int, style: Style) -> None:
        self.worksheet.merge_range(
            first_row=self.next_row,
            first_col=column,
            last_row=self.next_row,
            last_col=column + 1,
            data="",
            cell_format=self.book.formats[style],
        )

    def write_value(self, address: CellAddress, value: Value | None, style: Style) -> None:
        sheet = self._worksheets[address.sheet]
        if isinstance(value, bool):
            sheet.write_boolean(address.row, address.column, value, self.book.yes_no_format(style))
        elif isinstance(value, Decimal):
            sheet.write_number(address.row, address.column, float(value), self.book.formats[style])
        else:
            _write_text(sheet, address.row, address.column, value, self.book.formats[style])

    def write_formula(self, address: CellAddress, text: str, cell: FormulaCell) -> None:
        result = float(cell.value) if isinstance(cell.value, Decimal) else cell.value
        if isinstance(result, bool):
            cell_format = self.book.yes_no_format(cell.style)
        elif isinstance(result, float) and cell.style == "formula":
            cell_format = self.book.formats[style_for_formula(result)]
        else:
            cell_format = self.book.formats[cell.style]
        sheet = self._worksheets[address.sheet]
        sheet.write_formula(address.row, address.column, f"={text}", cell_format=cell_format, value=result)


def _write_text(worksheet: Any, row: int, column: int, text: str | None, cell_format: Any) -> None:
    if not text:
        worksheet.write_blank(row, column, None, cell_format)
        return
    text = limits.cell_text(text)
    if text.startswith("<r>"):  # XlsxWriter would take it for markup of its own
        text = f" {text}"
    worksheet.write_string(row, column, text, cell_format)


def _wrapped_lines(text: str, width: int) -> int:
    return sum(math.ceil(len(paragraph) / width) for paragraph in text.split("\n"))
