"""What went wrong or needs a look, with its file and line.

Errors stop a build, so they never reach a page and are worded where they arise. Warnings and notes are
printed in reports, so they carry facts and take their wording from the theme's `findings.yaml`.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal, NamedTuple

from jcm_report.editions import edition_in_force
from jcm_report.product import DEFAULT_THEME

Severity = Literal["error", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")
MOST_ALIKE = 100  # errors of one code in one file; more would only bury the others
PLACEHOLDER = re.compile(r"\{(\w+)\}")  # {column}


class Place(NamedTuple):
    file: str | None = None
    line: int | None = None


NOWHERE = Place()


@dataclass(frozen=True)
class Finding:
    """One error, warning or note. `file` is relative to the project folder, or else to the content folder."""

    code: str
    severity: Severity
    message: str
    file: str | None = None
    line: int | None = None
    facts: Mapping[str, str] = field(default_factory=dict, compare=False)
    answer: str | None = None
    evidence: tuple[str, ...] = ()
    project: str | None = None
    period: str | None = None

    @property
    def place(self) -> Place:
        return Place(self.file, self.line)

    @property
    def is_open(self) -> bool:
        """Whether this is a warning that nobody has answered."""
        return self.severity == "warning" and self.answer is None

    def as_json(self) -> dict[str, Any]:
        always = {
            "code": self.code,
            "severity": self.severity,
            "message": self.message,
            "file": self.file,
            "line": self.line,
        }
        where_known = {
            "id": self.facts.get("id"),
            "parameter": self.facts.get("parameter"),
            "answer": self.answer,
            "project": self.project,
            "period": self.period,
        }
        return always | {key: value for key, value in where_known.items() if value}


def _error(code: str, place: Place, message: str) -> Finding:
    return Finding(code, "error", message, file=place.file, line=place.line)


class Refusal(Exception):
    """An error after which the work at hand cannot go on."""

    def __init__(self, code: str, place: Place, message: str) -> None:
        super().__init__(code, place, message)
        self.finding = _error(code, place, message)

    def __str__(self) -> str:
        return self.finding.message


def from_project(finding: Finding) -> Finding:
    """A finding about a file of the content folder, as seen from a project folder."""
    if not finding.file:
        return finding
    return replace(finding, file=f"../../{finding.file}")


def fails(findings: Iterable[Finding], strict: bool = False) -> bool:
    return any(finding.severity == "error" or (strict and finding.is_open) for finding in findings)


def yaml_loader() -> Any:
    """One that gives every value as text. The C loader is missing from some builds."""
    import yaml

    return getattr(yaml, "CBaseLoader", yaml.BaseLoader)


@cache
def catalogue() -> dict[str, dict[str, str]]:
    """The severity, title and message of each warning and note."""
    import yaml

    entries: dict[str, dict[str, str]] = yaml.load((DEFAULT_THEME / "findings.yaml").read_bytes(), yaml_loader())
    return entries


def fill(template: str, facts: Mapping[str, object]) -> str:
    """Put facts in for `{name}`. Unlike `str.format`, this is safe on a template from a user's file."""
    return PLACEHOLDER.sub(lambda found: str(facts.get(found[1], found[0])), template)


def placeholders_in(template: str) -> set[str]:
    return set(PLACEHOLDER.findall(template))


class _ErrorGroup(NamedTuple):
    """What errors have in common when they count as alike."""

    code: str
    file: str | None


def _gravest_first(finding: Finding) -> tuple[int, bool]:
    """A sort key: by severity, and open warnings before answered ones."""
    return SEVERITIES.index(finding.severity), not finding.is_open


class Findings:
    """Collects findings, each once."""

    def __init__(self, findings: Iterable[Finding] = ()) -> None:
        self._found: dict[Finding, None] = {}  # a set that keeps its order
        self._error_counts: Counter[_ErrorGroup] = Counter()
        self.extend(findings)

    def __iter__(self) -> Iterator[Finding]:
        return iter(sorted(self._found, key=_gravest_first))

    @property
    def errors(self) -> int:
        return self._error_counts.total()

    def has_error_in(self, stem: str) -> bool:
        """In the file of this name, whatever its ending."""
        return any((group.file or "").lower().rpartition(".")[0] == stem.lower() for group in self._error_counts)

    def add(self, finding: Finding) -> None:
        if finding in self._found:
            return
        if finding.severity == "error":
            if finding.code in edition_in_force().later_errors:
                return
            group = _ErrorGroup(finding.code, finding.file)
            self._error_counts[group] += 1
            if self._error_counts[group] > MOST_ALIKE:
                more = f"There are more errors of this kind. Mend the first {MOST_ALIKE}, then run again."
                finding = _error(finding.code, Place(finding.file), more)
        self._found[finding] = None

    def extend(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self.add(finding)

    def error(self, code: str, place: Place, message: str) -> None:
        self.add(_error(code, place, message))

    def tell(self, code: str, place: Place, /, **facts: object) -> None:
        """Add a warning or note from the catalogue."""
        entry = catalogue()[code]
        texts = {name: str(value) for name, value in facts.items()}
        severity: Severity = "note" if entry["severity"] == "note" else "warning"
        message = fill(entry["message"], texts)
        self.add(Finding(code, severity, message, file=place.file, line=place.line, facts=texts))

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Record a refusal and carry on after the block, so that one run lists every error."""
        try:
            yield
        except Refusal as refusal:
            self.add(refusal.finding)
