"""The verification report."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from markupsafe import Markup

from jcm_report.engine.combined import WholeResult
from jcm_report.history.verification import tonnes_side_by_side
from jcm_report.inputs.verification import Assessments, VerificationSettings
from jcm_report.render.anchors import AnchoredFinding
from jcm_report.render.wording import Wording

_TONES = {"positive": "met", "adverse": "not-met"}  # the style of an opinion; any other is "unknown"
_FINDINGS_ON_VERIFICATION = (
    "verified-differs",
    "verified-ineligible",
    "issued-differs",
    "allocation-differs",
    "request-open",
    "changed-since-verification",
    "verification-unbound",
    "opinion-unfavourable",
    "over-issued",
    "far-open",
)


class ComparedYear(NamedTuple):
    year: int
    reported: Decimal | None
    verified: Decimal | None

    @property
    def agrees(self) -> bool:
        return (self.reported or 0) == (self.verified or 0)


class AssessedTopic(NamedTuple):
    key: str
    title: Markup
    assessment: str | None


@dataclass(frozen=True, kw_only=True)
class VerificationView:
    wording: Wording
    result: WholeResult
    settings: VerificationSettings
    is_stale: bool
    all_findings: list[AnchoredFinding]

    @property
    def tone(self) -> str:
        if self.is_stale:
            return "unknown"
        return _TONES.get(self.settings.opinion or "", "unknown")

    @property
    def conclusion(self) -> Markup:
        gettext = self.wording.gettext
        entity = self.wording.texts.text(self.settings.entity)
        if self.settings.opinion is None:
            return gettext("%(entity)s has not given an opinion yet.", entity=entity)
        opinion = self.wording.words["opinions"][self.settings.opinion].lower()
        if self.settings.assurance == "reasonable":
            return gettext("%(entity)s: %(opinion)s, with reasonable assurance", entity=entity, opinion=opinion)
        if self.settings.assurance == "limited":
            return gettext("%(entity)s: %(opinion)s, with limited assurance", entity=entity, opinion=opinion)
        return gettext("%(entity)s: %(opinion)s", entity=entity, opinion=opinion)

    @property
    def assurance(self) -> Markup | None:
        if self.settings.assurance == "reasonable":
            return self.wording.pgettext("level of assurance", "Reasonable")
        if self.settings.assurance == "limited":
            return self.wording.pgettext("level of assurance", "Limited")
        return None

    @property
    def entity(self) -> str:
        reference = self.settings.entity_reference
        entity = self.wording.texts.text(self.settings.entity)
        return f"{entity} ({reference})" if reference else entity

    @property
    def team(self) -> str:
        members = []
        for member in self.settings.team:
            role = self.wording.texts.text(member.role)
            members.append(f"{role}: {member.name}" if member.name else role)
        return "; ".join(members)

    @property
    def site_visit(self) -> str | None:
        visit = self.settings.site_visit
        if visit is None:
            return None
        text = self.wording.calendar.day(visit.date)
        if visit.until:
            text += f" – {self.wording.calendar.day(visit.until)}"
        if visit.place:
            text += f", {self.wording.texts.text(visit.place)}"
        if visit.notes:
            text += f". {self.wording.texts.text(visit.notes)}"
        return text

    @property
    def years(self) -> list[ComparedYear]:
        side_by_side = tonnes_side_by_side(self.result, self.settings)
        return [ComparedYear(year, reported, verified) for year, reported, verified in side_by_side]

    @property
    def findings(self) -> list[AnchoredFinding]:
        return [each for each in self.all_findings if each.finding.code in _FINDINGS_ON_VERIFICATION]

    @property
    def topics(self) -> list[AssessedTopic]:
        gettext = self.wording.gettext
        assessed = self.settings.assessments or Assessments()
        return [
            AssessedTopic("eligibility", gettext("Eligibility"), assessed.eligibility),
            AssessedTopic("implementation", gettext("Implementation"), assessed.implementation),
            AssessedTopic("calibration", gettext("Calibration"), assessed.calibration),
            AssessedTopic("data", gettext("Data and calculation"), assessed.data),
            AssessedTopic("double_counting", gettext("Double counting"), assessed.double_counting),
            AssessedTopic("changes", gettext("Changes since registration"), assessed.changes),
        ]
