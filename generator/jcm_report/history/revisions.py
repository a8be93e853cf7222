"""A period's sealed revisions, what its verification is tied to, and which revision is its record."""

from dataclasses import dataclass, replace

from jcm_report.archive.revision import Revision, State
from jcm_report.history.headline import Headline
from jcm_report.history.tonnes import Tonnes, tonnes_of
from jcm_report.inputs.verification import VerificationSettings

CONFIRMED: tuple[State, ...] = ("verified", "issued")


@dataclass(frozen=True, kw_only=True)
class SealedRevision:
    period: str
    revision: Revision  # with its state by today's rules
    printed_state: State  # as its own documents give it
    headline: Headline
    files: dict[str, str]  # the SHA-256 of each
    verification: VerificationSettings | None
    tonnes: Tonnes

    @property
    def number(self) -> int:
        return self.revision.number

    @property
    def state(self) -> State:
        return self.revision.state

    @property
    def is_confirmed(self) -> bool:
        """Whether its days are spoken for, whatever becomes of its folder."""
        return self.state in CONFIRMED or self.tonnes.total_issued > 0


def record_among(revisions: list[SealedRevision]) -> SealedRevision | None:
    """The latest that is issued, or else the latest."""
    issued = [revision for revision in revisions if revision.state == "issued"]
    candidates = issued or revisions
    return candidates[-1] if candidates else None


def _same_conclusion(one: VerificationSettings, other: VerificationSettings | None) -> bool:
    """An issuance or a response may be added later, and it is still the same verification."""
    keys = {"entity", "opinion", "date", "verified"}
    return other is not None and one.model_dump(include=keys) == other.model_dump(include=keys)


@dataclass(frozen=True, kw_only=True)
class PeriodVersion:
    """A period as its folder or one of its archives has it, beside the revisions that were sealed by then."""

    headline: Headline
    inputs_digest: str
    verification: VerificationSettings | None
    revisions: list[SealedRevision]
    sealed: bool  # it is a revision, or stands as one
    digest_as_on_disk: str = ""  # which the first edition printed, with each name in the disk's Unicode form

    def _has_digest(self, digest: str) -> bool:
        return self.inputs_digest.startswith(digest) or self.digest_as_on_disk.startswith(digest)

    def _with_digest(self, digest: str) -> list[SealedRevision]:
        return [sealed for sealed in self.revisions if sealed.revision.inputs_digest.startswith(digest)]

    def _tied_by_digest(self, digest: str) -> Headline | None:
        """The same inputs come to other figures once a rule is corrected. The entity saw those that were sealed."""
        named = self._with_digest(digest)
        confirmed = [sealed for sealed in named if sealed.printed_state in CONFIRMED]
        if confirmed:
            return confirmed[0].headline
        if self._has_digest(digest):
            return self.headline
        return named[-1].headline if named else None

    def _tied_by_seal(self, verification: VerificationSettings) -> Headline | None:
        for sealed in reversed(self.revisions):
            if sealed.printed_state in CONFIRMED and _same_conclusion(verification, sealed.verification):
                return sealed.headline
        return self.headline if self.sealed else None

    @property
    def tied_to(self) -> Headline | None:
        """The results that the verification is about, where a digest or a seal shows them."""
        if self.verification is None:
            return None
        if self.verification.inputs_digest:
            return self._tied_by_digest(self.verification.inputs_digest)
        return self._tied_by_seal(self.verification)

    @property
    def verification_is_stale(self) -> bool:
        """Whether the verification is about other inputs, with other results."""
        if self.verification is None:
            return False
        digest = self.verification.inputs_digest
        if digest is None:
            return self.tied_to is not None and not self.tied_to.same_results(self.headline)
        if self._has_digest(digest):
            return False
        return not any(sealed.headline.same_results(self.headline) for sealed in self._with_digest(digest))

    @property
    def state(self) -> State:
        if self.revisions and not self.sealed:  # it has moved on
            return "draft"
        if self.verification and self.verification.confirms and not self.verification_is_stale:
            return "issued" if self.verification.issued else "verified"
        return "sealed" if self.sealed else "draft"

    @property
    def tonnes(self) -> Tonnes:
        return tonnes_of(self.headline, self.verification, self.tied_to)

    def as_revision(self, *, period: str, revision: Revision, files: dict[str, str]) -> SealedRevision:
        """`revision` has the state that its documents print."""
        as_it_stands = SealedRevision(
            period=period,
            revision=revision,
            printed_state=revision.state,
            headline=self.headline,
            files=files,
            verification=self.verification,
            tonnes=Tonnes(),
        )
        version = replace(self, revisions=[*self.revisions, as_it_stands], sealed=True)
        return replace(as_it_stands, revision=replace(revision, state=version.state), tonnes=version.tonnes)
