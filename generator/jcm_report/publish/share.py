"""One encrypted page that holds a period's documents. Its key is in the link and nowhere else."""

import base64
import gzip
import json
import secrets
from dataclasses import dataclass, field, replace
from pathlib import Path
from urllib.parse import quote

from cryptography.hazmat.primitives.ciphers.aead import AESGCM

from jcm_report.archive.directory import RevisionName
from jcm_report.archive.names import PAYLOAD, stored_name
from jcm_report.archive.seal import SEAL_FILE, read_seal
from jcm_report.findings import NOWHERE, Finding, Findings, Refusal
from jcm_report.history.reports import project_folder
from jcm_report.inputs.project import content_of
from jcm_report.parsing import limits
from jcm_report.parsing.listing import plain_path
from jcm_report.product import Printer
from jcm_report.publish.early_printers import EarlyPrinters
from jcm_report.publish.shared_page import SHARED, shared_page
from jcm_report.publish.standalone import ReadyPeriod, get_ready, render_standalone
from jcm_report.render.pdf import notes_on
from jcm_report.render.readings_csv import COMPRESSED_NAME
from jcm_report.system.failures import reporting_failures
from jcm_report.system.files import write_new

_KEY_BITS = 256
_NONCE_BYTES = 12  # as share.js expects
_READINGS_NOT_SHARED = Finding(
    "readings-not-shared",
    "note",
    f"{COMPRESSED_NAME} is left out, since a shared page holds none of over "
    f"{limits.SHARED_READINGS_BYTES // limits.MIB} MiB. The period's archive has it.",
)


@dataclass(frozen=True, kw_only=True)
class Shared:
    """`link` opens the page from disk; `web_link` once the site is published. Both hold the key."""

    findings: list[Finding] = field(default_factory=list)
    page: Path | None = None
    link: str | None = None
    web_link: str | None = None
    revision: int | None = None  # None for a draft


def _documents_among(sizes: dict[str, int], findings: Findings) -> list[str]:
    """`sizes` are in bytes, by the files' names."""
    names = [name for name in sizes if _is_document(name)]
    if sizes.get(COMPRESSED_NAME, 0) > limits.SHARED_READINGS_BYTES:
        names.remove(COMPRESSED_NAME)
        findings.add(_READINGS_NOT_SHARED)
    return names


def _is_document(name: str) -> bool:
    """Raw exports and evidence stay out."""
    if "/" in name:
        return name.startswith("assets/")
    return name not in ("sources.html", SEAL_FILE)


def _documents(
    ready: ReadyPeriod, *, asked: Printer | None, early: EarlyPrinters, findings: Findings
) -> dict[str, bytes]:
    """Those of the revision that the period stands as, or else made afresh."""
    report = ready.report
    if report.revision and report.has_sealed_documents:
        revision = RevisionName(report.result.period.name, report.revision.number)
        with ready.reports.archives.directory.open(revision) as (bag, _):
            findings.extend(notes_on(read_seal(bag).printer))
            sizes = {name: bag.members[PAYLOAD + name].size for name in bag.payload}
            return {name: bag.read_payload(name) for name in _documents_among(sizes, findings)}
    files, printing = render_standalone(ready, report, asked=asked, early=early)
    files |= printing.finish()
    findings.extend(notes_on(printing.printer))
    sizes = {name: len(data) for name, data in files.items()}
    return {name: files[name] for name in _documents_among(sizes, findings)}


def _signed_report(ready: ReadyPeriod) -> dict[str, bytes]:
    verification = ready.report.result.period.verification
    file = verification and verification.signed_report and verification.signed_report.file
    return {_linked_as(file, ready): ready.reports.folder.read(file)} if file else {}


def _linked_as(file: str, ready: ReadyPeriod) -> str:
    """Sealed documents link to a file by the name that their own release stored it under."""
    report = ready.report
    stored = {}
    if report.revision and report.has_sealed_documents:
        revision = RevisionName(report.result.period.name, report.revision.number)
        with ready.reports.archives.directory.open(revision) as (_, seal):
            stored = {plain_path(name): stored_as for name, stored_as in seal.stored.items()}
    return stored.get(file) or stored_name(file, ready.reports.folder)


def _encrypt(files: dict[str, bytes], key: bytes) -> str:
    bundle = json.dumps({name: base64.b64encode(data).decode() for name, data in files.items()})
    packed = gzip.compress(bundle.encode(), compresslevel=6)
    nonce = secrets.token_bytes(_NONCE_BYTES)
    return base64.b64encode(nonce + AESGCM(key).encrypt(nonce, packed, associated_data=None)).decode()


def _share(
    path: Path, output: Path | None, *, printer: Printer | None, early: EarlyPrinters, findings: Findings
) -> Shared:
    if output and output.suffix.lower() not in (".html", ".htm"):
        raise Refusal("bad-output", NOWHERE, f"{output} is no name for a web page. Name a file that ends in .html.")
    ready = get_ready(path, findings)
    if ready is None:
        return Shared()
    theme = ready.theme
    content = content_of(project_folder(path))
    directory = content.root / SHARED if content else Path()
    page = output or directory / f"{secrets.token_hex(8)}.html"

    key = AESGCM.generate_key(_KEY_BITS)
    documents = _documents(ready, asked=printer, early=early, findings=findings)
    encrypted = _encrypt(documents | _signed_report(ready), key)
    write_new(page, shared_page(theme, encrypted))

    fragment = f"#key={base64.urlsafe_b64encode(key).decode().rstrip('=')}"
    base_url = theme.site.settings.base_url
    is_published = base_url and content and page.resolve().parent == directory
    return Shared(
        page=page,
        link=page.absolute().as_uri() + fragment,
        web_link=f"{base_url}{SHARED}/{quote(page.name)}{fragment}" if is_published else None,
        revision=ready.report.revision_number,
    )


def share_period(path: Path, output: Path | None, *, printer: Printer | None, early: EarlyPrinters) -> Shared:
    findings = Findings()
    shared = Shared()
    with reporting_failures(findings):
        shared = _share(path, output, printer=printer, early=early, findings=findings)
    return replace(shared, findings=list(findings))
