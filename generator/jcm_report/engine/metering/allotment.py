"""What a shared meter reads is allotted to the unit in service that gives the lowest reductions. The rule is ours.

It stands between the formulas and the readings or estimates. Each unit starts with an even part, since only the
finished formulas tell its rate. `settle` then gives all of it to one.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from jcm_report.engine.metering.rates import rate_formulas
from jcm_report.engine.steps.arithmetic import ZERO, number, times
from jcm_report.engine.steps.evaluator import MonitoredStep
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.origins import AllotmentOrigin, RateOrigin, TakenOrigin
from jcm_report.engine.steps.sensitivity import Sensitivity
from jcm_report.engine.steps.step import Aggregate, Span, Step, in_order, problem_at
from jcm_report.engine.steps.subject import Subject, subject_of, subscript
from jcm_report.engine.steps.subperiods import Subperiod, in_service
from jcm_report.engine.steps.trace import anchor_text
from jcm_report.engine.totals import PeriodFigures
from jcm_report.findings import Finding
from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.rows import Point, Row, SharedMeter
from jcm_report.methodology.expression import Node, operation
from jcm_report.parsing.text import some

# Whether a shared meter, or a unit that one feeds, has a value of its own for some of this time.
IsMetered = Callable[[Point, Span], bool]


class _Occasion(NamedTuple):
    point: Point
    subperiod: Subperiod


@dataclass(eq=False, kw_only=True)
class _Lot:
    """One shared meter's value in one subperiod."""

    meter: SharedMeter
    amount: Step
    fractions: dict[Row, Decimal]  # an even division among the units in service
    units: list["_FedUnit"] = field(default_factory=list)  # those in service


@dataclass(eq=False, kw_only=True)
class _FedUnit:
    """One unit in one subperiod."""

    row: Row
    own: Step | None  # where it has a meter of its own for another part of the time
    parts: dict[_Lot, Node]  # of each shared meter's value
    step: Step

    def take(self, lot: _Lot, part: Node) -> None:
        self.parts[lot] = part
        self.step.recalculate(formula=_added(self.own, list(self.parts.values())))


def _added(own: Step | None, parts: list[Node]) -> Node:
    total, *others = [own, *parts] if own else parts
    for other in others:
        total = operation("+", total, other)
    return total


