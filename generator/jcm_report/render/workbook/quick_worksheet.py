"""A shorter way through XlsxWriter for plain cells, on which a build spends more time than on anything else."""

from functools import cache
from html import escape
from math import isfinite
from typing import Any

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

_column_name = cache(xl_col_to_name)


class QuickWorksheet(Worksheet):  # type: ignore[misc]  # XlsxWriter has no type annotations
    """Each cell must have a format, keep within Excel's limits, and be named by its row and column, never as in A1.

    A plain cell is kept as a pair: its format, and its XML from there on. Any other is XlsxWriter's own named tuple.
    """

    def write_blank(self, row: int, col: int, _blank: None, cell_format: Any) -> None:
        self.table[row][col] = (cell_format, "/>")

    def write_string(self, row: int, col: int, string: str, cell_format: Any) -> None:
        number_among_texts = self.str_table._get_shared_string_index(string)
        self.table[row][col] = (cell_format, f' t="s"><v>{number_among_texts}</v></c>')

    def write_number(self, row: int, col: int, number: float, cell_format: Any) -> None:
        if isfinite(number):
            self.table[row][col] = (cell_format, f"><v>{number:.16G}</v></c>")
        else:
            super().write_number(row, col, number, cell_format)

    def write_formula(self, row: int, col: int, formula: str, cell_format: Any, value: object) -> None:
        if type(value) is float:
            text = escape(self._prepare_formula(formula), quote=False)
            self.table[row][col] = (cell_format, f"><f>{text}</f><v>{value}</v></c>")
        else:
            super().write_formula(row, col, formula, cell_format, value)

    def _prepare_formula(self, formula: str, expand_future_functions: bool = False) -> str:
        """Ours use no function that is newer than Excel 2007, so none needs a prefix."""
        return formula.removeprefix("=")

    def _escape_attributes(self, attribute: object) -> object:
        """XlsxWriter learns that an attribute is a number by way of an exception, which is slow."""
        return attribute if type(attribute) is int else super()._escape_attributes(attribute)

    def _write_dimension(self) -> None:
        """XlsxWriter would have noted the extent cell by cell."""
        if self.table:
            columns = set().union(*self.table.values())
            self._check_dimensions(min(self.table), min(columns))
            self._check_dimensions(max(self.table), max(columns))
        super()._write_dimension()

    def _write_rows(self) -> None:
        """Without `spans`, an optional hint (ECMA-376 part 1, section 18.3.1.73) which takes a pass of its own."""
        write = self.fh.write
        for row in sorted(self.table):
            self._write_row(row, None, self.row_info.get(row))
            cells = self.table.pop(row)  # so that they do not wait for the garbage collector
            for column in sorted(cells):
                cell = cells[column]
                if type(cell) is tuple:
                    cell_format, rest = cell
                    write(f'<c r="{_column_name(column)}{row + 1}" s="{cell_format._get_xf_index()}"{rest}')
                else:
                    self._write_cell(row, column, cell)
            write("</row>")
