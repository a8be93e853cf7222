"""Calculates an archived period again, and holds the archive's results, pages and workbook against that."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache

from jcm_report import editions
from jcm_report.archive.bag import Bag
from jcm_report.archive.names import PAYLOAD
from jcm_report.audit.archived_project import OWN_METHODOLOGIES, ArchivedProject
from jcm_report.audit.page_figures import figure_faults, unshown_figures
from jcm_report.audit.page_formulas import FormulaComparison
from jcm_report.audit.page_reading import read_page
from jcm_report.audit.workbook import workbook_faults
from jcm_report.engine.combined import WholeCalculation, WholeResult
from jcm_report.history.difference import Snapshot, compare, snapshot_of_bag, snapshot_of_result
from jcm_report.history.headline import Headline, headline_of
from jcm_report.history.tonnes import stated_issuance
from jcm_report.methodology.library import Library
from jcm_report.methodology.model import RESULTS
from jcm_report.parsing import limits
from jcm_report.parsing.folder import sha256
from jcm_report.render.views.result import ISSUED_MARK

_FIELDS = ("methodology", "version", "start", "end", *RESULTS, "claimable", "provisional", "years", "eligibility")


@dataclass(kw_only=True)
class Recalculation:
    headline: Headline | None = None  # None where it could not be calculated
    steps: int = 0
    faults: list[str] = field(default_factory=list)
    compared: list[str] = field(default_factory=list)  # in words, for the reader of `verify`'s report


def _results_faults(archived: Snapshot, again: Snapshot) -> Iterator[str]:
    difference = compare(archived, again)
    for change in (*difference.inputs, *difference.steps):
        yield f"{change.id} is {change.before or 'absent'} in results.json, but comes to {change.after or 'no step'}"
    for step in again.steps.values():
        written = archived.steps.get(step.id, step)
        if written.formula != step.formula:
            yield f"{step.id} has the formula {written.formula} in results.json, but is calculated as {step.formula}"
        elif written.filled != step.filled or written.uses != step.uses:
            yield f"{step.id} has other operands in results.json than those that it is calculated from"
    for key in (*_FIELDS, *archived.results.keys() & {"methodologies"}):  # the first edition lists none
        if archived.results.get(key) != again.results[key]:
            yield f"{key} is {archived.results.get(key)} in results.json, but comes to {again.results[key]}"


def _seal_faults(project: ArchivedProject, result: WholeResult, archived: Snapshot, again: Snapshot) -> Iterator[str]:
    seal = project.seal
    if seal.figures != again.figures or seal.revision.claimable != result.calculation.claimable:
        yield "the figures in seal.json are not what they come to"
    for file, stored in seal.stored.items():
        if project.bag.digest_of(PAYLOAD + stored) != seal.files.get(file):
            yield f"{file} is not the file that seal.json lists"
    for name, data in project.methodology_files.items():
        if seal.files.get(OWN_METHODOLOGIES + name, sha256(data)) != sha256(data):
            yield f"{name} is not the file that seal.json lists"
    own_methodologies = {file: digest for file, digest in seal.files.items() if file not in seal.stored}
    digest = result.period.digest_with(own_methodologies)
    if not digest == seal.revision.inputs_digest == archived.results.get("inputs_digest"):
        yield "the inputs do not have the digest that the report prints"


def _compare_data(project: ArchivedProject, result: WholeResult, found: Recalculation) -> None:
    archived = snapshot_of_bag(project.bag)
    again = snapshot_of_result(result)
    found.faults += _results_faults(archived, again)
    found.faults += _seal_faults(project, result, archived, again)
    found.compared.append(
        f"results.json: the value, formula and operands of {len(again.steps):,} steps; the years, the claim, "
        "the eligibility and the digest of the inputs"
    )
    found.compared.append(f"seal.json: its figures, and the digests of {len(project.seal.files):,} files")


def _stated_figures(result: WholeResult) -> dict[str, Decimal]:
    verification = result.period.verification
    issued = stated_issuance(verification.settings) if verification else None
    return {} if issued is None else {ISSUED_MARK: Decimal(issued)}


def _compare_pages(bag: Bag, result: WholeResult, found: Recalculation) -> None:
    calculation = result.calculation
    values = {step.id: step.value for step in calculation.steps if isinstance(step.value, Decimal)}
    in_report = read_page(bag.read_payload("index.html"))
    found.faults += figure_faults("index.html", in_report, values | _stated_figures(result))
    found.faults += unshown_figures("index.html", in_report, needed=values.keys() & {*RESULTS, "claimable"})
    found.compared.append(f"index.html: {len(in_report.figures):,} marked figures, each with the text that touches it")

    in_trace = read_page(bag.read_payload("trace.html"))
    calculated = {step.id: step for step in calculation.steps if step.formula}
    formulas = [formula for formula in in_trace.formulas if formula.step in calculated]
    found.faults += figure_faults("trace.html", in_trace, values)
    found.faults += unshown_figures("trace.html", in_trace, needed=values)
    found.faults += FormulaComparison().faults(formulas, calculated)
    found.compared.append(
        f"trace.html: {len(in_trace.figures):,} marked figures likewise, and {len(formulas):,} lines of formulas"
    )


def _compare_workbook(bag: Bag, calculation: WholeCalculation, found: Recalculation) -> None:
    if calculation.totals:
        found.faults += workbook_faults(bag.read_payload("workbook.xlsx", limits.WORKBOOK_BYTES), calculation.totals)
        found.compared.append("workbook.xlsx: the stored values of RE_p, PE_p and ER_p")


@lru_cache(maxsize=4)
def _library(files: tuple[tuple[str, bytes], ...], edition: int) -> Library:
    """A project's archives mostly bring the same files. They are loaded under the edition, so it is part of the key."""
    return Library(dict(files), None)


def recalculate(project: ArchivedProject) -> Recalculation:
    """With the archive's own methodology files, under the edition of the rules that sealed it."""
    with editions.under(editions.EDITIONS[project.seal.edition]):
        result, findings = project.calculate(_library(tuple(project.methodology_files.items()), project.seal.edition))
        if result is None:
            errors = [finding for finding in findings if finding.severity == "error"]
            return Recalculation(faults=[f"{error.file}: {error.message}" for error in errors])
        found = Recalculation(headline=headline_of(result), steps=len(result.calculation.steps))
        _compare_data(project, result, found)
        _compare_pages(project.bag, result, found)
        _compare_workbook(project.bag, result.calculation, found)
    found.faults = list(dict.fromkeys(found.faults))
    return found
