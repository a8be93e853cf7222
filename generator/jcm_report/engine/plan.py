"""The monitoring plan: eligibility of all equipment, and the calculation run on the estimates."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal, localcontext

from jcm_report.engine.calculation import Calculation, conclude
from jcm_report.engine.eligibility import Status, Verdict, judge, overall
from jcm_report.engine.steps.arithmetic import in_proportion, settle
from jcm_report.engine.steps.evaluator import Evaluator, Part, Supply, describe, given_step
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Span, Step, in_order
from jcm_report.engine.totals import add_up, cut_into_parts
from jcm_report.findings import Findings, Place
from jcm_report.inputs.equipment import ALWAYS, Row
from jcm_report.inputs.project import PROJECT_FILE, Point, Project
from jcm_report.parsing.dates import DAY, moment
from jcm_report.parsing.numbers import ARITHMETIC
from jcm_report.parsing.text import some

YEAR_DAYS = 365


@dataclass(frozen=True)
class Plan:
    project: Project
    verdicts: list[Verdict]  # of all equipment, whenever it is in service
    calculation: Calculation
    day: date | None  # the last day on which equipment came, if any row has a `from`
    lacking: list[str]  # estimates

    @property
    def status(self) -> Status:
        return overall(verdict.status for verdict in self.verdicts)


def _estimate(project: Project, row: Row, name: str) -> Step:
    step = describe(name, project.methodology.monitored[name][1], StepKind.ESTIMATE, row)
    given = project.estimates.get((row, name))
    return given_step(step, given) if given else step


def calculate_plan(project: Project, findings: Findings) -> Plan:
    """A year of 365 days, with the equipment in service once the last of it has come."""
    equipment = project.equipment
    day = max((row.first_day for rows in equipment.rows.values() for row in rows if row.first_day), default=None)
    start = moment(day) if day else DAY
    span = start, start + DAY

    def supply(row: Row, name: str, part: Part | None) -> Step:
        return _estimate(project, row, name)

    with localcontext(ARITHMETIC):
        verdicts = judge(Evaluator(equipment, ALWAYS, [], supply), findings)
        evaluator, found = Evaluator(equipment, span, [Part(span, YEAR_DAYS)], supply), Findings()
        totals, years = add_up(evaluator)
        calculation = conclude(evaluator, totals, years, (), found)
    findings.extend(each for each in found if each.code not in ("not-eligible", "eligibility-unknown"))
    unknown = [step for step in in_order([totals.ER]) if step.kind == "estimate" and step.value is None]
    lacking = [f"{step.name} ({step.row.id})" for step in unknown if step.row]
    if lacking and project.estimates:
        findings.tell(
            "estimate-incomplete", Place(PROJECT_FILE, project.settings.at("plan").line), lacking=some(lacking)
        )
    return Plan(project, verdicts, calculation, day, lacking)


def estimate_for(project: Project, span: Span, parts: list[Part], actual: Supply) -> Decimal | None:
    """ER had each unit met its estimate on each of its days in service. A measured factor needs no estimate."""

    def supply(row: Row, name: str, part: Part | None) -> Step:
        yearly = _estimate(project, row, name)
        if yearly.value is None:
            return yearly if part else actual(row, name, part)
        days = (part or Part(span, (span[1] - span[0]) // DAY)).days_of(row)
        formula = in_proportion(yearly, days, YEAR_DAYS)
        return settle(Step(name, StepKind.ESTIMATE, yearly.symbol, row=row, formula=formula))

    if not project.estimates:
        return None
    value = add_up(Evaluator(project.equipment, span, parts, supply))[0].ER.value
    return value if isinstance(value, Decimal) else None


def monitored_points(project: Project, span: Span) -> list[Point]:
    """What a period with these dates needs readings for."""
    points: dict[Point, Step] = {}

    def supply(row: Row, name: str, part: Part | None) -> Step:
        return points.setdefault((row, name), Step(name, StepKind.UNKNOWN, name, row=row))

    add_up(Evaluator(project.equipment, span, cut_into_parts(project.equipment, span), supply))
    return list(points)
