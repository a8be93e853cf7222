"""Checks one project and writes its part of the site. What has not changed comes from the cache."""

import gc
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

from jcm_report.archive.names import stored_name
from jcm_report.content.folder import Content
from jcm_report.content.project_check import CheckedProject, check_archives, check_period, check_whole, what_it_says
from jcm_report.engine.combined import WholePlan
from jcm_report.findings import Finding, Findings, Refusal, fails, from_project
from jcm_report.history.report import Report
from jcm_report.history.revisions import SealedRevision, record_among
from jcm_report.history.same_readings import PeriodRuns
from jcm_report.history.summaries import (
    PeriodSummary,
    ProjectSummary,
    summarise_period,
    summarise_project,
    summarise_record,
)
from jcm_report.inputs.translations import OwnTranslations
from jcm_report.publish.printing import PdfTask, put_off_printing
from jcm_report.publish.revisions import publish_revision, sealed_documents
from jcm_report.render.compiled_templates import CompiledTemplates
from jcm_report.render.links import site_links
from jcm_report.render.overview import ProjectListing, listing_of
from jcm_report.render.pages import (
    Output,
    Pages,
    add_plan,
    add_project,
    in_each_language,
    project_excerpts,
    record_page,
)
from jcm_report.render.period_pages import StartPrinting, period_pages
from jcm_report.render.theme import Theme
from jcm_report.system.cache import Cache, key_of
from jcm_report.system.files import write_all

# How many folders below the site's top their pages lie.
_PROJECT_DEPTH = 2
_PERIOD_DEPTH = 3


@dataclass(frozen=True, kw_only=True)
class BuildOptions:
    stage: Path  # where the new site is being written
    pdf: bool
    cache_directory: Path | None
    common_directory: Path | None
    start_printing: StartPrinting | None = None  # only for work in the build's own process
    # By project: the warnings for its page that only other projects give cause for.
    from_others: dict[str, list[Finding]] = field(default_factory=dict)


@dataclass(kw_only=True)
class _Rendered:
    """One folder of the site, as the cache keeps it."""

    findings: list[Finding]
    output: Output = field(default_factory=Output)  # in every language, by path from the site's top
    linked_files: list[str] = field(default_factory=list)  # the user's own, to be copied
    methodologies: list[str] = field(default_factory=list)  # the names of those that it is calculated by


@dataclass(kw_only=True)
class _RenderedPeriod(_Rendered):
    summary: PeriodSummary | None = None
    runs: list[PeriodRuns] = field(default_factory=list)


@dataclass(kw_only=True)
class _RenderedProject(_Rendered):
    summary: ProjectSummary | None = None  # None where nothing is published
    listings: dict[str, ProjectListing] = field(default_factory=dict)  # by language


@dataclass(kw_only=True)
class BuiltProject(CheckedProject):
    summary: ProjectSummary | None = None
    listings: dict[str, ProjectListing] = field(default_factory=dict)  # by language
    methodologies: set[str] = field(default_factory=set)
    pdfs: list[PdfTask] = field(default_factory=list)
    cache_keys: set[str] = field(default_factory=set)


