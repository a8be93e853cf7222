"""A period's results without their working: what one state of a period is compared with another by."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from jcm_report.engine.eligibility import Status
from jcm_report.engine.period import PeriodResult
from jcm_report.engine.steps.arithmetic import without_noise
from jcm_report.engine.steps.step import Span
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
class Headline:
    """The fields are those of results.json."""

    start: date
    end: date
    RE: Decimal | None
    PE: Decimal | None
    ER: Decimal | None
    claimable: int
    years: list[YearHeadline]
    eligibility: EligibilityHeadline

    @property
    def span(self) -> Span:
        return span_of(self.start, self.end)

    @property
    def provisional(self) -> bool:
        return self.eligibility.status == "unknown"

    @property
    def claim_by_year(self) -> dict[int, int]:
        """These add up to `claimable`."""
        return {year.year: year.whole_tonnes if self.claimable else 0 for year in self.years}

    def same_results(self, other: "Headline") -> bool:
        """For the same days, each year's figures agree to nine decimals, and so does each criterion's status."""
        same_years = [year.compared for year in self.years] == [year.compared for year in other.years]
        return self.span == other.span and same_years and self.eligibility == other.eligibility


def headline_of(result: PeriodResult) -> Headline:
    calculation = result.calculation
    totals = calculation.totals
    years = [
        YearHeadline(
            year=year.year,
            RE=year.RE.amount,
            PE=year.PE.amount,
            ER=year.ER.amount,
            whole_tonnes=int(year.whole.amount),
        )
        for year in calculation.years
    ]
    criteria = [CriterionStatus(number=verdict.number, status=verdict.status) for verdict in calculation.verdicts]
    return Headline(
        start=result.period.settings.start,
        end=result.period.settings.end,
        RE=totals.RE.amount if totals else None,
        PE=totals.PE.amount if totals else None,
        ER=totals.ER.amount if totals else None,
        claimable=calculation.claimable,
        years=years,
        eligibility=EligibilityHeadline(status=calculation.status, criteria=criteria),
    )


@cache
def _validator() -> TypeAdapter[Headline]:
    return TypeAdapter(Headline)


def headline_in(results: dict[str, Any]) -> Headline:
    """Raises ValueError or ArithmeticError where this is no results.json."""
    headline = _validator().validate_python(results)
    headline.same_results(headline)  # a figure too large to round is refused here, and not at some later comparison
    return headline