class Allotment:
    def __init__(self, equipment: Equipment, span: Span, *, metered: MonitoredStep, is_metered: IsMetered) -> None:
        self._equipment = equipment
        self._span = span
        self._metered = metered
        self._is_metered = is_metered
        self._lots: dict[_Occasion, _Lot] = {}
        self._units: dict[_Occasion, _FedUnit] = {}
        self._even_formulas: dict[Step, Node] = {}

    def monitored_step(self, row: Row, name: str, subperiod: Subperiod | None) -> Step:
        if subperiod is None:
            return self._metered(row, name, None)
        meters = self._meters_feeding(Point(row, name), subperiod)
        if not meters:
            return self._metered(row, name, subperiod)
        return self._unit(Point(row, name), subperiod).step

    def evenly_divided(self, row: Row, name: str, subperiod: Subperiod | None) -> Step:
        """As `monitored_step`, but as it was before the meters were settled. For checks, and never for a result."""
        step = self.monitored_step(row, name, subperiod)
        if step not in self._even_formulas:
            return step
        return self._subject(Point(row, name)).step(StepKind.ALLOTTED, formula=self._even_formulas[step])

    @property
    def fed_units(self) -> dict[SharedMeter, list[Row]]:
        """Of each meter that counts, those that are in service at any time."""
        served: dict[SharedMeter, set[Row]] = {}
        for lot in self._lots.values():
            served.setdefault(lot.meter, set()).update(lot.fractions)
        return {meter: [unit for unit in meter.feeds if unit in units] for meter, units in served.items()}

    @property
    def amounts(self) -> dict[SharedMeter, list[Step]]:
        """Each meter's value in each subperiod."""
        found: dict[SharedMeter, list[Step]] = {}
        for lot in self._lots.values():
            found.setdefault(lot.meter, []).append(lot.amount)
        return found

    @property
    def own_parts(self) -> dict[Step, Step | None]:
        """By each step of a unit that is fed: what its own meter gives of that."""
        return {unit.step: unit.own for unit in self._units.values()}

    def _meters_feeding(self, point: Point, subperiod: Subperiod) -> list[SharedMeter]:
        return [
            meter
            for meter in self._equipment.meters_feeding(point)
            if in_service(meter, subperiod.span) and self._is_metered(Point(meter, point.parameter), subperiod.span)
        ]

    def _subject(self, point: Point) -> Subject:
        quantity = self._equipment.definition_of(point.parameter)
        return subject_of(point.parameter, quantity, point.row, unit=self._equipment.unit(*point))

    def _unit(self, point: Point, subperiod: Subperiod) -> _FedUnit:
        occasion = _Occasion(point, subperiod)
        if occasion not in self._units:
            self._units[occasion] = self._set_up_unit(point, subperiod)
        return self._units[occasion]

    def _set_up_unit(self, point: Point, subperiod: Subperiod) -> _FedUnit:
        row, name = point
        subject = self._subject(point)
        own = None
        if self._is_metered(point, subperiod.span):
            own = self._metered(row, name, subperiod)
            self._label(own, subperiod, tag="own", symbol=subscript(subject.symbol, "own"))
        meters = self._meters_feeding(point, subperiod)
        parts: dict[_Lot, Node] = {}
        if in_service(row, subperiod.span):
            for meter in meters:
                lot = self._lot(meter, subperiod)
                parts[lot] = times(lot.amount, lot.fractions[row])
        formula = _added(own, list(parts.values()) or [number(0)])
        origin = AllotmentOrigin(meter=some(meter.id for meter in meters))
        step = subject.interim().step(StepKind.ALLOTTED, formula=formula, origin=origin)
        self._even_formulas[step] = formula
        return _FedUnit(row=row, own=own, parts=parts, step=step)

    def _lot(self, meter: SharedMeter, subperiod: Subperiod) -> _Lot:
        point = Point(meter, meter.parameter)
        if _Occasion(point, subperiod) not in self._lots:
            amount = self._metered(meter, meter.parameter, subperiod)
            self._label(amount, subperiod, symbol=subscript(amount.symbol, "shared"))
            fractions = _even_fractions(meter, self._equipment, subperiod)
            self._lots[_Occasion(point, subperiod)] = _Lot(meter=meter, amount=amount, fractions=fractions)
        return self._lots[_Occasion(point, subperiod)]

    def _label(self, step: Step, subperiod: Subperiod, *, tag: str = "", symbol: str | None = None) -> None:
        """As the evaluator labels the steps that it asks for itself."""
        if subperiod.span == self._span:
            step.relabel(span=None, tag=tag, symbol=symbol)
        else:
            dated = ".".join(part for part in (tag, str(subperiod.first_day)) if part)
            step.relabel(span=subperiod.span, tag=dated, symbol=symbol)

    def settle(self, figures: PeriodFigures) -> None:
        """Once the formulas are bound. All that rests on a unit's value is worked out again."""
        if not self._lots:
            return
        occasions = list(self._lots)
        for occasion in occasions:  # it grows where a unit that no formula asked for has a further meter
            point, subperiod = occasion
            lot = self._lots[occasion]
            lot.units = [self._unit(Point(row, point.parameter), subperiod) for row in lot.fractions]
            occasions += list(self._lots)[len(occasions) :]
        reductions = figures.total.ER
        sensitivity = Sensitivity(in_order(figures.results), readings={unit.step for unit in self._units.values()})
        has_result = reductions.value is not None  # otherwise its own cause is told
        formulas = rate_formulas(reductions, sensitivity)
        for (_, subperiod), lot in self._lots.items():
            if lot.amount.value is None:  # as where the plan has no estimate, so its units have none either
                continue
            rates = []
            for position, unit in enumerate(lot.units, start=1):
                subject = _rate_subject(lot, f"r_{{{position}}}", name="unit_rate")
                origin = RateOrigin(position=position, id=unit.row.id)
                if formulas is None:
                    rate = _rate_by_trial(lot, unit, reductions, sensitivity)
                    problem = _no_rate(lot, unit) if rate is None and has_result else None
                    step = subject.step(StepKind.TRIED_RATE, value=rate, origin=origin, problem=problem)
                else:
                    step = subject.step(StepKind.RATE, formula=formulas[unit.step], origin=origin)
                self._label(step, subperiod, tag=f"{lot.meter.parameter}.{anchor_text(unit.row.id)}")
                rates.append(step)
            self._give_to_lowest(lot, rates, subperiod)
        _recalculate(sensitivity)

    def _give_to_lowest(self, lot: _Lot, rates: list[Step], subperiod: Subperiod) -> None:
        """The choice is itself a formula, so that the workbook follows an edit to any unit's values."""
        lowest = _rate_subject(lot, "r_{min}", name="lowest_rate").step(
            StepKind.LOWEST_RATE, formula=Aggregate(operator="min", index="", items=tuple(rates))
        )
        taken = replace(_rate_subject(lot, "k", name="unit_taken"), unit="").step(
            StepKind.TAKEN,
            formula=_first_with(lowest, rates),
            because=(lowest,) if len(rates) == 1 else (),
            origin=TakenOrigin(ids=tuple(unit.row.id for unit in lot.units)),
        )
        self._label(lowest, subperiod, tag=lot.meter.parameter)
        self._label(taken, subperiod, tag=lot.meter.parameter)
        for position, unit in enumerate(lot.units, start=1):
            unit.take(lot, operation("if", operation("==", taken, number(position)), lot.amount, number(0)))


