"""A monitoring point is one monitored parameter of one row: its meters, and the values that they give."""

from dataclasses import dataclass, field
from decimal import Decimal

from jcm_report.engine.metering.calibration import ErrorWindow
from jcm_report.engine.metering.readings import MeterReadings
from jcm_report.engine.metering.subtotals import Subtotal
from jcm_report.engine.steps.arithmetic import ZERO
from jcm_report.engine.steps.step import Span, Step
from jcm_report.inputs.meters import Calibration
from jcm_report.inputs.rows import Row
from jcm_report.methodology.model import Monitored


@dataclass(frozen=True, kw_only=True)
class Meter:
    readings: MeterReadings
    span: Span  # on duty
    calibrations: list[Calibration]
    windows: list[ErrorWindow]
    subtotals: list[Subtotal]

    @property
    def name(self) -> str:
        """As its readings name it, or else its calibrations."""
        if self.readings.series.meter:
            return self.readings.series.meter
        return ", ".join(dict.fromkeys(each.meter for each in self.calibrations if each.meter))

    def subtotals_within(self, span: Span) -> list[Subtotal]:
        start, end = span
        return [subtotal for subtotal in self.subtotals if start <= subtotal.start < end]


@dataclass(kw_only=True)
class Deduction:
    """What one meter's readings in one error window are moved by."""

    meter: Meter
    window: ErrorWindow
    step: Step
    cost: Decimal | None = None  # in tonnes of ER, once those are known


@dataclass(kw_only=True)
class MonitoredValue:
    """A point's value over one subperiod, or over the whole period."""

    span: Span
    raw: Step  # the sum of the readings
    step: Step  # the value that counts: the same step, unless there are deductions
    deductions: list[Deduction]
    slope: Decimal = ZERO  # tonnes of ER for one unit more, once those are known

    @property
    def sign(self) -> int:
        """The direction that lowers ER: 1 for up, -1 for down."""
        return 1 if self.slope < 0 else -1


@dataclass(frozen=True, kw_only=True)
class MonitoringPoint:
    row: Row
    parameter: str
    quantity: Monitored  # what the methodology says of the parameter
    option: str  # the monitoring option: A, B or C
    unit: str
    span: Span  # in service within the period
    meters: list[Meter]
    in_use: list[Span]  # all of that span, but for time that changes leave unused or that is metered another way
    calibrations: list[Calibration]  # of any meter, whether it has readings or not
    gaps: list[Span]
    values: list[MonitoredValue] = field(default_factory=list)  # added as formulas ask for them

    def is_used_at(self, time: int) -> bool:
        return any(start <= time < end for start, end in self.in_use)
