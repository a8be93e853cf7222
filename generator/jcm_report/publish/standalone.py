"""A period's documents in one folder that needs nothing else: the content of an archive and of a shared page."""

from pathlib import Path

from jcm_report.engine.plan import Plan
from jcm_report.findings import Findings, from_project
from jcm_report.history.report import Report
from jcm_report.history.reports import ProjectReports, project_folder
from jcm_report.inputs.project import content_of
from jcm_report.inputs.site import load_site
from jcm_report.render.fonts import fonts_for
from jcm_report.render.links import STANDALONE
from jcm_report.render.pages import add_methodology, add_plan, period_pages
from jcm_report.render.pdf import to_pdf
from jcm_report.render.theme import Theme


def theme_around(period: Path, findings: Findings) -> Theme:
    """The theme of the content folder that a period lies in, if it lies in one."""
    found = Findings()
    theme = Theme(load_site(content_of(project_folder(period)), found), found)
    findings.extend(from_project(finding) for finding in found if finding.severity == "error")
    return theme


def report_and_plan(reports: ProjectReports, name: str, findings: Findings) -> tuple[Report, Plan] | None:
    report, found = reports.report(name)
    plan, about_the_plan = reports.plan
    findings.extend([*found, *(finding for finding in about_the_plan if finding.severity == "error")])
    return (report, plan) if report and plan and not findings.errors else None


def render_standalone(theme: Theme, reports: ProjectReports, report: Report, plan: Plan) -> dict[str, bytes]:
    pages = period_pages(theme, STANDALONE, report, plan).without_report()
    add_plan(pages, plan, list(reports.plan[1]))
    add_methodology(pages, plan.project.methodology, STANDALONE.methodology, [])
    files = pages.output.files | theme.assets
    text = "".join(data.decode(errors="replace") for name, data in files.items() if name.endswith((".html", ".css")))
    fonts = {f"assets/fonts/{name}": data for name, data in fonts_for(text).items()}
    return files | fonts | {name: to_pdf(each) for name, each in pages.output.printouts.items()}
