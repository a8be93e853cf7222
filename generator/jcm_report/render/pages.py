"""Renders a project's and a period's pages. A PDF is its page's template again, with `at.print` set.

Users' templates may read any name that a page is given here, whether or not the default theme does.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import quote

from jcm_report.engine.combined import CombinedPlan, CombinedResult, WholePlan
from jcm_report.engine.period import PeriodResult
from jcm_report.engine.plan import Plan
from jcm_report.engine.steps.origins import ReadingsOrigin
from jcm_report.findings import Finding
from jcm_report.history.report import Report
from jcm_report.history.results import dump, results_of
from jcm_report.history.revisions import SealedRevision, record_among
from jcm_report.history.summaries import ProjectSummary, tonnes_by_year
from jcm_report.history.verification import tonnes_side_by_side
from jcm_report.inputs.excerpts import Excerpt, excerpts
from jcm_report.inputs.project import Project
from jcm_report.methodology.model import Methodology, symbol_of
from jcm_report.render import charts
from jcm_report.render.anchors import anchored
from jcm_report.render.components import component_section
from jcm_report.render.copies import TRANSLATED_PDFS, Copy, has_copies
from jcm_report.render.formulas import FormulaTypesetter
from jcm_report.render.links import Links
from jcm_report.render.pdf import Printout
from jcm_report.render.readings_csv import readings_file_name, write_readings
from jcm_report.render.sheets import MonitoringTables
from jcm_report.render.theme import Theme
from jcm_report.render.views.breakdown import BreakdownView
from jcm_report.render.views.changes import ChangesView
from jcm_report.render.views.checklist import ChecklistView
from jcm_report.render.views.diagram import DiagramView
from jcm_report.render.views.frame import FrameView
from jcm_report.render.views.history import HistoryView
from jcm_report.render.views.hours import HoursView
from jcm_report.render.views.methodology import MethodologyView
from jcm_report.render.views.project import ProjectView
from jcm_report.render.views.quality import QualityView
from jcm_report.render.views.record import record_view
from jcm_report.render.views.result import ResultView
from jcm_report.render.views.sheets import SheetsView
from jcm_report.render.views.timeline import TimelineView
from jcm_report.render.views.trace import TraceView
from jcm_report.render.views.unfolding import UnfoldingView
from jcm_report.render.views.verification import VerificationView
from jcm_report.render.workbook.book import write_workbook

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
        self.context = _ON_EVERY_PAGE | context
        if project := self.context["project"]:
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
        if self.links.pdf and not (self.theme.is_translation and is_english_only):
            html = self._render(template, replace(self.links, print=True), context)
            self.output.printouts[f"{template}.pdf"] = Printout(html, self.theme.print_css, attachments)

    def add_with_pdf(self, template: str, /, **context: Any) -> None:
        self.add(template, **context)
        self.add_pdf(template, **context)


def project_excerpts(project: Project) -> dict[str, list[Excerpt]]:
    return {file: excerpts(project.folder, file) for file in project.inputs}


def _cited_lines(report: Report) -> dict[str | None, set[int]]:
    """By file."""
    cited = defaultdict[str | None, set[int]](set)
    for step in report.result.calculation.steps:
        if step.place.line:
            cited[step.place.file].add(step.place.line)
        if isinstance(step.origin, ReadingsOrigin):
            cited[step.place.file].add(step.origin.last_line)
    for finding in report.findings:
        if finding.line:
            cited[finding.file].add(finding.line)
    return cited


def _period_excerpts(report: Report) -> dict[str, list[Excerpt]]:
    """Only a readings file is cut down to the lines that are cited."""
    period = report.result.period
    cited = _cited_lines(report)
    return {
        file: excerpts(period.project.folder, file, cited[file] if "/readings/" in file else None)
        for file in period.inputs
    }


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


def _permalink(theme: Theme, report: Report) -> Context:
    """The address of a sealed revision that the site publishes, and its QR code."""
    period = report.result.period
    base_url = theme.site.settings.base_url
    if not (base_url and report.revision and period.project.settings.publish == "full"):
        return {}
    import segno

    address = f"{base_url}projects/{quote(period.project.name)}/{quote(period.name)}/r{report.revision.number}/"
    code = segno.make(address, error="m", micro=False)
    return {"permalink": address, "qr": code.svg_data_uri(border=2, scale=4)}


def _result_context(theme: Theme, result: PeriodResult) -> Context:
    """What belongs to one methodology."""
    return {
        "project": result.period.project,
        "period": result.period,
        "result": result,
        "calculation": result.calculation,
        "breakdown_view": BreakdownView(theme.wording, result),
    }


def _period_context(theme: Theme, report: Report) -> Context:
    """What all of a period's pages share."""
    result = report.result
    period = result.period
    names = list(period.project.periods)
    position = names.index(period.name)
    return {
        "project": period.project,
        "report": report,
        "result": result,
        "period": period,
        "calculation": result.calculation,
        "digest": report.inputs_digest,
        "changed": report.verification_is_stale,
        "findings": anchored(report.findings),
        "earlier": names[position - 1] if position > 0 else None,
        "later": names[position + 1] if position + 1 < len(names) else None,
        "result_view": ResultView(theme.wording, report),
        "record_view": record_view(report),
        "readings_file": readings_file_name(result),
        **(_result_context(theme, result) if isinstance(result, PeriodResult) else {}),
        "history_view": HistoryView(theme.wording),
        "changes_view": ChangesView(wording=theme.wording, project=period.project, until=period.settings.end),
        **_permalink(theme, report),
    }


