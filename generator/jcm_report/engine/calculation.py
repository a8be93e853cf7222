"""One run of a methodology: the same for a period's readings and for the plan's estimates."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from jcm_report.engine.checks.methodology import review_steps, run_checks, serves_only_checks
from jcm_report.engine.checks.unknowns import report_unknowns
from jcm_report.engine.checks.usual import check_usual_ranges
from jcm_report.engine.eligibility import Status, Verdict, judge, overall
from jcm_report.engine.steps.arithmetic import add
from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.step import Step, in_order
from jcm_report.engine.steps.trace import Section, arrange, number_steps
from jcm_report.engine.totals import Figures, PeriodFigures, Year, claimable
from jcm_report.findings import Findings
from jcm_report.inputs.equipment import Row
from jcm_report.inputs.settings import Statement
from jcm_report.parsing.numbers import ARITHMETIC


@dataclass(frozen=True, kw_only=True)
class Contribution:
    """What one unit of equipment adds to the result."""

    row: Row
    RE: Decimal
    PE: Decimal

    @property
    def ER(self) -> Decimal:
        return ARITHMETIC.subtract(self.RE, self.PE)


@dataclass(frozen=True, kw_only=True)
class Calculation:
    """Where ER lacks a value, there are no totals, no years and no claim."""

    evaluator: Evaluator
    totals: Figures | None
    years: list[Year]
    claim: Step | None
    verdicts: list[Verdict]
    sections: list[Section]
    steps: list[Step]  # the trace
    used: set[Step]  # those that the totals rest on

    @cached_property
    def status(self) -> Status:
        return overall(verdict.status for verdict in self.verdicts)

    @property
    def provisional(self) -> bool:
        return self.status == "unknown"

    @property
    def claimable(self) -> int:
        return int(self.claim.amount) if self.claim else 0

    def steps_of(self, row: Row | None, name: str) -> list[Step]:
        """One for each subperiod in which it differs."""
        steps = [step for step in self.evaluator.made.get((row, name), ()) if step.number]
        if self.evaluator.stretches.is_cut:  # a check may ask for an earlier stretch than the results did
            steps.sort(key=lambda step: step.span or self.evaluator.span)
        return steps

    def total_of(self, row: Row, name: str) -> Decimal:
        return add(*(step.amount for step in self.steps_of(row, name)))

    @cached_property
    def contributions(self) -> list[Contribution]:
        table = self.evaluator.methodology.unit_table
        if not table or not self.totals:
            return []
        return [
            Contribution(row=row, RE=self.total_of(row, "RE"), PE=self.total_of(row, "PE"))
            for row in self.evaluator.rows[table]
        ]


def conclude(
    evaluator: Evaluator,
    figures: PeriodFigures,
    findings: Findings,
    *,
    statements: Mapping[int, Statement],
    readings: Iterable[Step] = (),
) -> Calculation:
    """Judge eligibility, run the methodology's checks, and lay out the trace. It shows `readings`, used or not."""
    reductions = figures.total.ER
    verdicts = judge(evaluator, statements, findings)
    tests = run_checks(evaluator, findings)
    report_unknowns([reductions, *tests.needed], verdicts, findings)
    used = in_order([reductions])
    review_steps(evaluator, used, findings)
    check_usual_ranges(evaluator, used, findings)

    claim = None
    if reductions.value is not None:
        claim = claimable(figures.years, overall(verdict.status for verdict in verdicts))

    conditions = [outcome.test for verdict in verdicts for outcome in verdict.outcomes]
    shown = [
        *evaluator.given_inputs(),
        *readings,
        *_results(figures, claim),
        *_tested_values(evaluator, tests.made + conditions),
    ]
    sections = arrange(evaluator, in_order(shown))
    return Calculation(
        evaluator=evaluator,
        totals=figures.total if claim else None,
        years=figures.years if claim else [],
        claim=claim,
        verdicts=verdicts,
        sections=sections,
        steps=number_steps(sections),
        used=set(used),
    )


def _results(figures: PeriodFigures, claim: Step | None) -> list[Step]:
    """In the order in which the trace ends."""
    results: list[Step] = []
    for year in figures.years:
        results.extend((year.ER, year.whole))
    results.append(figures.total.ER)
    if claim:
        results.append(claim)
    return results


def _tested_values(evaluator: Evaluator, tests: list[Step]) -> list[Step]:
    values: list[Step] = []
    for test in tests:
        values.extend(used for used in test.uses if not serves_only_checks(evaluator, used))
    return values
