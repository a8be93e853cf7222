"""The monitoring plan: eligibility of all equipment, and the calculation run on the estimates."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal, localcontext
from functools import partial

from jcm_report.engine.calculation import Calculation, conclude
from jcm_report.engine.eligibility import FINDING_CODES, Status, Verdict, judge, overall
from jcm_report.engine.metering.allotment import Allotment
from jcm_report.engine.steps.arithmetic import in_proportion
from jcm_report.engine.steps.evaluator import Evaluator, MonitoredStep
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Span, Step, in_order
from jcm_report.engine.steps.stretches import SummedOver
from jcm_report.engine.steps.subject import given_step, subject_of
from jcm_report.engine.steps.subperiods import Subperiod, cut_into_subperiods, days_in
from jcm_report.engine.totals import add_up
from jcm_report.findings import Findings, Place
from jcm_report.inputs.project import PROJECT_FILE, Project
from jcm_report.inputs.rows import ALWAYS, Point, Row, SharedMeter
from jcm_report.parsing.dates import DAY, moment
from jcm_report.parsing.numbers import ARITHMETIC
from jcm_report.parsing.text import some

YEAR_DAYS = 365
_ANY_DAY = DAY  # the moment that the plan is calculated for where nothing is dated
ALL_TIME = (_ANY_DAY, ALWAYS.end)


@dataclass(frozen=True, kw_only=True)
class Plan:
    project: Project
    verdicts: list[Verdict]  # of all equipment, whenever it is in service
    calculation: Calculation
    day: date | None  # the last day on which equipment came or a change set a value
    lacking: list[str]  # the estimates that are needed and not given

    @property
    def components(self) -> list["Plan"]:
        """As a `CombinedPlan` has one for each methodology."""
        return [self]

    @property
    def follows_changes(self) -> bool:
        return any(change.values for change in self.project.changes)

    @property
    def status(self) -> Status:
        return overall(verdict.status for verdict in self.verdicts)


def calculate_plan(project: Project, findings: Findings) -> Plan:
    """A year of 365 days, with the equipment and the values as they are once the last of them has come."""
    equipment = project.equipment
    day = _last_arrival(project)
    start = moment(day) if day else _ANY_DAY
    year = Subperiod(span=(start, start + DAY), days=YEAR_DAYS)

    def estimate(row: Row, name: str, subperiod: Subperiod | None) -> Step:
        return _yearly_estimate(project, row, name)

    found = Findings()
    with localcontext(ARITHMETIC):
        all_equipment = Evaluator(equipment, span=ALL_TIME, subperiods=[], monitored_step=estimate)
        verdicts = judge(all_equipment, project.settings.eligibility, findings)
        allotment = Allotment(equipment, year.span, metered=estimate, is_metered=partial(_is_estimated, project))
        evaluator = Evaluator(
            equipment,
            span=year.span,
            subperiods=[year],
            monitored_step=allotment.monitored_step,
            points_read=project.estimates or None,
        )
        figures = add_up(evaluator)
        allotment.settle(figures)
        calculation = conclude(evaluator, figures, found, statements=project.settings.eligibility, allotment=allotment)
    # Eligibility is already told, and of all equipment.
    findings.extend(finding for finding in found if finding.code not in FINDING_CODES.values())

    lacking = _lacking_estimates(figures.total.ER)
    if lacking and project.estimates:
        place = Place(PROJECT_FILE, project.settings.at("plan").line)
        findings.tell("estimate-incomplete", place, lacking=some(lacking))
    return Plan(project=project, verdicts=verdicts, calculation=calculation, day=day, lacking=lacking)


def _last_arrival(project: Project) -> date | None:
    days = [change.day for change in project.changes if change.values]
    for rows in project.equipment.rows.values():
        days.extend(row.first_day for row in rows if row.first_day)
    for meter in project.equipment.shared_meters:
        if meter.first_day:
            days.append(meter.first_day)
    return max(days, default=None)


def _is_estimated(project: Project, point: Point, span: Span) -> bool:
    """A shared meter's estimate stands for its units', unless only they have any."""
    meter = point.row
    if not isinstance(meter, SharedMeter):
        return False
    return point in project.estimates or not any(
        Point(unit, meter.parameter) in project.estimates for unit in meter.feeds
    )


def _yearly_estimate(project: Project, row: Row, name: str) -> Step:
    """Without a value where the plan gives none."""
    _, quantity = project.methodology.monitored[name]
    subject = subject_of(name, quantity, row)
    given = project.estimates.get(Point(row, name))
    if given is None or given.wanted != project.equipment.unit(row, name):  # a later change altered the unit
        return subject.step(StepKind.ESTIMATE)
    return given_step(subject, StepKind.ESTIMATE, given)


def _lacking_estimates(reductions: Step) -> list[str]:
    lacking = []
    for step in in_order([reductions]):
        if step.kind is StepKind.ESTIMATE and step.value is None and step.row:
            lacking.append(f"{step.name} ({step.row.id})")
    return lacking


def estimate_for(
    project: Project, span: Span, subperiods: list[Subperiod], *, measured: MonitoredStep, summed_over: SummedOver
) -> Decimal | None:
    """ER had each unit met its estimate on each of its days in service."""
    if not project.estimates:
        return None
    whole_period = Subperiod(span=span, days=days_in(span))

    def prorated_estimate(row: Row, name: str, subperiod: Subperiod | None) -> Step:
        yearly = _yearly_estimate(project, row, name)
        if yearly.value is None:
            # What is monitored over the whole period gives a factor, and needs no estimate.
            is_for_a_factor = subperiod is None or project.equipment.definition_of(name).whole_period
            return measured(row, name, subperiod) if is_for_a_factor else yearly
        days = (subperiod or whole_period).days_in_service(row)
        formula = in_proportion(yearly, days, YEAR_DAYS)
        return Step(name=name, kind=StepKind.ESTIMATE, symbol=yearly.symbol, row=row, formula=formula)

    equipment = project.equipment
    allotment = Allotment(equipment, span, metered=prorated_estimate, is_metered=partial(_is_estimated, project))
    evaluator = Evaluator(
        equipment,
        span=span,
        subperiods=subperiods,
        monitored_step=allotment.monitored_step,
        summed_over=summed_over,
        points_read=project.estimates,
    )
    figures = add_up(evaluator)
    allotment.settle(figures)
    reductions = figures.total.ER.value
    return reductions if isinstance(reductions, Decimal) else None


def monitored_points(project: Project, span: Span) -> list[Point]:
    """What a period with these dates needs readings for: whatever a calculation without readings asks for."""
    asked_for: dict[Point, Step] = {}

    def unknown_value(row: Row, name: str, subperiod: Subperiod | None) -> Step:
        return asked_for.setdefault(Point(row, name), Step(name=name, kind=StepKind.UNKNOWN, symbol=name, row=row))

    subperiods = cut_into_subperiods(project.equipment, span)
    allotment = Allotment(
        project.equipment, span, metered=unknown_value, is_metered=lambda point, _: isinstance(point.row, SharedMeter)
    )
    add_up(Evaluator(project.equipment, span=span, subperiods=subperiods, monitored_step=allotment.monitored_step))
    return list(asked_for)
