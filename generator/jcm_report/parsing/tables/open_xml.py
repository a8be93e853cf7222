"""What openpyxl does not read of an .xlsx file: Strict Open XML, hidden rows and merged cells."""

import io
import re
import zipfile

from jcm_report.parsing.tables.sheet import Appearance, MergedCells

# The two kinds of .xlsx differ in the names of their XML namespaces.
_STRICT_SHEETS = b"http://purl.oclc.org/ooxml/spreadsheetml/main"
_USUAL_NAMESPACES = {
    _STRICT_SHEETS: b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": (
        b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
}
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\s[^<>]{0,500}?\bhidden=["'](?:1|true)["'][^<>]{0,500}>""")
_ROW_NUMBER = re.compile(rb"""\sr=["'](\d{1,7})["']""")
_MERGED = re.compile(rb"""mergeCell\s+ref=["'](?P<first>[A-Z]{1,3})(?P<line>\d{1,7}):(?P<last>[A-Z]{1,3})""")


def is_strict(xml: bytes) -> bool:
    return _STRICT_SHEETS in xml


def as_usual_workbook(data: bytes) -> bytes:
    """A Strict Open XML workbook as an ordinary one."""
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as strict, zipfile.ZipFile(output, "w") as usual:
        for name in dict.fromkeys(strict.namelist()):
            part = strict.read(name)
            for strict_name, usual_name in _USUAL_NAMESPACES.items():
                part = part.replace(strict_name, usual_name)
            usual.writestr(name, part)
    return output.getvalue()


def appearance_in(sheet_xml: bytes) -> Appearance:
    from openpyxl.utils import column_index_from_string

    hidden_lines = []
    if b"hidden" in sheet_xml:
        for row in _HIDDEN_ROW.finditer(sheet_xml):
            if number := _ROW_NUMBER.search(row.group()):
                hidden_lines.append(int(number[1]))
    merged = []
    for found in _MERGED.finditer(sheet_xml):
        first = column_index_from_string(found["first"].decode()) - 1
        last = column_index_from_string(found["last"].decode()) - 1
        merged.append(MergedCells(int(found["line"]), first, last))
    return Appearance(hidden_lines=hidden_lines, merged=merged)
