"""Holds the figures that pages and a workbook show against a calculation."""

import html
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from decimal import Decimal

from jcm_report.history.report import Report
from jcm_report.methodology.model import RESULTS
from jcm_report.parsing.numbers import fixed
from jcm_report.parsing.tables.workbooks import xlsx_sheets

_FIGURE = re.compile(r'<data value="([^"]*)" data-step="([^"]*)">([^<]*)</data>')
_OPERAND = re.compile(r'<a href="#([^"]*)" title="[^"]*">(−?[0-9][0-9,.]*)</a>')


def _agrees(text: str, value: Decimal) -> bool:
    """Whether a printed number is this value, to the places that it shows."""
    shown = html.unescape(text).replace(",", "").replace("−", "-")
    places = len(shown.partition(".")[2])
    return re.fullmatch(r"-?[0-9]{1,99}(\.[0-9]{1,99})?", shown) is not None and Decimal(shown) == fixed(value, places)


def page_faults(read: Callable[[str], bytes], report: Report) -> Iterator[str]:
    calculation = report.result.calculation
    values = {step.id: step.value for step in calculation.steps if isinstance(step.value, Decimal)}
    headline = [name for name in (*RESULTS, "claimable") if name in values]
    for page, needed in (("index.html", headline), ("trace.html", list(values))):
        text = read(page).decode(errors="replace")
        figures = [(id, shown) for _, id, shown in _FIGURE.findall(text)]
        for id, shown in (*figures, *_OPERAND.findall(text)):
            if id not in values or not _agrees(shown, values[id]):
                yield f"{page} shows {shown} for {id}, which is not what it comes to"
        for id in sorted(set(needed) - {id for id, _ in figures}):
            yield f"{page} does not show {id} as a marked figure"


def _named_cell(workbook: bytes, name: str) -> object:
    sheets = {sheet.name: sheet for sheet in xlsx_sheets(workbook, "workbook.xlsx")}
    with zipfile.ZipFile(io.BytesIO(workbook)) as package:
        names = b"".join(package.read(part) for part in package.namelist() if part == "xl/workbook.xml")
    found = re.search(rf"""name="{name}"[^>]*>'([^']+)'!\$([A-Z])\$([0-9]{{1,7}})<""", names.decode(errors="replace"))
    if not found or found[1] not in sheets:
        return None
    row = next((cells for line, cells in sheets[found[1]].rows() if line == int(found[3])), [])
    return dict(enumerate(row)).get(ord(found[2]) - ord("A"))


def workbook_faults(workbook: bytes, report: Report) -> Iterator[str]:
    totals = report.result.calculation.totals
    for name in RESULTS if totals else ():
        stored, value = _named_cell(workbook, f"{name}_p"), getattr(totals, name).amount
        if not isinstance(stored, Decimal) or abs(stored - value) > (abs(value) + 1) / 10**12:
            yield f"workbook.xlsx does not hold what {name}_p comes to"
