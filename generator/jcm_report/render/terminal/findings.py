"""Findings, each with its file and line in the form that editors can follow."""

import os
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from jcm_report.findings import SEVERITIES, Finding
from jcm_report.render.terminal.text import with_noun

_ANSWERED = "answered warning"
_TALLY_ORDER = ("error", "warning", _ANSWERED, "note")


def finding_line(finding: Finding, base: Path) -> str:
    """`base` is the folder that the finding's file, or its project, lies in."""
    where = _location(finding, base)
    if finding.answer:
        return f"{where}{_ANSWERED} [{finding.code}]: {finding.message}\n  Answer: {finding.answer}"
    if finding.severity == "error":
        return f"{where}error: {finding.message}"
    return f"{where}{finding.severity} [{finding.code}]: {finding.message}"


def _location(finding: Finding, base: Path) -> str:
    if not finding.file:
        return ""
    folder = base
    if finding.project and not os.path.lexists(base / "project.yaml"):
        folder = base / "projects" / finding.project
    path = os.path.normpath(folder / finding.file)
    return f"{path}:{finding.line}: " if finding.line else f"{path}: "


def finding_lines(findings: Iterable[Finding], base: Path) -> list[str]:
    """Notes first and errors last, where the eye is. What several periods have in common stands once."""
    kind_by_line: dict[str, str] = {}
    for finding in sorted(findings, key=_urgency):
        kind_by_line[finding_line(finding, base)] = _ANSWERED if finding.answer else finding.severity
    if not kind_by_line:
        return []
    return [*kind_by_line, _tally(kind_by_line.values())]


def _urgency(finding: Finding) -> tuple[int, bool]:
    return -SEVERITIES.index(finding.severity), finding.is_open


def _tally(kinds: Iterable[str]) -> str:
    counts = Counter(kinds)
    parts = [with_noun(counts[kind], kind) for kind in _TALLY_ORDER if counts[kind]]
    return ", ".join(parts) + "."
