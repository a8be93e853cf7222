"""Calculates one monitoring period."""

from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import cached_property

from jcm_report.engine.calculation import Calculation, conclude
from jcm_report.engine.checks.period import check_neighbours, check_result, check_upkeep, checks_within
from jcm_report.engine.checks.readings import check_readings
from jcm_report.engine.metering.monthly import Month, emissions_by_month
from jcm_report.engine.metering.points import Deduction, Metering, MonitoredValue, MonitoringPoint
from jcm_report.engine.plan import estimate_for
from jcm_report.engine.steps.arithmetic import settle
from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.sensitivity import Sensitivity
from jcm_report.engine.steps.step import Step, in_order
from jcm_report.engine.totals import add_up, cut_into_parts
from jcm_report.findings import Findings
from jcm_report.inputs.meters import PeriodicalCheck
from jcm_report.inputs.period import Period
from jcm_report.parsing.numbers import ARITHMETIC


@dataclass(frozen=True)
class PeriodResult:
    period: Period
    calculation: Calculation
    points: list[MonitoringPoint]
    tolerance: Decimal
    estimate: Decimal | None  # the plan's ER for these days
    sensitivity: Sensitivity

    @property
    def deductions(self) -> list[tuple[MonitoringPoint, MonitoredValue, Deduction]]:
        amounts = ((point, amount) for point in self.points for amount in point.amounts)
        return [(point, amount, each) for point, amount in amounts for each in amount.deductions]

    @property
    def periodical_checks(self) -> list[PeriodicalCheck]:
        return checks_within(self.period)

    @cached_property
    def months(self) -> list[Month]:
        monitored, totals = self.period.project.methodology.monitored, self.calculation.totals
        timed = [point for point in self.points if not monitored[point.parameter][1].whole_period]
        amounts = [(point, amount) for point in timed for amount in point.amounts]
        with localcontext(ARITHMETIC):
            return emissions_by_month(totals, amounts, self.sensitivity) if totals else []


def _correct_conservatively(amounts: list[MonitoredValue], reductions: Step, results: list[Step]) -> Sensitivity:
    """Find which way each reading lowers ER, move it that way, and price each deduction."""
    steps = in_order(results)
    sensitivity = Sensitivity(steps, {amount.step for amount in amounts})
    if reductions.value is None:
        return sensitivity
    slopes = sensitivity.slopes(reductions)
    for amount in amounts:
        amount.slope = slopes[amount.step]
    if raised := [amount for amount in amounts if amount.deductions and amount.sign > 0]:
        for amount in raised:
            amount.correct()
        for step in sensitivity.moving:
            settle(step)
    for amount in amounts:
        for deduction in amount.deductions:
            undone = amount.step.amount - amount.sign * deduction.step.amount
            deduction.cost = sensitivity.result_if(reductions, amount.step, undone) - reductions.amount
    return sensitivity


def calculate_period(period: Period, findings: Findings) -> PeriodResult:
    project = period.project
    with localcontext(ARITHMETIC):
        check_neighbours(period, findings)
        parts = cut_into_parts(project.equipment, period.span)
        metering = Metering(period, parts, findings)
        evaluator = Evaluator(project.equipment, period.span, parts, metering.supply)
        totals, years = add_up(evaluator)
        amounts = [amount for point in metering.points.values() for amount in point.amounts]
        sensitivity = _correct_conservatively(amounts, totals.ER, [totals.ER, *(year.whole for year in years)])
        readings = [piece.step for point in metering.points.values() for m in point.meters for piece in m.pieces]
        calculation = conclude(evaluator, totals, years, [*metering.corrected_steps(), *readings], findings)
        estimate = estimate_for(project, period.span, parts, metering.supply)
        check_readings(metering, findings)
        check_result(period, calculation, estimate, findings)
        check_upkeep(period, findings)
    return PeriodResult(period, calculation, list(metering.points.values()), metering.tolerance, estimate, sensitivity)
