"""Holds a workbook's three named results against a calculation."""

import io
import re
import zipfile
from collections.abc import Iterator
from decimal import Decimal

from jcm_report.engine.totals import Figures
from jcm_report.parsing.tables.workbooks import xlsx_sheets

_FLOAT_TOLERANCE = Decimal("1e-12")  # a cell holds about 15 digits
# As in <definedName name="ER_p">'MRS(calc_process)'!$F$31</definedName>
_DEFINED_NAME = re.compile(
    r"""name="(?P<name>\w+)"[^>]*>'(?P<sheet>[^']+)'!\$(?P<column>[A-Z])\$(?P<row>[0-9]{1,7})<"""
)


def _named_cells(workbook: bytes) -> dict[str, object]:
    sheets = {sheet.name: sheet for sheet in xlsx_sheets(workbook, "workbook.xlsx")}
    with zipfile.ZipFile(io.BytesIO(workbook)) as package:
        has_names = "xl/workbook.xml" in package.namelist()
        names = package.read("xl/workbook.xml").decode(errors="replace") if has_names else ""
    values: dict[str, object] = {}
    for defined in _DEFINED_NAME.finditer(names):
        sheet = sheets.get(defined["sheet"])
        rows = sheet.rows() if sheet else iter(())
        cells = next((cells for line, cells in rows if line == int(defined["row"])), [])
        column = ord(defined["column"]) - ord("A")
        values[defined["name"]] = cells[column] if column < len(cells) else None
    return values


def workbook_faults(workbook: bytes, totals: Figures) -> Iterator[str]:
    stored = _named_cells(workbook)
    for name, step in {"RE_p": totals.RE, "PE_p": totals.PE, "ER_p": totals.ER}.items():
        value = stored.get(name)
        if not isinstance(value, Decimal) or abs(value - step.amount) > (abs(step.amount) + 1) * _FLOAT_TOLERANCE:
            yield f"workbook.xlsx does not hold what {name} comes to"
