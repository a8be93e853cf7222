"""Calculates an archived period again, and holds the archive's results, pages and workbook against it."""

import os
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from jcm_report.archive.bag import Bag, is_safe_path
from jcm_report.archive.seal import METHODOLOGY, Seal, read_seal
from jcm_report.findings import Findings
from jcm_report.history import difference
from jcm_report.history.audit.printed import page_faults, workbook_faults
from jcm_report.history.report import Report
from jcm_report.history.reports import ProjectReports
from jcm_report.methodology.library import Library, bundled_library
from jcm_report.methodology.model import RESULTS
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder, sha256
from jcm_report.system.files import write_all, writing

_COMPARED = ("methodology", "version", "start", "end", *RESULTS, "claimable", "years", "eligibility")


def _recalculate(bag: Bag, record: Seal, library: Library) -> tuple[Report | None, Findings]:
    with tempfile.TemporaryDirectory() as scratch, writing(Path(scratch)):
        for file, stored in record.stored.items():
            if not is_safe_path(re.sub(r"[\\:]", "_", file) if os.name == "posix" else file) or file.startswith(
                "archive/"
            ):
                raise bag.refusal("This archive names a path that is not safe.")
            write_all(Path(scratch), {file: bag.read(f"data/{stored}")})
        return ProjectReports(Folder(Path(scratch)), record.project, library).report(record.period)


def _result_faults(bag: Bag, record: Seal, report: Report) -> Iterator[str]:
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
    digest = period.digest_with({file: digest for file, digest in record.files.items() if file not in record.stored})
    if not digest == record.revision.inputs_digest == archived.results.get("inputs_digest"):
        yield "the inputs do not have the digest that the report prints"


def recalculate(bag: Bag) -> tuple[list[str], int, str | None]:
    """What differs, how many steps were compared, and a remark on the methodology where it is not a bundled one."""
    record, prefix = read_seal(bag), f"data/{METHODOLOGY}"
    files = {
        name.removeprefix(prefix): bag.read(name, limits.YAML_BYTES) for name in bag.members if name.startswith(prefix)
    }
    report, findings = _recalculate(bag, record, Library(files, None))
    if report is None:
        return [f"{each.file}: {each.message}" for each in findings if each.severity == "error"], 0, None
    faults = [*_result_faults(bag, record, report), *page_faults(lambda page: bag.read(f"data/{page}"), report)]
    faults += workbook_faults(bag.read("data/workbook.xlsx", limits.WORKBOOK_BYTES), report)
    for name, data in files.items():
        if record.files.get(f"../../methodologies/{name}", sha256(data)) != sha256(data):
            faults.append(f"{name} is not the file that seal.json lists")
    remark = None
    if any(bundled_library().files.get(name) != data for name, data in files.items()):
        ours = _recalculate(bag, record, bundled_library())[0]
        if ours is None:
            remark = "The methodology is not one that comes with this release. Read its file in data/methodology/."
        elif (figures := difference.of_report(ours).figures) != record.figures:
            remark = f"The archived methodology differs from this release's, by which ER is {figures['ER']} tCO2."
    return list(dict.fromkeys(faults)), len(report.result.calculation.steps), remark
