"""Builds a site."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from jcm_report.content.folder import Content, methodologies_of
from jcm_report.content.run import ContentRun
from jcm_report.findings import Finding, Findings, fails
from jcm_report.history.same_readings import across_projects
from jcm_report.methodology.loaded import Methodology
from jcm_report.product import Printer
from jcm_report.publish.early_printers import EarlyPrinters
from jcm_report.publish.head_start import do_chore, find_chores, read_ahead
from jcm_report.publish.hosting import files_of, size_warnings, write_attributes
from jcm_report.publish.kept_methodologies import keep_bundled_library, reuse_bundled_library
from jcm_report.publish.printing import SitePrinting
from jcm_report.publish.project_site import BuildOptions, BuiltProject, ProjectSite
from jcm_report.publish.shared_page import SHARED, as_published
from jcm_report.publish.site_folder import check_target, staging, swap_in
from jcm_report.render.compiled_templates import CompiledTemplates
from jcm_report.render.fonts import whole_fonts
from jcm_report.render.overview import overview
from jcm_report.render.pdf import notes_on
from jcm_report.system.cache import Cache, drop_abandoned_caches, open_build_cache, open_common_cache
from jcm_report.system.failures import reporting_failures
from jcm_report.system.files import write_all
from jcm_report.system.generated_code import keep_generated_code
from jcm_report.system.workers import FORKS

Progress = Callable[[str, int, int], None]  # "periods", "projects" or "PDFs", how many are done, and of how many

_PROJECTS_TO_FILL_A_WORKER = 4  # with fewer, some workers would stand idle for much of the build


@dataclass(kw_only=True)
class Built:
    """`site` is None where the build failed, which leaves the old site as it was."""

    findings: list[Finding] = field(default_factory=list)
    site: Path | None = None
    projects: int = 0
    periods: int = 0
    pages: int = 0
    pdfs: int = 0


def _build_project(options: BuildOptions, content: Content, name: str) -> BuiltProject:
    return ProjectSite(content, name, options).build()


def _published_methodologies(content: Content, projects: list[BuiltProject]) -> list[Methodology]:
    """All, but for those of the user's own that only unpublished projects use."""
    used = {name for project in projects for name in project.methodologies}
    used_in_public = {name for project in projects if project.summary for name in project.methodologies}
    private = used - used_in_public
    return [each for each in methodologies_of(content.library) if not (each.own and each.name in private)]


