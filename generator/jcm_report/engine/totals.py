"""From the subperiods of a period to its calendar years, its totals and its whole tonnes."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from jcm_report.engine.eligibility import Status
from jcm_report.engine.steps.arithmetic import MEANINGFUL_PLACES, number
from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.origins import YearOrigin
from jcm_report.engine.steps.step import Aggregate, Span, Step
from jcm_report.engine.steps.subperiods import Subperiod
from jcm_report.methodology.expression import Literal, Name, Node, Operation, operation

_EMISSIONS = ("RE", "PE")
_SUBPERIOD_INDEX = "t"


@dataclass(frozen=True, kw_only=True)
class Figures:
    """Reference emissions, project emissions and emission reductions."""

    span: Span
    RE: Step
    PE: Step
    ER: Step


@dataclass(frozen=True, kw_only=True)
class Year(Figures):
    year: int
    whole: Step  # ER, rounded down to whole tonnes


class PeriodFigures(NamedTuple):
    total: Figures
    years: list[Year]

    @property
    def results(self) -> list[Step]:
        """The steps that all others lead to."""
        return [self.total.ER, *(year.whole for year in self.years), self.total.RE, self.total.PE]


class _TotalLabel(NamedTuple):
    """A period's totals are RE_p, with the id RE; a year's are RE_2024, with the id RE.2024."""

    subscript: str
    tag: str
    span: Span | None

    def symbol(self, name: str) -> str:
        return f"{name}_{{{self.subscript}}}"


_WHOLE_PERIOD = _TotalLabel(subscript="p", tag="", span=None)


def add_up(evaluator: Evaluator) -> PeriodFigures:
    by_year = groupby(evaluator.subperiods, lambda subperiod: subperiod.first_day.year)
    years = [_year(evaluator, year, list(subperiods)) for year, subperiods in by_year]
    if len(years) == 1:
        return PeriodFigures(total=years[0], years=years)
    terms = {"RE": [year.RE for year in years], "PE": [year.PE for year in years]}
    total = _figures(evaluator, terms, span=evaluator.span, label=_WHOLE_PERIOD, index="")
    return PeriodFigures(total=total, years=years)


def _year(evaluator: Evaluator, year: int, subperiods: list[Subperiod]) -> Year:
    start, _ = subperiods[0].span
    _, end = subperiods[-1].span
    span = (start, end)
    is_whole_period = len(subperiods) == len(evaluator.subperiods)
    label = _WHOLE_PERIOD if is_whole_period else _TotalLabel(subscript=str(year), tag=str(year), span=span)
    terms = _subperiod_emissions(evaluator, subperiods)
    figures = _figures(evaluator, terms, span=span, label=label, index=_SUBPERIOD_INDEX)
    whole = _whole_tonnes(figures.ER, year)
    return Year(span=span, RE=figures.RE, PE=figures.PE, ER=figures.ER, year=year, whole=whole)


def _subperiod_emissions(evaluator: Evaluator, subperiods: list[Subperiod]) -> dict[str, list[Step]]:
    """RE and PE, each with one step for each subperiod."""
    terms: dict[str, list[Step]] = {name: [] for name in _EMISSIONS}
    for subperiod in subperiods:
        for name in _EMISSIONS:
            terms[name].append(evaluator.step(None, name, subperiod))
    for name, steps in terms.items():
        for step in steps:
            if step.span:
                step.relabel(span=step.span, tag=step.tag, symbol=f"{name}_{{{_SUBPERIOD_INDEX}}}")
    return terms


def _figures(
    evaluator: Evaluator, terms: dict[str, list[Step]], *, span: Span, label: _TotalLabel, index: str
) -> Figures:
    emissions = {name: _sum_of(evaluator, name, terms[name], label=label, index=index) for name in _EMISSIONS}
    formula = _substitute(evaluator.definition.totals["ER"].formula, emissions, evaluator)
    reductions = _total_step(evaluator, "ER", formula, label)
    return Figures(span=span, RE=emissions["RE"], PE=emissions["PE"], ER=reductions)


def _sum_of(evaluator: Evaluator, name: str, terms: list[Step], *, label: _TotalLabel, index: str) -> Step:
    """A single term is itself the total, so that the trace has no sum of one."""
    if (None, name) not in evaluator.methodology.varying:  # nil in every subperiod
        return _label_as_total(terms[0], _WHOLE_PERIOD)
    if len(terms) == 1:
        return _label_as_total(terms[0], label)
    return _total_step(evaluator, name, Aggregate(operator="sum", index=index, items=tuple(terms)), label)


def _label_as_total(step: Step, label: _TotalLabel) -> Step:
    step.relabel(span=label.span, tag=label.tag, symbol=label.symbol(step.name), kind=StepKind.TOTAL)
    return step


def _total_step(evaluator: Evaluator, name: str, formula: Node, label: _TotalLabel) -> Step:
    rule = evaluator.definition.totals[name]
    return Step(
        name=name,
        kind=StepKind.TOTAL,
        symbol=label.symbol(name),
        unit=rule.shown_unit,
        about=rule.about,
        section=rule.section,
        formula=formula,
        span=label.span,
        tag=label.tag,
    )


def _substitute(node: Node, emissions: dict[str, Step], evaluator: Evaluator) -> Node:
    """ER's formula over these totals of RE and PE."""
    if isinstance(node, Name):
        return emissions.get(node.name) or evaluator.step(None, node.name)
    if isinstance(node, Operation) and node.operator == "given":  # no input is in reach
        return Literal(value=False)
    if isinstance(node, Operation):
        return Operation(node.operator, tuple(_substitute(each, emissions, evaluator) for each in node.operands))
    return node


def _whole_tonnes(reductions: Step, year: int) -> Step:
    """Rounded first, so that 99.999…9 from a division is 100."""
    return Step(
        name="whole_tonnes",
        kind=StepKind.WHOLE_TONNES,
        symbol=f"WT_{{{year}}}",
        unit="tCO2",
        formula=operation("floor", operation("round", reductions, number(MEANINGFUL_PLACES))),
        tag=str(year),
        origin=YearOrigin(year=year),
    )


def claimable(years: list[Year], status: Status) -> Step:
    """The years' whole tonnes, but never less than none, and none where a criterion is not met."""
    factor = Decimal(0) if status == "not met" else Decimal(1)
    eligible = Step(name="eligible", kind=StepKind.ELIGIBLE, symbol="E", value=factor)
    whole_tonnes = Aggregate(operator="sum", index="", items=tuple(year.whole for year in years))
    formula = operation("*", eligible, operation("max", number(0), whole_tonnes))
    return Step(name="claimable", kind=StepKind.CLAIMABLE, symbol="CT_{p}", unit="tCO2", formula=formula)