class ProjectSite:
    def __init__(self, content: Content, name: str, options: BuildOptions) -> None:
        self.content = content
        self.name = name
        self.options = options
        self.directory = options.stage / "projects" / name
        self.cache = Cache(options.cache_directory)
        self.reports = content.reports(name)
        self.folder = self.reports.folder
        self.from_others = options.from_others.get(name, [])
        self.built = BuiltProject()
        content.theme.environment.bytecode_cache = CompiledTemplates(Cache(options.common_directory))
        self._period_keys: dict[str, str] = {}
        self._copied: set[str] = set()
        self._in_translations = Findings()

    @cached_property
    def _translations(self) -> OwnTranslations:
        return self.content.translations_of(self.reports, self._in_translations)

    @cached_property
    def _themes(self) -> list[Theme]:
        return self.content.theme.in_each_language(self._translations)

    def _period_output(self, report: Report, plan: WholePlan) -> Output:
        links = site_links(_PERIOD_DEPTH, plan.project.methodology.name, self.options.pdf)
        documents = sealed_documents(self.reports.archives.directory, report, pdf=self.options.pdf)

        def render(theme: Theme) -> Output:
            start = self.options.start_printing
            return period_pages(theme, links, report, plan, sealed_documents=documents, start_printing=start).output

        return in_each_language(
            self._themes, folder=f"projects/{self.name}/{report.result.period.name}/", render=render
        )

    def _render_period(self, name: str) -> _RenderedPeriod:
        checked = check_period(self.reports, name)
        rendered = _RenderedPeriod(findings=checked.findings, runs=checked.runs)
        report = checked.report
        if report is None:
            return rendered
        plan = self.reports.plan_for(report.result.period.settings).made
        if plan is None:
            return rendered
        rendered.summary = summarise_period(report)
        rendered.methodologies = [methodology.name for methodology in plan.project.methodologies]
        if plan.project.settings.publish == "full":
            rendered.output = self._period_output(report, plan)
            rendered.linked_files = report.result.period.files
        return rendered

    def _without_folders(self) -> dict[str, list[SealedRevision]]:
        """The revisions of each period whose folder is gone."""
        archives = self.reports.archives
        folders = self.reports.period_names
        return {name: archives.revisions(name) for name in archives.periods if name not in folders}

    def _full_output(
        self, theme: Theme, *, plan: WholePlan, summary: ProjectSummary, findings: list[Finding]
    ) -> Output:
        project = plan.project
        links = site_links(_PROJECT_DEPTH, project.methodology.name, self.options.pdf)
        pages = Pages(theme, replace(links, excerpts=project_excerpts(project)), project=project)
        gone = self._without_folders()
        add_plan(pages, plan, list(self.reports.plan.findings))
        pages.add("sources")
        numbers = {name: [revision.number for revision in revisions] for name, revisions in gone.items()}
        archives = self.reports.archives
        sealed = {name: archives.revisions(name) for name in archives.periods}
        add_project(pages, summary, findings, orphans=numbers, revisions=sealed)
        for name, revisions in gone.items():
            links = site_links(_PERIOD_DEPTH, project.methodology.name)
            pages.output.files[f"{name}/index.html"] = record_page(theme, links, project, revisions)
        return pages.output

    def _summary_output(self, theme: Theme, *, plan: WholePlan, summary: ProjectSummary) -> Output:
        """The template gets the summary and nothing else."""
        pages = Pages(theme, site_links(_PROJECT_DEPTH, plan.project.methodology.name, self.options.pdf))
        add_project(pages, summary, findings=[], orphans={}, revisions={})
        return pages.output

    def _render_project(self, periods: list[_RenderedPeriod], in_archives: list[Finding]) -> _RenderedProject:
        in_periods = [finding for period in periods for finding in period.findings]
        findings = check_whole(self.reports, in_periods=in_periods, in_archives=in_archives, runs=self.built.runs)
        rendered = _RenderedProject(findings=[*findings, *self.from_others])
        plan = self.reports.plan.made
        if plan is None or fails(in_archives):
            return rendered
        project = plan.project
        rendered.methodologies = [methodology.name for methodology in project.methodologies]
        if project.settings.publish == "none":
            return rendered

        in_full = project.settings.publish == "full"
        summaries = [period.summary for period in periods if period.summary]
        for revisions in self._without_folders().values():
            record = record_among(revisions)
            if record and record.is_confirmed:
                summaries.append(summarise_record(record, in_full=in_full))
        everything = [*rendered.findings, *in_periods]
        open_warnings = {what_it_says(finding) for finding in everything if finding.is_open}
        summary = summarise_project(project, status=plan.status, periods=summaries, open_warnings=len(open_warnings))
        rendered.summary = summary
        rendered.listings = {theme.language: listing_of(theme, summary, plan, everything) for theme in self._themes}
        if in_full:
            render = partial(self._full_output, plan=plan, summary=summary, findings=rendered.findings)
            rendered.linked_files = [*project.inputs, *project.attachments.files, *self._translations.linked_files]
        else:
            render = partial(self._summary_output, plan=plan, summary=summary)
        rendered.output = in_each_language(self._themes, folder=f"projects/{self.name}/", render=render)
        rendered.findings += self._in_translations  # which are the writers' business, and on no page
        return rendered

    def _write(self, rendered: _Rendered) -> None:
        self.built.findings += rendered.findings
        self.built.methodologies.update(rendered.methodologies)
        write_all(self.options.stage, rendered.output.files)
        for file in set(rendered.linked_files) - self._copied:
            write_all(self.directory, {stored_name(file, self.folder): self.folder.read(file)})
        self._copied.update(rendered.linked_files)
        for path, printout in rendered.output.printouts.items():
            self.built.pdfs.append(put_off_printing(self.options.stage / path, printout))

    def _key(self, *parts: object, files: list[str]) -> str:
        return key_of(*parts, self.folder.fingerprint(files) if self.cache.directory else None)

    @cached_property
    def _shared_key(self) -> str:
        """Of all that a period's pages depend on outside its own folder."""
        periods = self.reports.period_names
        files = [name for name in self.folder.names() if name != "periods"]
        for name in periods:
            files += [f"periods/{name}/period.yaml", f"periods/{name}/verification.yaml"]
        return self._key(self.content.fingerprint, self.name, self.options.pdf, periods, files=files)

    def _period_key(self, name: str) -> str:
        if name not in self._period_keys:
            self._period_keys[name] = self._key(self._shared_key, name, files=[f"periods/{name}"])
        return self._period_keys[name]

    def periods_to_render(self) -> list[str]:
        return [name for name in self.reports.period_names if not self.cache.has(self._period_key(name))]

    def period(self, name: str) -> _RenderedPeriod:
        render = partial(self._render_period, name)
        return self.cache.get(self._period_key(name), _RenderedPeriod, make=render, keep=_is_complete)

    def _build(self) -> None:
        archives = check_archives(self.reports, Cache(self.options.common_directory))
        period_keys = {name: self._period_key(name) for name in self.reports.period_names}

        periods = []
        for name in period_keys:
            period = self.period(name)
            self._write(period)
            periods.append(replace(period, output=Output()))  # its files are written, and may be large
            self.built.runs += period.runs
            gc.collect(generation=0)  # its steps are quickly freed now, and the next period finds their memory at hand

        project = self.cache.get(
            key_of(self._shared_key, period_keys, archives.findings, self.from_others),
            _RenderedProject,
            make=partial(self._render_project, periods, archives.findings),
            keep=lambda project: not fails(project.findings) and all(_is_complete(period) for period in periods),
        )
        self._write(project)
        self.built.summary = project.summary
        self.built.listings = project.listings
        if project.summary and project.summary.in_full:
            for revision in archives.sound:
                publish_revision(self.reports.archives.directory, revision, self.directory)

    def build(self) -> BuiltProject:
        try:
            self._build()
        except Refusal as refusal:
            finding = refusal.finding
            self.built.findings.append(from_project(finding) if finding.code == "bad-theme" else finding)
        self.built.findings = [replace(finding, project=self.name) for finding in self.built.findings]
        self.built.cache_keys = self.cache.used
        return self.built


def _is_complete(period: _RenderedPeriod) -> bool:
    return period.summary is not None and not fails(period.findings)
