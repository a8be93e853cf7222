"""Adds subtotals up to an amount in the methodology's unit. Each change of unit is a step on the way."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from jcm_report.engine.metering.readings import HOUR
from jcm_report.engine.metering.subtotals import MINUTE, Scaling, Subtotal
from jcm_report.engine.steps.arithmetic import converting, in_proportion, times
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.origins import ConversionOrigin
from jcm_report.engine.steps.step import Aggregate, Span, Step
from jcm_report.engine.steps.subject import Subject, subscript, with_unit
from jcm_report.methodology.expression import Node
from jcm_report.parsing.units import times_hour


@dataclass(frozen=True, slots=True, kw_only=True)
class _ScalingStage:
    """One step of a scaling, before it is made."""

    kind: StepKind
    tag: str
    unit: str
    formula: Callable[[Node], Node]  # from the result of the stage before
    operand_symbol: str = ""  # what that result is called
    origin: ConversionOrigin | None = None


def total(subtotals: list[Subtotal], subject: Subject, *, span: Span | None, tag: str, interim_tag: str) -> Step:
    """The last step gets `tag`. The tags of those before it begin with `interim_tag`."""
    by_scaling: dict[Scaling, list[Step]] = defaultdict(list)
    for subtotal in subtotals:
        by_scaling[subtotal.scaling].append(subtotal.step)

    amounts = []
    for scaling, steps in by_scaling.items():
        stages = _stages(scaling, subject)
        result: Node = Aggregate(operator="sum", index="m", items=tuple(steps))
        for stage, following in pairwise(stages):
            interim = subject.interim(symbol=following.operand_symbol, unit=stage.unit)
            result = _apply(stage, result, interim, span=span, tag=f"{interim_tag}.{stage.tag}")
        last = stages[-1]
        if len(by_scaling) == 1:
            return _apply(last, result, subject, span=span, tag=tag)
        amounts.append(_apply(last, result, subject.interim(), span=span, tag=f"{interim_tag}.{last.tag}"))

    formula = Aggregate(operator="sum", index="", items=tuple(amounts))
    return subject.step(StepKind.SUM, formula=formula, span=span, tag=tag)


def _apply(stage: _ScalingStage, operand: Node, subject: Subject, *, span: Span | None, tag: str) -> Step:
    return subject.step(stage.kind, formula=stage.formula(operand), origin=stage.origin, span=span, tag=tag)


def _stages(scaling: Scaling, subject: Subject) -> list[_ScalingStage]:
    """The sum; then, where each is needed, the meter's multiplier, power to energy, and the change of unit."""
    stages = [_ScalingStage(kind=StepKind.SUM, tag="sum", unit=scaling.unit, formula=lambda readings: readings)]
    if scaling.multiplier != 1:
        multiplied = _ScalingStage(
            kind=StepKind.MULTIPLIED,
            tag="multiplied",
            unit=scaling.unit,
            formula=lambda shown: times(shown, scaling.multiplier),
            operand_symbol=subscript(subject.symbol, "shown"),
        )
        stages.append(multiplied)
    if scaling.interval:
        energy = _ScalingStage(
            kind=StepKind.ENERGY,
            tag="energy",
            unit=times_hour(scaling.unit),
            formula=lambda power: _times_hours(power, scaling.interval),
            operand_symbol=with_unit(subject.symbol, scaling.unit),
        )
        stages.append(energy)
    if scaling.conversion.changes:
        given_unit = stages[-1].unit
        converted = _ScalingStage(
            kind=StepKind.CONVERSION,
            tag="converted",
            unit=subject.unit,
            formula=lambda amount: converting(amount, scaling.conversion),
            operand_symbol=with_unit(subject.symbol, given_unit),
            origin=ConversionOrigin(given=given_unit, wanted=subject.unit),
        )
        stages.append(converted)
    return stages


def _times_hours(power: Node, seconds: int) -> Node:
    """× 15 / 60 for whole minutes, and × 10 / 3600 otherwise."""
    if seconds % MINUTE == 0:
        return in_proportion(power, seconds // MINUTE, HOUR // MINUTE)
    return in_proportion(power, seconds, HOUR)
