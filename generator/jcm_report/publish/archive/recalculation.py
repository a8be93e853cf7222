"""Calculates an archived period again, and holds the archive's results, pages and workbook against it."""

import html
import io
import os
import re
import tempfile
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from jcm_report.findings import Findings
from jcm_report.methodology.library import Shelf, bundled_shelf
from jcm_report.methodology.model import RESULTS
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder, sha256
from jcm_report.parsing.numbers import fixed
from jcm_report.parsing.tables.workbooks import xlsx_sheets
from jcm_report.publish.archive import difference
from jcm_report.publish.archive.bag import Bag, is_safe_path
from jcm_report.publish.archive.record import Record, read_record
from jcm_report.publish.archive.seal import METHODOLOGY
from jcm_report.publish.assess import Assessor
from jcm_report.publish.files import write_all, writing
from jcm_report.render.documents import Report

_FIGURE = re.compile(r'<data value="([^"]*)" data-step="([^"]*)">([^<]*)</data>')
_OPERAND = re.compile(r'<a href="#([^"]*)" title="[^"]*">(−?[0-9][0-9,.]*)</a>')
_COMPARED = ("methodology", "version", "start", "end", *RESULTS, "claimable", "years", "eligibility")


def _recalculate(bag: Bag, record: Record, shelf: Shelf) -> tuple[Report | None, Findings]:
    with tempfile.TemporaryDirectory() as scratch, writing(Path(scratch)):
        for file, stored in record.stored.items():
            if not is_safe_path(
                re.sub(r"[\\:]", "_", file) if os.name == "posix" else file
            ) or file.startswith("archive/"):
                raise bag.refusal("This archive names a path that is not safe.")
            write_all(Path(scratch), {file: bag.read(f"data/{stored}")})
        return Assessor(Folder(Path(scratch)), record.project, shelf).report(record.period)


def _agrees(text: str, value: Decimal) -> bool:
    """Whether a printed number is this value, to the places that it shows."""
    shown = html.unescape(text).replace(",", "").replace("−", "-")
    places = len(shown.partition(".")[2])
    return re.fullmatch(r"-?[0-9]{1,99}(\.[0-9]{1,99})?", shown) is not None and Decimal(shown) == fixed(
        value, places
    )


def _page_faults(bag: Bag, report: Report) -> Iterator[str]:
    calculation = report.result.calculation
    values = {step.id: step.value for step in calculation.steps if isinstance(step.value, Decimal)}
    headline = [name for name in (*RESULTS, "claimable") if name in values]
    for page, needed in (("index.html", headline), ("trace.html", list(values)), ("verification.html", [])):
        if not needed and f"data/{page}" not in bag.members:
            continue
        text = bag.read(f"data/{page}").decode(errors="replace")
        figures = [(id, shown) for _, id, shown in _FIGURE.findall(text)]
        for id, shown in (*figures, *_OPERAND.findall(text)):
            if id not in values or not _agrees(shown, values[id]):
                yield f"{page} shows {shown} for {id}, which is not what it comes to"
        for id in sorted(set(needed) - {id for id, _ in figures}):
            yield f"{page} does not show {id} as a marked figure"


def _workbook_faults(bag: Bag, report: Report) -> Iterator[str]:
    data, totals = bag.read("data/workbook.xlsx", limits.WORKBOOK_BYTES), report.result.calculation.totals
    sheets = {sheet.name: sheet for sheet in xlsx_sheets(data, "workbook.xlsx")}
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        names = (
            package.read("xl/workbook.xml").decode(errors="replace")
            if "xl/workbook.xml" in package.namelist()
            else ""
        )
    for name in RESULTS if totals else ():
        cell = re.search(rf'name="{name}_p"[^>]*>\'([^\']+)\'!\$([A-Z])\$([0-9]{{1,7}})<', names)
        rows = (
            (cells for line, cells in sheets[cell[1]].rows() if line == int(cell[3]))
            if cell and cell[1] in sheets
            else iter(())
        )
        stored = next(rows, [])[ord(cell[2]) - ord("A") :][:1] if cell else []
        value = getattr(totals, name).amount
        if (
            not stored
            or not isinstance(stored[0], Decimal)
            or abs(stored[0] - value) > (abs(value) + 1) / 10**12
        ):
            yield f"workbook.xlsx does not hold what {name}_p comes to"


def _result_faults(bag: Bag, record: Record, report: Report) -> Iterator[str]:
    archived, again = difference.of_bag(bag), difference.of_report(report)
    changes = difference.compare(archived, again)
    for change in (*changes.inputs, *changes.steps):
        yield f"{change.id} is {change.before or 'absent'} in results.json, but comes to {change.after or 'no step'}"
    for key in _COMPARED:
        if archived.results.get(key) != again.results[key]:
            yield f"{key} is {archived.results.get(key)} in results.json, but comes to {again.results[key]}"
    if record.figures != again.figures or record.revision.claimable != report.result.calculation.claimable:
        yield "the figures in seal.json are not what they come to"
    for file, stored in record.stored.items():
        if bag.digest_of(f"data/{stored}") != record.files.get(file):
            yield f"{file} is not the file that seal.json lists"
    period = report.result.period
    digest = period.digest_with(
        {file: digest for file, digest in record.files.items() if file not in record.stored}
    )
    if not digest == record.revision.inputs_digest == archived.results.get("inputs_digest"):
        yield "the inputs do not have the digest that the report prints"


def recalculate(bag: Bag) -> tuple[list[str], int, str | None]:
    """What differs, how many steps were compared, and a remark on the methodology where it is not a bundled one."""
    record, prefix = read_record(bag), f"data/{METHODOLOGY}"
    files = {
        name.removeprefix(prefix): bag.read(name, limits.YAML_BYTES)
        for name in bag.members
        if name.startswith(prefix)
    }
    report, findings = _recalculate(bag, record, Shelf(files, None))
    if report is None:
        return [f"{each.file}: {each.message}" for each in findings if each.severity == "error"], 0, None
    faults = [
        *_result_faults(bag, record, report),
        *_page_faults(bag, report),
        *_workbook_faults(bag, report),
    ]
    for name, data in files.items():
        if record.files.get(f"../../methodologies/{name}", sha256(data)) != sha256(data):
            faults.append(f"{name} is not the file that seal.json lists")
    remark = None
    if any(bundled_shelf().files.get(name) != data for name, data in files.items()):
        ours = _recalculate(bag, record, bundled_shelf())[0]
        if ours is None:
            remark = (
                "The methodology is not one that comes with this release. Read its file in data/methodology/."
            )
        elif (figures := difference.of_report(ours).figures) != record.figures:
            remark = (
                f"The archived methodology differs from this release's, by which ER is {figures['ER']} tCO2."
            )
    return list(dict.fromkeys(faults)), len(report.result.calculation.steps), remark
