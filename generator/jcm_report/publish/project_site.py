"""Checks one project and writes its part of the site. What has not changed comes from the cache."""

import pickle
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from jcm_report.archive.names import stored_name
from jcm_report.archive.seal import archive_name, archives_of, sound_revisions
from jcm_report.content.folder import Content
from jcm_report.engine.checks.answers import tell_unmatched
from jcm_report.findings import Finding, Findings, Place, Refusal, fails, from_project
from jcm_report.history.summaries import PeriodSummary, ProjectSummary, summarise_period, summarise_project
from jcm_report.parsing import limits
from jcm_report.render.links import site_links
from jcm_report.render.overview import SearchEntry, search_entries
from jcm_report.render.pages import Output, Pages, add_plan, add_project, period_pages, project_excerpts
from jcm_report.system.cache import Cache, key_of
from jcm_report.system.files import write_all

_OWN_NAMES = "files index.html eligibility.html eligibility.pdf plan.html plan.pdf sources.html"


@dataclass
class _Made:
    """One folder's worth of work, as the cache keeps it."""

    findings: list[Finding]
    output: Output = field(default_factory=Output)
    copies: list[str] = field(default_factory=list)  # the user's files that its pages link to
    period: PeriodSummary | None = None
    summary: ProjectSummary | None = None
    entries: list[SearchEntry] = field(default_factory=list)

    def is_sound(self) -> bool:
        return not fails(self.findings)


@dataclass(frozen=True)
class PdfTask:
    """A PDF still to be made. Until then its file holds the pickled printout."""

    path: Path
    key: str
    size: int


@dataclass
class ProjectOutcome:
    findings: list[Finding] = field(default_factory=list)
    summary: ProjectSummary | None = None
    entries: list[SearchEntry] = field(default_factory=list)
    pdfs: list[PdfTask] = field(default_factory=list)
    keys: set[str] = field(default_factory=set)


