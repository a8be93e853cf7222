"""The pages and data files at the top of a site: the portfolio, the methodologies and the search index."""

import csv
import io
import json
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from jcm_report.engine.plan import Plan
from jcm_report.engine.steps.trace import anchor_text
from jcm_report.findings import Finding
from jcm_report.history.results import dump
from jcm_report.history.summaries import ProjectSummary, tonnes_by_year
from jcm_report.methodology.model import Methodology
from jcm_report.product import FORMAT
from jcm_report.render.anchors import anchored
from jcm_report.render.filters import Calendar, finding_texts
from jcm_report.render.links import methodology_page, site_links
from jcm_report.render.pages import Pages, add_methodology
from jcm_report.render.theme import Theme
from jcm_report.render.views.home import HomeView

SearchEntry = tuple[str, str, str, str]  # kind, title, further text, address


def search_entries(theme: Theme, summary: ProjectSummary, plan: Plan, findings: list[Finding]) -> Iterator[SearchEntry]:
    """Of a project that publishes a summary, only what that summary shows."""
    home, calendar = f"projects/{quote(summary.name)}/", Calendar(theme.words)
    identity = [summary.reference, summary.methodology, summary.location, *summary.participants]
    yield "project", summary.title, " · ".join(filter(None, identity)), f"{home}index.html"
    for period in summary.periods:
        dates = f"{calendar.day(period.start)} – {calendar.day(period.end)}"
        page = f"{home}{quote(period.name)}/index.html" if period.detail else f"{home}index.html"
        yield ("period", period.name, f"{summary.title} · {dates} · {theme.words['states'][period.state]}", page)
    if not summary.in_full:
        return
    for table, rows in plan.project.equipment.rows.items():
        spec = plan.project.methodology.tables[table]
        for row in rows if spec.ids else ():
            page = f"{home}index.html#{anchor_text(table)}.{anchor_text(row.id)}"
            yield "equipment", f"{row.id} {row.name}".strip(), f"{summary.title} · {spec.title}", page
    for period_name in dict.fromkeys(finding.period for finding in findings):
        page = f"{home}{quote(period_name)}/index.html" if period_name else f"{home}index.html"
        for anchor, finding in anchored([each for each in findings if each.period == period_name]):
            title, message = finding_texts(finding, theme.findings, theme.words)
            where = " · ".join(filter(None, (summary.title, period_name, message, finding.code)))
            yield "finding", title, where, f"{page}#{anchor}"


def _record(project: ProjectSummary) -> dict[str, Any]:
    return {
        "project": project.name,
        "title": project.title,
        "reference": project.reference,
        "methodology": project.methodology,
        "version": project.version,
        "eligibility": project.status,
        "state": project.periods[-1].state if project.periods else None,
        "periods": len(project.periods),
        "claimable": project.claimable,
        "provisional": project.provisional,
        "open_warnings": project.open_warnings,
        "invented": project.example,
    }


def as_text(value: object) -> object:
    """A spreadsheet would run a cell that opens like a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@\t\r＝＋－＠")) else value


def _data_files(projects: list[ProjectSummary]) -> dict[str, bytes]:
    records, table = [_record(project) for project in projects], io.StringIO()
    csv.writer(table).writerows([list(record) for record in records[:1]])
    csv.writer(table).writerows([map(as_text, record.values()) for record in records])
    for record, project in zip(records, projects, strict=True):
        record["years"] = [{"year": year.year, "claimable": year.total} for year in tonnes_by_year([project])]
    document = dump({"format": FORMAT, "projects": records})
    return {"projects.csv": table.getvalue().encode("utf-8-sig"), "projects.json": document.encode()}


def overview(
    theme: Theme, projects: list[ProjectSummary], methodologies: list[Methodology], entries: list[SearchEntry]
) -> dict[str, bytes]:
    top, below = Pages(theme, site_links(0), projects=projects), Pages(theme, site_links(1))
    total = sum(project.claimable for project in projects)
    context = {"years": tonnes_by_year(projects), "total": total, "introduction": theme.site.introduction}
    top.add(
        "home",
        "index.html",
        methodologies=methodologies,
        home_view=HomeView(theme.wording, projects, tonnes_by_year(projects)),
        **context,
    )
    top.add("search")
    for methodology in methodologies:
        users = [project for project in projects if f"{project.methodology}-{project.version}" == methodology.name]
        add_methodology(below, methodology, methodology_page(methodology.name), users)
    # A script, since a page opened from disk may not fetch a data file.
    index = f"window.searchIndex = {json.dumps(entries, ensure_ascii=False, separators=(',', ':'))};\n"
    return top.output.files | below.output.files | _data_files(projects) | {"assets/search-index.js": index.encode()}
