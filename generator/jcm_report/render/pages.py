"""Renders a project's and a period's pages. A PDF is its page's template again, with `at.print` set.

Users' templates may read any name that a page is given here, whether or not the default theme does.
"""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import quote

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
from jcm_report.render.formulas import FormulaTypesetter
from jcm_report.render.links import Links
from jcm_report.render.pdf import Printout
from jcm_report.render.sheets import MonitoringTables
from jcm_report.render.theme import Theme
from jcm_report.render.views.breakdown import BreakdownView
from jcm_report.render.views.checklist import ChecklistView
from jcm_report.render.views.frame import FrameView
from jcm_report.render.views.history import HistoryView
from jcm_report.render.views.methodology import MethodologyView
from jcm_report.render.views.project import ProjectView
from jcm_report.render.views.quality import QualityView
from jcm_report.render.views.record import record_view
from jcm_report.render.views.result import ResultView
from jcm_report.render.views.sheets import SheetsView
from jcm_report.render.views.trace import TraceView
from jcm_report.render.views.verification import VerificationView
from jcm_report.render.workbook.book import write_workbook

Context = dict[str, Any]

_ON_EVERY_PAGE: Context = {"project": None, "report": None, "period": None, "permalink": None, "charts": charts}


@dataclass
class Output:
    """Files by their name within one folder of a site, and the PDFs still to be made there."""

    files: dict[str, bytes] = field(default_factory=dict)
    printouts: dict[str, Printout] = field(default_factory=dict)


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

    def _render(self, template: str, links: Links, own_context: Context) -> str:
        context = self.context | own_context
        frame = FrameView(
            wording=self.theme.wording,
            page=template,
            project=context["project"],
            summary=context.get("summary"),
            report=context["report"],
        )
        return self.theme.render(
            f"{template}.html",
            at=links,
            page=template,
            frame=frame,
            math=FormulaTypesetter(self.theme.words, screen=not links.print),
            logo_address=self.theme.logo_address,
            **context,
        )

    def add(self, template: str, name: str | None = None, /, **context: Any) -> None:
        self.output.files[name or f"{template}.html"] = self._render(template, self.links, context).encode()

    def add_pdf(self, template: str, attachments: tuple[tuple[str, bytes], ...] = (), /, **context: Any) -> None:
        if self.links.pdf:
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


def add_plan(pages: Pages, plan: Plan, findings: list[Finding]) -> None:
    """The plan and the eligibility checklist."""
    view = SheetsView(wording=pages.theme.wording, calculation=plan.calculation, is_plan=True, lacking=plan.lacking)
    context = {
        "plan": plan,
        "sheets": MonitoringTables(plan.project, plan.calculation),
        "sheets_view": view,
        "findings": anchored(findings),
    }
    pages.add_with_pdf("eligibility", **context)
    pages.add_with_pdf("plan", **context)


def add_project(pages: Pages, summary: ProjectSummary, findings: list[Finding], orphans: dict[str, list[int]]) -> None:
    """`orphans` are the revisions of periods whose folders are gone."""
    years = tonnes_by_year([summary])
    view = ProjectView(wording=pages.theme.wording, summary=summary, years=years, project=pages.context["project"])
    pages.add(
        "project",
        "index.html",
        project_view=view,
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
        "breakdown_view": BreakdownView(theme.wording, result),
        "history_view": HistoryView(theme.wording),
        **_permalink(theme, report),
    }


def _add_report(pages: Pages, report: Report, sheets: MonitoringTables, results: bytes) -> None:
    wording = pages.theme.wording
    quality = QualityView(wording, report.result)
    context = {
        "sheets": sheets,
        "sheets_view": SheetsView(wording=wording, calculation=report.result.calculation, is_plan=False),
        "quality_view": quality,
        "months": quality.months,
        "coverage": quality.coverage,
    }
    attachments = (("results.json", results),)
    pages.add("report", "index.html", **context)
    pages.add_pdf("report", attachments, **context)


def _add_trace(pages: Pages, report: Report) -> None:
    view = TraceView(pages.theme.wording, report.result.calculation)
    pages.add_with_pdf("trace", trace_view=view, used_by=view.used_by)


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
    theme: Theme, links: Links, report: Report, plan: Plan, *, sealed_documents: dict[str, bytes] | None = None
) -> Pages:
    """`sealed_documents` are a revision's own workbook and PDFs, which are then not made again."""
    pages = Pages(theme, replace(links, excerpts=_period_excerpts(report)), **_period_context(theme, report))
    sheets = MonitoringTables(report.result.period.project, report.result.calculation)
    results = dump(results_of(report)).encode()
    _add_report(pages, report, sheets, results)
    _add_trace(pages, report)
    pages.add("sources")
    _add_verification(pages, report)
    pages.output.files["results.json"] = results
    if sealed_documents:
        pages.output.files |= sealed_documents
        pages.output.printouts.clear()
    else:
        pages.output.files["workbook.xlsx"] = write_workbook(theme, report, sheets, plan)
    return pages
