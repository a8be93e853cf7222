"""What this release's methodologies and rules make of an archive. A remark never fails it."""

from jcm_report import editions
from jcm_report.archive.seal import read_json
from jcm_report.audit.archived_project import OWN_METHODOLOGIES, ArchivedProject
from jcm_report.findings import Finding, Findings
from jcm_report.history.headline import Headline, headline_of
from jcm_report.methodology.library import Library, bundled_library
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import some

_WARNINGS_SHOWN = 10


def _claim(headline: Headline) -> str:
    reductions = "no ER" if headline.ER is None else f"ER {brief(headline.ER, 9)}"
    return f"{headline.claimable:,} tCO2 claimable ({reductions}), eligibility {headline.eligibility.status}"


def _located(finding: Finding) -> str:
    where = ":".join(str(part) for part in finding.place if part)
    return f"{where}: {finding.message}" if where else finding.message


def _archived_codes(project: ArchivedProject) -> list[object]:
    findings = read_json(project.bag, "results.json").get("findings")
    if not isinstance(findings, list):
        return []
    return [finding.get("code") for finding in findings if isinstance(finding, dict)]


def _later_warnings(project: ArchivedProject, today: Findings) -> list[str]:
    known = _archived_codes(project)
    later = [finding for finding in today if finding.severity == "warning" and finding.code not in known]
    return [f"This release would warn [{finding.code}]: {_located(finding)}" for finding in later[:_WARNINGS_SHOWN]]


def remarks_on(project: ArchivedProject, archived: Headline) -> list[str]:
    """`archived` is what it comes to by its own methodology files and its own edition of the rules."""
    bundled = bundled_library()
    files = project.methodology_files
    own = {name: data for name, data in files.items() if OWN_METHODOLOGIES + name in project.seal.files}
    not_ours = [name for name, data in files.items() if bundled.files.get(name) != data]
    if not not_ours and project.seal.edition == editions.TODAY.number:
        return []

    result, findings = project.calculate(Library(own, bundled))
    today = headline_of(result) if result else None
    remarks = []
    if not_ours:
        remarks.append(
            f"The archived methodology is not this release's own: read {some(not_ours)} in data/methodology/."
        )
        remarks.append(f"Under the archived methodology: {_claim(archived)}.")
    elif today is None or not today.same_results(archived):
        remarks.append(f"Under the earlier rules that sealed it: {_claim(archived)}.")

    if today is None:
        errors = [finding for finding in findings if finding.severity == "error"]
        return [*remarks, f"Under this release's, nothing is claimable until this is mended: {_located(errors[0])}"]
    if own and today.same_results(archived) and own.keys() == set(not_ours):
        remarks.append("It is the participants' own, so this release has none to set beside it.")
    elif remarks:
        remarks.append(f"Under this release's: {_claim(today)}.")
    return remarks + _later_warnings(project, findings)
