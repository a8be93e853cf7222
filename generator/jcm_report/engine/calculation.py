"""One run of a methodology: the same for a period's readings and for the plan's estimates."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import chain

from jcm_report.engine.checks.long_texts import check_texts_of_rows, check_texts_of_steps
from jcm_report.engine.checks.methodology import CheckTests, review_steps, run_checks, serves_only_checks
from jcm_report.engine.checks.shared import keep_what_holds
from jcm_report.engine.checks.unknowns import report_unknowns
from jcm_report.engine.checks.usual import check_usual_ranges
from jcm_report.engine.eligibility import Status, Verdict, judge, overall
from jcm_report.engine.metering.allotment import Allotment
from jcm_report.engine.steps.arithmetic import add
from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.step import Step, in_order
from jcm_report.engine.steps.trace import Section, arrange, number_steps
from jcm_report.engine.totals import Figures, PeriodFigures, Year, add_up, claimable
from jcm_report.findings import Findings
from jcm_report.inputs.rows import Row, SharedMeter
from jcm_report.inputs.settings import Statement
from jcm_report.parsing.numbers import ARITHMETIC


@dataclass(eq=False, kw_only=True)
class MeteredTogether:
    units: list[Row]
    meters: list[SharedMeter]


@dataclass(frozen=True, kw_only=True)
class Contribution:
    """What one unit of equipment adds to the result, or several that are metered together."""

    row: Row  # for several, their first shared meter
    RE: Decimal
    PE: Decimal
    metered_together: MeteredTogether | None = None

    @property
    def ER(self) -> Decimal:
        return ARITHMETIC.subtract(self.RE, self.PE)


@dataclass(frozen=True, kw_only=True)
class Calculation:
    """Where RE, PE or ER lacks a value, there are no totals, no years and no claim."""

    evaluator: Evaluator
    totals: Figures | None
    years: list[Year]
    claim: Step | None
    verdicts: list[Verdict]
    sections: list[Section]
    steps: list[Step]  # the trace
    used: set[Step]  # those that the totals rest on
    allotment: Allotment | None  # of what shared meters read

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
        groups = self._metered_together(table)
        contributions = []
        for row in self.evaluator.rows[table]:
            group = groups.get(row)
            if group is None:
                contributions.append(Contribution(row=row, RE=self.total_of(row, "RE"), PE=self.total_of(row, "PE")))
            elif row is group.units[0]:
                reference = add(*(self.total_of(unit, "RE") for unit in group.units))
                project = add(*(self.total_of(unit, "PE") for unit in group.units))
                contributions.append(
                    Contribution(row=group.meters[0], RE=reference, PE=project, metered_together=group)
                )
        return contributions

    def _metered_together(self, table: str) -> dict[Row, MeteredTogether]:
        """By each row of this table that a shared meter feeds. Meters that have a unit in common make one group."""
        groups: dict[Row, MeteredTogether] = {}
        fed_units = self.allotment.fed_units if self.allotment else {}
        for meter, fed in fed_units.items():
            units = [row for unit in fed for row in unit.lineage() if row.table == table]
            earlier = list(dict.fromkeys(groups[unit] for unit in units if unit in groups))
            group = MeteredTogether(
                units=list(dict.fromkeys([*(unit for each in earlier for unit in each.units), *units])),
                meters=[*(other for each in earlier for other in each.meters), meter],
            )
            groups |= dict.fromkeys(group.units, group)
        return groups


def conclude(
    evaluator: Evaluator,
    figures: PeriodFigures,
    findings: Findings,
    *,
    statements: Mapping[int, Statement],
    readings: Iterable[Step] = (),
    allotment: Allotment | None = None,
) -> Calculation:
    """Judge eligibility, run the methodology's checks, and lay out the trace. It shows `readings`, used or not."""
    totals = [figures.total.ER, figures.total.RE, figures.total.PE]  # ER need not use both of the others
    verdicts = judge(evaluator, statements, findings)
    used = in_order(totals)
    found = Findings()
    tests = _check(evaluator, used, found)
    if allotment and allotment.fed_units:
        found = Findings(keep_what_holds(found, _check_evenly_divided(evaluator, allotment), allotment.fed_units))
    findings.extend(found)
    report_unknowns([*totals, *tests.needed], verdicts, findings)

    claim = None
    if all(total.value is not None for total in totals):
        claim = claimable(figures.years, overall(verdict.status for verdict in verdicts))

    conditions = [outcome.test for verdict in verdicts for outcome in verdict.outcomes]
    shown = [
        *evaluator.given_inputs(),
        *readings,
        *chain.from_iterable(allotment.amounts.values() if allotment else ()),
        *_results(figures, claim),
        *_tested_values(evaluator, tests.made + conditions),
    ]
    traced = in_order(shown)
    check_texts_of_steps(traced, findings)
    sections = arrange(evaluator, traced)
    return Calculation(
        evaluator=evaluator,
        totals=figures.total if claim else None,
        years=figures.years if claim else [],
        claim=claim,
        verdicts=verdicts,
        sections=sections,
        steps=number_steps(sections),
        used=set(used),
        allotment=allotment,
    )


def _check(evaluator: Evaluator, used: list[Step], findings: Findings) -> CheckTests:
    if not check_texts_of_rows(evaluator, findings):
        return CheckTests(made=[], needed=[])
    tests = run_checks(evaluator, findings)
    review_steps(evaluator, used, findings)
    check_usual_ranges(evaluator, used, findings)
    return tests


def _check_evenly_divided(evaluator: Evaluator, allotment: Allotment) -> Findings:
    findings = Findings()
    divided = evaluator.with_monitored(allotment.evenly_divided)
    _check(divided, in_order([add_up(divided).total.ER]), findings)
    return findings


def _results(figures: PeriodFigures, claim: Step | None) -> list[Step]:
    """In the order in which the trace ends."""
    results: list[Step] = []
    for year in figures.years:
        results.extend((*_left_out_of_reductions(year), year.ER, year.whole))
    results.extend((*_left_out_of_reductions(figures.total), figures.total.ER))
    if claim:
        results.append(claim)
    return results


def _left_out_of_reductions(figures: Figures) -> list[Step]:
    return [emissions for emissions in (figures.RE, figures.PE) if emissions not in figures.ER.uses]


def _tested_values(evaluator: Evaluator, tests: list[Step]) -> list[Step]:
    values: list[Step] = []
    for test in tests:
        values.extend(used for used in test.uses if not serves_only_checks(evaluator, used))
    return values
