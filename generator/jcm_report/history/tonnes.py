"""The whole tonnes that a period adds to the totals: claimable, verified and issued."""

import math
from dataclasses import dataclass, field

from jcm_report.history.headline import Headline
from jcm_report.inputs.verification import VerificationSettings

ByYear = dict[int, int]


@dataclass(frozen=True, kw_only=True)
class Tonnes:
    """`verified` includes what is issued."""

    claimable: ByYear = field(default_factory=dict)
    verified: ByYear = field(default_factory=dict)
    issued: ByYear = field(default_factory=dict)
    provisional: bool = False

    @property
    def total_claimable(self) -> int:
        return sum(self.claimable.values())

    @property
    def total_verified(self) -> int:
        return sum(self.verified.values())

    @property
    def total_issued(self) -> int:
        return sum(self.issued.values())

    @property
    def years(self) -> set[int]:
        return {*self.claimable, *self.verified, *self.issued}

    def not_yet_verified(self, year: int) -> int:
        claimable = self.claimable.get(year, 0)
        if not self.total_verified:
            return claimable
        return max(0, claimable - self.verified.get(year, 0))

    def not_yet_issued(self, year: int) -> int:
        verified = self.verified.get(year, 0)
        if not self.total_issued:
            return verified
        return max(0, verified - self.issued.get(year, 0))


def _spread(total: int, like: ByYear, last_year: int) -> ByYear:
    """An issuance states no years. It fills the earliest first, and the last takes what is left."""
    if total == sum(like.values()):
        return dict(like)
    spread: ByYear = {}
    for year, tonnes in sorted(like.items()):
        spread[year] = max(0, min(tonnes, total - sum(spread.values())))
    spread[last_year] = spread.get(last_year, 0) + total - sum(spread.values())
    return spread


def stated_issuance(verification: VerificationSettings) -> int | None:
    if verification.issued is None or verification.issued.tonnes is None:
        return None
    return math.floor(verification.issued.tonnes)


def _verified(verification: VerificationSettings, own: Headline, tied_to: Headline | None) -> ByYear:
    if verification.verified:
        return {year: math.floor(tonnes) for year, tonnes in verification.verified.items()}
    if tied_to:
        return tied_to.claim_by_year
    if issued := stated_issuance(verification):  # nothing is issued that was not verified
        return _spread(issued, like=own.claim_by_year, last_year=own.end.year)
    return {}


def tonnes_of(own: Headline, verification: VerificationSettings | None, tied_to: Headline | None) -> Tonnes:
    """Those that the verification states, or else the claim that it is tied to."""
    if verification and verification.is_unfavourable:
        return Tonnes(claimable=dict.fromkeys(own.claim_by_year, 0))
    verified: ByYear = {}
    issued: ByYear = {}
    if verification and verification.confirms:
        verified = _verified(verification, own, tied_to)
    if verification and verification.issued:
        stated = stated_issuance(verification)
        issued = verified if stated is None else _spread(stated, like=verified, last_year=own.end.year)
    return Tonnes(claimable=own.claim_by_year, verified=verified, issued=issued, provisional=own.provisional)
