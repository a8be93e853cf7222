"""The sheets of .xlsx and .xls files, with each cell as Excel shows it: 0.002 formatted as % is "0.2 %"."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from jcm_report.findings import Place, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.numbers import EXACT, plain
from jcm_report.parsing.tables.columns import Cell, Row

UNCALCULATED = "#UNCALCULATED"  # stands in for a formula with no stored value
_XLSX_ROWS = 1_048_576


@dataclass
class Sheet:
    name: str
    visible: bool
    rows: Callable[[], Iterator[Row]]


@contextmanager
def _opening(file: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            yield
    except Refusal:
        raise
    except Exception:  # a damaged file can raise anything from within the two libraries
        cause = "This workbook cannot be opened: it is damaged, or has a password"
        raise Refusal("unreadable", Place(file), f"{cause}. Save it from Excel again, without one.") from None


@lru_cache(maxsize=256)
def _codes(number_format: str) -> str:
    """A number format less its literal text and its colours."""
    return re.sub(r'"[^"]*"|\\.|_.|\[(?![hH]+\])[^\]]*\]', "", number_format).lower()


def _clock(seconds: float) -> str:
    minutes, second = divmod(round(seconds), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{second:02}"


def _cell(value: object, number_format: str) -> Cell:
    codes = _codes(number_format)
    match value:
        case None:
            return ""
        case bool():
            return "TRUE" if value else "FALSE"
        case int() | float():
            number = Decimal(f"{value:.15g}")  # Excel's own precision
            if not number.is_finite() or abs(number.adjusted()) > limits.NUMBER_EXPONENT:
                return str(number)
            if "%" in codes:
                return f"{plain(number.scaleb(2, EXACT))} %"
            return plain(number).zfill(len(codes)) if re.fullmatch("00+", codes) and value % 1 == 0 else number
        case datetime() if value.year < 1905:  # a time of day, such as 24:00
            return _clock((value - datetime(1899, 12, 31)).total_seconds())
        case datetime():
            value = (value + timedelta(microseconds=500_000)).replace(microsecond=0)
            return value.isoformat(" ") if "h" in codes or value.time() != time() else str(value.date())
        case date():
            return value.isoformat()
        case time():
            return _clock(value.hour * 3600 + value.minute * 60 + value.second + value.microsecond / 1e6)
        case timedelta():
            return _clock(value.total_seconds())
    return str(value)


def _too_large(file: str) -> Refusal:
    bounds = f"{limits.WORKBOOK_BYTES // limits.MIB} MiB and {limits.WORKBOOK_CELLS:,} cells"
    return Refusal("too-large", Place(file), f"A workbook may unpack to {bounds}. Save its data as CSV.")


def xlsx_sheets(data: bytes, file: str) -> list[Sheet]:
    import openpyxl

    has_formulas = False
    with _opening(file):
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            if sum(member.file_size for member in package.infolist()) > limits.WORKBOOK_BYTES:
                raise _too_large(file)
            for name in (name for name in package.namelist() if name.endswith((".xml", ".rels"))):
                with package.open(name) as member:
                    xml = member.read(limits.WORKBOOK_BYTES)
                if b"<!ENTITY" in xml:
                    raise _too_large(file)
                has_formulas = has_formulas or re.search(rb"<(?:\w+:)?f[ />]", xml) is not None
        load = partial(openpyxl.load_workbook, read_only=True, keep_links=False)
        values = load(io.BytesIO(data), data_only=True)
        formulas = load(io.BytesIO(data)) if has_formulas else None

    def rows(sheet: Any) -> Iterator[Row]:
        twin: Any = formulas[sheet.title] if formulas else None
        for each in (sheet, twin or sheet):
            each.reset_dimensions()  # some programs write a wrong size, which would cut rows off
        stored, written = sheet.iter_rows(), twin.iter_rows() if twin else None
        count = 0
        for line in range(1, _XLSX_ROWS + 1):
            with _opening(file):
                if (row := next(stored, None)) is None:
                    return
                cells = [_cell(cell.value, cell.number_format or "") for cell in row]
                for index, cell in enumerate(next(written) if written else ()):
                    if cell.data_type == "f" and row[index].value is None and row[index].data_type != "str":
                        cells[index] = UNCALCULATED
            if (count := count + len(cells)) > limits.WORKBOOK_CELLS:
                break
            yield line, cells
        raise _too_large(file)

    return [Sheet(s.title, s.sheet_state == "visible", partial(rows, s)) for s in values.worksheets]


def xls_sheets(data: bytes, file: str) -> list[Sheet]:
    import xlrd

    with _opening(file):
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )

    def convert(cell: Any) -> Cell:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        value = cell.value
        if cell.ctype == xlrd.XL_CELL_DATE:
            value = timedelta(value) if value <= 1 else xlrd.xldate_as_datetime(value, book.datemode)
        elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
            value = bool(value)
        elif cell.ctype == xlrd.XL_CELL_ERROR:
            value = xlrd.error_text_from_code.get(value, "#ERROR")
        return _cell(value, style.format_str if style else "")

    def rows(sheet: Any) -> Iterator[Row]:
        for index in range(sheet.nrows):
            with _opening(file):
                cells = [convert(cell) for cell in sheet.row(index)]
            yield index + 1, cells

    sheets, count = [], 0
    for index in range(book.nsheets):
        with _opening(file):
            sheet = book.sheet_by_index(index)
        if (count := count + sheet.nrows * sheet.ncols) > limits.WORKBOOK_CELLS:
            raise _too_large(file)
        sheets.append(Sheet(sheet.name, not sheet.visibility, partial(rows, sheet)))
    return sheets
