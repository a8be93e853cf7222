"""The home page: all projects, and their tonnes by year."""

from dataclasses import dataclass
from urllib.parse import quote

from markupsafe import Markup

from jcm_report.history.summaries import ProjectSummary, YearTotal
from jcm_report.render import charts
from jcm_report.render.links import methodology_page
from jcm_report.render.wording import Wording

_UNTOLD = -1  # sorts a project that does not publish its warnings before those that have none


@dataclass(frozen=True, kw_only=True)
class PortfolioRow:
    project: ProjectSummary
    page: str
    methodology_page: str
    remarks: Markup
    latest_state: str | None
    warnings_order: int


@dataclass(frozen=True)
class HomeView:
    wording: Wording
    projects: list[ProjectSummary]
    years: list[YearTotal]

    @property
    def any_provisional(self) -> bool:
        return any(project.provisional for project in self.projects)

    @property
    def any_invented(self) -> bool:
        return any(project.example for project in self.projects)

    @property
    def chart(self) -> charts.Chart:
        unverified = [year.unverified for year in self.years]
        verified = [year.verified for year in self.years]
        return charts.chart([year.year for year in self.years], [unverified, verified], kind="stacked")

    @property
    def rows(self) -> list[PortfolioRow]:
        return [self._row(project) for project in self.projects]

    def _row(self, project: ProjectSummary) -> PortfolioRow:
        remarks = [project.reference, project.location]
        if project.example:
            remarks.append(self.wording.pgettext("remark on a project", "invented"))
        if not project.in_full:
            remarks.append(self.wording.pgettext("remark on a project", "summary only"))
        return PortfolioRow(
            project=project,
            page=f"projects/{quote(project.name)}/index.html",
            methodology_page=methodology_page(f"{project.methodology}-{project.version}"),
            remarks=Markup(" · ").join(filter(None, remarks)),
            latest_state=project.periods[-1].state if project.periods else None,
            warnings_order=_UNTOLD if project.open_warnings is None else project.open_warnings,
        )
