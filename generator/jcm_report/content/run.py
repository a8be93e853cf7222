"""One pass over all of a content folder's projects, shared among worker processes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from secrets import token_hex
from typing import TypeVar

from jcm_report.content.folder import Content, check_library, load_content
from jcm_report.content.project_check import CheckedProject, check_project
from jcm_report.content.unused_translations import texts_of_project, unused_entries
from jcm_report.findings import Finding, Findings, fails, from_project
from jcm_report.history.same_readings import across_projects
from jcm_report.inputs.project import PROJECT_FILE
from jcm_report.system.cache import open_common_cache
from jcm_report.system.failures import reporting_failures
from jcm_report.system.workers import all_cores, run_all

Task = TypeVar("Task")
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


def _work_on(key: _RunKey, work: Callable[[Content, Task], Done], task: Task) -> Done:
    content, _ = _load(key)
    return work(content, task)


class ContentRun:
    def __init__(self, path: Path, jobs: int | None) -> None:
        self._key = _RunKey(path=path, id=token_hex(8))
        self.jobs = jobs or all_cores()
        self.content, self._own_findings = _load(self._key)
        check_library(self.content.library, self._own_findings)

    def each(
        self, work: Callable[[Content, Task], Done], tasks: Iterable[Task], *, cores_in_use: int = 0
    ) -> Iterator[Done]:
        """`work` gets the content and a task, such as a project's name, in another process, so both must pickle."""
        return run_all(partial(_work_on, self._key, work), list(tasks), jobs=max(1, self.jobs - cores_in_use))

    def findings(self, projects: Sequence[CheckedProject]) -> list[Finding]:
        """A mistake in a shared file stands once, and not again under each project that it stops."""
        said = {(from_project(finding).place, finding.message) for finding in self._own_findings}
        findings = list(self._own_findings)
        for project in projects:
            findings += [finding for finding in project.findings if (finding.place, finding.message) not in said]
        return findings + across_projects([runs for project in projects for runs in project.runs])


def _check(content: Content, project: str) -> CheckedProject:
    reports = content.reports(project)
    checked = check_project(reports, open_common_cache())
    if not fails(checked.findings):
        in_translations = Findings()
        translations = content.translations_of(reports, in_translations)
        if translations.places or content.theme.site.translations.places:
            checked.texts = texts_of_project(reports)
        if checked.texts is not None:
            in_translations.extend(unused_entries(translations, content, checked.texts))
        checked.findings += [replace(finding, project=project) for finding in in_translations]
    return checked


def _unused_site_translations(content: Content, projects: Sequence[CheckedProject]) -> list[Finding]:
    """They serve every project, so they are judged only when the texts of all are known."""
    texts: set[str] = set()
    for project in projects:
        if project.texts is None:
            return []
        texts |= project.texts
    return unused_entries(content.theme.site.translations, content, texts)


def check_content(path: Path, jobs: int | None) -> list[Finding]:
    refused = Findings()
    with reporting_failures(refused):
        run = ContentRun(path, jobs)
        projects = list(run.each(_check, run.content.projects))
        findings = run.findings(projects)
        if not fails(findings) and not (path / PROJECT_FILE).exists():
            findings += _unused_site_translations(run.content, projects)
        return findings
    return list(refused)
