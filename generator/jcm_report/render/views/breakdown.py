"""A period's result by month and by unit."""

from dataclasses import dataclass
from functools import cached_property

from jcm_report.engine.calculation import Contribution
from jcm_report.engine.period import PeriodResult
from jcm_report.inputs.rows import Row
from jcm_report.render import charts
from jcm_report.render.wording import Wording

_MOST_MONTHS_WITHOUT_YEAR = 12  # beyond that, a month's name would come twice


@dataclass(frozen=True, kw_only=True)
class ContributionRow:
    contribution: Contribution
    reference_link: str | None
    project_link: str | None
    bar: charts.BarExtent


@dataclass(frozen=True)
class BreakdownView:
    wording: Wording
    result: PeriodResult

    @property
    def monthly_chart(self) -> charts.Chart:
        months = self.result.months
        form = "month_alone" if len(months) <= _MOST_MONTHS_WITHOUT_YEAR else "month"
        labels = [self.wording.calendar.month(month.span, form) for month in months]
        return charts.chart(labels, [[month.RE for month in months], [month.PE for month in months]])

    @property
    def noun(self) -> str:
        """The methodology's word for a unit."""
        methodology = self.result.period.project.methodology
        return self.wording.texts.text(methodology.tables[methodology.unit_table or ""].noun)

    @cached_property
    def units(self) -> list[ContributionRow]:
        contributions = self.result.calculation.contributions
        bars = charts.bar_lengths([contribution.ER for contribution in contributions])
        return [
            ContributionRow(
                contribution=contribution,
                reference_link=self._link_to_trace(contribution.row, "RE"),
                project_link=self._link_to_trace(contribution.row, "PE"),
                bar=bar,
            )
            for contribution, bar in zip(contributions, bars, strict=True)
        ]

    def _link_to_trace(self, row: Row, name: str) -> str | None:
        steps = self.result.calculation.steps_of(row, name)
        return f"trace.html#{steps[0].id}" if steps else None
