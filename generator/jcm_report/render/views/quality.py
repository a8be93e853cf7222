"""A report's section on data quality."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from jcm_report.engine.checks.periodical import is_counted
from jcm_report.engine.metering.coverage import months, overlap
from jcm_report.engine.metering.monthly import coverage_by_month, estimated_by_month, measured_by_month
from jcm_report.engine.metering.points import Meter, MonitoringPoint
from jcm_report.engine.period import PeriodResult
from jcm_report.engine.steps.step import Span
from jcm_report.inputs.attachments import Attachment
from jcm_report.inputs.meters import Calibration, PeriodicalCheck
from jcm_report.inputs.readings.corrections import Corrected, Correction
from jcm_report.inputs.spans import span_of
from jcm_report.render import charts
from jcm_report.render.typeset import value_text
from jcm_report.render.wording import Wording

_MONTHS_IN_A_TABLE = 12


class MeterRow(NamedTuple):
    point: MonitoringPoint
    meter: Meter
    option: str
    calibrations: list[Calibration]
    timeline: list[charts.TimelineStretch]


class MonthHeading(NamedTuple):
    month: str
    year: str | None  # over the first month of each year in the table


class CoverageRow(NamedTuple):
    point: MonitoringPoint
    percents: list[Decimal | None]  # of time that has readings; None for a month out of service


class MeasuredRow(NamedTuple):
    point: MonitoringPoint
    percents: list[Decimal | None]  # of time that is measured; None for a month out of service
    estimated: list[Decimal | None] | None  # likewise, where corrections.csv states any amount

    def within(self, columns: slice) -> "MeasuredRow":
        estimated = self.estimated[columns] if self.estimated else []
        return MeasuredRow(self.point, self.percents[columns], estimated if any(estimated) else None)


class CoverageTable(NamedTuple):
    headings: list[MonthHeading]
    rows: list[MeasuredRow]


@dataclass(frozen=True, kw_only=True)
class CorrectionTableRow:
    correction: Correction
    subject: str
    extent: str
    as_read: str | None = None
    used: str | None = None
    price: Decimal | None = None  # in tonnes of ER, above zero where it raises them


def _bearing_on(span: Span, meter: Meter) -> list[Calibration]:
    """The calibrations that cover part of a period, or that its readings were moved by. Other years' stay out."""
    cited = {error.calibration for window in meter.windows for error in window.errors}
    return [
        calibration
        for calibration in meter.calibrations
        if calibration in cited or overlap(span, span_of(calibration.day, calibration.valid_until))
    ]


@dataclass(frozen=True)
class QualityView:
    wording: Wording
    result: PeriodResult

    @property
    def meters(self) -> list[MeterRow]:
        period = self.result.period
        rows = []
        for point in self.result.points:
            option = period.project.option(point.parameter)
            for meter in point.meters:
                calibrations = _bearing_on(period.span, meter)
                rows.append(MeterRow(point, meter, option, calibrations, timeline=charts.timeline(meter, period.span)))
        return rows

    @cached_property
    def months(self) -> list[Span]:
        return months(self.result.period.span)

    @cached_property
    def coverage(self) -> list[CoverageRow]:
        return [CoverageRow(point, coverage_by_month(point, self.result.period.span)) for point in self.result.points]

    @cached_property
    def _measured(self) -> list[MeasuredRow]:
        span = self.result.period.span
        return [
            MeasuredRow(point, measured_by_month(point, span), estimated_by_month(point, span))
            for point in self.result.points
        ]

    @property
    def coverage_tables(self) -> list[CoverageTable]:
        tables = []
        for first in range(0, len(self.months), _MONTHS_IN_A_TABLE):
            columns = slice(first, first + _MONTHS_IN_A_TABLE)
            rows = [row.within(columns) for row in self._measured]
            tables.append(CoverageTable(self._headings(self.months[columns]), rows))
        return tables

    def _headings(self, spans: list[Span]) -> list[MonthHeading]:
        calendar = self.wording.calendar
        headings = []
        year_before = None
        for span in spans:
            year = calendar.month(span, "year")
            headings.append(MonthHeading(calendar.month(span, "month_alone"), year if year != year_before else None))
            year_before = year
        return headings

    @cached_property
    def corrections(self) -> list[CorrectionTableRow]:
        rows: list[CorrectionTableRow] = []
        for correction in self.result.period.readings.corrections:
            if correction.met:
                rows.extend(self._corrected_readings(correction, corrected) for corrected in correction.met)
            else:
                rows.append(self._dropped_lines(correction))
        return rows

    def _corrected_readings(self, correction: Correction, corrected: Corrected) -> CorrectionTableRow:
        def with_unit(value: Decimal | str) -> str:
            return f"{value_text(value, self.wording.words)} {corrected.source.unit or ''}"

        return CorrectionTableRow(
            correction=correction,
            subject=f"{corrected.row.id}, {corrected.parameter}",
            extent=self.wording.calendar.span(corrected.span),
            as_read=with_unit(corrected.was),
            used=None if corrected.now is None else with_unit(corrected.now),
            price=self.result.prices.get(corrected),
        )

    def _dropped_lines(self, correction: Correction) -> CorrectionTableRow:
        """A correction of lines that held no readings."""
        extent = ""
        if correction.lines:
            first, last = correction.lines
            lines = str(first) if first == last else f"{first}–{last}"
            extent = self.wording.ngettext("line %(lines)s", "lines %(lines)s", last - first + 1, lines=lines)
        return CorrectionTableRow(correction=correction, subject=correction.file, extent=extent, price=Decimal(0))

    def is_counted(self, check: PeriodicalCheck) -> bool:
        return is_counted(check, self.result.period.project)

    @property
    def invoices(self) -> list[Attachment]:
        return [invoice for check in self.result.period.cross_checks for invoice in check.evidence]
