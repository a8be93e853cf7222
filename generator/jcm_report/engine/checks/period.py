"""Checks of a period as a whole: against its neighbours, the plan, and the record of periodical checks."""

from collections import Counter
from decimal import Decimal

from jcm_report.engine.calculation import Calculation
from jcm_report.engine.metering.coverage import overlap
from jcm_report.engine.plan import YEAR_DAYS
from jcm_report.engine.steps.arithmetic import to_nine_places
from jcm_report.findings import Findings, Place
from jcm_report.inputs.meters import PeriodicalCheck
from jcm_report.inputs.period import Period, span_of
from jcm_report.parsing.dates import DAY, show_span
from jcm_report.parsing.numbers import brief

ABOVE_ESTIMATE = Decimal("0.1")


def check_neighbours(period: Period, findings: Findings) -> None:
    ends = {}
    for name, other in period.project.periods.items():
        if name == period.name:
            continue
        if other is None:
            findings.tell("period-unreadable", Place(f"periods/{name}/period.yaml"), period=name)
        elif shared := overlap(period.span, span := span_of(other.start, other.end)):
            cause = f"The periods {period.name} and {name} overlap, so {show_span(*shared)} would be claimed twice"
            place = period.settings.at("start" if span[0] <= period.span[0] else "end")
            findings.error("periods-overlap", place, f"{cause}. Let one end on the day before the other starts.")
        elif span[1] <= period.span[0]:
            ends[span[1]] = name
    if ends and (end := max(ends)) < period.span[0]:
        findings.tell(
            "between-periods", period.settings.at("start"), period=ends[end], dates=show_span(end, period.span[0])
        )


def check_result(period: Period, calculation: Calculation, estimate: Decimal | None, findings: Findings) -> None:
    for share in calculation.contributions:
        if to_nine_places(share.ER) < 0:
            findings.tell("negative-reductions", share.row.place, id=share.row.id, tonnes=brief(-share.ER, 5))
    if calculation.totals and estimate is not None:
        reductions = calculation.totals.ER.amount
        if to_nine_places(reductions - estimate - ABOVE_ESTIMATE * abs(estimate)) > 0:
            place = period.project.settings.at("plan")
            findings.tell("above-estimate", place, reductions=brief(reductions, 5), estimate=brief(estimate, 5))


def checks_within(period: Period) -> list[PeriodicalCheck]:
    first, last = period.settings.start, period.settings.end
    return [check for check in period.project.checks or () if first <= check.day <= last]


def check_upkeep(period: Period, findings: Findings) -> None:
    project = period.project
    if (planned := project.methodology.definition.periodical_checks) is None or project.checks is None:
        return
    recorded = Counter(row for row, _ in {(check.row, check.day) for check in checks_within(period)})
    for row in project.equipment.rows[planned.table]:
        if (served := overlap(period.span, row.service)) and (yearly := row.inputs.get(planned.per_year)):
            due = int(yearly.converted * ((served[1] - served[0]) // DAY) / YEAR_DAYS)
            if recorded[row] < due:
                findings.tell("check-missing", yearly.place, id=row.id, due=due, recorded=recorded[row])
