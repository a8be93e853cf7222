"""One run of a methodology: the same for a period's readings and for the plan's estimates."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from jcm_report.engine.checks.methodology import report_unknowns, review_steps, run_checks
from jcm_report.engine.eligibility import Status, Verdict, judge, overall
from jcm_report.engine.steps.arithmetic import add
from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.step import Step, in_order
from jcm_report.engine.steps.trace import Section, arrange, number_steps
from jcm_report.engine.totals import Figures, Year, claimable
from jcm_report.findings import Findings
from jcm_report.inputs.equipment import Row
from jcm_report.parsing.numbers import ARITHMETIC


@dataclass(frozen=True)
class Contribution:
    """One unit's part in the result."""

    row: Row
    RE: Decimal
    PE: Decimal

    @property
    def ER(self) -> Decimal:
        return ARITHMETIC.subtract(self.RE, self.PE)


@dataclass(frozen=True)
class Calculation:
    evaluator: Evaluator
    totals: Figures | None  # None where a value is lacking
    years: list[Year]
    claim: Step | None
    verdicts: list[Verdict]
    sections: list[Section]
    steps: list[Step]
    used: set[Step]  # those that the totals rest on

    @cached_property
    def status(self) -> Status:
        return overall(verdict.status for verdict in self.verdicts)

    @property
    def claimable(self) -> int:
        return int(self.claim.amount) if self.claim else 0

    def steps_of(self, row: Row | None, name: str) -> list[Step]:
        """One for each part in which it differs."""
        return [step for step in self.evaluator.made.get((row, name), ()) if step.number]

    def total_of(self, row: Row, name: str) -> Decimal:
        return add(*(step.amount for step in self.steps_of(row, name)))

    @cached_property
    def contributions(self) -> list[Contribution]:
        table = self.evaluator.methodology.unit_table
        rows = self.evaluator.rows[table] if table and self.totals else []
        return [Contribution(row, self.total_of(row, "RE"), self.total_of(row, "PE")) for row in rows]


def conclude(
    evaluator: Evaluator, totals: Figures, years: list[Year], extra: Iterable[Step], findings: Findings
) -> Calculation:
    """Judge eligibility, run the methodology's checks, and lay out the trace."""
    verdicts = judge(evaluator, findings)
    tests, needed = run_checks(evaluator, findings)
    report_unknowns([totals.ER, *needed], verdicts, findings)
    used = in_order([totals.ER])
    review_steps(evaluator, used, findings)
    claim = claimable(years, overall(v.status for v in verdicts)) if totals.ER.value is not None else None
    tests += (outcome.test for verdict in verdicts for outcome in verdict.outcomes)
    results = [*(step for year in years for step in (year.ER, year.whole)), totals.ER, *([claim] if claim else [])]
    roots = [
        *evaluator.given_inputs(),
        *extra,
        *results,
        *(used for test in tests for used in test.uses if used.kind != "days"),
    ]
    known = [step for step in in_order(roots) if step.value is not None]
    for step in known:
        step.uses = tuple(each for each in step.uses if each.value is not None)
    positions: dict[Row, int] = {}
    for rows in evaluator.rows.values():  # each table's rows in the order of their parents
        by_parent = sorted(rows, key=lambda row: positions[row.parent] if row.parent else 0)
        positions |= {row: at for at, row in enumerate(by_parent)}
    sections = arrange(evaluator, known, positions)
    steps = number_steps(sections)
    return Calculation(
        evaluator, totals if claim else None, years if claim else [], claim, verdicts, sections, steps, set(used)
    )
