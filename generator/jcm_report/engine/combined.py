"""A project under several methodologies: each is calculated by itself, and the results are added."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby

from jcm_report.engine.calculation import Calculation
from jcm_report.engine.checks.repeats import check_runs
from jcm_report.engine.eligibility import FINDING_CODES, Status, Verdict, overall
from jcm_report.engine.metering.points import MonitoringPoint
from jcm_report.engine.metering.runs import MeterRuns
from jcm_report.engine.period import PeriodResult, calculate_period
from jcm_report.engine.plan import Plan, calculate_plan
from jcm_report.engine.steps.arithmetic import add
from jcm_report.engine.steps.step import Aggregate, Span, Step
from jcm_report.engine.totals import Figures, Year
from jcm_report.findings import Findings
from jcm_report.inputs.period import Period
from jcm_report.inputs.project import Project


@dataclass(frozen=True, kw_only=True)
class CombinedCalculation:
    """The sums take in each methodology that has a result. Where none has, there are no totals, years or claim."""

    components: list[Calculation]
    totals: Figures | None
    years: list[Year]
    claim: Step | None
    sums: list[Step]  # with which the trace ends

    @property
    def steps(self) -> list[Step]:
        return [step for component in self.components for step in component.steps] + self.sums

    @property
    def verdicts(self) -> list[Verdict]:
        return [verdict for component in self.components for verdict in component.verdicts]

    @property
    def status(self) -> Status:
        return overall(component.status for component in self.components)

    @property
    def provisional(self) -> bool:
        return any(component.provisional for component in self.components)

    @property
    def claimable(self) -> int:
        return sum(component.claimable for component in self.components)


@dataclass(frozen=True, kw_only=True)
class CombinedResult:
    components: list[PeriodResult]
    calculation: CombinedCalculation

    @property
    def period(self) -> Period:
        """Any component's has the dates, files, notes and verification of the whole."""
        return self.components[0].period

    @property
    def points(self) -> list[MonitoringPoint]:
        return [point for component in self.components for point in component.points]

    @property
    def runs(self) -> list[MeterRuns]:
        return [meter for of_component in _runs_by_component(self.components) for meter in of_component]

    @property
    def estimate(self) -> Decimal | None:
        estimates = [component.estimate for component in self.components if component.estimate is not None]
        return add(*estimates) if len(estimates) == len(self.components) else None


@dataclass(frozen=True)
class CombinedPlan:
    components: list[Plan]

    @property
    def project(self) -> Project:
        return self.components[0].project

    @property
    def status(self) -> Status:
        return overall(component.status for component in self.components)

    @property
    def reductions(self) -> Decimal | None:
        """In a year, once every methodology has its estimate."""
        totals = [plan.calculation.totals for plan in self.components if plan.calculation.totals]
        return add(*(each.ER.amount for each in totals)) if len(totals) == len(self.components) else None


WholeResult = PeriodResult | CombinedResult
WholeCalculation = Calculation | CombinedCalculation
WholePlan = Plan | CombinedPlan


def step_prefix(project: Project) -> str:
    """What the ids of one methodology's steps and anchors open with, where the project has several."""
    return f"{project.methodology.definition.code}."


def _sum(terms: list[Step]) -> Step:
    """Of like steps, one from each methodology."""
    first = terms[0]
    return Step(
        name=first.name,
        kind=first.kind,
        about=first.about,
        symbol=first.symbol,
        unit=first.unit,
        formula=Aggregate(operator="sum", index="m", items=tuple(terms)),
        span=first.span,
        tag=first.tag,
        origin=first.origin,
    )


def _emissions(terms: list[Step], span: Span | None, label: str) -> Step:
    """A methodology whose PE is nil has one such step for all years, so the sum cannot take its label from a term."""
    step = _sum(terms)
    step.relabel(span=span, tag=label if span else "", symbol=f"{step.name}_{{{label}}}")
    return step


def _figures(terms: list[Figures], *, year: int | None) -> Figures:
    """`year` is None for the whole period."""
    span = terms[0].span if year else None
    label = str(year or "p")
    return Figures(
        span=terms[0].span,
        RE=_emissions([figures.RE for figures in terms], span, label),
        PE=_emissions([figures.PE for figures in terms], span, label),
        ER=_emissions([figures.ER for figures in terms], span, label),
    )


def _years(calculations: list[Calculation]) -> list[Year]:
    all_years = sorted((year for each in calculations for year in each.years), key=lambda year: year.year)
    has_several = len(calculations[0].years) > 1
    years = []
    for number, group in groupby(all_years, key=lambda year: year.year):
        terms = list(group)
        figures = _figures(list(terms), year=number if has_several else None)
        whole = _sum([year.whole for year in terms])
        years.append(Year(span=figures.span, RE=figures.RE, PE=figures.PE, ER=figures.ER, year=number, whole=whole))
    return years


def _add_up(components: list[Calculation]) -> CombinedCalculation:
    claims = [component.claim for component in components if component.claim]
    if not claims:
        return CombinedCalculation(components=components, totals=None, years=[], claim=None, sums=[])
    years = _years([component for component in components if component.claim])
    sums = [step for year in years for step in (year.RE, year.PE, year.ER, year.whole)]
    totals: Figures = years[0]
    if len(years) > 1:
        totals = _figures([component.totals for component in components if component.totals], year=None)
        sums += [totals.RE, totals.PE, totals.ER]
    claim = _sum(claims)
    return CombinedCalculation(components=components, totals=totals, years=years, claim=claim, sums=[*sums, claim])


def _combine(results: list[PeriodResult]) -> CombinedResult:
    """The traces become one, numbered through."""
    calculation = _add_up([result.calculation for result in results])
    number = 0
    for result in results:
        for step in result.calculation.steps:
            number += 1
            step.enter_trace(id=step_prefix(result.period.project) + step.id, number=number)
    for step in calculation.sums:
        number += 1
        step.enter_trace(id=f"{step.name}.{step.tag}" if step.tag else step.name, number=number)
    return CombinedResult(components=results, calculation=calculation)


def _pass_on(found: Findings, project: Project, findings: Findings) -> None:
    """A finding on a criterion must say whose it is. Any other names its equipment, or holds for all."""
    code = project.methodology.definition.code
    for finding in found:
        if finding.code in FINDING_CODES.values():
            facts = {**finding.facts, "criterion": f"{finding.facts['criterion']} ({code})", "under": f" under {code}"}
            findings.tell(finding.code, finding.place, **facts)
        else:
            findings.add(finding)


def _runs_by_component(components: list[PeriodResult]) -> list[list[MeterRuns]]:
    """A meter that several methodologies read, such as a factory's, stands under the first alone."""
    seen: set[tuple[str, str]] = set()
    groups = []
    for component in components:
        groups.append([meter for meter in component.runs if (meter.id, meter.parameter) not in seen])
        seen.update((meter.id, meter.parameter) for meter in component.runs)
    return groups


def calculate_whole_period(period: Period, findings: Findings) -> WholeResult:
    if len(period.components) == 1:
        return calculate_period(period, findings)
    results = []
    for component in period.components:
        found = Findings(finding for finding in findings if finding.severity == "error")
        results.append(calculate_period(component, found))
        _pass_on(found, component.project, findings)
    check_runs(_runs_by_component(results), findings)
    return _combine(results)


def calculate_whole_plan(project: Project, findings: Findings) -> WholePlan:
    if len(project.components) == 1:
        return calculate_plan(project, findings)
    plans = []
    for component in project.components:
        found = Findings()
        plans.append(calculate_plan(component, found))
        _pass_on(found, component, findings)
    return CombinedPlan(plans)
