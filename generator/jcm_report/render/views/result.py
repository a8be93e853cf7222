"""The opening of a monitoring report."""

from dataclasses import dataclass

from markupsafe import Markup

from jcm_report.engine.calculation import Calculation
from jcm_report.engine.steps.digits import grouped
from jcm_report.findings import Finding
from jcm_report.history.report import Report
from jcm_report.inputs.verification import Issuance
from jcm_report.render.anchors import AnchoredFinding, anchored
from jcm_report.render.wording import Wording

ISSUED_MARK = "(issued)"  # in place of a step's id, which never has brackets

# Notes that say how a file was read, and nothing about the project.
_FILE_NOTES = {
    "encoding-assumed",
    "sheet-assumed",
    "columns-ignored",
    "line-skipped",
    "rows-hidden",
    "images-reduced",
    "file-ignored",
    "total-row",
}


def _is_file_note(finding: Finding) -> bool:
    return finding.severity == "note" and finding.code in _FILE_NOTES


@dataclass(frozen=True)
class ResultView:
    wording: Wording
    report: Report

    @property
    def provisional(self) -> bool:
        return self.report.result.calculation.provisional

    @property
    def issuance(self) -> Issuance | None:
        """What an issued report leads with."""
        verification = self.report.result.period.verification
        return verification.settings.issued if verification and self.report.state == "issued" else None

    @property
    def issued_tonnes(self) -> Markup:
        """Tonnes that verification.yaml states are marked, so that `verify` can hold the page against that file."""
        tonnes = self.report.tonnes.total_issued
        if self.issuance is None or self.issuance.tonnes is None:
            return Markup.escape(grouped(tonnes))
        return Markup('<data value="{}" data-step="{}">{}</data>').format(tonnes, ISSUED_MARK, grouped(tonnes))

    @property
    def counts_for_nothing(self) -> bool:
        """Under an unfavourable opinion. An issued record still counts, whatever a later opinion says."""
        verification = self.report.result.period.verification
        is_refused = verification is not None and verification.settings.is_unfavourable
        return is_refused and not self.report.counts_from_record

    @property
    def findings(self) -> list[AnchoredFinding]:
        return [each for each in anchored(self.report.findings) if not _is_file_note(each.finding)]

    @property
    def file_notes(self) -> list[AnchoredFinding]:
        return [each for each in anchored(self.report.findings) if _is_file_note(each.finding)]

    @property
    def warnings(self) -> int:
        return sum(finding.severity == "warning" for finding in self.report.findings)

    @property
    def open_warnings(self) -> int:
        return sum(finding.severity == "warning" and finding.is_open for finding in self.report.findings)

    @property
    def answered_warnings(self) -> int:
        return self.warnings - self.open_warnings

    def needs_total_row(self, calculation: Calculation) -> bool:
        """One year's row says it all, unless the claim differs from that year's tonnes."""
        if len(calculation.years) > 1:
            return True
        return calculation.claim is not None and calculation.claim.value != calculation.years[0].whole.value

    @property
    def verification(self) -> Markup | None:
        """The entity and its opinion, in a line."""
        verification = self.report.result.period.verification
        if verification is None:
            return None
        gettext = self.wording.gettext
        entity = verification.settings.entity
        stale = self.report.verification_is_stale
        if verification.settings.opinion is None:
            if stale:
                return gettext("%(entity)s: no opinion yet (on earlier inputs)", entity=entity)
            return gettext("%(entity)s: no opinion yet", entity=entity)
        opinion = self.wording.words["opinions"][verification.settings.opinion].lower()
        if stale:
            return gettext("%(entity)s: %(opinion)s (on earlier inputs)", entity=entity, opinion=opinion)
        return gettext("%(entity)s: %(opinion)s", entity=entity, opinion=opinion)
