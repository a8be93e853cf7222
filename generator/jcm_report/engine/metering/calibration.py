"""When a meter's readings must be corrected, and by how much. These rules are ours, not the JCM's."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from jcm_report.engine.metering.coverage import overlap
from jcm_report.engine.steps.arithmetic import ZERO
from jcm_report.engine.steps.step import Span
from jcm_report.findings import Findings
from jcm_report.inputs.meters import Calibration
from jcm_report.inputs.spans import span_of
from jcm_report.parsing.dates import moment, show_span
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import fold

DEFAULT_TOLERANCE = Decimal(5)  # %. A meter that is found to be further out is faulty.
_EVER_SINCE = 0  # a moment before any reading


@dataclass(frozen=True)
class MeterError:
    """One of the two errors that a calibration states: the one that it found, or else the permissible one."""

    calibration: Calibration
    found: bool

    @property
    def percent(self) -> Decimal | None:
        """As it is stated, with its sign."""
        return self.calibration.error if self.found else self.calibration.permissible_error

    @property
    def size(self) -> Decimal:
        return abs(self.percent or ZERO)


@dataclass(frozen=True, kw_only=True)
class ErrorWindow:
    """A time in which readings move by the largest of some errors."""

    span: Span
    errors: tuple[MeterError, ...]
    lapsed: bool  # no calibration is valid
    faulty: bool  # the next calibration found an error beyond the tolerance

    @property
    def percent(self) -> Decimal:
        return max(error.size for error in self.errors)


def calibrations_of(meter: str, calibrations: list[Calibration]) -> list[Calibration]:
    """In order of time. Readings that name no meter take all of their monitoring point's calibrations."""
    if meter:
        calibrations = [each for each in calibrations if fold(each.meter) in ("", fold(meter))]
    return sorted(calibrations, key=lambda each: each.day)


def find_windows(calibrations: list[Calibration], span: Span, tolerance: Decimal) -> list[ErrorWindow]:
    if not calibrations:
        return []
    faults = _faults(calibrations, tolerance)
    windows: list[ErrorWindow] = []
    for start, end in _cut_at_calibrations(span, calibrations):
        from_lapse = _lapse_errors(start, calibrations)
        from_faults = [error for error, faulty_span in faults.items() if overlap(faulty_span, (start, end))]
        errors = tuple(dict.fromkeys(from_lapse + from_faults))
        if not errors:
            continue
        if windows:
            last_start, last_end = windows[-1].span
            if last_end == start and windows[-1].errors == errors:
                windows.pop()
                start = last_start
        windows.append(ErrorWindow(span=(start, end), errors=errors, lapsed=bool(from_lapse), faulty=bool(from_faults)))
    return windows


def _validity(calibration: Calibration) -> Span:
    return span_of(calibration.day, calibration.valid_until)


def _cut_at_calibrations(span: Span, calibrations: list[Calibration]) -> list[Span]:
    """Wherever one becomes valid or runs out."""
    start, end = span
    cuts: set[int] = set()
    for calibration in calibrations:
        cuts.update(edge for edge in _validity(calibration) if start < edge < end)
    return list(pairwise([start, *sorted(cuts), end]))


def _faults(calibrations: list[Calibration], tolerance: Decimal) -> dict[MeterError, Span]:
    """Each error that was found beyond the tolerance, with the time that it is taken to have lasted."""
    errors = (MeterError(calibration, found=True) for calibration in calibrations)
    return {error: fault_span(error.calibration, calibrations) for error in errors if error.size > tolerance}


def fault_span(calibration: Calibration, calibrations: list[Calibration]) -> Span:
    """Back to the same meter's calibration before, or for a meter's first one, to that of any."""
    of_any_meter = [each for each in calibrations if each.day < calibration.day]
    of_same_meter = [each for each in of_any_meter if fold(each.meter) == fold(calibration.meter)]
    earlier = of_same_meter or of_any_meter
    start = moment(earlier[-1].day) if earlier else _EVER_SINCE
    return start, moment(calibration.day)


def _lapse_errors(time: int, calibrations: list[Calibration]) -> list[MeterError]:
    """Where no calibration is valid: both errors of the next one, or if none follows, the last permissible error."""
    if any(start <= time < end for start, end in map(_validity, calibrations)):
        return []
    later = [each for each in calibrations if moment(each.day) > time]
    if not later:
        return [MeterError(each, found=False) for each in calibrations if each.day == calibrations[-1].day]
    errors = []
    for calibration in later:
        if calibration.day == later[0].day:
            errors.append(MeterError(calibration, found=False))
            if calibration.error is not None:
                errors.append(MeterError(calibration, found=True))
    return errors


def tell_of_window(window: ErrorWindow, tolerance: Decimal, findings: Findings) -> None:
    calibration = max(window.errors, key=lambda error: error.size).calibration
    start, end = window.span
    facts = {
        "id": calibration.row.id,
        "parameter": calibration.parameter,
        "meter": calibration.meter or "–",
        "dates": show_span(start, end),
        "percent": brief(window.percent),
        "date": str(calibration.day),
    }
    if window.lapsed and not findings.has_error_in("calibrations"):  # a row that could not be read may cover it
        findings.tell("calibration-lapsed", calibration.place, **facts)
    if window.faulty:
        error = brief(calibration.error or ZERO)
        findings.tell("meter-error", calibration.place, error=error, tolerance=brief(tolerance), **facts)
