"""Gives out sealed revisions from their archives' own bytes, so that nothing done later can alter them."""

from pathlib import Path

from jcm_report.archive.directory import ArchiveDirectory, RevisionName
from jcm_report.archive.names import writable_path
from jcm_report.audit.revisions import SoundRevision
from jcm_report.history.report import Report
from jcm_report.parsing import limits
from jcm_report.system.files import write_all

_PERIOD_PDFS = ("report.pdf", "trace.pdf", "verification.pdf")
_SVG_LOGO = "assets/logo.svg"


def sealed_documents(directory: ArchiveDirectory, report: Report, *, pdf: bool) -> dict[str, bytes]:
    """The workbook and PDFs of the revision that a period stands as. A draft has none."""
    if not (report.revision and report.has_sealed_documents):
        return {}
    wanted = ["workbook.xlsx", *_PERIOD_PDFS] if pdf else ["workbook.xlsx"]
    with directory.open(RevisionName(report.result.period.name, report.revision.number)) as (bag, _):
        return {name: bag.read_payload(name) for name in wanted if name in bag.payload}


def _fit_to_serve(file: str, data: bytes) -> bytes:
    """Release 1.0.0 sealed a logo as it came. One that holds a script is served cleaned; the zip keeps its bytes."""
    if file != _SVG_LOGO:
        return data
    from jcm_report.inputs.svg import NotSvg, clean_svg

    try:
        cleaned = clean_svg(data)
    except NotSvg:  # a browser would still run whatever stands before the fault
        return b""
    return cleaned.content if cleaned.held_script else data


def publish_revision(directory: ArchiveDirectory, revision: SoundRevision, project_site: Path) -> None:
    """A private key is held back, and so is a zip that has one in it."""
    name = revision.listing.name
    target = project_site / name.period / f"r{name.number}"
    with directory.open(name) as (bag, _):
        for file in bag.payload:
            if file not in revision.private_keys:
                write_all(target, {writable_path(file): _fit_to_serve(file, bag.read_payload(file))})
    if not revision.private_keys:
        write_all(target, {name.zip_name: directory.folder.read(name.file, limits.ARCHIVE_BYTES)})
