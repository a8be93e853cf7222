"""Reads a project's history out of its archives. Whether they are genuine is for `audit` to say."""

from jcm_report.archive.bag import Bag
from jcm_report.archive.directory import ArchiveDirectory, RevisionName
from jcm_report.archive.seal import Seal, read_json
from jcm_report.findings import Findings, Refusal
from jcm_report.history.difference import Snapshot, invalid_results, snapshot_of_bag
from jcm_report.history.headline import Headline, headline_in
from jcm_report.history.recorded_values import RecordedValues, recorded_values_in
from jcm_report.history.revisions import PeriodVersion, SealedRevision, record_among
from jcm_report.inputs.verification import VerificationSettings
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.schema import validate
from jcm_report.parsing.yaml_file import read_yaml


def _archived_headline(bag: Bag) -> Headline:
    try:
        return headline_in(read_json(bag, "results.json"))
    except (ValueError, ArithmeticError):
        raise invalid_results(bag) from None


def _archived_verification(bag: Bag, seal: Seal) -> VerificationSettings | None:
    file = f"periods/{seal.period}/verification.yaml"
    if file not in seal.stored:
        return None
    findings = Findings()
    with findings.catching():
        document = read_yaml(bag.read_payload(seal.stored[file], limits.YAML_BYTES), file, findings)
        if settings := validate(VerificationSettings, document, findings):
            return settings
    raise bag.refusal("verification.yaml in this archive is not valid.")


class ProjectArchives:
    """Each period's revisions are read once, when they are first asked for."""

    def __init__(self, folder: Folder) -> None:
        self.directory = ArchiveDirectory(folder)
        self._revisions: dict[str, list[SealedRevision]] = {}
        self._recorded_values: dict[RevisionName, dict[str, RecordedValues]] = {}

    @property
    def periods(self) -> list[str]:
        """Those that have been sealed, whether or not their folders are still there."""
        return list(self.directory.latest_numbers)

    def _read(self, name: RevisionName, earlier: list[SealedRevision]) -> SealedRevision:
        with self.directory.open(name) as (bag, seal):
            version = PeriodVersion(
                headline=_archived_headline(bag),
                inputs_digest=seal.revision.inputs_digest,
                verification=_archived_verification(bag, seal),
                revisions=earlier,
                sealed=True,
            )
        return version.as_revision(period=name.period, revision=seal.revision, files=seal.files)

    def revisions(self, period: str) -> list[SealedRevision]:
        """The earliest first. A missing or unreadable one is refused."""
        if period not in self._revisions:
            found: list[SealedRevision] = []
            for name in self.directory.names_of(period):
                found.append(self._read(name, earlier=found))
            self._revisions[period] = found
        return self._revisions[period]

    def records(self) -> dict[str, SealedRevision | None]:
        """Of each sealed period. It is None where the archives cannot be read, which that period itself reports."""
        records = {}
        for period in self.periods:
            try:
                records[period] = record_among(self.revisions(period))
            except Refusal:
                records[period] = None
        return records

    def snapshot(self, sealed: SealedRevision) -> Snapshot:
        with self.directory.open(RevisionName(sealed.period, sealed.number)) as (bag, _):
            return snapshot_of_bag(bag)

    def recorded_values(self, sealed: SealedRevision) -> dict[str, RecordedValues]:
        """By methodology. Its steps are read once, however many later periods ask."""
        name = RevisionName(sealed.period, sealed.number)
        if name not in self._recorded_values:
            self._recorded_values[name] = recorded_values_in(self.snapshot(sealed))
        return self._recorded_values[name]
