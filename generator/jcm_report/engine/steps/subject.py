"""What a step is about. All steps that lead to one quantity of one row are made from the same subject."""

from dataclasses import dataclass, replace
from datetime import date

from jcm_report.engine.steps.arithmetic import converting
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.origins import ConversionOrigin, Origin
from jcm_report.engine.steps.step import Span, Step
from jcm_report.findings import NOWHERE, Finding, Place
from jcm_report.inputs.rows import Row
from jcm_report.inputs.values import Given
from jcm_report.methodology.expression import Node, Value
from jcm_report.methodology.model import Quantity, symbol_of
from jcm_report.parsing.units import NO_UNIT


@dataclass(frozen=True, slots=True, kw_only=True)
class Subject:
    name: str
    symbol: str
    unit: str = ""
    row: Row | None = None
    about: str = ""
    section: str | None = None
    change: date | None = None  # of the change that set or blanked it

    def step(
        self,
        kind: StepKind,
        *,
        value: Value | None = None,
        formula: Node | None = None,
        because: tuple[Step, ...] = (),
        span: Span | None = None,
        tag: str = "",
        origin: Origin | None = None,
        place: Place = NOWHERE,
        source: str | None = None,
        problem: Finding | None = None,
    ) -> Step:
        return Step(
            name=self.name,
            symbol=self.symbol,
            unit=self.unit,
            row=self.row,
            about=self.about,
            section=self.section,
            change=self.change,
            kind=kind,
            value=value,
            formula=formula,
            because=because,
            span=span,
            tag=tag,
            origin=origin,
            place=place,
            source=source,
            problem=problem,
        )

    def interim(self, *, symbol: str | None = None, unit: str | None = None) -> "Subject":
        """For a step on the way to the quantity. The methodology has no section on such a step."""
        return Subject(
            name=self.name,
            symbol=self.symbol if symbol is None else symbol,
            unit=self.unit if unit is None else unit,
            row=self.row,
            about=self.about,
            change=self.change,
        )


def subject_of(name: str, quantity: Quantity, row: Row | None, unit: str | None = None) -> Subject:
    """A quantity as its methodology describes it. Give `unit` where the row has one of its own."""
    return Subject(
        name=name,
        symbol=symbol_of(name, quantity),
        unit=quantity.shown_unit if unit is None else _shown_unit(unit),
        row=row,
        about=quantity.about,
        section=quantity.section,
    )


def _shown_unit(unit: str) -> str:
    return "" if unit == NO_UNIT else unit


def given_step(subject: Subject, kind: StepKind, given: Given, usual_source: str = "") -> Step:
    """A user's value as a step. Where the unit differs, the change is a step of its own."""
    unit = _shown_unit(given.wanted)
    if unit != subject.unit:
        subject = replace(subject, unit=unit)
    source = given.source or usual_source or None
    if given.conversion is None:
        return subject.step(kind, value=given.value, place=given.place, source=source)

    as_written = subject.interim(symbol=with_unit(subject.symbol, given.unit), unit=given.unit)
    written = as_written.step(kind, value=given.value, place=given.place, source=source, tag="given")
    return subject.interim().step(
        StepKind.CONVERSION,
        formula=converting(written, given.conversion),
        origin=ConversionOrigin(given=given.unit, wanted=unit),
    )


def with_unit(symbol: str, unit: str) -> str:
    """The symbol of a value that is not yet in the methodology's unit."""
    return f"{symbol} [{unit}]"


def subscript(symbol: str, extra: str, instead_of: str = "") -> str:
    """`EC_{PJ,p}` with one more subscript."""
    base, _, indices = symbol.partition("_")
    kept = [index for index in indices.strip("{}").split(",") if index and index != instead_of]
    return f"{base}_{{{','.join([*kept, extra])}}}"
