"""A period's report: its calculation, set in its history."""

from dataclasses import dataclass

from jcm_report.archive.revision import Difference, Revision, State
from jcm_report.engine.combined import WholeResult
from jcm_report.findings import Finding
from jcm_report.history.headline import Headline
from jcm_report.history.revisions import SealedRevision, record_among
from jcm_report.history.tonnes import Tonnes


@dataclass(frozen=True, kw_only=True)
class Report:
    result: WholeResult
    headline: Headline
    findings: list[Finding]
    state: State
    revisions: list[SealedRevision]  # the earliest first
    unsealed: Difference | None  # from the latest revision, where the period has moved on
    routine_changes: list[str]  # the shared files that differ from the revision that it stands as
    verification_is_stale: bool
    tonnes: Tonnes  # what it adds to the totals
    counts_from_record: bool  # all of those, and not only what is verified and issued

    @property
    def history(self) -> list[Revision]:
        return [sealed.revision for sealed in self.revisions]

    @property
    def revision(self) -> Revision | None:
        """The one that it stands as, unless it has moved on."""
        return self.revisions[-1].revision if self.revisions and not self.unsealed else None

    @property
    def revision_number(self) -> int | None:
        return self.revision.number if self.revision else None

    @property
    def record(self) -> SealedRevision | None:
        return record_among(self.revisions)

    @property
    def is_the_record(self) -> bool:
        return self.record is not None and self.record.number == self.revision_number

    @property
    def inputs_digest(self) -> str:
        """Its revision's own, where it stands as one."""
        return self.revision.inputs_digest if self.revision else self.result.period.inputs_digest

    @property
    def has_sealed_documents(self) -> bool:
        """Whether its revision's PDFs and workbook speak for it. They do not where they print another state."""
        return self.revision is not None and self.revisions[-1].printed_state == self.state
