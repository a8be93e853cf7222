"""A project's own page."""

from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import quote

from jcm_report.engine.steps.trace import anchor_text
from jcm_report.history.summaries import PeriodSummary, ProjectSummary, YearTotal
from jcm_report.inputs.project import Project
from jcm_report.inputs.rows import Row
from jcm_report.render import charts
from jcm_report.render.wording import Wording


@dataclass(frozen=True)
class PeriodRow:
    """Its links are None where there is nothing to lead to."""

    period: PeriodSummary

    @property
    def page(self) -> str | None:
        return f"{quote(self.period.name)}/index.html" if self.period.detail else None

    @property
    def warnings_link(self) -> str | None:
        detail = self.period.detail
        return f"{self.page}#findings" if detail and detail.open_warnings else None

    @property
    def revision(self) -> int | None:
        return self.period.detail.revision if self.period.detail else None


class ListedEquipment(NamedTuple):
    row: Row
    anchor: str
    noun: str
    table_title: str


def listed_equipment(project: Project) -> list[ListedEquipment]:
    """Every row that has an id of its own. One that several methodologies have stands once."""
    listed: dict[str, ListedEquipment] = {}
    for component in project.components:
        for name, table in component.methodology.tables.items():
            if not table.ids:
                continue
            for row in component.equipment.rows[name]:
                anchor = f"{anchor_text(name)}.{anchor_text(row.id)}"
                listed.setdefault(anchor, ListedEquipment(row, anchor, noun=table.noun, table_title=table.title))
    return list(listed.values())


@dataclass(frozen=True, kw_only=True)
class ProjectView:
    wording: Wording
    summary: ProjectSummary
    years: list[YearTotal]
    project: Project | None  # None where only a summary is published

    @property
    def periods(self) -> list[PeriodRow]:
        return [PeriodRow(period) for period in self.summary.periods]

    @property
    def estimate_chart(self) -> charts.Chart:
        periods = self.summary.periods
        months = [self.wording.calendar.day(period.start, "month") for period in periods]
        details = [period.detail for period in periods if period.detail]
        estimates = [detail.estimate for detail in details]
        reductions = [detail.reductions for detail in details]
        return charts.chart(months, [estimates, reductions])

    @property
    def cumulative_chart(self) -> charts.Chart:
        cumulative = [year.cumulative for year in self.years]
        return charts.chart([self.wording.calendar.year(year.year) for year in self.years], [cumulative], kind="line")

    @property
    def equipment(self) -> list[ListedEquipment]:
        return listed_equipment(self.project) if self.project else []
