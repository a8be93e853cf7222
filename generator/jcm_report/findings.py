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

import yaml

from jcm_report.product import DEFAULT_THEME

Severity = Literal["error", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")
MOST_ALIKE = 100  # errors of one code in one file; more would only bury the others
YAML_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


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
        always = {key: getattr(self, key) for key in ("code", "severity", "message", "file", "line")}
        extra = {key: self.facts.get(key) for key in ("id", "parameter")}
        extra |= {"answer": self.answer, "project": self.project, "period": self.period}
        return always | {key: value for key, value in extra.items() if value}


class Refusal(Exception):
    """An error after which the work at hand cannot go on."""

    def __init__(self, code: str, place: Place, message: str) -> None:
        super().__init__(code, place, message)
        self.finding = Finding(code, "error", message, *place)

    def __str__(self) -> str:
        return self.finding.message


def from_project(finding: Finding) -> Finding:
    """A finding about a file of the content folder, as seen from a project folder."""
    return replace(finding, file=finding.file and f"../../{finding.file}")


def fails(findings: Iterable[Finding], strict: bool = False) -> bool:
    return any(finding.severity == "error" or (strict and finding.is_open) for finding in findings)


@cache
def catalogue() -> dict[str, dict[str, str]]:
    """The severity, title and message of each warning and note."""
    entries: dict[str, dict[str, str]] = yaml.load((DEFAULT_THEME / "findings.yaml").read_bytes(), YAML_LOADER)
    return entries


def fill(template: str, facts: Mapping[str, object]) -> str:
    """Put facts in for `{name}`. Unlike `str.format`, this is safe on a template from a user's file."""
    return re.sub(r"\{(\w+)\}", lambda found: str(facts.get(found[1], found[0])), template)


class Findings:
    """Collects findings, each once."""

    def __init__(self, findings: Iterable[Finding] = ()) -> None:
        self._found: dict[Finding, None] = {}
        self._alike: Counter[tuple[str, str | None]] = Counter()
        self.extend(findings)

    def __iter__(self) -> Iterator[Finding]:
        return iter(sorted(self._found, key=lambda each: (SEVERITIES.index(each.severity), not each.is_open)))

    @property
    def errors(self) -> int:
        return self._alike.total()

    def add(self, finding: Finding) -> None:
        if finding in self._found:
            return
        if finding.severity == "error":
            self._alike[finding.code, finding.file] += 1
            if self._alike[finding.code, finding.file] > MOST_ALIKE:
                more = f"There are more errors of this kind. Mend the first {MOST_ALIKE}, then run again."
                finding = Finding(finding.code, "error", more, finding.file)
        self._found[finding] = None

    def extend(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self.add(finding)

    def error(self, code: str, place: Place, message: str) -> None:
        self.add(Finding(code, "error", message, *place))

    def tell(self, code: str, place: Place, /, **facts: object) -> None:
        """Add a warning or note from the catalogue."""
        entry = catalogue()[code]
        texts = {name: str(value) for name, value in facts.items()}
        severity: Severity = "note" if entry["severity"] == "note" else "warning"
        self.add(Finding(code, severity, fill(entry["message"], texts), *place, facts=texts))

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Record a refusal and carry on after the block, so that one run lists every error."""
        try:
            yield
        except Refusal as refusal:
            self.add(refusal.finding)
