"""Builds a site, or checks its content."""

import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache, partial
from pathlib import Path
from secrets import token_hex

from jcm_report.content.folder import Content, check_library, load_content, methodologies_of
from jcm_report.findings import Finding, Findings, Refusal, fails
from jcm_report.inputs.glyphs import FONTS
from jcm_report.publish.compiled_templates import CompiledTemplates
from jcm_report.publish.project_site import PdfTask, ProjectOutcome, ProjectSite
from jcm_report.publish.share import SHARED
from jcm_report.publish.site_folder import check_target, staging, swap_in
from jcm_report.render.overview import overview
from jcm_report.render.pdf import load_weasyprint, to_pdf
from jcm_report.system.cache import Cache, open_cache
from jcm_report.system.files import write_all
from jcm_report.system.workers import all_cores, run_all

Progress = Callable[[str, int, int], None]  # "projects" or "PDFs", how many are done, and of how many


@dataclass
class Built:
    """`site` is None where the build failed, which leaves the old site as it was."""

    findings: list[Finding] = field(default_factory=list)
    site: Path | None = None
    projects: int = 0
    periods: int = 0
    pages: int = 0
    pdfs: int = 0


@lru_cache(maxsize=1)
def _load(path: Path, run: str) -> tuple[Content, Findings]:
    """Once for each run and process. A forked worker finds it loaded."""
    findings = Findings()
    return load_content(path, findings), findings


def _build_project(
    path: Path, run: str, stage: Path | None, pdf: bool, cache: Path | None, name: str
) -> ProjectOutcome:
    content = _load(path, run)[0]
    content.theme.environment.bytecode_cache = CompiledTemplates(Cache(cache))
    return ProjectSite(content, name, stage, pdf, Cache(cache)).build()


def _get_ready_to_print() -> None:
    with suppress(Refusal):  # told once a PDF is needed
        load_weasyprint()


def _print(cache: Path | None, task: PdfTask) -> None:
    pdf = to_pdf(pickle.loads(task.path.read_bytes()))
    task.path.write_bytes(pdf)
    Cache(cache).store(task.key, pdf)


class _Run:
    def __init__(self, path: Path, jobs: int | None, progress: Progress | None) -> None:
        self.path, self.id, self.jobs = path, token_hex(8), jobs or all_cores()
        self.progress = progress or (lambda what, done, total: None)
        self.content, self.findings = _load(path, self.id)
        check_library(self.content.library, self.findings)

    def projects(self, stage: Path | None, pdf: bool, cache: Cache) -> tuple[list[ProjectOutcome], list[Finding]]:
        names, outcomes = list(self.content.projects), []
        self.progress("projects", 0, len(names))
        task = partial(_build_project, self.path, self.id, stage, pdf, cache.directory)
        for outcome in run_all(task, names, self.jobs, _get_ready_to_print if pdf else lambda: None):
            outcomes.append(outcome)
            cache.used |= outcome.keys
            self.progress("projects", len(outcomes), len(names))
        said = {(f"../../{each.file}", each.line, each.message) for each in self.findings}
        theirs = (each for outcome in outcomes for each in outcome.findings)
        return outcomes, [*self.findings, *(each for each in theirs if (*each.place, each.message) not in said)]

    def pdfs(self, tasks: list[PdfTask], cache: Cache) -> None:
        if tasks:
            load_weasyprint()
            self.progress("PDFs", 0, len(tasks))
        longest_first = sorted(tasks, key=lambda task: -task.size)
        for done, _ in enumerate(run_all(partial(_print, cache.directory), longest_first, self.jobs), 1):
            self.progress("PDFs", done, len(tasks))

    def top(self, stage: Path, outcomes: list[ProjectOutcome]) -> None:
        theme, folder = self.content.theme, self.content.folder
        summaries = [outcome.summary for outcome in outcomes if outcome.summary]
        entries = [entry for outcome in outcomes for entry in outcome.entries]
        write_all(stage, overview(theme, summaries, methodologies_of(self.content.library), entries) | theme.assets)
        write_all(stage, {f"assets/fonts/{name}": path.read_bytes() for name, path in FONTS.items()})
        for name in (name for name in folder.names(SHARED) if name.endswith(".html")):
            write_all(stage, {f"{SHARED}/{name}": folder.read(f"{SHARED}/{name}")})


def check_content(path: Path, jobs: int | None) -> list[Finding]:
    refused = Findings()
    with refused.catching():
        return _Run(path, jobs, None).projects(None, False, Cache(None))[1]
    return list(refused)


def build_site(
    path: Path, output: Path, *, pdf: bool, strict: bool, jobs: int | None, cached: bool, progress: Progress | None
) -> Built:
    built, site, refused = Built(), output.resolve(), Findings()
    with refused.catching():
        run = _Run(path, jobs, progress)
        check_target(site, run.content.folder.root, run.content.theme.site.settings.theme)
        cache = open_cache(path.resolve(), site, "pdf" if pdf else "html") if cached else Cache(None)
        run.content.theme.environment.bytecode_cache = CompiledTemplates(cache)
        with staging(site) as stage:
            outcomes, built.findings = run.projects(stage, pdf, cache)
            if fails(built.findings, strict):
                return built
            run.pdfs([task for outcome in outcomes for task in outcome.pdfs], cache)
            run.top(stage, outcomes)
            names = [name for _, _, files in os.walk(stage) for name in files]
            swap_in(stage, site)
        cache.prune()
        summaries = [outcome.summary for outcome in outcomes if outcome.summary]
        counts = (sum(name.endswith(suffix) for name in names) for suffix in (".html", ".pdf"))
        return Built(built.findings, output, len(summaries), sum(len(each.periods) for each in summaries), *counts)
    return Built([*built.findings, *refused])
