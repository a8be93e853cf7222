"""How the commands print. Results go to standard output; findings and progress go to standard error."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from jcm_report.cli.streams import rewrite_line
from jcm_report.findings import Finding, fails
from jcm_report.history.json_text import dump
from jcm_report.render.terminal.findings import finding_lines
from jcm_report.render.terminal.text import harmless, harmless_json

if TYPE_CHECKING:
    from jcm_report.publish.site import Progress

FAILURE = 1  # the exit code
PRINTER_NOTE = "printed-by-browser"
_NOTES_ON_NO_PAGE = (PRINTER_NOTE, "readings-not-shared")

# The progress line, in characters.
_LABEL_WIDTH = 9
_BAR_WIDTH = 24
_LINE_WIDTH = 56


def print_line(line: str) -> None:
    print(harmless(line), flush=True)


def print_lines(lines: Iterable[str]) -> None:
    for line in lines:
        print_line(line)


def print_json(data: dict[str, Any]) -> None:
    # PowerShell reads a pipe in the console's code page, which only ASCII survives.
    print(harmless_json(dump(data), only_ascii=sys.platform == "win32"), end="", flush=True)


def _print_to_stderr(line: str) -> None:
    print(harmless(line), file=sys.stderr, flush=True)


def print_unended(periods: Iterable[Path]) -> None:
    from jcm_report.history.unended import unended_notices

    for notice in unended_notices(periods, today=date.today()):
        _print_to_stderr(notice)


def print_findings(findings: Iterable[Finding], base: Path) -> None:
    """`base` is the folder that the findings' files, or their projects, lie in."""
    for line in finding_lines(findings, base):
        _print_to_stderr(line)


def stop_if_failed(findings: Iterable[Finding], *, strict: bool = False, consequence: str | None = None) -> None:
    """End the command if there is an error, or with `strict` an open warning."""
    if not fails(findings, strict=strict):
        return
    if consequence:
        _print_to_stderr(consequence)
    raise typer.Exit(FAILURE)


def needing_action(findings: Iterable[Finding]) -> list[Finding]:
    """The errors, the warnings that have no answer, and the notes that no page shows."""
    return [
        finding
        for finding in findings
        if finding.severity == "error" or finding.is_open or finding.code in _NOTES_ON_NO_PAGE
    ]


@contextmanager
def progress_line() -> Iterator[Progress | None]:
    """One line that rewrites itself. It needs no thread, which would not be safe beside forked workers."""
    if not sys.stderr.isatty():
        yield None
        return
    try:
        yield _show_progress
    finally:
        rewrite_line(" " * _LINE_WIDTH)
        rewrite_line("")


def _show_progress(label: str, done: int, total: int) -> None:
    filled = _BAR_WIDTH * done // max(1, total)
    bar = ("#" * filled).ljust(_BAR_WIDTH, ".")
    line = f"{label.ljust(_LABEL_WIDTH)}[{bar}] {done} of {total}"
    rewrite_line(line.ljust(_LINE_WIDTH))
