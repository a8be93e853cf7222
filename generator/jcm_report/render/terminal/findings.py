"""Findings, each with its file and line in the form that editors can follow."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from jcm_report.findings import SEVERITIES, Finding
from jcm_report.parsing.text import some
from jcm_report.render.terminal.text import with_noun

_ANSWERED = "answered warning"
_TALLY_ORDER = ("error", "warning", _ANSWERED, "note")
_MOST_REPEATS = 2
_MOST_LINE_NUMBERS = 12
_ANY_LINE = -1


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
    by_text = {finding_line(finding, base): finding for finding in sorted(findings, key=_urgency)}
    if not by_text:
        return []
    kinds = [_ANSWERED if finding.answer else finding.severity for finding in by_text.values()]
    return [*_without_repeats(list(by_text.values()), base), _tally(kinds)]


def _without_repeats(findings: list[Finding], base: Path) -> Iterator[str]:
    """An error that many lines of a file share stands once, so that it buries no other."""
    alike: dict[str, list[Finding]] = defaultdict(list)
    for finding in findings:
        is_on_a_line = finding.severity == "error" and finding.line
        alike[finding_line(replace(finding, line=_ANY_LINE) if is_on_a_line else finding, base)].append(finding)
    for first, *repeats in alike.values():
        yield finding_line(first, base)
        if len(repeats) > _MOST_REPEATS:
            yield f"  The same on lines {some((repeat.line for repeat in repeats), most=_MOST_LINE_NUMBERS)}."
        else:
            yield from (finding_line(repeat, base) for repeat in repeats)


def _urgency(finding: Finding) -> tuple[int, bool]:
    return -SEVERITIES.index(finding.severity), finding.is_open


def _tally(kinds: Iterable[str]) -> str:
    counts = Counter(kinds)
    parts = [with_noun(counts[kind], kind) for kind in _TALLY_ORDER if counts[kind]]
    return ", ".join(parts) + "."
