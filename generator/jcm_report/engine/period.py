"""Calculates one monitoring period."""

from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import cached_property
from typing import NamedTuple

from jcm_report.engine.calculation import Calculation, conclude
from jcm_report.engine.checks.corrections import check_corrections
from jcm_report.engine.checks.periodical import check_periodical_checks, periodical_checks_within
from jcm_report.engine.checks.readings import check_readings
from jcm_report.engine.checks.results import check_results
from jcm_report.engine.metering.allotment import Allotment
from jcm_report.engine.metering.deductions import deduct_conservatively
from jcm_report.engine.metering.metering import Metering
from jcm_report.engine.metering.monthly import Month, emissions_by_month
from jcm_report.engine.metering.points import Deduction, MonitoredValue, MonitoringPoint
from jcm_report.engine.metering.pricing import Prices, price_corrections
from jcm_report.engine.metering.runs import MeterRuns, runs_of_points
from jcm_report.engine.plan import estimate_for
from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.sensitivity import Sensitivity
from jcm_report.engine.steps.step import in_order
from jcm_report.engine.steps.subperiods import cut_into_subperiods
from jcm_report.engine.steps.whole_period import cut_whole_period_readings
from jcm_report.engine.totals import PeriodFigures, add_up
from jcm_report.findings import Findings
from jcm_report.inputs.meters import PeriodicalCheck
from jcm_report.inputs.period import Period
from jcm_report.parsing.numbers import ARITHMETIC


class PointDeduction(NamedTuple):
    """A deduction, with the value that it moves and that value's monitoring point."""

    point: MonitoringPoint
    value: MonitoredValue
    deduction: Deduction


@dataclass(frozen=True, kw_only=True)
class PeriodResult:
    period: Period
    calculation: Calculation
    points: list[MonitoringPoint]
    tolerance: Decimal  # of a meter's error, in %
    estimate: Decimal | None  # the plan's ER for these days
    sensitivity: Sensitivity
    prices: Prices  # of the participants' corrections
    runs: list[MeterRuns]  # to compare its readings with other periods'

    @property
    def components(self) -> list["PeriodResult"]:
        """As a `CombinedResult` has one for each methodology."""
        return [self]

    @property
    def deductions(self) -> list[PointDeduction]:
        found = []
        for point in self.points:
            for value in point.values:
                for deduction in value.deductions:
                    found.append(PointDeduction(point=point, value=value, deduction=deduction))
        return found

    @property
    def periodical_checks(self) -> list[PeriodicalCheck]:
        return periodical_checks_within(self.period)

    @cached_property
    def months(self) -> list[Month]:
        if not self.calculation.totals:
            return []
        with localcontext(ARITHMETIC):
            return emissions_by_month(self.calculation.totals, self.points, self.sensitivity)


def calculate_period(period: Period, findings: Findings) -> PeriodResult:
    equipment = period.project.equipment
    with localcontext(ARITHMETIC):
        subperiods = cut_into_subperiods(equipment, period.span)
        summed_over = cut_whole_period_readings(equipment, period.span)
        metering = Metering(period, subperiods, findings, summed_over=summed_over)
        allotment = Allotment(
            equipment, period.span, metered=metering.monitored_step, is_metered=metering.shared_times.is_metered
        )
        points_read = {point for point, meters in metering.readings.items() if meters}
        evaluator = Evaluator(
            equipment,
            span=period.span,
            subperiods=subperiods,
            monitored_step=allotment.monitored_step,
            summed_over=summed_over,
            points_read=points_read,
        )
        figures = add_up(evaluator)
        allotment.settle(figures)
        values = metering.values()
        sensitivity = _sensitivity(figures, values)
        prices: Prices = {}
        if figures.total.ER.value is not None:
            deduct_conservatively(values, figures.total.ER, sensitivity)
            prices = price_corrections(period.readings, metering.points, figures.total.ER, sensitivity)
        calculation = conclude(
            evaluator,
            figures,
            findings,
            statements=period.project.settings.eligibility,
            readings=metering.reading_steps(),
            allotment=allotment,
        )
        estimate = estimate_for(
            period.project, period.span, subperiods, measured=metering.monitored_step, summed_over=summed_over
        )

        runs = runs_of_points(list(metering.points.values()))
        check_readings(metering, runs, findings)
        check_corrections(period.readings.corrections, prices, findings)
        check_results(period, calculation, estimate, findings)
        check_periodical_checks(period, findings)
    return PeriodResult(
        period=period,
        calculation=calculation,
        points=list(metering.points.values()),
        tolerance=metering.tolerance,
        estimate=estimate,
        sensitivity=sensitivity,
        prices=prices,
        runs=runs,
    )


def _sensitivity(figures: PeriodFigures, values: list[MonitoredValue]) -> Sensitivity:
    return Sensitivity(in_order(figures.results), readings={value.step for value in values})