def _report_context(theme: Theme, result: PeriodResult, sheets: MonitoringTables) -> Context:
    quality = QualityView(theme.wording, result)
    return {
        **_result_context(theme, result),
        "sheets": sheets,
        "sheets_view": SheetsView(wording=theme.wording, calculation=result.calculation, is_plan=False),
        "diagram_view": DiagramView(wording=theme.wording, sheets=sheets, points=result.points),
        "hours_view": HoursView(theme.wording, result),
        "quality_view": quality,
        "months": quality.months,
        "coverage": quality.coverage,
    }


def _add_report(pages: Pages, report: Report, sheets: list[MonitoringTables], results: bytes) -> None:
    components = [
        _report_context(pages.theme, result, own_sheets)
        for result, own_sheets in zip(report.result.components, sheets, strict=True)
    ]
    context = components[0] if len(components) == 1 else {"components": components}
    attachments = (("results.json", results),)
    pages.add("report", "index.html", **context)
    pages.add_pdf("report", attachments, **context)


def _add_trace(pages: Pages, report: Report) -> None:
    results = report.result.components
    views = [TraceView(pages.theme.wording, result.calculation, whole=report.result.calculation) for result in results]
    context: Context = {"trace_view": views[0], "used_by": views[0].used_by, "unfolding_view": UnfoldingView(views[0])}
    if isinstance(report.result, CombinedResult):
        context["trace_views"] = views
        context["components"] = [
            {**_result_context(pages.theme, result), "trace_view": view}
            for result, view in zip(results, views, strict=True)
        ]
    pages.add_with_pdf("trace", **context)


def _add_verification(pages: Pages, report: Report) -> None:
    verification = report.result.period.verification
    if verification is None:
        return
    view = VerificationView(
        wording=pages.theme.wording,
        result=report.result,
        is_stale=report.verification_is_stale,
        settings=verification.settings,
        all_findings=anchored(report.findings),
    )
    tonnes = tonnes_side_by_side(report.result, verification.settings)
    pages.add_with_pdf("verification", verification_view=view, tonnes=tonnes)


def period_pages(
    theme: Theme, links: Links, report: Report, plan: WholePlan, *, sealed_documents: dict[str, bytes] | None = None
) -> Pages:
    """`sealed_documents` are a revision's own workbook and PDFs, which are then not made again."""
    pages = Pages(theme, replace(links, excerpts=_period_excerpts(report)), **_period_context(theme, report))
    sheets = [MonitoringTables(result.period.project, result.calculation) for result in report.result.components]
    results = dump(results_of(report)).encode()
    _add_report(pages, report, sheets, results)
    _add_trace(pages, report)
    pages.add("sources")
    _add_verification(pages, report)
    if theme.is_translation:
        return pages
    pages.output.files["results.json"] = results
    pages.output.files[readings_file_name(report.result)] = write_readings(report.result)
    if sealed_documents:
        pages.output.files |= sealed_documents
        pages.output.printouts.clear()
    else:
        pages.output.files["workbook.xlsx"] = write_workbook(theme, report, sheets, plan)
    return pages
