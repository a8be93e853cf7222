"""What the commands print."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from jcm_report.findings import Finding, fails
from jcm_report.render.terminal import count, finding_lines, harmless

if TYPE_CHECKING:
    from jcm_report.history.audit.verify import Verified
    from jcm_report.publish.site import Built, Progress

_SHOWN = 25
_SIGNATURES = {
    "invalid": "FAILED: no allowed signer made this signature for this tag manifest",
    "unsigned": "unsigned: nothing shows who made this archive",
    "not checked": "not checked: name the allowed signers with --signers",
}


def say(*lines: str, aside: bool = False) -> None:
    for line in lines:
        print(harmless(line), file=sys.stderr if aside else sys.stdout, flush=True)


def tell(findings: Iterable[Finding], base: Path, strict: bool = False, outcome: str = "") -> None:
    """List the findings, and stop with exit code 1 if they are grave enough."""
    findings = list(findings)
    say(*finding_lines(findings, base), aside=True)
    if fails(findings, strict):
        say(*filter(None, [outcome]), aside=True)
        raise typer.Exit(1)


def without_notes(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity == "error" or finding.is_open]


@contextmanager
def progress_line() -> Iterator[Progress | None]:
    """One line that rewrites itself. It needs no thread, which would not be safe beside forked workers."""
    if not sys.stderr.isatty():
        yield None
        return

    def show(what: str, done: int, total: int) -> None:
        bar = "#" * (24 * done // max(1, total))
        print(f"\r{what.ljust(9)}[{bar:.<24}] {done} of {total}".ljust(56), end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        print("\r" + " " * 56 + "\r", end="", file=sys.stderr, flush=True)


def built_line(built: Built) -> str:
    made = f"{count(built.pages, 'page')} and {count(built.pdfs, 'PDF')}"
    return f"{made} for {count(built.projects, 'project')} with {count(built.periods, 'period')}"


def _listed(items: list[str]) -> Iterator[str]:
    yield from (f"  {item}" for item in items[:_SHOWN])
    if len(items) > _SHOWN:
        yield f"  and {len(items) - _SHOWN:,} more"


def verified_lines(verified: Verified) -> Iterator[str]:
    yield f"Checksums:     {'FAILED' if verified.checksums else f'ok ({verified.files} files)'}"
    yield from (f"  {how}: {name}" for name, how in verified.checksums.items())
    yield f"Signature:     {_SIGNATURES.get(verified.signature, f'valid, by {verified.signer}')}"
    agreeing = f"ok ({verified.steps:,} steps agree with the results, the HTML pages and the workbook's totals)"
    yield f"Recalculation: {'FAILED' if verified.recalculation else agreeing}"
    yield from _listed([*verified.recalculation, *filter(None, [verified.remark])])
    if verified.digest:
        yield f"Digest of this revision: {verified.digest}"
