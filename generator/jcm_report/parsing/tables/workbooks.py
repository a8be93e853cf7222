"""The sheets of .xlsx and .xls files."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from itertools import repeat
from typing import Any

from jcm_report.editions import edition_in_force
from jcm_report.findings import Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.tables.columns import Cell, CellRow
from jcm_report.parsing.tables.excel_cells import asian_formats, shown_cell
from jcm_report.parsing.tables.open_xml import appearance_in, as_usual_workbook, is_strict
from jcm_report.parsing.tables.sheet import Appearance, MergedCells, Sheet
from jcm_report.parsing.tables.sheet_size import check_xlsx_size, too_many_cells, too_many_rows, xls_extent

UNCALCULATED = "#UNCALCULATED"  # stands in for a formula with no stored value
_LAST_SERIAL = 2_900_000  # a date cell's number, in the last century that Excel knows
_XLSX_SIGNATURE = b"PK\x03\x04"  # that of any ZIP file
_XLS_SIGNATURES = (
    b"\xd0\xcf\x11\xe0",  # a compound file, from Excel 5 on
    b"\x09\x00\x04\x00",  # Excel 2
    b"\x09\x02\x06\x00",  # Excel 3
    b"\x09\x04\x06\x00",  # Excel 4
)
_FORMULA_TAG = re.compile(rb"f(?<=[<:]f)[ />]")  # <f>, <x:f t="shared"/>; it is sought by its rarest letter


def is_xlsx(data: bytes) -> bool:
    return data.startswith(_XLSX_SIGNATURE)


def is_xls(data: bytes) -> bool:
    return data.startswith(_XLS_SIGNATURES)


@contextmanager
def _opening(file: str) -> Iterator[None]:
    """Turns whatever a workbook library raises into a refusal, and keeps it quiet."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            yield
    except (Refusal, MemoryError):
        raise
    except Exception:  # a damaged file can raise anything from within the two libraries
        cause = "This workbook cannot be opened: it is damaged, or has a password"
        raise Refusal("unreadable", Place(file), f"{cause}. Save it from Excel again, without one.") from None


