"""A shorter way through XlsxWriter for plain cells, on which a build spends more time than on anything else."""

from html import escape
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell_fast
from xlsxwriter.worksheet import Worksheet


class QuickWorksheet(Worksheet):  # type: ignore[misc]  # XlsxWriter has no type annotations
    """Each cell must have a format, and be named by its row and column, never as in A1."""

    # Without their wrapper, which tries each address as A1 first.
    write_blank = Worksheet.write_blank.__wrapped__
    write_formula = Worksheet.write_formula.__wrapped__
    write_number = Worksheet.write_number.__wrapped__
    write_string = Worksheet.write_string.__wrapped__

    def _prepare_formula(self, formula: str, expand_future_functions: bool = False) -> str:
        """Ours use no function that is newer than Excel 2007, so none needs a prefix."""
        return formula.removeprefix("=")

    def _calculate_spans(self) -> None:
        """A row's `spans` is an optional hint (ECMA-376 part 1, section 18.3.1.73), which takes a pass of its own."""

    def _escape_attributes(self, attribute: object) -> object:
        """XlsxWriter learns that a cell's style is a number by way of an exception, which is slow."""
        return attribute if type(attribute) is int else super()._escape_attributes(attribute)

    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        """The commonest kinds, written as XlsxWriter would write them."""
        kind = type(cell).__name__
        if kind == "String":
            rest = f' t="s"><v>{cell.string}</v></c>'  # its number among the workbook's texts
        elif kind == "Number":
            rest = f"><v>{cell.number:.16G}</v></c>"
        elif kind == "Formula" and type(cell.value) is float:
            rest = f"><f>{escape(cell.formula, quote=False)}</f><v>{cell.value}</v></c>"
        elif kind == "Blank":
            rest = "/>"
        else:
            super()._write_cell(row, col, cell)
            return
        self.fh.write(f'<c r="{xl_rowcol_to_cell_fast(row, col)}" s="{cell.format._get_xf_index()}"{rest}')
