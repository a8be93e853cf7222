"""One encrypted page that holds a period's documents. Its key is in the link and nowhere else."""

import base64
import gzip
import json
import secrets
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import quote

from cryptography.hazmat.primitives.ciphers.aead import AESGCM

from jcm_report.archive.names import stored_name
from jcm_report.archive.seal import sound_revisions
from jcm_report.findings import NOWHERE, Finding, Findings, Refusal
from jcm_report.history.reports import open_period, project_folder
from jcm_report.inputs.project import content_of
from jcm_report.publish.standalone import render_standalone, report_and_plan, theme_around
from jcm_report.system.files import write_new

SHARED = "shared"  # in the content folder and in the site


@dataclass(frozen=True)
class Shared:
    """`link` opens the page from disk; `web_link` once the site is published. Both hold the key."""

    findings: list[Finding]
    page: Path | None = None
    link: str | None = None
    web_link: str | None = None
    revision: int | None = None  # None for a draft


def _is_document(name: str) -> bool:
    """Raw exports and evidence stay out."""
    return name.startswith("assets/") or ("/" not in name and name not in ("sources.html", "seal.json"))


def _share(path: Path, output: Path | None, findings: Findings) -> Shared:
    if output and output.suffix.lower() not in (".html", ".htm"):
        raise Refusal("bad-output", NOWHERE, f"{output} is no name for a web page. Name a file that ends in .html.")
    reports, name = open_period(path)
    theme = theme_around(path, findings)
    if (found := report_and_plan(reports, name, findings)) is None:
        return Shared([])
    (report, plan), files = found, dict[str, bytes]()
    for bag, record in sound_revisions(reports.folder, name):
        if record.revision == report.revision:
            payload = (member.removeprefix("data/") for member in bag.members if member.startswith("data/"))
            files = {member: bag.read(f"data/{member}") for member in payload if _is_document(member)}
    files = files or render_standalone(theme, reports, report, plan)
    files = {member: data for member, data in files.items() if _is_document(member)}
    verification = report.result.period.verification
    if verification and verification.signed_report and (signed := verification.signed_report.file):
        files[stored_name(signed)] = reports.folder.read(signed)

    key, nonce = AESGCM.generate_key(256), secrets.token_bytes(12)
    bundle = json.dumps({member: base64.b64encode(data).decode() for member, data in files.items()})
    sealed = base64.b64encode(nonce + AESGCM(key).encrypt(nonce, gzip.compress(bundle.encode(), 6), None)).decode()
    content, file = content_of(project_folder(path)), f"{secrets.token_hex(8)}.html"
    page = output or (content.root / SHARED / file if content else Path(file))
    write_new(page, theme.render("share.html", sealed=sealed, script=theme.text("share.js")).encode())

    fragment, base = (f"#key={base64.urlsafe_b64encode(key).decode().rstrip('=')}", theme.site.settings.base_url)
    published = base and content and page.resolve().parent == content.root / SHARED
    web_link = f"{base}{SHARED}/{quote(page.name)}{fragment}" if published else None
    return Shared([], page, page.absolute().as_uri() + fragment, web_link, report.revision_number)


def share_period(path: Path, output: Path | None) -> Shared:
    findings, shared = Findings(), Shared([])
    with findings.catching():
        shared = _share(path, output, findings)
    return replace(shared, findings=list(findings))
