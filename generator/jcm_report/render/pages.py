"""Renders a project's and a period's pages. A PDF is its page's template again, with `at.print` set."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import quote

from jcm_report.engine.metering.coverage import months
from jcm_report.engine.metering.monthly import coverage_by_month
from jcm_report.engine.plan import Plan
from jcm_report.engine.steps.origins import ReadingsOrigin
from jcm_report.engine.steps.step import Step
from jcm_report.findings import Finding
from jcm_report.history.report import Report
from jcm_report.history.results import dump, results_of
from jcm_report.history.summaries import ProjectSummary, tonnes_by_year
from jcm_report.history.verification import inputs_changed, tonnes_side_by_side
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
from jcm_report.render.views.frame import FrameView
from jcm_report.render.views.history import HistoryView
from jcm_report.render.views.project import ProjectView
from jcm_report.render.views.result import ResultView
from jcm_report.render.views.verification import VerificationView
from jcm_report.render.workbook.book import write_workbook


@dataclass
class Output:
    """Files by their name within one folder of a site, and the PDFs still to be made there."""

    files: dict[str, bytes] = field(default_factory=dict)
    printouts: dict[str, Printout] = field(default_factory=dict)


class Pages:
    """Pages that lie in one folder and share their context."""

    def __init__(self, theme: Theme, links: Links, **context: Any) -> None:
        self.theme, self.links, self.output = theme, links, Output()
        self.context: dict[str, Any] = {
            "project": None,
            "report": None,
            "period": None,
            "permalink": None,
            "charts": charts,
        } | context

    def without_report(self) -> "Pages":
        """For a project's pages that lie in a period's folder. They add to the same output."""
        pages = Pages(self.theme, self.links, **(self.context | {"report": None}))
        pages.output = self.output
        return pages

    def _render(self, template: str, links: Links, context: dict[str, Any]) -> str:
        typesetter = FormulaTypesetter(self.theme.words, screen=not links.print)
        shared = {"at": links, "math": typesetter, "page": template, "logo_address": self.theme.logo_address}
        shared["frame"] = FrameView(
            wording=self.theme.wording,
            page=template,
            project=self.context["project"],
            summary=context.get("summary"),
            report=self.context["report"],
        )
        return self.theme.render(f"{template}.html", **(self.context | shared | context))

    def add(self, template: str, name: str | None = None, /, **context: Any) -> None:
        self.output.files[name or f"{template}.html"] = self._render(template, self.links, context).encode()

    def add_pdf(self, template: str, attachments: tuple[tuple[str, bytes], ...] = (), /, **context: Any) -> None:
        if self.links.pdf:
            html = self._render(template, replace(self.links, print=True), context)
            self.output.printouts[f"{template}.pdf"] = Printout(html, self.theme.print_css, attachments)


def project_excerpts(project: Project) -> dict[str, list[Excerpt]]:
    return {file: excerpts(project.folder, file) for file in project.inputs}


def _period_excerpts(report: Report) -> dict[str, list[Excerpt]]:
    period, cited = report.result.period, defaultdict[str | None, set[int]](set)
    for step in report.result.calculation.steps:
        last_line = step.origin.last_line if isinstance(step.origin, ReadingsOrigin) else 0
        cited[step.place.file].update((step.place.line or 0, last_line))
    for finding in report.findings:
        cited[finding.file].add(finding.line or 0)
    folder = period.project.folder
    return {file: excerpts(folder, file, cited[file] if "/readings/" in file else None) for file in period.inputs}


def add_plan(pages: Pages, plan: Plan, findings: list[Finding]) -> None:
    context = {"plan": plan, "sheets": MonitoringTables(plan.project, plan.calculation), "findings": anchored(findings)}
    for template in ("eligibility", "plan"):
        pages.add(template, **context)
        pages.add_pdf(template, **context)


def add_project(pages: Pages, summary: ProjectSummary, findings: list[Finding], orphans: dict[str, list[int]]) -> None:
    """`orphans` are the revisions of periods whose folders are gone."""
    context = {"years": tonnes_by_year([summary]), "findings": anchored(findings), "orphans": orphans}
    view = ProjectView(
        wording=pages.theme.wording, summary=summary, years=tonnes_by_year([summary]), project=pages.context["project"]
    )
    pages.add("project", "index.html", summary=summary, project_view=view, **context)


def add_methodology(pages: Pages, methodology: Methodology, name: str, users: list[ProjectSummary]) -> None:
    pages.add("methodology", name, definition=methodology.definition, users=users, symbol_of=symbol_of)


def _permalink(theme: Theme, report: Report) -> dict[str, Any]:
    period, base = report.result.period, theme.site.settings.base_url
    if not (base and report.revision and period.project.settings.publish == "full"):
        return {}
    import segno

    address = f"{base}projects/{quote(period.project.name)}/{quote(period.name)}/r{report.revision.number}/"
    return {"permalink": address, "qr": segno.make(address, error="m", micro=False).svg_data_uri(border=2, scale=4)}


def period_pages(theme: Theme, links: Links, report: Report, plan: Plan) -> Pages:
    result, period = report.result, report.result.period
    calculation, names = result.calculation, list(period.project.periods)
    position, used_by = names.index(period.name), defaultdict[Step, list[Step]](list)
    for step in calculation.steps:
        for used in step.uses:
            used_by[used].append(step)
    pages = Pages(
        theme,
        replace(links, excerpts=_period_excerpts(report)),
        project=period.project,
        report=report,
        result=result,
        period=period,
        calculation=calculation,
        digest=period.inputs_digest,
        changed=inputs_changed(result),
        findings=anchored(report.findings),
        result_view=ResultView(theme.wording, report),
        history_view=HistoryView(theme.wording),
        earlier=names[position - 1] if position else None,
        later=next(iter(names[position + 1 :]), None),
        **_permalink(theme, report),
    )
    sheets, results = MonitoringTables(period.project, calculation), dump(results_of(report)).encode()
    coverage = [(point, coverage_by_month(point, period.span)) for point in result.points]
    context = {"sheets": sheets, "months": months(period.span), "coverage": coverage}
    pages.add("report", "index.html", **context)
    pages.add_pdf("report", (("results.json", results),), **context)
    pages.add("trace", used_by=used_by)
    pages.add_pdf("trace", used_by=used_by)
    pages.add("sources")
    if verification := period.verification:
        side_by_side = tonnes_side_by_side(result, verification.settings)
        view = VerificationView(
            wording=theme.wording, result=result, settings=verification.settings, all_findings=anchored(report.findings)
        )
        pages.add("verification", tonnes=side_by_side, verification_view=view)
        pages.add_pdf("verification", tonnes=side_by_side, verification_view=view)
    pages.output.files |= {"results.json": results, "workbook.xlsx": write_workbook(theme, report, sheets, plan)}
    return pages
