"""Sets the third-party entity's conclusions beside our figures. It never forms an opinion."""

from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from jcm_report.engine.combined import WholeResult
from jcm_report.engine.steps.arithmetic import add
from jcm_report.findings import Findings, Place
from jcm_report.history.standing import Standing
from jcm_report.inputs.period import Period
from jcm_report.inputs.verification import VerificationSettings
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import quote

_DIGEST_SHOWN = 12  # characters


class YearSideBySide(NamedTuple):
    year: int
    ours: Decimal | None
    theirs: Decimal | None


def tonnes_side_by_side(result: WholeResult, settings: VerificationSettings) -> list[YearSideBySide]:
    """Each year with our whole tonnes and the entity's. A methodology that fails beside a sound one is left out."""
    calculations = [component.calculation for component in result.components]
    ours: dict[int, Decimal] = {}
    for calculation in [each for each in calculations if each.status != "not met"] or calculations:
        for year in calculation.years:
            ours[year.year] = add(ours.get(year.year, Decimal(0)), year.whole.amount)
    years = sorted({*ours, *settings.verified})
    return [YearSideBySide(year, ours=ours.get(year), theirs=settings.verified.get(year)) for year in years]


def _shown(tonnes: Decimal | None) -> str:
    return "–" if tonnes is None else brief(tonnes, 12)


def _check_verified(result: WholeResult, settings: VerificationSettings, findings: Findings) -> None:
    if not settings.verified:
        return
    for year, ours, theirs in tonnes_side_by_side(result, settings):
        if (ours or 0) != (theirs or 0):
            place = settings.at_item("verified", str(year))
            findings.tell("verified-differs", place, year=year, ours=_shown(ours), theirs=_shown(theirs))


def _check_opinion(result: WholeResult, settings: VerificationSettings, findings: Findings) -> None:
    keeps_to_the_sound_part = 0 < sum(settings.verified.values()) <= result.calculation.claimable
    if settings.is_favourable and result.calculation.status == "not met" and not keeps_to_the_sound_part:
        findings.tell("verified-ineligible", settings.at("opinion"))
    states_tonnes = settings.issued is not None or any(settings.verified.values())
    if settings.is_unfavourable and states_tonnes:
        findings.tell("opinion-unfavourable", settings.at("opinion"), opinion=settings.opinion)


def _check_credits(result: WholeResult, settings: VerificationSettings, findings: Findings) -> None:
    expected = add(*settings.verified.values()) if settings.verified else Decimal(result.calculation.claimable)
    issuance = settings.issued
    if issuance and issuance.tonnes is not None:
        if issuance.tonnes != expected:
            place = issuance.at("tonnes")
            findings.tell("issued-differs", place, issued=_shown(issuance.tonnes), expected=_shown(expected))
        expected = issuance.tonnes
    allocated = add(*settings.allocation.values())
    if settings.allocation and allocated != expected:
        place = settings.at("allocation")
        findings.tell("allocation-differs", place, allocated=_shown(allocated), total=_shown(expected))


def _check_order(days: dict[str, date | None], settings: VerificationSettings, findings: Findings) -> None:
    """`days` are in the order in which they must happen."""
    given = [(key, day) for key, day in days.items() if day]
    for (earlier_key, earlier), (key, day) in pairwise(given):
        if day < earlier:
            findings.tell("dates-out-of-order", settings.at(key), key=key, day=day, before=earlier_key, other=earlier)


def _check_dates(period: Period, settings: VerificationSettings, findings: Findings) -> None:
    issued = settings.issued.date if settings.issued else None
    _check_order({"started": settings.started, "date": settings.date, "issued": issued}, settings, findings)
    _check_order({"end": period.settings.end, "date": settings.date, "issued": issued}, settings, findings)
    _check_order({"registered": period.project.settings.registered, "issued": issued}, settings, findings)


def _check_requests(settings: VerificationSettings, findings: Findings) -> None:
    if settings.opinion != "positive":
        return
    for request in settings.requests:
        if request.type != "FAR" and request.status == "open":
            findings.tell("request-open", request.at("status"), id=request.id, type=request.type)


def _check_forward_actions(period: Period, findings: Findings) -> None:
    requests = period.verification.settings.requests if period.verification else []
    closed = {request.id for request in requests if request.status == "closed"}
    for raised_in, request in period.earlier_requests:
        if request.id not in closed:
            place = Place(f"periods/{raised_in}/verification.yaml", request.at().line)
            findings.tell("far-open", place, id=request.id, period=raised_in, request=quote(request.request))


def _check_kind_of_digest(standing: Standing, settings: VerificationSettings, findings: Findings) -> None:
    """`seal` prints the archive's digest, which is easily taken for that of the inputs."""
    for name, listed in standing.archives.directory.listed.items():
        if settings.inputs_digest and listed.digest.startswith(settings.inputs_digest):
            findings.tell("digest-of-archive", settings.at("inputs_digest"), archive=name.zip_name)


def _check_tie(standing: Standing, settings: VerificationSettings, findings: Findings) -> None:
    version = standing.version
    if version.verification_is_stale:
        place = settings.at("inputs_digest" if settings.inputs_digest else "opinion")
        findings.tell("changed-since-verification", place, digest=version.inputs_digest[:_DIGEST_SHOWN])
    states_tonnes = bool(settings.verified) or (settings.issued is not None and settings.issued.tonnes is not None)
    if settings.confirms and not (settings.inputs_digest or states_tonnes or version.tied_to):
        findings.tell("verification-unbound", settings.at("opinion"), digest=version.inputs_digest[:_DIGEST_SHOWN])


def check_verification(standing: Standing, findings: Findings) -> None:
    period = standing.period
    _check_forward_actions(period, findings)
    if period.verification is None:
        return
    settings = period.verification.settings
    _check_verified(standing.result, settings, findings)
    _check_opinion(standing.result, settings, findings)
    _check_credits(standing.result, settings, findings)
    _check_dates(period, settings, findings)
    _check_requests(settings, findings)
    _check_tie(standing, settings, findings)
    _check_kind_of_digest(standing, settings, findings)
