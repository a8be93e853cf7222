"""Sets a calculated period beside its revisions: has it moved on, what state is it in, and what counts?"""

from dataclasses import replace
from functools import cached_property

from jcm_report.archive.directory import RevisionName
from jcm_report.archive.revision import Difference, Revision
from jcm_report.engine.combined import WholeResult
from jcm_report.findings import Finding, Findings, Place
from jcm_report.history.archives import ProjectArchives
from jcm_report.history.difference import changed_files, compare, snapshot_of_result
from jcm_report.history.headline import headline_of
from jcm_report.history.report import Report
from jcm_report.history.revisions import PeriodVersion, SealedRevision, record_among
from jcm_report.history.tonnes import Tonnes
from jcm_report.parsing.folder import sha256
from jcm_report.parsing.text import some


class Standing:
    def __init__(self, result: WholeResult, archives: ProjectArchives, revisions: list[SealedRevision]) -> None:
        self.result = result
        self.period = result.period
        self.archives = archives
        self.revisions = revisions
        self.headline = headline_of(result)

    @cached_property
    def _files(self) -> dict[str, str]:
        return self.period.digests(self.period.files)

    @cached_property
    def _changed_files(self) -> list[str]:
        """Since the latest revision."""
        return list(changed_files(self.revisions[-1].files, self._files)) if self.revisions else []

    @property
    def _changed_own_files(self) -> list[str]:
        return [file for file in self._changed_files if file.startswith(f"periods/{self.period.name}/")]

    @cached_property
    def has_moved_on(self) -> bool:
        """A file in its own folder, a figure or a criterion's status differs from the latest revision's."""
        if not self.revisions:
            return False
        if self._changed_own_files:
            return True
        return not self.headline.same_results(self.revisions[-1].headline)

    @cached_property
    def version(self) -> PeriodVersion:
        verification = self.period.verification
        return PeriodVersion(
            headline=self.headline,
            inputs_digest=self.period.inputs_digest,
            digest_as_on_disk=self.period.digest_as_on_disk if verification else "",
            verification=verification.settings if verification else None,
            revisions=self.revisions,
            sealed=bool(self.revisions) and not self.has_moved_on,
        )

    @property
    def counts_from_record(self) -> bool:
        """An issued record always does. A verified one does, unless the folder has an unfavourable opinion."""
        record = record_among(self.revisions)
        if record is None:
            return False
        return record.state == "issued" or (record.state == "verified" and not self._is_refused)

    @property
    def _is_refused(self) -> bool:
        return self.version.verification is not None and self.version.verification.is_unfavourable

    @cached_property
    def tonnes(self) -> Tonnes:
        """What the period adds to the totals. Once it is sealed, only its record can add verified or issued tonnes."""
        record = record_among(self.revisions)
        own = self.version.tonnes
        if record and self.counts_from_record:
            return record.tonnes
        if record is None or self._is_refused:
            return own
        return replace(record.tonnes, claimable=own.claimable, provisional=own.provisional)

    def _since_latest(self) -> Difference:
        return compare(self.archives.snapshot(self.revisions[-1]), snapshot_of_result(self.result))

    def _differs_in_line_endings(self, file: str) -> bool:
        """And in nothing else."""
        if file not in self.period.files:
            return False
        with_line_feeds = self.period.project.folder.read(file).replace(b"\r\n", b"\n")
        forms = (with_line_feeds, with_line_feeds.replace(b"\n", b"\r\n"))
        return self.revisions[-1].files.get(file) in [sha256(form) for form in forms]

    def tell_of_changes(self, findings: Findings) -> None:
        if not self.revisions:
            return
        latest = self.revisions[-1]
        place = Place(RevisionName(latest.period, latest.number).file)
        if self.has_moved_on:
            findings.tell(
                "changed-since-seal",
                place,
                revision=latest.number,
                files=some(self._changed_files) or "no file, but this release corrects the calculation",
                then=latest.headline.claimable,
                now=self.headline.claimable,
            )
            if self._changed_own_files and all(map(self._differs_in_line_endings, self._changed_own_files)):
                findings.tell("line-endings-changed", place, revision=latest.number)
        elif self._changed_files:
            findings.tell("shared-files-changed", place, revision=latest.number, files=some(self._changed_files))

    def report(self, findings: list[Finding]) -> Report:
        return Report(
            result=self.result,
            headline=self.headline,
            findings=findings,
            state=self.version.state,
            revisions=self.revisions,
            unsealed=self._since_latest() if self.has_moved_on else None,
            routine_changes=[] if self.has_moved_on else self._changed_files,
            verification_is_stale=self.version.verification_is_stale,
            tonnes=self.tonnes,
            counts_from_record=self.counts_from_record,
        )

    def once_sealed(self, reason: str | None) -> "Standing":
        """As it would stand with the folder sealed as its next revision."""
        version = replace(self.version, sealed=True)
        revision = Revision(
            number=len(self.revisions) + 1,
            state=version.state,
            claimable=self.headline.claimable,
            provisional=self.headline.provisional,
            inputs_digest=self.period.inputs_digest,
            reason=reason,
            difference=self._since_latest() if self.revisions else None,
        )
        sealed = version.as_revision(period=self.period.name, revision=revision, files=self._files)
        return Standing(self.result, self.archives, [*self.revisions, sealed])
