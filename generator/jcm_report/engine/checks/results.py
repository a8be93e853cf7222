"""Is the result what one would expect, of each unit and against the plan?"""

from decimal import Decimal

from jcm_report.engine.calculation import Calculation
from jcm_report.engine.checks.figures import AMOUNT_DIGITS
from jcm_report.engine.steps.arithmetic import without_noise
from jcm_report.findings import Findings
from jcm_report.inputs.period import Period
from jcm_report.parsing.numbers import brief

# Reductions that pass the plan's estimate by more than this fraction of it call for an explanation.
ABOVE_ESTIMATE = Decimal("0.1")


def check_results(period: Period, calculation: Calculation, estimate: Decimal | None, findings: Findings) -> None:
    _check_negative_reductions(calculation, findings)
    if calculation.totals and estimate is not None:
        _check_above_estimate(period, calculation.totals.ER.amount, estimate, findings)


def _check_negative_reductions(calculation: Calculation, findings: Findings) -> None:
    for contribution in calculation.contributions:
        if without_noise(contribution.ER) < 0:
            row = contribution.row
            findings.tell("negative-reductions", row.place, id=row.id, tonnes=brief(-contribution.ER, AMOUNT_DIGITS))


def _check_above_estimate(period: Period, reductions: Decimal, estimate: Decimal, findings: Findings) -> None:
    allowance = ABOVE_ESTIMATE * abs(estimate)
    if without_noise(reductions - estimate - allowance) > 0:
        findings.tell(
            "above-estimate",
            period.project.settings.at("plan"),
            reductions=brief(reductions, AMOUNT_DIGITS),
            estimate=brief(estimate, AMOUNT_DIGITS),
        )
