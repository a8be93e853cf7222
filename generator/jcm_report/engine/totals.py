"""From the parts of a period to its calendar years, its totals and its whole tonnes."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby, pairwise

from jcm_report.engine.eligibility import Status
from jcm_report.engine.steps.arithmetic import number, settle
from jcm_report.engine.steps.evaluator import Evaluator, Part, describe
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.origins import YearOrigin
from jcm_report.engine.steps.step import Aggregate, Span, Step
from jcm_report.inputs.equipment import Equipment
from jcm_report.methodology.expression import Name, Node, Operation, operation
from jcm_report.parsing.dates import DAY, day_of, moment


@dataclass(frozen=True)
class Figures:
    span: Span
    RE: Step
    PE: Step
    ER: Step


@dataclass(frozen=True)
class Year(Figures):
    year: int
    whole: Step


def cut_into_parts(equipment: Equipment, span: Span) -> list[Part]:
    """At each year end, and wherever a row of a dated table comes or goes."""
    cuts = {moment(date(year, 1, 1)) for year in range(day_of(span[0]).year, day_of(span[1]).year + 1)}
    for table, rows in equipment.rows.items():
        if equipment.methodology.tables[table].dated:
            cuts.update(edge for row in rows if row.serves(*span) for edge in row.service)
    edges = [span[0], *sorted(cut for cut in cuts if span[0] < cut < span[1]), span[1]]
    return [Part((start, end), (end - start) // DAY) for start, end in pairwise(edges)]


def _labelled(step: Step, label: str, span: Span) -> Step:
    """Period totals are RE_p, with the id RE; a year's are RE_2024, with the id RE.2024."""
    step.symbol, step.kind = f"{step.name}_{{{label}}}", StepKind.TOTAL
    step.span, step.tag = (None, "") if label == "p" else (span, label)
    return step


def _substitute(node: Node, steps: dict[str, Step], evaluator: Evaluator) -> Node:
    if isinstance(node, Name):
        return steps.get(node.name) or evaluator.step(None, node.name)
    if isinstance(node, Operation):
        return Operation(node.operator, tuple(_substitute(each, steps, evaluator) for each in node.operands))
    return node


def _add_up(evaluator: Evaluator, pieces: list[dict[str, Step]], label: str, index: str, span: Span) -> Figures:
    totals, steps = evaluator.definition.totals, {}
    for name in ("RE", "PE"):
        items = tuple(dict.fromkeys(piece[name] for piece in pieces))
        if (None, name) not in evaluator.methodology.varying:  # nil in every part
            steps[name] = _labelled(items[0], "p", span)
        elif len(pieces) == 1:
            steps[name] = _labelled(items[0], label, span)
        else:
            step = describe(name, totals[name], StepKind.TOTAL, None)
            step.formula = Aggregate("sum", index, tuple(piece[name] for piece in pieces))
            steps[name] = _labelled(settle(step), label, span)
    reductions = describe("ER", totals["ER"], StepKind.TOTAL, None)
    reductions.formula = _substitute(totals["ER"].formula, steps, evaluator)
    return Figures(span, steps["RE"], steps["PE"], _labelled(settle(reductions), label, span))


def add_up(evaluator: Evaluator) -> tuple[Figures, list[Year]]:
    groups = [(year, list(parts)) for year, parts in groupby(evaluator.parts, lambda part: day_of(part.span[0]).year)]
    years = []
    for year, parts in groups:
        pieces = [{name: evaluator.step(None, name, part) for name in ("RE", "PE")} for part in parts]
        for step in (step for piece in pieces for step in piece.values() if step.span):
            step.symbol = f"{step.name}_{{t}}"
        span = parts[0].span[0], parts[-1].span[1]
        figures = _add_up(evaluator, pieces, str(year) if len(groups) > 1 else "p", "t", span)
        whole = Step(
            "whole_tonnes", StepKind.WHOLE_TONNES, f"WT_{{{year}}}", "tCO2", tag=str(year), origin=YearOrigin(year=year)
        )
        whole.formula = operation("floor", operation("round", figures.ER, number(9)))
        years.append(Year(span, figures.RE, figures.PE, figures.ER, year, settle(whole)))
    if len(years) == 1:
        return years[0], years
    return _add_up(evaluator, [{"RE": year.RE, "PE": year.PE} for year in years], "p", "", evaluator.span), years


def claimable(years: list[Year], status: Status) -> Step:
    eligible = Step("eligible", StepKind.ELIGIBLE, "E", value=Decimal(status != "not met"))
    tonnes = operation("max", number(0), Aggregate("sum", "", tuple(year.whole for year in years)))
    return settle(Step("claimable", StepKind.CLAIMABLE, "CT_{p}", "tCO2", formula=operation("*", eligible, tonnes)))
