"""The pages and data files at the top of a site: the portfolio, the methodologies and the search index."""

import csv
import io
import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Literal, NamedTuple
from urllib.parse import quote

from jcm_report.engine.combined import WholePlan
from jcm_report.findings import Finding
from jcm_report.history.json_text import dump
from jcm_report.history.summaries import ProjectSummary, YearTotal, tonnes_by_year, totals_of
from jcm_report.methodology.loaded import Methodology
from jcm_report.product import FORMAT
from jcm_report.render.anchors import anchored
from jcm_report.render.copies import SEARCH_INDEX
from jcm_report.render.filters import finding_texts
from jcm_report.render.links import methodology_page, site_links
from jcm_report.render.pages import Output, Pages, add_methodology, in_each_language
from jcm_report.render.spreadsheet_text import as_text
from jcm_report.render.theme import Theme
from jcm_report.render.views.home import HomeView
from jcm_report.render.views.project import listed_equipment


class SearchEntry(NamedTuple):
    """search.js reads these fields by their position."""

    kind: Literal["project", "period", "equipment", "finding"]
    title: str
    text: str
    address: str


class ProjectListing(NamedTuple):
    """What the top of a site has of a project, in one language."""

    summary: ProjectSummary
    entries: list[SearchEntry]


def _dotted(*parts: str | None) -> str:
    return " · ".join(filter(None, parts))


def _page_of(summary: ProjectSummary, period: str | None = None) -> str:
    folder = f"projects/{quote(summary.name)}/"
    return f"{folder}{quote(period)}/index.html" if period else f"{folder}index.html"


def _period_entries(theme: Theme, summary: ProjectSummary) -> Iterator[SearchEntry]:
    calendar = theme.wording.calendar
    for period in summary.periods:
        dates = f"{calendar.day(period.start)} – {calendar.day(period.end)}"
        text = _dotted(summary.title, dates, theme.words["states"][period.state])
        page = _page_of(summary, period.name) if period.detail else _page_of(summary)
        yield SearchEntry("period", period.name, text, page)


def _equipment_entries(theme: Theme, summary: ProjectSummary, plan: WholePlan) -> Iterator[SearchEntry]:
    texts = theme.wording.texts
    for listed in listed_equipment(plan.project):
        title = f"{listed.row.id} {texts.text(listed.row.name)}".strip()
        text = _dotted(summary.title, texts.text(listed.table_title))
        yield SearchEntry("equipment", title, text, f"{_page_of(summary)}#{listed.anchor}")


def _finding_entries(theme: Theme, summary: ProjectSummary, findings: list[Finding]) -> Iterator[SearchEntry]:
    for period in dict.fromkeys(finding.period for finding in findings):
        on_one_page = [finding for finding in findings if finding.period == period]
        for anchor, finding in anchored(on_one_page):
            title, message = finding_texts(finding, theme.findings, theme.wording)
            text = _dotted(summary.title, period, message, finding.code)
            yield SearchEntry("finding", title, text, f"{_page_of(summary, period)}#{anchor}")


def _search_entries(
    theme: Theme, summary: ProjectSummary, plan: WholePlan, findings: list[Finding]
) -> Iterator[SearchEntry]:
    """Of a project that publishes a summary, only what that summary shows."""
    identity = _dotted(summary.reference, summary.methodology, summary.location, *summary.participants)
    yield SearchEntry("project", summary.title, identity, _page_of(summary))
    yield from _period_entries(theme, summary)
    if summary.in_full:
        yield from _equipment_entries(theme, summary, plan)
        yield from _finding_entries(theme, summary, findings)


def listing_of(theme: Theme, summary: ProjectSummary, plan: WholePlan, findings: list[Finding]) -> ProjectListing:
    texts = theme.wording.texts
    translated = replace(
        summary,
        title=texts.text(summary.title),
        location=summary.location and texts.text(summary.location),
        participants=[texts.text(participant) for participant in summary.participants],
    )
    return ProjectListing(translated, entries=list(_search_entries(theme, translated, plan, findings)))


def _search_index(entries: list[SearchEntry]) -> bytes:
    """A script, since a page opened from disk may not fetch a data file."""
    listed = json.dumps(entries, ensure_ascii=False, separators=(",", ":"))
    return f"window.searchIndex = {listed};\n".encode()


def _project_fields(project: ProjectSummary) -> dict[str, Any]:
    totals = project.totals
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
        "issued": totals.issued,
        "verified": totals.verified,
        "not_yet_verified": totals.not_yet_verified,
    }


def _year_fields(year: YearTotal) -> dict[str, int]:
    return {
        "year": year.year,
        "claimable": year.total,
        "issued": year.issued,
        "verified": year.verified,
        "not_yet_verified": year.unverified,
    }


def _projects_csv(projects: list[ProjectSummary]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    rows = [_project_fields(project) for project in projects]
    if rows:
        writer.writerow(rows[0].keys())
    for row in rows:
        writer.writerow(as_text(value) for value in row.values())
    return text.getvalue().encode("utf-8-sig")


def _projects_json(projects: list[ProjectSummary]) -> bytes:
    listed = []
    for project in projects:
        years = [_year_fields(year) for year in tonnes_by_year([project])]
        listed.append(_project_fields(project) | {"years": years})
    return dump({"format": FORMAT, "projects": listed}).encode()


def _top_pages(theme: Theme, projects: list[ProjectSummary], methodologies: list[Methodology]) -> dict[str, bytes]:
    pages = Pages(theme, site_links(depth=0), projects=projects)
    years = tonnes_by_year(projects)
    pages.add(
        "home",
        "index.html",
        home_view=HomeView(theme.wording, projects, years),
        introduction=theme.site.introduction and theme.wording.texts.prose(theme.site.introduction),
        years=years,
        totals=totals_of(years),
        total=sum(project.claimable for project in projects),
        methodologies=methodologies,
    )
    pages.add("search")
    return pages.output.files


def _methodology_pages(
    theme: Theme, projects: list[ProjectSummary], methodologies: list[Methodology]
) -> dict[str, bytes]:
    pages = Pages(theme, site_links(depth=1))
    for methodology in methodologies:
        users = [project for project in projects if methodology.name in (each.name for each in project.methodologies)]
        add_methodology(pages, methodology, methodology_page(methodology.name), users)
    return pages.output.files


def overview(
    theme: Theme, listings: list[dict[str, ProjectListing]], methodologies: list[Methodology]
) -> dict[str, bytes]:
    """`listings` has each project's, by language."""

    def render(theme: Theme) -> Output:
        listed = [by_language[theme.language] for by_language in listings]
        projects = [listing.summary for listing in listed]
        files = {
            **_top_pages(theme, projects, methodologies),
            **_methodology_pages(theme, projects, methodologies),
            "projects.csv": _projects_csv(projects),
            "projects.json": _projects_json(projects),
            SEARCH_INDEX: _search_index([entry for listing in listed for entry in listing.entries]),
        }
        return Output(files)

    return in_each_language(theme.in_each_language(), folder="", render=render).files