def _first_with(lowest: Step, rates: list[Step]) -> Node:
    """Its position. Conditions within one another would go deeper than a spreadsheet allows."""
    last = number(len(rates))
    earlier = [
        operation("if", operation("==", rate, lowest), number(position), last)
        for position, rate in enumerate(rates[:-1], start=1)
    ]
    if len(earlier) > 1:
        return Aggregate(operator="min", index="", items=tuple(earlier))
    return earlier[0] if earlier else last


def _even_fractions(meter: SharedMeter, equipment: Equipment, subperiod: Subperiod) -> dict[Row, Decimal]:
    """By rated power where every unit has one, and otherwise alike."""
    start, _ = subperiod.span
    name = equipment.definition_of(meter.parameter).capacity or ""
    weights = {}
    for unit in meter.feeds:
        if in_service(unit, subperiod.span):
            rating = unit.input_at(name, start)
            weights[unit] = rating.converted if rating else ZERO
    if any(weight <= 0 for weight in weights.values()):
        weights = dict.fromkeys(weights, Decimal(1))
    whole = sum(weights.values())
    return {unit: weight / whole for unit, weight in weights.items()}


def _rate_subject(lot: _Lot, symbol: str, *, name: str) -> Subject:
    per = lot.amount.unit
    return Subject(name=name, symbol=symbol, unit=f"tCO2/{per}" if per else "tCO2", row=lot.meter)


def _recalculate(sensitivity: Sensitivity) -> None:
    for step in sensitivity.moving:
        if step.formula is not None:
            step.recalculate()


def _rate_by_trial(lot: _Lot, unit: _FedUnit, reductions: Step, sensitivity: Sensitivity) -> Decimal | None:
    """For formulas that are not in proportion to the readings: the mean rate, were all of the lot this unit's."""

    def reductions_with(part: Node) -> Decimal | None:
        for each in lot.units:
            each.take(lot, part if each is unit else number(0))
        _recalculate(sensitivity)
        return None if reductions.value is None else reductions.amount

    without = reductions_with(number(0))
    with_all = reductions_with(lot.amount)
    if without is None or with_all is None:
        return None
    return (with_all - without) / lot.amount.amount if lot.amount.value else ZERO


def _no_rate(lot: _Lot, unit: _FedUnit) -> Finding:
    cause = f"The reductions have no value where all that {lot.meter.id} reads is taken for {unit.row.id} alone"
    return problem_at(lot.meter.place, "no-value", f"{cause}. Give each unit its own readings.")