class ProjectSite:
    def __init__(self, content: Content, name: str, stage: Path | None, pdf: bool, cache: Cache) -> None:
        """With no `stage`, it only checks."""
        self.content, self.name, self.pdf, self.cache = content, name, pdf, cache
        self.directory = stage and stage / "projects" / name
        self.reports = content.reports(name)
        self.folder, self.outcome, self.copied = self.reports.folder, ProjectOutcome(), set[str]()

    @property
    def _in_full(self) -> bool:
        project = self.reports.project
        return bool(self.directory and project and project.settings.publish == "full")

    def _make_period(self, name: str) -> _Made:
        report, findings = self.reports.report(name)
        if name.lower() in _OWN_NAMES.split():
            findings.error("bad-value", Place(f"periods/{name}"), "The site uses this name itself. Rename the folder.")
        made = _Made([replace(finding, period=name) for finding in findings])
        if report and (plan := self.reports.plan[0]):
            made.period = summarise_period(report)
            if self._in_full:
                links = site_links(3, plan.project.methodology.name, self.pdf)
                made.output = period_pages(self.content.theme, links, report, plan).output
                made.copies = report.result.period.files
        return made

    def _own_findings(self, in_periods: list[Finding]) -> list[Finding]:
        """What the periods have said already is not said again."""
        project, found = self.reports.project, self.reports.plan[1]
        said = {(each.code, each.place, each.message) for each in in_periods}
        findings = Findings(each for each in found if (each.code, each.place, each.message) not in said)
        everything = [*found, *in_periods]
        sound = not fails(everything)
        for answer, _ in project.answers if project and sound else ():
            if all(finding.answer != answer.answer for finding in everything):
                tell_unmatched(answer, everything, findings)
        return list(findings)

    def _make_project(
        self, periods: list[PeriodSummary], in_periods: list[Finding], orphans: dict[str, list[int]]
    ) -> _Made:
        made, plan = _Made(self._own_findings(in_periods)), self.reports.plan[0]
        if plan is None or not self.directory or plan.project.settings.publish == "none":
            return made
        project, theme, findings = plan.project, self.content.theme, [*made.findings, *in_periods]
        warnings = len({(each.code, each.place, each.message) for each in findings if each.is_open})
        made.summary = summarise_project(project, plan.status, sorted(periods, key=lambda each: each.start), warnings)
        made.entries = list(search_entries(theme, made.summary, plan, findings))
        links = site_links(2, project.methodology.name, self.pdf)
        if self._in_full:
            pages = Pages(theme, replace(links, excerpts=project_excerpts(project)), project=project)
            add_plan(pages, plan, list(self.reports.plan[1]))
            pages.add("sources")
            made.copies = [*project.inputs, *project.attachments.files]
            add_project(pages, made.summary, made.findings, orphans)
        else:  # the template gets the summary and nothing else
            add_project(pages := Pages(theme, links), made.summary, [], {})
        made.output = pages.output
        return made

    def _write(self, made: _Made, below: str) -> None:
        self.outcome.findings += made.findings
        if self.directory is None:
            return
        write_all(self.directory / below, made.output.files)
        for file in set(made.copies) - self.copied:
            write_all(self.directory, {stored_name(file): self.folder.read(file)})
        self.copied.update(made.copies)
        for name, printout in made.output.printouts.items():
            path, key = self.directory / below / name, key_of(printout.digest)
            if isinstance(pdf := self.cache.load(key), bytes):
                path.write_bytes(pdf)
            else:
                path.write_bytes(pickle.dumps(printout))
                self.outcome.pdfs.append(PdfTask(path, key, len(printout.html)))

    def _publish_revisions(self, period: str, in_full: bool) -> None:
        """Copied from the archive's own bytes, so that nothing done later can alter them."""
        for bag, record in sound_revisions(self.folder, period):
            if self.directory and in_full:
                name, target = bag.label, self.directory / period / f"r{record.revision.number}"
                for member in (member for member in bag.members if member.startswith("data/")):
                    write_all(target, {member.removeprefix("data/"): bag.read(member)})
                write_all(target, {name.rpartition("/")[2]: self.folder.read(name, limits.ARCHIVE_BYTES)})

    def _build(self) -> None:
        folder, sealed = self.folder, archives_of(self.folder)
        names = [name for name in folder.names("periods") if folder.is_directory(f"periods/{name}")]
        shared = [name for name in folder.names() if name not in ("periods", "archive")]
        shared += [f"periods/{name}/{file}" for name in names for file in ("period.yaml", "verification.yaml")]
        kept = self.cache.directory is not None
        base = key_of(self.content.fingerprint, self.name, self.pdf, names, kept and folder.fingerprint(shared))
        keys, periods = [], []
        for name in names:
            own = [f"periods/{name}", *(archive_name(name, number) for number in sealed.get(name, ()))]
            keys.append(key_of(base, name, kept and folder.fingerprint(own)))
            made = self.cache.get(
                keys[-1],
                _Made,
                partial(self._make_period, name),
                lambda made: made.period is not None and made.is_sound(),
            )
            self._write(made, name)
            periods += [made.period] if made.period else []
        orphans = {name: numbers for name, numbers in sealed.items() if name not in names}
        make = partial(self._make_project, periods, list(self.outcome.findings), orphans)
        made = self.cache.get(
            key_of(base, keys, orphans), _Made, make, lambda made: made.is_sound() and len(periods) == len(names)
        )
        self._write(made, "")
        self.outcome.summary, self.outcome.entries = made.summary, made.entries
        for name in sealed:
            try:
                self._publish_revisions(name, made.summary is not None and made.summary.in_full)
            except Refusal as refusal:
                self.outcome.findings.append(refusal.finding)

    def build(self) -> ProjectOutcome:
        try:
            self._build()
        except Refusal as refusal:
            finding = refusal.finding
            self.outcome.findings.append(from_project(finding) if finding.code == "bad-theme" else finding)
        self.outcome.findings = [replace(finding, project=self.name) for finding in self.outcome.findings]
        self.outcome.keys = self.cache.used
        return self.outcome
