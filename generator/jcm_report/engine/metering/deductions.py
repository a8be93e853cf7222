"""Deductions for meter error, as steps. Each moves the readings in the direction that lowers ER."""

from jcm_report.engine.metering.calibration import ErrorWindow, MeterError
from jcm_report.engine.metering.coverage import overlap
from jcm_report.engine.metering.points import Deduction, Meter, MonitoredValue
from jcm_report.engine.metering.sums import total
from jcm_report.engine.steps.arithmetic import number
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.origins import CalibrationOrigin
from jcm_report.engine.steps.sensitivity import Sensitivity
from jcm_report.engine.steps.step import Span, Step
from jcm_report.engine.steps.subject import Subject, subscript
from jcm_report.methodology.expression import Node, Operation, operation
from jcm_report.parsing.dates import day_of


class Deductions:
    """Makes a period's deductions. An error that several of them use is one step."""

    def __init__(self) -> None:
        self._error_steps: dict[MeterError, Step] = {}

    def within(self, span: Span, meters: list[Meter], subject: Subject) -> list[Deduction]:
        deductions = []
        for meter in meters:
            for window in meter.windows:
                affected = overlap(window.span, span)
                if affected and meter.subtotals_within(affected):
                    step = self._deduction_step(meter, window, affected, subject)
                    deductions.append(Deduction(meter=meter, window=window, step=step))
        return deductions

    def _deduction_step(self, meter: Meter, window: ErrorWindow, span: Span, subject: Subject) -> Step:
        start, _ = span
        affected_tag = f"affected.{day_of(start)}"
        affected = total(
            meter.subtotals_within(span),
            subject.interim(symbol=subscript(subject.symbol, "w", instead_of="p")),
            span=span,
            tag=affected_tag,
            interim_tag=affected_tag,
        )
        percent = _one_or("max", [self._size_of(error) for error in window.errors])
        return Step(
            name=subject.name,
            kind=StepKind.DEDUCTION,
            symbol=f"∆{affected.symbol}",
            unit=subject.unit,
            row=subject.row,
            formula=operation("/", operation("*", affected, percent), number(100)),
            span=span,
            tag=f"deduction.{day_of(start)}",
        )

    def _size_of(self, error: MeterError) -> Node:
        if error not in self._error_steps:
            self._error_steps[error] = _error_step(error)
        step = self._error_steps[error]
        return operation("abs", step) if error.found else step


def _error_step(error: MeterError) -> Step:
    calibration = error.calibration
    kind = StepKind.FOUND_ERROR if error.found else StepKind.PERMISSIBLE_ERROR
    return Step(
        name=kind.value,
        kind=kind,
        symbol="e_{found}" if error.found else "e_{max}",
        unit="%",
        row=calibration.row,
        value=error.percent,
        place=calibration.place,
        source=", ".join(attachment.label for attachment in calibration.certificate) or None,
        tag=f"{calibration.parameter}.{calibration.day}",
        origin=CalibrationOrigin(day=calibration.day, meter=calibration.meter),
    )


def _one_or(operator: str, nodes: list[Node]) -> Node:
    """The only node, or the operator over all of them."""
    return nodes[0] if len(nodes) == 1 else Operation(operator, tuple(nodes))


def moved_by(raw: Step, sign: str, deductions: list[Deduction]) -> Node:
    """The formula of a value with its deductions. `sign` is "+" or "-"."""
    return operation(sign, raw, _one_or("sum", [deduction.step for deduction in deductions]))


def deduct_conservatively(values: list[MonitoredValue], reductions: Step, sensitivity: Sensitivity) -> None:
    """Every value starts out lowered. Raise those of which more means less ER, and price each deduction."""
    slopes = sensitivity.slopes(reductions)
    for value in values:
        value.slope = slopes[value.step]

    to_raise = [value for value in values if value.deductions and value.sign > 0]
    for value in to_raise:
        value.step.recalculate(formula=moved_by(value.raw, "+", value.deductions), kind=StepKind.RAISED)
    if to_raise:
        for step in sensitivity.moving:
            step.recalculate()

    for value in values:
        for deduction in value.deductions:
            undone = value.step.amount - value.sign * deduction.step.amount
            deduction.cost = sensitivity.result_if(reductions, value.step, undone) - reductions.amount
