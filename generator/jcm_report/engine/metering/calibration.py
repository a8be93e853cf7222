"""When a meter's readings must be corrected, and by how much. These rules are ours, not the JCM's."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from jcm_report.engine.metering.coverage import overlap
from jcm_report.engine.steps.step import Span
from jcm_report.findings import Findings
from jcm_report.inputs.meters import Calibration
from jcm_report.inputs.period import span_of
from jcm_report.parsing.dates import moment, show_span
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import fold

DEFAULT_TOLERANCE = Decimal(5)
Ground = tuple[Calibration, str]  # a calibration, and which of its two errors


def _size(ground: Ground) -> Decimal:
    return abs(Decimal(getattr(*ground) or 0))


@dataclass(frozen=True)
class ErrorWindow:
    """A time in which readings move by the largest of some errors."""

    span: Span
    grounds: tuple[Ground, ...]
    lapsed: bool
    faulty: bool

    @property
    def percent(self) -> Decimal:
        return max(map(_size, self.grounds))


def of_meter(calibrations: list[Calibration], meter: str) -> list[Calibration]:
    """Readings that name no meter take all of their monitoring point's calibrations."""
    fitting = [each for each in calibrations if not meter or fold(each.meter) in ("", fold(meter))]
    return sorted(fitting, key=lambda each: each.day)


def _fault_span(calibration: Calibration, calibrations: list[Calibration]) -> Span:
    """Back to the same meter's calibration before, or for a meter's first one, to that of any."""
    earlier = [each for each in calibrations if each.day < calibration.day]
    earlier = [each for each in earlier if fold(each.meter) == fold(calibration.meter)] or earlier
    return moment(earlier[-1].day) if earlier else 0, moment(calibration.day)


def _lapse_grounds(time: int, calibrations: list[Calibration]) -> list[Ground]:
    if any(start <= time < end for start, end in (span_of(each.day, each.valid_until) for each in calibrations)):
        return []
    later = [each for each in calibrations if moment(each.day) > time]
    if not later:
        return [(each, "permissible_error") for each in calibrations if each.day == calibrations[-1].day]
    following = [each for each in later if each.day == later[0].day]
    return [
        (each, name) for each in following for name in ("permissible_error", "error") if getattr(each, name) is not None
    ]


def find_windows(calibrations: list[Calibration], span: Span, tolerance: Decimal) -> list[ErrorWindow]:
    if not calibrations:
        return []
    faults = [(each, _fault_span(each, calibrations)) for each in calibrations if _size((each, "error")) > tolerance]
    cuts = {edge for each in calibrations for edge in span_of(each.day, each.valid_until) if span[0] < edge < span[1]}
    windows: list[ErrorWindow] = []
    for piece in pairwise([span[0], *sorted(cuts), span[1]]):
        lapse = _lapse_grounds(piece[0], calibrations)
        fault = [(each, "error") for each, time in faults if overlap(time, piece)]
        if not (grounds := tuple(dict.fromkeys((*lapse, *fault)))):
            continue
        if windows and windows[-1].span[1] == piece[0] and windows[-1].grounds == grounds:
            piece = windows.pop().span[0], piece[1]
        windows.append(ErrorWindow(piece, grounds, bool(lapse), bool(fault)))
    return windows


def tell_of(window: ErrorWindow, tolerance: Decimal, findings: Findings) -> None:
    calibration = max(window.grounds, key=_size)[0]
    facts = {"id": calibration.row.id, "parameter": calibration.parameter, "meter": calibration.meter or "–"}
    facts |= {"dates": show_span(*window.span), "percent": brief(window.percent), "date": str(calibration.day)}
    place = calibration.place
    if window.lapsed:
        findings.tell("calibration-lapsed", place, **facts)
    if window.faulty:
        findings.tell(
            "meter-error", place, error=brief(calibration.error or Decimal(0)), tolerance=brief(tolerance), **facts
        )
