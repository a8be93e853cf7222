"""Writes a period's next revision."""

from dataclasses import dataclass, replace
from pathlib import Path

from jcm_report.archive.bag import SIGNATURE, TAG_MANIFEST, make_bag, zip_bag
from jcm_report.archive.names import stored_name
from jcm_report.archive.revision import Difference, Revision
from jcm_report.archive.seal import (
    METHODOLOGY,
    SEAL_FILE,
    Link,
    Seal,
    archive_name,
    archives_of,
    open_revision,
    sound_revisions,
)
from jcm_report.archive.signature import NAMESPACE, sign
from jcm_report.findings import NOWHERE, Finding, Findings, Place, Refusal
from jcm_report.history import difference
from jcm_report.history.audit.printed import page_faults
from jcm_report.history.report import Report
from jcm_report.history.reports import open_period
from jcm_report.history.verification import state_of
from jcm_report.inputs.period import Period
from jcm_report.parsing.folder import sha256
from jcm_report.parsing.text import clean, some
from jcm_report.product import FORMAT, VERSION, library_versions
from jcm_report.publish.standalone import render_standalone, report_and_plan, theme_around
from jcm_report.system.files import write_new


@dataclass(frozen=True)
class Sealed:
    """`archive` is None where errors stopped it. `written` is False where nothing had changed."""

    findings: list[Finding]
    archive: Path | None = None
    revision: int | None = None
    digest: str | None = None
    written: bool = False


def _period_before(period: Period) -> Link | None:
    folder, names = period.project.folder, list(period.project.periods)
    sealed = archives_of(folder)
    if (
        earlier := next((name for name in reversed(names[: names.index(period.name)]) if name in sealed), None)
    ) is None:
        return None
    with open_revision(folder, earlier, sealed[earlier][-1]) as (bag, _):
        return Link(bag.label, bag.digest)


def _as_sealed(report: Report, figures: dict[str, str | None], reason: str | None) -> Report:
    """The report as the new revision shows it."""
    result = report.result
    unchanged = Difference({}, [], [], {name: (value, value) for name, value in figures.items()})
    revision = Revision(
        len(report.history) + 1,
        state_of(result, sealed=True, moved_on=False),
        result.calculation.claimable,
        result.calculation.status == "unknown",
        result.period.inputs_digest,
        reason,
        (report.unsealed or unchanged) if report.history else None,
    )
    findings = [finding for finding in report.findings if finding.code != "changed-since-seal"]
    return Report(result, findings, revision.state, [*report.history, revision], revision)


def _seal(path: Path, reason: str | None, key: Path | None, findings: Findings) -> Sealed:
    reports, name = open_period(path)
    theme, before, signed = theme_around(path, findings), None, False
    if (found := report_and_plan(reports, name, findings)) is None:
        return Sealed([])
    (report, plan), folder = found, reports.folder
    for bag, _ in sound_revisions(folder, name):
        before, signed = Link(bag.label, bag.digest), SIGNATURE in bag.members
    if before and report.revision and (signed or not key):
        return Sealed([], folder.root / before.archive, report.revision.number, before.digest)
    if before and not reason:
        changed = f"{some(report.unsealed.files) or 'ER'} changed" if report.unsealed else "a signature is added"
        cause = f"This would be revision {len(report.history) + 1}: {changed}"
        raise Refusal("reason-needed", Place(before.archive), f'{cause}. Say why, with --reason "…".')
    figures = difference.of_report(report).figures
    report, period = _as_sealed(report, figures, reason), report.result.period
    assert report.revision
    stored = {file: stored_name(file) for file in period.files}
    record = Seal(
        FORMAT,
        reports.name,
        name,
        report.revision,
        figures,
        period.digests(period.files),
        stored,
        before,
        _period_before(period),
        library_versions(),
    )
    payload = render_standalone(theme, reports, report, plan) | {SEAL_FILE: record.dump()}
    if fault := next(page_faults(payload.__getitem__, report), None):
        message = f"With this theme the archive could not be verified: {fault}. Keep the `figure` filter in it."
        raise Refusal("bad-theme", NOWHERE, message)
    payload |= {there: folder.read(file) for file, there in stored.items()}
    payload |= {METHODOLOGY + file: data for file, data in plan.project.methodology.files.items()}
    info = {"Bag-Software-Agent": f"jcm-report {VERSION}", "External-Description": plan.project.title}
    info["External-Identifier"] = f"{reports.name}/{name}/r{report.revision.number}"
    files = make_bag(
        payload, info, theme.render("archive.txt", record=record, project=plan.project, namespace=NAMESPACE)
    )
    if key:
        files[SIGNATURE] = sign(files[TAG_MANIFEST], key)
    target = folder.path(archive_name(name, report.revision.number))
    write_new(target, zip_bag(files))
    return Sealed(report.findings, target, report.revision.number, sha256(files[TAG_MANIFEST]), written=True)


def seal_period(path: Path, reason: str | None, key: Path | None) -> Sealed:
    findings, sealed = Findings(), Sealed([])
    with findings.catching():
        sealed = _seal(path, clean((reason or "").encode(errors="replace").decode()) or None, key, findings)
    return sealed if sealed.written else replace(sealed, findings=list(findings))
