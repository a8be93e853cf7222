"""Writes a period's next revision, once it has verified it."""

import gc
from dataclasses import dataclass, field, replace
from pathlib import Path

from jcm_report import editions
from jcm_report.archive.directory import DIRECTORY, LIST_FILE, ListedRevision, revision_list
from jcm_report.archive.names import METHODOLOGY, is_safe_path, stored_name
from jcm_report.archive.seal import SEAL_FILE, ArchiveLink, Seal
from jcm_report.archive.signature import NAMESPACE
from jcm_report.audit.archived_project import OWN_METHODOLOGIES
from jcm_report.audit.revisions import SoundRevision, remember_as_sound
from jcm_report.findings import NOWHERE, Finding, Findings, Place, Refusal
from jcm_report.history.difference import snapshot_of_result
from jcm_report.history.report import Report
from jcm_report.history.reports import conclude_report
from jcm_report.inputs.period import Period
from jcm_report.inputs.project import Project
from jcm_report.parsing import limits
from jcm_report.parsing.folder import sha256
from jcm_report.parsing.tables import delimited
from jcm_report.parsing.text import clean, some
from jcm_report.product import FORMAT, Printer, library_versions
from jcm_report.publish.early_printers import EarlyPrinters
from jcm_report.publish.new_archive import Unpacked, verified_archive
from jcm_report.publish.standalone import ReadyPeriod, get_ready, render_standalone
from jcm_report.render.pdf import notes_on
from jcm_report.system.cache import open_common_cache
from jcm_report.system.failures import reporting_failures
from jcm_report.system.files import write_together
from jcm_report.system.scratch import clear_abandoned


@dataclass(frozen=True, kw_only=True)
class Sealed:
    """`archive` is None where errors stopped it. `written` is False where there was nothing new to seal."""

    findings: list[Finding] = field(default_factory=list)
    archive: Path | None = None
    revision: int | None = None
    digest: str | None = None
    written: bool = False


def _latest_of(period: str, ready: ReadyPeriod) -> SoundRevision | None:
    revisions = [revision for revision in ready.sound_revisions if revision.listing.name.period == period]
    return revisions[-1] if revisions else None


def _period_before(ready: ReadyPeriod) -> ArchiveLink | None:
    """The latest revision of the last sealed period that starts before this one."""
    archives = ready.reports.archives
    period = ready.standing.period
    starts = {name: archives.revisions(name)[-1].headline.start for name in archives.periods if name != period.name}
    earlier = [name for name, start in starts.items() if start < period.settings.start]
    latest = _latest_of(max(earlier, key=lambda name: starts[name]), ready) if earlier else None
    return latest.link if latest else None


def _wants_revision(report: Report, latest: SoundRevision, *, reason: str | None, signing: bool) -> bool:
    """Routine changes are sealed only on request. Any other change must be sealed, and with a reason."""
    if report.unsealed:
        cause = f"{some(report.unsealed.files) or 'ER'} changed"
    elif signing and not latest.listing.signed:
        cause = "a signature is added"
    else:
        return bool(reason) and (bool(report.routine_changes) or not report.has_sealed_documents)
    if not reason:
        message = f'This would be revision {len(report.revisions) + 1}: {cause}. Say why, with --reason "…".'
        raise Refusal("reason-needed", Place(latest.link.archive), message)
    return True


def _methodology_files(project: Project) -> dict[str, bytes]:
    return {name: data for methodology in project.methodologies for name, data in methodology.files.items()}


def _check_fit_for_a_bag(period: Period) -> None:
    """What can be told before the documents are made."""
    for name in _methodology_files(period.project):
        if not is_safe_path(name):
            message = "An archive cannot hold a name with a colon or a backslash. Rename the file."
            raise Refusal("bad-archive", Place(OWN_METHODOLOGIES + name), message)
    if len(period.files) > limits.SEALED_FILES:
        cause = f"This period has {len(period.files):,} files, and an archive may hold {limits.SEALED_FILES:,}"
        raise Refusal("too-large", NOWHERE, f"{cause}. Put the many small files of evidence/ into one zip file.")


