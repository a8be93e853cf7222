"""The home page: all projects, and their tonnes by year."""

from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import quote

from markupsafe import Markup

from jcm_report.history.summaries import ProjectSummary, YearTotal
from jcm_report.render import charts
from jcm_report.render.wording import Wording

_UNTOLD = -1  # sorts a project that does not publish its warnings before those that have none


@dataclass(frozen=True, kw_only=True)
class PortfolioRow:
    project: ProjectSummary
    page: str
    remarks: Markup
    latest_state: str | None
    warnings_order: int


class StackedTonnes(NamedTuple):
    chart: charts.Chart
    names: list[Markup]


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

    def chart(self, colours: int) -> StackedTonnes:
        """A theme's own chart.html may have only two colours. Issued tonnes then go with the verified."""
        pgettext = self.wording.pgettext
        series = {pgettext("tonnes", "Not yet verified"): [year.unverified for year in self.years]}
        if colours > 2:
            series[pgettext("tonnes", "Verified, not issued")] = [year.not_yet_issued for year in self.years]
            series[pgettext("tonnes", "Issued")] = [year.issued for year in self.years]
        else:
            series[pgettext("tonnes", "Verified")] = [year.verified for year in self.years]
        labels = [self.wording.calendar.year(year.year) for year in self.years]
        chart = charts.chart(labels, list(series.values()), kind="stacked")
        return StackedTonnes(chart, names=list(series))

    @property
    def rows(self) -> list[PortfolioRow]:
        return [self._row(project) for project in self.projects]

    def _row(self, project: ProjectSummary) -> PortfolioRow:
        remarks = [project.reference, self.wording.texts.text(project.location or "")]
        if project.example:
            remarks.append(self.wording.pgettext("remark on a project", "invented"))
        if not project.in_full:
            remarks.append(self.wording.pgettext("remark on a project", "summary only"))
        return PortfolioRow(
            project=project,
            page=f"projects/{quote(project.name)}/index.html",
            remarks=Markup(" · ").join(filter(None, remarks)),
            latest_state=project.periods[-1].state if project.periods else None,
            warnings_order=_UNTOLD if project.open_warnings is None else project.open_warnings,
        )
