"""Gives the monitored values of a period: each point's readings, less what its calibrations call for."""

from collections import defaultdict

from jcm_report.engine.metering.calibration import DEFAULT_TOLERANCE, calibrations_of, find_windows, tell_of_window
from jcm_report.engine.metering.corrections import correction_steps
from jcm_report.engine.metering.coverage import duty, find_gaps, overlap, overlaps
from jcm_report.engine.metering.deductions import Deductions, moved_by
from jcm_report.engine.metering.points import Meter, MonitoredValue, MonitoringPoint
from jcm_report.engine.metering.readings import MeterReadings, ReadingsNote, readings_within
from jcm_report.engine.metering.shared_times import SharedTimes
from jcm_report.engine.metering.subtotals import subtotals_of
from jcm_report.engine.metering.sums import total
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Span, Step
from jcm_report.engine.steps.stretches import SummedOver
from jcm_report.engine.steps.subject import Subject, subject_of, subscript
from jcm_report.engine.steps.subperiods import Subperiod
from jcm_report.findings import Findings
from jcm_report.inputs.meters import Calibration
from jcm_report.inputs.period import Period
from jcm_report.inputs.rows import Point, Row
from jcm_report.parsing.dates import day_of


class Metering:
    """A monitoring point is set up when a formula first asks for it."""

    def __init__(
        self, period: Period, subperiods: list[Subperiod], findings: Findings, *, summed_over: SummedOver
    ) -> None:
        self.period = period
        self.project = period.project
        stated_tolerance = self.project.settings.meter_tolerance
        self.tolerance = DEFAULT_TOLERANCE if stated_tolerance is None else stated_tolerance
        self.readings = _readings_by_point(period, findings)  # whether a formula asks for them or not
        self.shared_times = SharedTimes(self.project.equipment, period.span, self.readings)
        self.shared_times.check_metered_once(findings)
        self.points: dict[Point, MonitoringPoint] = {}
        self.prorated = ReadingsNote("prorated")
        self._subperiods = subperiods
        self._summed_over = summed_over
        self._findings = findings
        self._deductions = Deductions()
        self._calibrations: dict[Point, list[Calibration]] = defaultdict(list)
        for calibration in self.project.calibrations:
            self._calibrations[Point(calibration.row, calibration.parameter)].append(calibration)

    def monitored_step(self, row: Row, name: str, subperiod: Subperiod | None) -> Step:
        """A point's value over a subperiod, or (None) over the whole period."""
        subject = self._subject(row, name)
        if Point(row, name) not in self.points:
            self.points[Point(row, name)] = self._set_up_point(row, subject, whole_period=subperiod is None)
        point = self.points[Point(row, name)]

        span = subperiod.span if subperiod else self.period.span
        for value in point.values:
            if value.span == span:
                return value.step
        if not self.period.readings.whole:
            return subject.step(StepKind.UNKNOWN)
        value = self._value(point, span, subject)
        point.values.append(value)
        return value.step

    def values(self) -> list[MonitoredValue]:
        return [value for point in self.points.values() for value in point.values]

    def reading_steps(self) -> list[Step]:
        """All that the trace shows of the readings, whether a result uses it or not."""
        steps = []
        for correction in self.period.readings.corrections:
            for corrected in correction.met:
                if (corrected.row, corrected.parameter) in self.points:
                    subject = self._subject(corrected.row, corrected.parameter)
                    steps.extend(correction_steps(correction, corrected, subject))
        for point in self.points.values():
            for meter in point.meters:
                steps.extend(subtotal.step for subtotal in meter.subtotals)
        return steps

    def _subject(self, row: Row, name: str) -> Subject:
        _, quantity = self.project.methodology.monitored[name]
        return subject_of(name, quantity, row, unit=self.project.equipment.unit(row, name))

    def _set_up_point(self, row: Row, subject: Subject, *, whole_period: bool) -> MonitoringPoint:
        name = subject.name
        _, quantity = self.project.methodology.monitored[name]
        span = overlap(self.period.span, row.service) or self.period.span
        cuts = set(self.period.span)
        in_use = [span]
        if Point(row, name) in self._summed_over:
            stretches = self._summed_over[Point(row, name)]
            cuts.update(*stretches)
            in_use = overlaps(stretches, [span]) or in_use
            span = (in_use[0][0], in_use[-1][1])
        elif not whole_period:
            for subperiod in self._subperiods:
                cuts.update(subperiod.span)
        if times := self.shared_times.in_use.get(Point(row, name)):
            in_use = times
            span = (in_use[0][0], in_use[-1][1])

        all_readings = self.readings.get(Point(row, name), [])
        all_series = [readings.series for readings in all_readings]
        meters = []
        for readings in all_readings:
            on_duty = duty(readings.series, all_series, span)
            meters.append(self._set_up_meter(readings, subject, on_duty=on_duty, cuts=cuts))
        return MonitoringPoint(
            row=row,
            parameter=name,
            quantity=quantity,
            option=self.project.option(name),
            unit=subject.unit,
            span=span,
            meters=meters,
            calibrations=self._calibrations[Point(row, name)],
            in_use=in_use,
            gaps=overlaps(find_gaps(all_series, span), in_use),
        )

    def _set_up_meter(self, readings: MeterReadings, subject: Subject, *, on_duty: Span, cuts: set[int]) -> Meter:
        """Its readings are cut at its own error windows too."""
        series = readings.series
        calibrations = calibrations_of(series.meter, self._calibrations[Point(series.row, series.parameter)])
        windows = find_windows(calibrations, on_duty, self.tolerance)
        own_cuts = set(cuts)
        for window in windows:
            own_cuts.update(window.span)
            tell_of_window(window, self.tolerance, self._findings)
        return Meter(
            readings=readings,
            span=on_duty,
            calibrations=calibrations,
            windows=windows,
            subtotals=subtotals_of(readings, sorted(own_cuts), subject, self.prorated),
        )

    def _value(self, point: MonitoringPoint, span: Span, subject: Subject) -> MonitoredValue:
        if span == self.period.span:
            step_span = None
            raw_tag = "raw"
        else:
            start, _ = span
            step_span = span
            raw_tag = f"raw.{day_of(start)}"
        subtotals = [subtotal for meter in point.meters for subtotal in meter.subtotals_within(span)]
        deductions = self._deductions.within(span, point.meters, subject)
        if not deductions:
            step = total(subtotals, subject, span=step_span, tag="", interim_tag=raw_tag)
            return MonitoredValue(span=span, raw=step, step=step, deductions=[])

        raw_subject = subject.interim(symbol=subscript(subject.symbol, "raw"))
        raw = total(subtotals, raw_subject, span=step_span, tag=raw_tag, interim_tag=raw_tag)
        lowered = subject.step(StepKind.LOWERED, formula=moved_by(raw, "-", deductions), span=step_span)
        return MonitoredValue(span=span, raw=raw, step=lowered, deductions=deductions)


def _readings_by_point(period: Period, findings: Findings) -> dict[Point, list[MeterReadings]]:
    """One entry for each meter that has readings in the period."""
    outside = ReadingsNote("outside-period")
    by_point = {}
    for point, meters in period.readings.points.items():
        found = [readings_within(series, period.span, outside, findings) for series in meters]
        by_point[point] = [readings for readings in found if readings is not None]
    outside.tell(findings)
    return by_point
