"""Writes a worksheet from the top down. Text is always written as text, so none can become a formula."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from jcm_report.engine.steps.step import Step
from jcm_report.methodology.expression import Node, Value
from jcm_report.render.workbook.formulas import CellAddress, Spreadsheet

_CELL = {"valign": "top", "border": 1, "border_color": "#C9D1D6"}
_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 14, "font_color": "#0B5A6B"},
    "heading": {"bold": True, "font_size": 11},
    "note": {"font_color": "#4E5A64"},
    "header": {**_CELL, "bold": True, "text_wrap": True, "bg_color": "#E3EBEE"},
    "text": {**_CELL, "text_wrap": True, "num_format": "@"},
    "label": {**_CELL, "align": "left"},
    "input": {**_CELL, "bg_color": "#FFF6D6", "font_color": "#0033CC", "align": "right", "indent": 1},
    "choice": {**_CELL, "bg_color": "#E9E9E9", "align": "right", "indent": 1},
    "formula": {**_CELL, "align": "right", "indent": 1},
    "long": {**_CELL, "align": "right", "indent": 1, "num_format": "#,##0.0#####"},
    "small": {**_CELL, "align": "right", "indent": 1, "num_format": "0.0#########"},
    "result": {**_CELL, "align": "right", "indent": 1, "bold": True, "num_format": "#,##0.00"},
    "whole": {**_CELL, "align": "right", "indent": 1, "bold": True, "num_format": "#,##0"},
}

# LibreOffice would show a formatted TRUE as 1.
_STYLES |= {
    f"{name} yes/no": _STYLES[name] | {"num_format": '"TRUE";"TRUE";"FALSE"'} for name in ("input", "choice", "formula")
}


@dataclass(frozen=True)
class Live:
    """A formula over steps, with the value to store beside it."""

    formula: Node | str
    value: Value | None
    style: str = "formula"


@dataclass(frozen=True)
class Plain:
    value: Value
    style: str


class Wide(str):
    """Text across two columns."""


CellContent = str | Step | Live | Plain | None  # a Step stands here; any other cell that shows it is a Live


class Book:
    """Formulas are written last, when every step has its cell."""

    def __init__(self, workbook: Any, choices: set[Step]) -> None:
        self.workbook, self.choices = workbook, choices
        self.cells: dict[Step, CellAddress] = {}
        self.lookups: dict[str, CellAddress] = {}
        self.instead: dict[Step, Node | str] = {}  # formulas for steps that have none of their own
        self.pending: list[tuple[WorksheetWriter, CellAddress, Step | Live]] = []
        self.styles = {
            name: workbook.add_format({"font_name": "Arial", "font_size": 9, **style})
            for name, style in _STYLES.items()
        }

    def finish(self) -> None:
        for sheet, cell, content in self.pending:
            formula = self.instead.get(content, content.formula) if isinstance(content, Step) else content.formula
            if formula is None:
                sheet.write_value(cell, content.value, "choice" if content in self.choices else "input")
                continue
            text = formula if isinstance(formula, str) else sheet.notation.text(formula)
            value = float(content.value) if isinstance(content.value, Decimal) else content.value
            name = content.style if isinstance(content, Live) else "formula"
            if name == "formula" and isinstance(value, float) and value != float(f"{value:.7g}"):
                name = "small" if abs(value) < 0.01 else "long"
            style = self.styles[f"{name} yes/no" if isinstance(value, bool) else name]
            sheet.worksheet.write_formula(cell.row, cell.column, f"={text}", style, value)


def _literal(text: str) -> str:
    """XlsxWriter would take text of this shape for markup of its own."""
    return f" {text}" if text.startswith("<r>") else text


class WorksheetWriter:
    def __init__(self, book: Book, name: str, widths: Sequence[int], heading: Sequence[str], footer: str) -> None:
        self.book, self.name, self.widths, self.at = book, name, widths, 0
        self.notation = Spreadsheet(name, book.cells, book.lookups)
        self.worksheet = sheet = book.workbook.add_worksheet(name)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.hide_gridlines(2)
        sheet.set_paper(9)  # A4
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.set_footer(f"&L&8 {footer.replace('&', '&&')[:200]}&R&8&A  &P / &N")
        for at, text in enumerate(heading):
            self.line(text, "note" if at else "title")

    def line(self, text: str, style: str = "note") -> None:
        self.worksheet.write_string(self.at, 0, _literal(text), self.book.styles[style])
        self.at += 1

    def heading(self, text: str) -> None:
        self.at += 1
        self.line(text, "heading")

    def header(self, texts: Sequence[str], repeat: bool = False, indent: int = 0) -> None:
        if repeat:
            self.worksheet.repeat_rows(self.at)
            self.worksheet.freeze_panes(self.at + 1, 0)
        self.row(texts, "header", indent)

    def write_value(self, cell: CellAddress, value: Value | None, style: str) -> None:
        sheet, look = self.worksheet, self.book.styles[style]
        if isinstance(value, bool):
            sheet.write_boolean(cell.row, cell.column, value, self.book.styles[f"{style} yes/no"])
        elif isinstance(value, Decimal):
            sheet.write_number(cell.row, cell.column, float(value), look)
        elif value:
            sheet.write_string(cell.row, cell.column, _literal(value[:32_000]), look)
        else:
            sheet.write_blank(cell.row, cell.column, None, look)

    def row(self, contents: Sequence[CellContent], style: str = "text", indent: int = 0) -> None:
        lines = 1
        column = indent
        for content in contents:
            cell = CellAddress(self.name, self.at, column)
            if isinstance(content, Step):
                self.book.cells[content] = cell
            if isinstance(content, Step | Live):
                self.book.pending.append((self, cell, content))
            elif isinstance(content, Plain):
                self.write_value(cell, content.value, content.style)
            else:
                width = self.widths[min(column, len(self.widths) - 1)]
                if isinstance(content, Wide):
                    column, width = column + 1, width + self.widths[column + 1]
                    self.worksheet.merge_range(self.at, cell.column, self.at, column, "", self.book.styles[style])
                self.write_value(cell, content, style)
                if content and (len(content) > width or "\n" in content):
                    lines = max(lines, sum(math.ceil(len(part) / width) for part in content.split("\n")))
            column += 1
        if lines > 1:  # not every program fits a row to its wrapped text
            self.worksheet.set_row(self.at, min(409, 12.5 * lines + 3))
        self.at += 1
