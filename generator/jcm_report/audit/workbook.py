"""Holds a workbook's three named results against a calculation."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from jcm_report.archive.bag import UNREADABLE
from jcm_report.engine.totals import Figures
from jcm_report.parsing import limits

_FLOAT_TOLERANCE = 1e-12  # a cell holds about 15 digits
_CELL = re.compile(r"'(?P<sheet>[^']+)'!\$(?P<column>[A-Z]{1,3})\$(?P<row>[0-9]{1,7})")  # 'MRS(calc_process)'!$F$31
_RELATION = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"


def _elements(package: zipfile.ZipFile, part: str, tag: str) -> Iterator[ElementTree.Element]:
    """Three cells do not need a whole workbook to be loaded."""
    if package.getinfo(part).file_size > limits.WORKBOOK_BYTES:
        return
    with package.open(part) as xml:
        for _, element in ElementTree.iterparse(xml):
            name = element.tag.rpartition("}")[2]
            if name == tag:
                yield element
            if name in (tag, "row"):
                element.clear()


def _sheet_parts(package: zipfile.ZipFile) -> dict[str | None, str]:
    relations = _elements(package, "xl/_rels/workbook.xml.rels", "Relationship")
    targets = {each.get("Id"): posixpath.join("/xl", each.get("Target", "")).lstrip("/") for each in relations}
    return {
        sheet.get("name"): targets[sheet.get(_RELATION)] for sheet in _elements(package, "xl/workbook.xml", "sheet")
    }


def _stored_numbers(workbook: bytes, names: set[str]) -> Iterator[tuple[str, float]]:
    """Each of these defined names with the number in its cell, as often as the workbook gives one."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as package:
        parts = _sheet_parts(package)
        wanted: dict[str, list[tuple[str, str]]] = {}  # by part: each name and its cell
        for defined in _elements(package, "xl/workbook.xml", "definedName"):
            name = defined.get("name", "")
            if name in names and (cell := _CELL.fullmatch(defined.text or "")):
                wanted.setdefault(parts[cell["sheet"]], []).append((name, cell["column"] + cell["row"]))
        for part, cells in wanted.items():
            for element in _elements(package, part, "c"):
                for name, address in cells:
                    if element.get("r") == address:
                        is_number = element.get("t", "n") == "n"
                        yield name, float(element.findtext("{*}v", "NaN") if is_number else "NaN")


def workbook_faults(workbook: bytes, totals: Figures) -> Iterator[str]:
    results = {"RE_p": float(totals.RE.amount), "PE_p": float(totals.PE.amount), "ER_p": float(totals.ER.amount)}
    try:
        stored = list(_stored_numbers(workbook, set(results)))
    except (*UNREADABLE, LookupError, ElementTree.ParseError):
        yield "workbook.xlsx cannot be read"
        return
    for name, amount in results.items():
        room = (abs(amount) + 1) * _FLOAT_TOLERANCE
        agreeing = [abs(number - amount) <= room for stored_name, number in stored if stored_name == name]
        if not agreeing or not all(agreeing):
            yield f"workbook.xlsx does not hold what {name} comes to"