class _SiteBuild:
    def __init__(
        self, run: ContentRun, *, pdf: bool, printing: SitePrinting, cache: Cache, progress: Progress | None
    ) -> None:
        self.run = run
        self.content = run.content
        self.pdf = pdf
        self.printing = printing
        self.cache = cache
        self.common_cache = open_common_cache() if cache.directory else Cache(None)
        self.progress = progress or (lambda what, done, total: None)
        self.projects: list[BuiltProject] = []
        self.content.theme.environment.bytecode_cache = CompiledTemplates(self.common_cache)

    def _options(self, stage: Path) -> BuildOptions:
        return BuildOptions(
            stage=stage,
            pdf=self.pdf,
            cache_directory=self.cache.directory,
            common_directory=self.common_cache.directory,
        )

    def _head_start(self, options: BuildOptions) -> None:
        has_few_projects = len(self.content.projects) < _PROJECTS_TO_FILL_A_WORKER * self.run.jobs
        if self.run.jobs == 1 or not (FORKS and has_few_projects and self.cache.directory):
            return
        chores = find_chores(self.content, options)
        if len(chores) == 1:  # which takes no worker
            options = replace(options, start_printing=self.printing.start_on)
        elif chores:
            read_ahead(self.content)
        for done, printouts in enumerate(self.run.each(partial(do_chore, options), chores), start=1):
            self.printing.start_on(printouts)
            self.progress("periods", done, len(chores))

    def write_projects(self, stage: Path) -> list[Finding]:
        options = self._options(stage)
        self._head_start(options)
        total = len(self.content.projects)
        self.progress("projects", 0, total)
        printing = len(self.printing.early.digests)  # each takes a core
        for project in self.run.each(partial(_build_project, options), self.content.projects, cores_in_use=printing):
            self.printing.start_on_tasks(project.pdfs)
            self.projects.append(project)
            self.cache.used |= project.cache_keys
            self.progress("projects", len(self.projects), total)
        return self.run.findings(self.projects)

    def write_same_readings(self, stage: Path) -> None:
        """Write once more each project that has another's readings. A page tells only of those published in full."""
        in_full = [project for project in self.projects if project.summary and project.summary.in_full]
        warnings: dict[str, list[Finding]] = defaultdict(list)
        for finding in across_projects([runs for project in in_full for runs in project.runs]):
            warnings[finding.project or ""].append(replace(finding, project=None, period=None))
        options = replace(self._options(stage), from_others=dict(warnings))
        positions = {name: position for position, name in enumerate(self.content.projects)}
        rewritten = self.run.each(partial(_build_project, options), warnings)
        for name, project in zip(warnings, rewritten, strict=True):
            self.projects[positions[name]] = project
            self.cache.used |= project.cache_keys

    def write_pdfs(self) -> list[Finding]:
        tasks = [task for project in self.projects for task in project.pdfs]
        if not tasks:
            return []
        return notes_on(self.printing.finish(tasks, progress=partial(self.progress, "PDFs")))

    def write_top(self, stage: Path) -> None:
        theme = self.content.theme
        listings = [project.listings for project in self.projects if project.summary]
        write_all(stage, overview(theme, listings, _published_methodologies(self.content, self.projects)))
        write_all(stage, theme.assets)
        write_all(stage, {f"assets/fonts/{name}": data for name, data in whole_fonts().items()})
        for name in self.content.folder.names(SHARED):
            if name.endswith(".html"):
                page = self.content.folder.read(f"{SHARED}/{name}")
                write_all(stage, {f"{SHARED}/{name}": as_published(theme, page)})

    def count(self, stage: Path, built: Built) -> None:
        summaries = [project.summary for project in self.projects if project.summary]
        names = [file.name for file in files_of(stage)]
        built.projects = len(summaries)
        built.periods = sum(len(summary.periods) for summary in summaries)
        built.pages = sum(name.endswith(".html") for name in names)
        built.pdfs = sum(name.endswith(".pdf") for name in names)

    def tidy_caches(self) -> None:
        if self.cache.directory:
            keep_bundled_library(self.common_cache)
            keep_generated_code(self.common_cache)
            self.cache.prune()
            self.common_cache.prune()
            drop_abandoned_caches()


def build_site(
    path: Path,
    output: Path,
    *,
    pdf: bool,
    strict: bool,
    jobs: int | None,
    cached: bool,
    progress: Progress | None,
    printer: Printer | None = None,
    early: EarlyPrinters | None = None,
) -> Built:
    built = Built()
    site = output.resolve()
    refused = Findings()
    with reporting_failures(refused):
        if cached:
            reuse_bundled_library(open_common_cache())
        run = ContentRun(path, jobs)
        check_target(site, run.content.folder.root, run.content.theme.site.settings.theme)
        cache = Cache(None)
        if cached:
            cache = open_build_cache(content=path.resolve(), site=site, variant="pdf" if pdf else "html")
        printing = SitePrinting(asked=printer, early=early or EarlyPrinters(), cache=cache, jobs=run.jobs)
        build = _SiteBuild(run, pdf=pdf, printing=printing, cache=cache, progress=progress)
        with staging(site) as stage:
            built.findings = build.write_projects(stage)
            if fails(built.findings, strict=strict):
                return built
            build.write_same_readings(stage)
            build.write_top(stage)
            built.findings += build.write_pdfs()
            build.count(stage, built)
            built.findings += size_warnings(stage)
            write_attributes(stage, old_site=site)
            swap_in(stage, site)
        build.tidy_caches()
        built.site = output
        return built
    return Built(findings=[*built.findings, *refused])
