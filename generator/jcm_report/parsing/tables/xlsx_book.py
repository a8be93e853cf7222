"""Opens an .xlsx file with openpyxl, without the pass over each sheet in which it looks for the declared size."""

import io
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.worksheet._read_only import ReadOnlyWorksheet


class _UnsizedWorksheet(ReadOnlyWorksheet):
    """Some programs declare a wrong size, which would cut rows off. Where there is none, the search is slow."""

    def _get_size(self) -> None:
        pass


class _UnsizedReader(ExcelReader):
    def read_worksheets(self: Any) -> None:
        for sheet, relation in self.parser.find_sheets():
            if relation.target not in self.valid_files:
                continue
            if "chartsheet" in relation.Type:
                self.read_chartsheet(sheet, relation)
                continue
            worksheet = _UnsizedWorksheet(self.wb, sheet.name, relation.target, self.shared_strings)
            worksheet.sheet_state = sheet.state
            self.wb._sheets.append(worksheet)


def open_book(data: bytes, *, stored_values: bool) -> Any:
    """A formula's cell gives its stored value, or else the formula."""
    reader = _UnsizedReader(io.BytesIO(data), read_only=True, data_only=stored_values, keep_links=False)
    reader.read()
    return reader.wb
