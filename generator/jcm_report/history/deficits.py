"""Periods that come to less than was issued for them, or to less than nothing. Nothing is deducted."""

from jcm_report.archive.directory import RevisionName
from jcm_report.engine.steps.arithmetic import without_noise
from jcm_report.findings import Findings, Place
from jcm_report.history.revisions import SealedRevision
from jcm_report.history.standing import Standing
from jcm_report.parsing.numbers import brief


def _check_own_issuance(standing: Standing, findings: Findings) -> None:
    issued = standing.tonnes.total_issued
    now = standing.headline.claimable
    if now < issued:
        verification = standing.version.verification
        place = verification.at("issued") if verification else standing.period.settings.at("start")
        findings.tell("over-issued", place, issued=f"{issued:,}", now=f"{now:,}", excess=f"{issued - now:,}")


def _check_earlier(record: SealedRevision, latest: SealedRevision, findings: Findings) -> None:
    issued = record.tonnes.total_issued
    reductions = without_noise(latest.headline.ER) if latest.headline.ER is not None else None
    if reductions is not None and reductions < 0:
        tonnes = brief(reductions, 5)
    elif latest.headline.claimable < issued:
        tonnes = f"{latest.headline.claimable:,}"
    else:
        return
    place = Place(RevisionName(latest.period, latest.number).file)
    findings.tell(
        "earlier-deficit", place, period=latest.period, revision=latest.number, tonnes=tonnes, issued=f"{issued:,}"
    )


def check_deficits(standing: Standing, findings: Findings) -> None:
    _check_own_issuance(standing, findings)
    for name, record in standing.archives.records().items():
        if record and name != standing.period.name and record.headline.start < standing.headline.start:
            _check_earlier(record, standing.archives.revisions(name)[-1], findings)