def _xml_parts(data: bytes, file: str) -> Iterator[bytes]:
    """The XML of an .xlsx file, which is refused if unpacking it or its entities could exhaust memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        if sum(member.file_size for member in package.infolist()) > limits.WORKBOOK_BYTES:
            cause = f"A workbook may unpack to {limits.WORKBOOK_BYTES // limits.MIB} MiB"
            raise Refusal("too-large", Place(file), f"{cause}. Save its data as CSV.")
        for name in package.namelist():
            if not name.endswith((".xml", ".rels")):
                continue
            with package.open(name) as member:
                xml = member.read(limits.WORKBOOK_BYTES)
            if b"<!ENTITY" in xml:
                cause = "This workbook defines XML entities, which could unpack to any size"
                raise Refusal("too-large", Place(file), f"{cause}. Save it from Excel again.")
            yield xml


def _xlsx_cell(cell: Any, formats: dict[int, str]) -> Cell:
    """openpyxl takes the built-in `formats` for General, so their dates reach here as numbers."""
    value = cell.value
    number_format = formats.get(cell.style_array.numFmtId)
    if number_format is None:
        return shown_cell(value, cell.number_format or "")
    if "%" not in number_format and type(value) in (int, float) and 0 <= value <= _LAST_SERIAL:
        from openpyxl.utils.datetime import from_excel

        value = from_excel(value, cell.parent.parent.epoch)
    return shown_cell(value, number_format)


def _xlsx_cells(stored_row: Any, formula_row: Any) -> list[Cell]:
    formats = asian_formats()
    cells = ["" if cell.value is None else _xlsx_cell(cell, formats) for cell in stored_row]
    for index, written in enumerate(formula_row):
        if written.data_type != "f":
            continue
        stored = stored_row[index]
        if stored.value is None and stored.data_type != "str":  # a formula that gives "" is stored as such a str
            cells[index] = UNCALCULATED
    return cells


def _stored_rows(data: bytes, sheet: Any, formula_book: Any, file: str) -> Iterator[CellRow]:
    """openpyxl gives either values or formulas, so a workbook that has formulas is read twice, side by side.

    Below the lines in which a header is sought, a row that the file does not hold is passed over.
    """
    formula_rows = formula_book[sheet.title].iter_rows() if formula_book else repeat(())
    for line, (stored_row, formula_row) in enumerate(zip(sheet.iter_rows(), formula_rows, strict=False), start=1):
        if line == limits.PREAMBLE_LINES + 1:  # so this is the sheet that is read to its end
            check_xlsx_size(_sheet_xml(data, sheet), file)
        if line > limits.WORKBOOK_ROWS:
            raise too_many_rows(file)
        if stored_row or line <= limits.PREAMBLE_LINES:
            yield CellRow(line, _xlsx_cells(stored_row, formula_row))


def _xlsx_rows(data: bytes, sheet: Any, formula_book: Any, file: str) -> Iterator[CellRow]:
    rows = _stored_rows(data, sheet, formula_book, file)
    cell_count = 0
    while True:
        with _opening(file):
            row = next(rows, None)
        if row is None:
            return
        cell_count += len(row.cells)
        if cell_count > limits.WORKBOOK_CELLS:
            raise too_many_cells(file)
        yield row


def _sheet_xml(data: bytes, sheet: Any) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        return package.read(sheet._worksheet_path)


def _xlsx_appearance(data: bytes, sheet: Any, file: str) -> Appearance:
    with _opening(file):
        return appearance_in(_sheet_xml(data, sheet))


def _xls_appearance(sheet: Any) -> Appearance:
    hidden_lines = [index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden]
    merged = [MergedCells(top + 1, left, beyond - 1) for top, _below, left, beyond in sheet.merged_cells]
    return Appearance(hidden_lines=hidden_lines, merged=merged)


def xlsx_sheets(data: bytes, file: str) -> list[Sheet]:
    from jcm_report.parsing.tables.xlsx_book import open_book

    with _opening(file):
        has_formulas = False
        has_strict_parts = False
        for xml in _xml_parts(data, file):  # to the last, so that every part is checked
            if not has_formulas and _FORMULA_TAG.search(xml):
                has_formulas = True
            has_strict_parts = has_strict_parts or is_strict(xml)
        if has_strict_parts and edition_in_force().reads_strict_workbooks:
            data = as_usual_workbook(data)
        value_book = open_book(data, stored_values=True)
        formula_book = open_book(data, stored_values=False) if has_formulas else None
    sheets = []
    for sheet in value_book.worksheets:
        rows = partial(_xlsx_rows, data, sheet, formula_book, file)
        appearance = partial(_xlsx_appearance, data, sheet, file)
        sheets.append(Sheet(name=sheet.title, visible=sheet.sheet_state == "visible", rows=rows, appearance=appearance))
    return sheets


def xls_sheets(data: bytes, file: str) -> list[Sheet]:
    import xlrd

    with _opening(file):
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )
        if sum(xls_extent(book.mem, start).cells for start in book._sh_abs_posn) > limits.WORKBOOK_CELLS:
            raise too_many_cells(file)

    def value_of(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            if cell.value <= 1:  # a time of day, up to 24:00
                return timedelta(days=cell.value)
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        return cell.value

    def number_format_of(cell: Any) -> str:
        style = book.xf_list[cell.xf_index]
        number_format = book.format_map.get(style.format_key)
        written = number_format.format_str if number_format else None
        return written or asian_formats().get(style.format_key, "")

    def rows(sheet: Any) -> Iterator[CellRow]:
        for index in range(sheet.nrows):
            with _opening(file):
                cells = [shown_cell(value_of(cell), number_format_of(cell)) for cell in sheet.row(index)]
            yield CellRow(index + 1, cells)

    sheets = []
    cell_count = 0
    for index in range(book.nsheets):
        with _opening(file):
            sheet = book.sheet_by_index(index)
        cell_count += sheet.nrows * sheet.ncols
        if cell_count > limits.WORKBOOK_CELLS:
            raise too_many_cells(file)
        is_hidden = bool(sheet.visibility)  # xlrd's 0 is visible
        appearance = partial(_xls_appearance, sheet)
        sheets.append(Sheet(name=sheet.name, visible=not is_hidden, rows=partial(rows, sheet), appearance=appearance))
    return sheets
