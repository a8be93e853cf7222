"""What a site needs to pass through git unaltered, and the sizes that hosts refuse."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from jcm_report.findings import NOWHERE, Finding, Findings

ATTRIBUTES_FILE = ".gitattributes"
_NO_CONVERSION = b"* -text"
_EXPLANATION = b"# jcm-report keeps this line last, so that git changes no line ending, and with it no digest."

_MEGABYTE = 1_000_000
_FILE_BYTES = 100 * _MEGABYTE  # GitHub takes no larger file
_SITE_BYTES = 1000 * _MEGABYTE  # GitHub Pages serves no larger site


def with_our_attributes(attributes: bytes) -> bytes:
    """The user's own lines stay. Ours follow them, since in git the last line that matches decides."""
    own_lines = [line for line in attributes.splitlines() if line not in (_EXPLANATION, _NO_CONVERSION)]
    return b"\n".join([*own_lines, _EXPLANATION, _NO_CONVERSION, b""])


def write_attributes(stage: Path, *, old_site: Path) -> None:
    old_file = old_site / ATTRIBUTES_FILE
    attributes = old_file.read_bytes() if old_file.is_file() else b""
    (stage / ATTRIBUTES_FILE).write_bytes(with_our_attributes(attributes))


class SiteFile(NamedTuple):
    name: str  # from the site's top, with forward slashes
    size: int


def files_of(folder: str | Path, prefix: str = "") -> Iterator[SiteFile]:
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.is_dir():
                yield from files_of(entry.path, f"{prefix}{entry.name}/")
            else:
                yield SiteFile(name=prefix + entry.name, size=entry.stat().st_size)


def _in_megabytes(size: int) -> str:
    """Rounded up, so that what is just over a limit does not seem to meet it."""
    return f"{-(-size // _MEGABYTE):,}"


def size_warnings(site: Path) -> list[Finding]:
    """They concern the host and not the reports, so they stand on no page, take no answer and fail no build."""
    findings = Findings()
    files = sorted(files_of(site))
    for file in files:
        if file.size > _FILE_BYTES:
            findings.tell("large-file", NOWHERE, name=file.name, size=_in_megabytes(file.size))
    total = sum(file.size for file in files)
    if total > _SITE_BYTES:
        findings.tell("large-site", NOWHERE, size=_in_megabytes(total))
    return list(findings)
