"""Supplies the monitored values of a period: each point's readings, less what its calibrations call for."""

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal

from jcm_report.engine.metering.calibration import (
    DEFAULT_TOLERANCE,
    ErrorWindow,
    Ground,
    find_windows,
    of_meter,
    tell_of,
)
from jcm_report.engine.metering.coverage import MeterReadings, Tally, duty, find_gaps, overlap, place_in
from jcm_report.engine.metering.sums import Piece, cut_into_pieces, like, total
from jcm_report.engine.steps.arithmetic import ZERO, number, settle
from jcm_report.engine.steps.evaluator import Part, describe, shown_unit
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.origins import CalibrationOrigin, CorrectionOrigin
from jcm_report.engine.steps.step import Span, Step, subscript
from jcm_report.findings import Findings, Place
from jcm_report.inputs.equipment import Row
from jcm_report.inputs.meters import Calibration
from jcm_report.inputs.period import Period
from jcm_report.inputs.project import Point
from jcm_report.methodology.expression import Node, Operation, operation
from jcm_report.parsing.dates import day_of


@dataclass
class Meter:
    readings: MeterReadings
    span: Span  # on duty
    calibrations: list[Calibration]
    windows: list[ErrorWindow]
    pieces: list[Piece]

    @property
    def name(self) -> str:
        return self.readings.series.meter or ", ".join({each.meter: 0 for each in self.calibrations if each.meter})


@dataclass
class Deduction:
    meter: Meter
    window: ErrorWindow
    step: Step
    cost: Decimal | None = None  # in tonnes


@dataclass
class MonitoredValue:
    """A monitored value over one part, or over the whole period."""

    span: Span
    raw: Step
    step: Step
    deductions: list[Deduction]
    slope: Decimal = ZERO  # tonnes of ER for one unit more

    @property
    def sign(self) -> int:
        return 1 if self.slope < 0 else -1

    def correct(self) -> None:
        """Move the readings in the direction that lowers ER."""
        if self.deductions:
            steps = tuple(deduction.step for deduction in self.deductions)
            moved = steps[0] if len(steps) == 1 else Operation("sum", steps)
            self.step.formula = operation("+" if self.sign > 0 else "-", self.raw, moved)
            self.step.kind = StepKind.RAISED if self.sign > 0 else StepKind.LOWERED
            settle(self.step)


@dataclass
class MonitoringPoint:
    row: Row
    parameter: str
    unit: str
    span: Span  # in service within the period
    meters: list[Meter]
    gaps: list[Span]
    amounts: list[MonitoredValue] = field(default_factory=list)


