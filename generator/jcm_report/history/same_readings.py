"""Runs of readings that stand in two periods, or in two projects."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date

from jcm_report.engine.checks.answers import apply_answers
from jcm_report.engine.checks.repeats import SAME_READINGS, tell_same_readings
from jcm_report.engine.combined import WholeResult
from jcm_report.engine.metering.runs import MeterRuns, Stretch, find_repeats
from jcm_report.findings import Finding, Findings
from jcm_report.inputs.attachments import Answered
from jcm_report.parsing.text import fold_key


@dataclass(frozen=True, kw_only=True)
class PeriodRuns:
    """All that is kept of a period to compare it with others: at most a few kilobytes for each meter."""

    project: str
    period: str
    start: date
    meters: list[MeterRuns]
    own_answers: list[Answered]  # of period.yaml, for this one warning
    project_answers: list[Answered]


def runs_of_period(result: WholeResult) -> PeriodRuns:
    period = result.period
    return PeriodRuns(
        project=period.project.name,
        period=period.name,
        start=period.settings.start,
        meters=result.runs,
        own_answers=_for_same_readings(period.answers),
        project_answers=_for_same_readings(period.project.answers),
    )


def _for_same_readings(answers: list[Answered]) -> list[Answered]:
    return [answered for answered in answers if fold_key(answered.answer.code) == fold_key(SAME_READINGS)]


def _warning(period: PeriodRuns, stretch: Stretch, other: Stretch, *, other_folder: str = "") -> Finding:
    findings = Findings()
    tell_same_readings(stretch, other, findings, other_folder=other_folder)
    findings = apply_answers(findings, period.own_answers, must_match=False)
    (finding,) = apply_answers(findings, period.project_answers, must_match=False)
    return finding


def across_periods(periods: list[PeriodRuns]) -> list[Finding]:
    """Of one project. The later period gets the warning."""
    in_order = sorted(periods, key=lambda period: period.start)
    repeats = find_repeats([period.meters for period in in_order])
    return [_warning(in_order[repeat.group], repeat.stretch, repeat.earlier) for repeat in repeats]


def across_projects(periods: list[PeriodRuns]) -> list[Finding]:
    """Both projects get the warning, since nothing shows which has the copy.

    Each names the other. So for a page, compare only projects that are published in full.
    """
    by_project: dict[str, list[MeterRuns]] = defaultdict(list)
    period_of: dict[MeterRuns, PeriodRuns] = {}
    for period in periods:
        by_project[period.project] += period.meters
        period_of |= dict.fromkeys(period.meters, period)

    warnings: dict[MeterRuns, Finding] = {}
    for repeat in find_repeats(list(by_project.values())):
        for stretch, other in ((repeat.earlier, repeat.stretch), (repeat.stretch, repeat.earlier)):
            if stretch.meter not in warnings:
                period = period_of[stretch.meter]
                folder = f"projects/{period_of[other.meter].project}/"
                warning = _warning(period, stretch, other, other_folder=folder)
                warnings[stretch.meter] = replace(warning, project=period.project, period=period.period)
    return list(warnings.values())
