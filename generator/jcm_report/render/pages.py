"""Renders pages, and those of a project. A PDF is its page's template again, with `at.print` set.

Users' templates may read any name that a page is given here, whether or not the default theme does.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from jcm_report.engine.combined import CombinedPlan, WholePlan
from jcm_report.engine.plan import Plan
from jcm_report.findings import Finding
from jcm_report.history.revisions import SealedRevision, record_among
from jcm_report.history.summaries import ProjectSummary, tonnes_by_year
from jcm_report.inputs.excerpts import Excerpt, excerpts
from jcm_report.inputs.project import Project
from jcm_report.methodology.loaded import Methodology
from jcm_report.methodology.model import symbol_of
from jcm_report.render import charts
from jcm_report.render.anchors import anchored
from jcm_report.render.components import component_section
from jcm_report.render.copies import TRANSLATED_PDFS, Copy, has_copies
from jcm_report.render.formulas import FormulaTypesetter
from jcm_report.render.links import Links
from jcm_report.render.pdf import Printout
from jcm_report.render.sheets import MonitoringTables
from jcm_report.render.theme import Theme
from jcm_report.render.views.changes import ChangesView
from jcm_report.render.views.checklist import ChecklistView
from jcm_report.render.views.diagram import DiagramView
from jcm_report.render.views.frame import FrameView
from jcm_report.render.views.methodology import MethodologyView
from jcm_report.render.views.project import ProjectView
from jcm_report.render.views.sheets import SheetsView
from jcm_report.render.views.timeline import TimelineView

Context = dict[str, Any]

_ON_EVERY_PAGE: Context = {"project": None, "report": None, "period": None, "permalink": None, "charts": charts}


@dataclass
class Output:
    """Files by their name within one folder of a site, and the PDFs still to be made there."""

    files: dict[str, bytes] = field(default_factory=dict)
    printouts: dict[str, Printout] = field(default_factory=dict)


def in_each_language(themes: list[Theme], folder: str, render: Callable[[Theme], Output]) -> Output:
    """One folder of the site in all its languages, by each file's path from the site's top."""
    whole = Output()
    for theme in themes:
        languages = theme.site.settings.languages
        copy = Copy(theme.language, languages or [theme.language])
        output = render(theme)
        for name, data in output.files.items():
            path = folder + name
            if languages and path.endswith(".html"):
                whole.files[copy.path_of(path)] = copy.relinked(path, data)
            elif has_copies(path) or not theme.is_translation:
                whole.files[copy.path_of(path)] = data
        for name, printout in output.printouts.items():
            whole.printouts[copy.path_of(folder + name)] = printout
    return whole


class Pages:
    """Pages that lie in one folder and share their context."""

    def __init__(self, theme: Theme, links: Links, **context: Any) -> None:
        self.theme = theme
        self.links = links
        self.output = Output()
        self.has_own_pdfs = False  # from a sealed revision
        self.context = _ON_EVERY_PAGE | context
        if project := self.context["project"]:
            self.links = links.into(project.folder)
            self.context["checklist_view"] = ChecklistView(project)

    def without_report(self) -> "Pages":
        """For a project's pages that lie in a period's folder. They add to the same output."""
        pages = Pages(self.theme, self.links, **(self.context | {"report": None}))
        pages.output = self.output
        return pages

    def _render(self, page: str, links: Links, own_context: Context) -> str:
        """`components`, if given, has a context for each of several methodologies, for its part of the page."""
        context = self.context | own_context
        if "components" not in context:
            return self._fill(f"{page}.html", page, links, context)
        sections = []
        for component in context["components"]:
            own = context | component | {"checklist_view": ChecklistView(component["project"])}
            html = self._fill(f"parts/component/{page}.html", page, links, own)
            sections.append(component_section(html, component["project"]))
        return self._fill(f"several/{page}.html", page, links, context | {"sections": sections})

    def _fill(self, template: str, page: str, links: Links, context: Context) -> str:
        frame = FrameView(
            wording=self.theme.wording,
            page=page,
            project=context["project"],
            summary=context.get("summary"),
            report=context["report"],
        )
        return self.theme.render(
            template,
            at=links,
            page=page,
            frame=frame,
            math=FormulaTypesetter(self.theme.words, screen=not links.print, texts=self.theme.wording.texts),
            logo_address=self.theme.logo_address,
            **context,
        )

    def add(self, template: str, name: str | None = None, /, **context: Any) -> None:
        self.output.files[name or f"{template}.html"] = self._render(template, self.links, context).encode()

    def add_pdf(self, template: str, attachments: tuple[tuple[str, bytes], ...] = (), /, **context: Any) -> None:
        is_english_only = f"{template}.pdf" not in TRANSLATED_PDFS
        if self.links.pdf and not self.has_own_pdfs and not (self.theme.is_translation and is_english_only):
            html = self._render(template, replace(self.links, print=True), context)
            self.output.printouts[f"{template}.pdf"] = Printout(html, self.theme.print_css, attachments)

    def add_with_pdf(self, template: str, /, **context: Any) -> None:
        self.add(template, **context)
        self.add_pdf(template, **context)


def project_excerpts(project: Project) -> dict[str, list[Excerpt]]:
    return {file: excerpts(project.folder, file) for file in project.inputs}


def _plan_context(theme: Theme, plan: Plan) -> Context:
    view = SheetsView(wording=theme.wording, calculation=plan.calculation, is_plan=True, lacking=plan.lacking)
    sheets = MonitoringTables(plan.project, plan.calculation)
    return {
        "plan": plan,
        "project": plan.project,
        "sheets": sheets,
        "diagram_view": DiagramView(wording=theme.wording, sheets=sheets),
        "sheets_view": view,
    }


def add_plan(pages: Pages, plan: WholePlan, findings: list[Finding]) -> None:
    """The plan and the eligibility checklist."""
    context: Context = {
        "plan": plan,
        "findings": anchored(findings),
        "changes_view": ChangesView(wording=pages.theme.wording, project=plan.project),
    }
    if isinstance(plan, CombinedPlan):
        context["components"] = [_plan_context(pages.theme, component) for component in plan.components]
    else:
        context |= _plan_context(pages.theme, plan)
    pages.add_with_pdf("eligibility", **context)
    pages.add_with_pdf("plan", **context)


def add_project(
    pages: Pages,
    summary: ProjectSummary,
    findings: list[Finding],
    orphans: dict[str, list[int]],
    *,
    revisions: dict[str, list[SealedRevision]],
) -> None:
    """`orphans` are the revisions of periods whose folders are gone, and `revisions` those of all periods."""
    years = tonnes_by_year([summary])
    view = ProjectView(wording=pages.theme.wording, summary=summary, years=years, project=pages.context["project"])
    pages.add(
        "project",
        "index.html",
        project_view=view,
        timeline_view=TimelineView(wording=view.wording, summary=summary, project=view.project, revisions=revisions),
        summary=summary,
        years=years,
        totals=summary.totals,
        findings=anchored(findings),
        orphans=orphans,
    )


def record_page(theme: Theme, links: Links, project: Project, revisions: list[SealedRevision]) -> bytes:
    """Keeps the address of a period alive after its folder has gone."""
    pages = Pages(theme, links, project=project)
    pages.add("record", record=record_among(revisions), revisions=revisions)
    return pages.output.files["record.html"]


def add_methodology(pages: Pages, methodology: Methodology, name: str, users: list[ProjectSummary]) -> None:
    pages.add(
        "methodology",
        name,
        methodology_view=MethodologyView(pages.theme.wording, methodology.definition),
        definition=methodology.definition,
        users=users,
        symbol_of=symbol_of,
    )