class Metering:
    def __init__(self, period: Period, parts: list[Part], findings: Findings) -> None:
        self.period, self.parts, self.findings = period, parts, findings
        self.project = period.project
        stated = self.project.settings.meter_tolerance
        self.tolerance = DEFAULT_TOLERANCE if stated is None else stated
        self.points: dict[Point, MonitoringPoint] = {}
        self.prorated, outside = Tally("prorated"), Tally("outside-period")
        self.placed: dict[Point, list[MeterReadings]] = {}
        for point, meters in period.readings.points.items():
            found = (place_in(series, period.span, outside, findings) for series in meters)
            self.placed[point] = [placed for placed in found if placed]
        outside.tell(findings)
        self._calibrations: dict[Point, list[Calibration]] = defaultdict(list)
        for calibration in self.project.calibrations:
            self._calibrations[calibration.row, calibration.parameter].append(calibration)
        self._errors: dict[Ground, Step] = {}

    def _model(self, row: Row, name: str) -> Step:
        model = describe(name, self.project.methodology.monitored[name][1], StepKind.SUM, row)
        model.unit = shown_unit(self.project.equipment.unit(row, name))
        return model

    def _point(self, row: Row, name: str, whole_period: bool) -> MonitoringPoint:
        if (row, name) not in self.points:
            span, model = overlap(self.period.span, row.service) or self.period.span, self._model(row, name)
            all_placed, meters = self.placed.get((row, name), []), []
            for placed in all_placed:
                calibrations = of_meter(self._calibrations[row, name], placed.series.meter)
                on_duty = duty(placed, all_placed, span)
                windows = find_windows(calibrations, on_duty, self.tolerance)
                spans = [
                    self.period.span,
                    *(w.span for w in windows),
                    *(p.span for p in self.parts if not whole_period),
                ]
                pieces = cut_into_pieces(
                    placed, sorted({edge for each in spans for edge in each}), model, self.prorated
                )
                meters.append(Meter(placed, on_duty, calibrations, windows, pieces))
                for window in windows:
                    tell_of(window, self.tolerance, self.findings)
            self.points[row, name] = MonitoringPoint(row, name, model.unit, span, meters, find_gaps(all_placed, span))
        return self.points[row, name]

    def _error(self, ground: Ground) -> Node:
        calibration, name = ground
        if ground not in self._errors:
            symbol, tag = ("e_{found}" if name == "error" else "e_{max}", f"{calibration.parameter}.{calibration.day}")
            step = Step(
                name,
                StepKind(name),
                symbol,
                "%",
                calibration.row,
                getattr(calibration, name),
                place=calibration.place,
                tag=tag,
            )
            step.origin = CalibrationOrigin(day=calibration.day, meter=calibration.meter)
            step.source = ", ".join(each.label for each in calibration.certificate) or None
            self._errors[ground] = step
        return operation("abs", self._errors[ground]) if name == "error" else self._errors[ground]

    def _deduction(self, meter: Meter, window: ErrorWindow, span: Span, model: Step) -> Deduction | None:
        if not (pieces := [piece for piece in meter.pieces if span[0] <= piece.start < span[1]]):
            return None
        tag = str(day_of(span[0]))
        affected = total(
            pieces, like(model, StepKind.SUM, symbol=subscript(model.symbol, "w", "p"), span=span), f"affected.{tag}"
        )
        errors = tuple(map(self._error, window.grounds))
        error = errors[0] if len(errors) == 1 else Operation("max", errors)
        step = like(
            model, StepKind.DEDUCTION, symbol=f"∆{affected.symbol}", about="", span=span, tag=f"deduction.{tag}"
        )
        step.formula = operation("/", operation("*", affected, error), number(100))
        return Deduction(meter, window, settle(step))

    def supply(self, row: Row, name: str, part: Part | None) -> Step:
        point, model = self._point(row, name, part is None), self._model(row, name)
        span = part.span if part else self.period.span
        if known := next((amount for amount in point.amounts if amount.span == span), None):
            return known.step
        if not self.period.readings.whole:
            return like(model, StepKind.UNKNOWN)
        model.span = span if span != self.period.span else None
        tag = f".{day_of(span[0])}" if model.span else ""
        spans = [(meter, window, overlap(window.span, span)) for meter in point.meters for window in meter.windows]
        deductions = [each for m, w, s in spans if s and (each := self._deduction(m, w, s, model))]
        pieces = [piece for meter in point.meters for piece in meter.pieces if span[0] <= piece.start < span[1]]
        symbol = subscript(model.symbol, "raw") if deductions else model.symbol
        raw = total(pieces, like(model, StepKind.SUM, symbol=symbol), f"raw{tag}")
        step = like(model, StepKind.LOWERED) if deductions else raw
        step.section, step.tag = model.section, ""
        point.amounts.append(MonitoredValue(span, raw, step, deductions))
        point.amounts[-1].correct()
        return step

    def corrected_steps(self) -> list[Step]:
        """What corrections.csv took out, and what it put into a register, to stand beside the values that count."""
        steps = []
        for correction in self.period.readings.corrections:
            for met in (met for met in correction.met if (met.row, met.parameter) in self.points):
                model = self._model(met.row, met.parameter)
                origin = CorrectionOrigin(
                    last_line=met.lines[1],
                    count=met.count,
                    column=met.source.column,
                    kind=met.source.kind,
                    sheet=met.source.sheet,
                    reason=correction.reason,
                )
                was = like(
                    model, StepKind(correction.action.replace(" ", "-")), value=met.was, origin=origin, span=met.span
                )
                was.symbol, was.tag = subscript(model.symbol, "read", "p"), f"as-read.{met.lines[0]}"
                was.unit, was.place = met.source.unit, Place(met.source.file, met.lines[0])
                steps.append(was)
                if met.now is not None and met.source.kind == "register" and correction.action == "replace":
                    now = like(
                        was,
                        StepKind.REPLACEMENT,
                        value=met.now,
                        place=correction.place,
                        tag=f"corrected.{met.lines[0]}",
                    )
                    steps.append(now)
        return steps
