"""Sets the third-party entity's conclusions beside our figures. It never forms an opinion."""

from decimal import Decimal
from itertools import pairwise

from jcm_report.archive.revision import State
from jcm_report.engine.period import PeriodResult
from jcm_report.engine.steps.arithmetic import add
from jcm_report.findings import Findings, Place
from jcm_report.inputs.verification import VerificationSettings
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import quote

_FAVOURABLE = ("positive", "qualified")


def tonnes_side_by_side(
    result: PeriodResult, settings: VerificationSettings
) -> list[tuple[int, Decimal | None, Decimal | None]]:
    """Each year with our whole tonnes and the entity's."""
    ours = {year.year: year.whole.amount for year in result.calculation.years}
    return [(year, ours.get(year), settings.verified.get(year)) for year in sorted({*ours, *settings.verified})]


def inputs_changed(result: PeriodResult) -> bool:
    """Since the digest that the entity verified, if one is recorded."""
    verification = result.period.verification
    return verification is not None and not result.period.inputs_digest.startswith(
        verification.settings.inputs_digest or ""
    )


def _check_figures(result: PeriodResult, settings: VerificationSettings, findings: Findings) -> None:
    def shown(tonnes: Decimal | None) -> str:
        return "–" if tonnes is None else brief(tonnes, 12)

    verified = add(*settings.verified.values())
    for year, ours, theirs in tonnes_side_by_side(result, settings) if settings.verified else ():
        if (ours or 0) != (theirs or 0):
            place = settings.at_item("verified", str(year))
            findings.tell("verified-differs", place, year=year, ours=shown(ours), theirs=shown(theirs))
    if settings.opinion in _FAVOURABLE and result.calculation.status == "not met":
        findings.tell("verified-ineligible", settings.at("opinion"))
    expected = verified if settings.verified else Decimal(result.calculation.claimable)
    if settings.issued and settings.issued.tonnes is not None:
        if settings.issued.tonnes != expected:
            place = settings.issued.at("tonnes")
            findings.tell("issued-differs", place, issued=shown(settings.issued.tonnes), expected=shown(expected))
        expected = settings.issued.tonnes
    if settings.allocation and (allocated := add(*settings.allocation.values())) != expected:
        findings.tell(
            "allocation-differs", settings.at("allocation"), allocated=shown(allocated), total=shown(expected)
        )


def _check_dates(result: PeriodResult, settings: VerificationSettings, findings: Findings) -> None:
    end, issued = result.period.settings.end, settings.issued.date if settings.issued else None
    for days in ({"started": settings.started}, {"end": end}):
        dated = [(key, day) for key, day in {**days, "date": settings.date, "issued": issued}.items() if day]
        for (first, earlier), (key, later) in pairwise(dated):
            if later < earlier:
                findings.tell("dates-out-of-order", settings.at(key), key=key, day=later, before=first, other=earlier)


def check_verification(result: PeriodResult, findings: Findings) -> None:
    period = result.period
    settings = period.verification.settings if period.verification else None
    closed = {request.id for request in (settings.requests if settings else ()) if request.status == "closed"}
    for earlier, request in period.earlier_requests:
        if request.id not in closed:
            place = Place(f"periods/{earlier}/verification.yaml", request.at().line)
            findings.tell("far-open", place, id=request.id, period=earlier, request=quote(request.request))
    if settings is None:
        return
    _check_figures(result, settings, findings)
    _check_dates(result, settings, findings)
    for request in settings.requests if settings.opinion == "positive" else ():
        if request.type != "FAR" and request.status == "open":
            findings.tell("request-open", request.at("status"), id=request.id, type=request.type)
    if inputs_changed(result):
        findings.tell("changed-since-verification", settings.at("inputs_digest"), digest=period.inputs_digest[:12])


def state_of(result: PeriodResult, sealed: bool, moved_on: bool) -> State:
    """A folder that differs from what was sealed or verified is a draft again."""
    settings = result.period.verification.settings if result.period.verification else None
    if moved_on:
        return "draft"
    if settings and not inputs_changed(result) and (settings.issued or settings.opinion in _FAVOURABLE):
        return "issued" if settings.issued else "verified"
    return "sealed" if sealed else "draft"
