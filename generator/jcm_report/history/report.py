"""What the pages are made from: a period's report, its revisions, and the summaries for the overviews."""

from dataclasses import dataclass, field

from jcm_report.archive.revision import Difference, Revision, State
from jcm_report.engine.period import PeriodResult
from jcm_report.findings import Finding


@dataclass(frozen=True)
class Report:
    result: PeriodResult
    findings: list[Finding]
    state: State
    history: list[Revision] = field(default_factory=list)
    revision: Revision | None = None  # the one that these inputs are
    unsealed: Difference | None = None  # from the latest revision, where the folder has moved on

    @property
    def revision_number(self) -> int | None:
        return self.revision.number if self.revision else None
