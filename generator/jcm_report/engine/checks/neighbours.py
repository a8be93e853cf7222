"""Does a period follow on from the one before, with no day claimed twice and none left out?"""

from jcm_report.engine.metering.coverage import overlap
from jcm_report.engine.steps.step import Span
from jcm_report.findings import Findings, Place
from jcm_report.inputs.period import Period
from jcm_report.inputs.spans import span_of
from jcm_report.parsing.dates import show_span


def check_neighbours(period: Period, findings: Findings) -> None:
    others: dict[str, Span] = {}
    for name, settings in period.project.periods.items():
        if name == period.name:
            continue
        if settings is None:
            findings.tell("period-unreadable", Place(f"periods/{name}/period.yaml"), period=name)
        else:
            others[name] = span_of(settings.start, settings.end)
    for name, span in others.items():
        _check_overlap(period, name, span, findings)
    _check_days_between(period, others, findings)


def _check_overlap(period: Period, other_name: str, other_span: Span, findings: Findings) -> None:
    claimed_twice = overlap(period.span, other_span)
    if claimed_twice is None:
        return
    start, end = claimed_twice
    own_start, _ = period.span
    place = period.settings.at("start" if start == own_start else "end")
    cause = f"The periods {period.name} and {other_name} overlap, so {show_span(start, end)} would be claimed twice"
    findings.error("periods-overlap", place, f"{cause}. Let one end on the day before the other starts.")


def _check_days_between(period: Period, others: dict[str, Span], findings: Findings) -> None:
    start, _ = period.span
    earlier_by_end = {end: name for name, (_, end) in others.items() if end <= start}
    last_end = max(earlier_by_end, default=start)
    if last_end < start:
        place = period.settings.at("start")
        findings.tell("between-periods", place, period=earlier_by_end[last_end], dates=show_span(last_end, start))
