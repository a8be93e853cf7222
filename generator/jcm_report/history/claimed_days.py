"""Which days a period may claim: those that the project is credited for, and that no other period has."""

from dataclasses import dataclass
from itertools import combinations

from jcm_report.archive.directory import DIRECTORY, RevisionName
from jcm_report.engine.metering.coverage import overlap
from jcm_report.engine.steps.step import Span
from jcm_report.findings import Findings, Place
from jcm_report.history.archives import ProjectArchives
from jcm_report.history.revisions import SealedRevision
from jcm_report.inputs.period import Period
from jcm_report.inputs.spans import span_of
from jcm_report.parsing.dates import show_span


@dataclass(frozen=True, kw_only=True)
class _Neighbour:
    name: str
    span: Span
    record: SealedRevision | None = None  # where its record claims these days, and its folder does not


def _check_bounds(period: Period, findings: Findings) -> None:
    project = period.project.settings
    start = period.settings.start
    end = period.settings.end

    def refuse(key: str, cause: str) -> None:
        cure = "Let the period keep within it, or correct that date in project.yaml."
        findings.error("outside-crediting-period", period.settings.at(key), f"This period {cause}. {cure}")

    if project.operating_from and start < project.operating_from:
        refuse("start", f"starts on {start}, but the project's operation starts on {project.operating_from}")
    if crediting := project.crediting_period:
        if start < crediting.start:
            refuse("start", f"starts on {start}, but the crediting period starts on {crediting.start}")
        if end > crediting.end:
            refuse("end", f"ends on {end}, but the crediting period ends on {crediting.end}")


def _neighbours(period: Period, archives: ProjectArchives, findings: Findings) -> list[_Neighbour]:
    folders: dict[str, Span] = {}
    for name, settings in period.project.periods.items():
        if settings:
            folders[name] = span_of(settings.start, settings.end)
        elif name != period.name:
            findings.tell("period-unreadable", Place(f"periods/{name}/period.yaml"), period=name)
    neighbours = [_Neighbour(name=name, span=span) for name, span in folders.items()]
    for name, record in archives.records().items():
        if record is None and name != period.name:
            findings.tell("period-unreadable", Place(DIRECTORY), period=name)
        elif record and record.is_confirmed and record.headline.span != folders.get(name):
            neighbours.append(_Neighbour(name=name, span=record.headline.span, record=record))
    return [neighbour for neighbour in neighbours if neighbour.name != period.name]


def _refuse_overlap(period: Period, other: _Neighbour, twice: Span, findings: Findings) -> None:
    cause = f"The periods {period.name} and {other.name} overlap, so {show_span(*twice)} would be claimed twice."
    cure = "Let one end on the day before the other starts."
    if other.record:
        cure = (
            f"Revision {other.record.number} of {other.name} is {other.record.state}, and stands whatever becomes of "
            f"its folder. Keep this period to other days, or if it is {other.name} renamed, give it that name again."
        )
    place = period.settings.at("start" if other.span[0] <= period.span[0] else "end")
    findings.error("periods-overlap", place, f"{cause} {cure}")


def check_days(period: Period, archives: ProjectArchives, findings: Findings) -> None:
    _check_bounds(period, findings)
    start = period.span[0]
    earlier_ends: dict[int, str] = {}
    for other in _neighbours(period, archives, findings):
        if twice := overlap(period.span, other.span):
            _refuse_overlap(period, other, twice, findings)
        elif other.span[1] <= start:
            earlier_ends[other.span[1]] = other.name
    last_end = max(earlier_ends, default=start)
    if last_end < start:
        place = period.settings.at("start")
        findings.tell("between-periods", place, period=earlier_ends[last_end], dates=show_span(last_end, start))


def check_records_apart(archives: ProjectArchives, findings: Findings) -> None:
    """Two records can claim one day only if they were sealed apart, as in two copies of the project."""
    confirmed = [record for record in archives.records().values() if record and record.is_confirmed]
    for one, other in combinations(confirmed, 2):
        if twice := overlap(one.headline.span, other.headline.span):
            cause = f"The records of {one.period} and {other.period} both claim {show_span(*twice)}"
            cure = "Restore the folder of one, correct its dates and its verification, and seal it again."
            findings.error("periods-overlap", Place(RevisionName(other.period, other.number).file), f"{cause}. {cure}")
