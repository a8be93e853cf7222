"""One pass over all of a content folder's projects, shared among worker processes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from secrets import token_hex
from typing import TypeVar

from jcm_report.content.folder import Content, check_library, load_content
from jcm_report.content.project_check import CheckedProject, check_project
from jcm_report.findings import Finding, Findings, fails, from_project
from jcm_report.history.same_readings import across_projects
from jcm_report.system.cache import open_audit_cache
from jcm_report.system.workers import all_cores, run_all

Done = TypeVar("Done")


@dataclass(frozen=True, kw_only=True)
class _RunKey:
    path: Path
    id: str  # so that a later run reads the folder anew


@lru_cache(maxsize=1)
def _load(key: _RunKey) -> tuple[Content, Findings]:
    """Once for each run and process. A forked worker finds it loaded."""
    findings = Findings()
    return load_content(key.path, findings), findings


def _work_on(key: _RunKey, work: Callable[[Content, str], Done], project: str) -> Done:
    content, _ = _load(key)
    return work(content, project)


class ContentRun:
    def __init__(self, path: Path, jobs: int | None) -> None:
        self._key = _RunKey(path=path, id=token_hex(8))
        self.jobs = jobs or all_cores()
        self.content, self._own_findings = _load(self._key)
        check_library(self.content.library, self._own_findings)

    def each_project(
        self,
        work: Callable[[Content, str], Done],
        meanwhile: Callable[[], object] = lambda: None,
        *,
        only: Iterable[str] | None = None,
    ) -> Iterator[Done]:
        """`work` gets the content and a project's name, in another process, so it must be fit to pickle."""
        names = list(self.content.projects if only is None else only)
        return run_all(partial(_work_on, self._key, work), names, self.jobs, meanwhile)

    def findings(self, projects: Sequence[CheckedProject]) -> list[Finding]:
        """A mistake in a shared file stands once, and not again under each project that it stops."""
        said = {(from_project(finding).place, finding.message) for finding in self._own_findings}
        findings = list(self._own_findings)
        for project in projects:
            findings += [finding for finding in project.findings if (finding.place, finding.message) not in said]
        return findings + across_projects([runs for project in projects for runs in project.runs])


def _check(content: Content, project: str) -> CheckedProject:
    reports = content.reports(project)
    checked = check_project(reports, open_audit_cache())
    if not fails(checked.findings):
        in_translations = Findings()
        content.translations_of(reports, in_translations)
        checked.findings += [replace(finding, project=project) for finding in in_translations]
    return checked


def check_content(path: Path, jobs: int | None) -> list[Finding]:
    refused = Findings()
    with refused.catching():
        run = ContentRun(path, jobs)
        return run.findings(list(run.each_project(_check)))
    return list(refused)