def _seal_of(ready: ReadyPeriod, report: Report, printer: Printer) -> Seal:
    period = report.result.period
    latest = _latest_of(period.name, ready)
    snapshot = snapshot_of_result(report.result)
    return Seal(
        format=FORMAT,
        edition=editions.TODAY.number,
        project=period.project.name,
        period=period.name,
        revision=report.revisions[-1].revision,
        figures=snapshot.figures,
        files=snapshot.files,
        stored={file: stored_name(file, period.project.folder) for file in period.files},
        previous_revision=latest.link if latest else None,
        previous_period=_period_before(ready),
        versions=library_versions(),
        printer=printer,
    )


def _make_documents(ready: ReadyPeriod, report: Report, *, printer: Printer | None, early: EarlyPrinters) -> Unpacked:
    project = report.result.period.project
    files, printing = render_standalone(ready, report, asked=printer, early=early)
    seal = _seal_of(ready, report, printing.printer)
    methodologies = {METHODOLOGY + name: data for name, data in _methodology_files(project).items()}
    return Unpacked(
        folder=project.folder,
        seal=seal,
        documents=files | methodologies | {SEAL_FILE: seal.dump()},
        printing=printing,
        title=project.title,
        readme=ready.theme.render("archive.txt", record=seal, project=project, namespace=NAMESPACE),
        has_own_theme=bool(ready.theme.site.theme_files),
        earlier=[revision.listing for revision in ready.sound_revisions],
        findings=[*report.findings, *notes_on(printing.printer)],
    )


def _write_revision(unpacked: Unpacked, key: Path | None) -> Sealed:
    name = unpacked.name
    folder = unpacked.folder
    if any(folder.size(file) >= delimited.LARGE for file in unpacked.seal.stored):
        gc.collect()  # a calculation's steps refer to one another, and would keep its readings until then
    zipped, digest = verified_archive(unpacked, key=key)
    listings = [*unpacked.earlier, ListedRevision(name=name, digest=digest, signed=key is not None)]
    archive = folder.path(name.file)
    write_together(new={archive: zipped}, replaced=(folder.path(LIST_FILE), revision_list(listings)))
    remember_as_sound(sha256(zipped), open_common_cache())
    return Sealed(findings=unpacked.findings, archive=archive, revision=name.number, digest=digest, written=True)


def _prepare(
    path: Path, *, reason: str | None, signing: bool, printer: Printer | None, early: EarlyPrinters, findings: Findings
) -> Unpacked | Sealed:
    """The outcome itself, where there is nothing to write."""
    ready = get_ready(path, findings)
    if ready is None:
        return Sealed()
    clear_abandoned(ready.reports.folder.path(DIRECTORY))
    latest = _latest_of(ready.standing.period.name, ready)
    if latest and not _wants_revision(ready.report, latest, reason=reason, signing=signing):
        archive = ready.reports.folder.root / latest.link.archive
        return Sealed(archive=archive, revision=latest.listing.name.number, digest=latest.listing.digest)
    _check_fit_for_a_bag(ready.standing.period)
    report = conclude_report(ready.standing.once_sealed(reason), ready.calculation_findings).made
    assert report, "sealing a period gives it no error"
    return _make_documents(ready, report, printer=printer, early=early)


def seal_period(
    path: Path, *, reason: str | None, key: Path | None, printer: Printer | None, early: EarlyPrinters
) -> Sealed:
    findings = Findings()
    sealed = Sealed()
    printable_reason = clean((reason or "").encode(errors="replace").decode())
    with reporting_failures(findings):
        prepared = _prepare(
            path,
            reason=printable_reason or None,
            signing=key is not None,
            printer=printer,
            early=early,
            findings=findings,
        )
        sealed = prepared if isinstance(prepared, Sealed) else _write_revision(prepared, key)
    return sealed if sealed.written else replace(sealed, findings=list(findings))
