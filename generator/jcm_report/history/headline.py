"""A period's results without their working: what one state of a period is compared with another by."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from jcm_report.engine.combined import WholeResult
from jcm_report.engine.eligibility import Status
from jcm_report.engine.steps.arithmetic import without_noise
from jcm_report.engine.steps.step import Span
from jcm_report.history.calculated import figures_json, identity_json
from jcm_report.inputs.spans import span_of


@dataclass(frozen=True, kw_only=True)
class YearHeadline:
    year: int
    RE: Decimal
    PE: Decimal
    ER: Decimal
    whole_tonnes: int

    @property
    def compared(self) -> list[object]:
        return [self.year, without_noise(self.RE), without_noise(self.PE), without_noise(self.ER)]


@dataclass(frozen=True, kw_only=True)
class CriterionStatus:
    number: int
    status: Status


@dataclass(frozen=True, kw_only=True)
class EligibilityHeadline:
    status: Status
    criteria: list[CriterionStatus]


@dataclass(frozen=True, kw_only=True)
class ClaimHeadline:
    """Of one methodology, or of all together. The fields are those of results.json."""

    RE: Decimal | None
    PE: Decimal | None
    ER: Decimal | None
    claimable: int
    provisional: bool
    years: list[YearHeadline]
    eligibility: EligibilityHeadline

    @property
    def compared(self) -> list[object]:
        return [self.eligibility, *(year.compared for year in self.years)]


@dataclass(frozen=True, kw_only=True)
class Headline(ClaimHeadline):
    start: date
    end: date
    methodologies: list[ClaimHeadline] = field(default_factory=list)  # the first edition lists none

    @property
    def span(self) -> Span:
        return span_of(self.start, self.end)

    @property
    def _claims(self) -> list[ClaimHeadline]:
        return self.methodologies or [self]

    @property
    def claim_by_year(self) -> dict[int, int]:
        """These add up to `claimable`."""
        claimed = {year.year: 0 for year in self.years}
        for claim in self._claims:
            for year in claim.years:
                claimed[year.year] = claimed.get(year.year, 0) + (year.whole_tonnes if claim.claimable else 0)
        return claimed

    def same_results(self, other: "Headline") -> bool:
        """For the same days, each year's figures agree to nine decimals, and so does each criterion's status."""
        own = [claim.compared for claim in self._claims]
        return self.span == other.span and own == [claim.compared for claim in other._claims]


def headline_of(result: WholeResult) -> Headline:
    return headline_in(identity_json(result) | figures_json(result))


@cache
def _validator() -> TypeAdapter[Headline]:
    return TypeAdapter(Headline)


def headline_in(results: dict[str, Any]) -> Headline:
    """Raises ValueError or ArithmeticError where this is no results.json."""
    headline = _validator().validate_python(results)
    headline.same_results(headline)  # a figure too large to round is refused here, and not at some later comparison
    return headline
