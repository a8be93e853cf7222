"""What a verifier asks of the readings: are they complete, possible, in line, and from calibrated meters?"""

from decimal import Decimal
from statistics import median

import numpy as np

from jcm_report.engine.metering.coverage import MeterReadings, month_edges, overlap
from jcm_report.engine.metering.points import Metering, MonitoringPoint
from jcm_report.findings import Findings, Place
from jcm_report.inputs.period import CrossCheck, Period
from jcm_report.parsing.dates import DAY, day_of, show_span
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import some
from jcm_report.parsing.units import conversion, times_hour, usual_units

ABOVE_CAPACITY, BEYOND_CAPACITY = 1.5, 10
FAR_BELOW_CAPACITY = 0.002
SPIKE = 10  # times the 95th percentile
UNUSUAL = 3  # times the median month, or a third of it


def _brief(value: float, digits: int = 5) -> str:
    return brief(Decimal(f"{value:.12g}"), digits)


def _place_near(point: MonitoringPoint, time: int, period: Period) -> Place:
    if not point.meters:
        return Place(f"periods/{period.name}/readings")
    series = point.meters[0].readings.series
    return series.place(min(int(np.searchsorted(series.end, time, side="right")), len(series) - 1))


def _check_gaps(point: MonitoringPoint, period: Period, findings: Findings) -> None:
    spec = period.project.methodology.monitored[point.parameter][1]
    raising = [gap for gap in point.gaps if any(a.slope < 0 and overlap(gap, a.span) for a in point.amounts)]
    gaps = point.gaps if spec.gapless else raising or point.gaps
    place, dates = _place_near(point, gaps[0][0], period), some(show_span(*gap) for gap in gaps)
    if spec.gapless or raising:
        cause = f"{point.parameter} of {point.row.id} has no reading for {dates}"
        cure = "Add the readings, or give the row a `from` or `until` if it was out of service."
        findings.error("gap", place, f"{cause}. Counting that as zero could raise the reductions. {cure}")
    else:
        share = sum(end - start for start, end in gaps) / (point.span[1] - point.span[0])
        findings.tell(
            "gap", place, id=point.row.id, parameter=point.parameter, dates=dates, percent=_brief(100 * share, 2)
        )


def _check_capacity(point: MonitoringPoint, placed: MeterReadings, rating: str, findings: Findings) -> None:
    if (given := point.row.inputs.get(rating)) is None:
        return
    if given.converted <= 0:
        cause = f"{rating} of {point.row.id} is {given.value}, but a rated power is above 0"
        findings.error("implausible", given.place, f"{cause}. Give the figure on the nameplate.")
        return
    hourly = float(given.converted) * float(conversion(times_hour(given.wanted), point.unit).factor)
    series, ratios = placed.series, placed.amounts * 3600 / (hourly * placed.lengths) * (1 - 1e-12)
    rated = f"{brief(given.converted)} {given.wanted}"
    for at in np.flatnonzero(ratios > BEYOND_CAPACITY)[:20].tolist():
        unit = series.source_of(at).unit
        cause = f"{series.label} is {brief(series.number(at))} {unit}, {_brief(ratios[at], 3)} times what {rated} uses"
        cure = "Check the unit (kWh taken as MWh gives 1,000 times too much), or use corrections.csv."
        findings.error("above-capacity", series.place(at), f"{cause} in that time. {cure}")
    if 0 < (share := placed.amounts.sum() * 3600 / (hourly * placed.lengths.sum(dtype=np.int64))) < FAR_BELOW_CAPACITY:
        facts = {"id": point.row.id, "parameter": point.parameter, "rated": rated}
        findings.tell("below-capacity", series.place(0), percent=_brief(100 * share, 2), **facts)
    if len(above := np.flatnonzero((ratios > ABOVE_CAPACITY) & (ratios <= BEYOND_CAPACITY))):
        worst = int(above[ratios[above].argmax()])
        facts = {"id": point.row.id, "parameter": point.parameter, "count": f"{len(above):,}", "rated": rated}
        dates = show_span(int(series.start[worst]), int(series.end[worst]))
        findings.tell("above-capacity", series.place(worst), times=_brief(ratios[worst], 3), dates=dates, **facts)


def _check_months(point: MonitoringPoint, placed: MeterReadings, findings: Findings) -> None:
    series, edges = placed.series, month_edges(point.span)
    amounts, seconds = placed.between(edges), placed.between(edges, series.end - series.start)
    rates = {at: amounts[at] / seconds[at] for at in np.flatnonzero(seconds >= 7 * DAY).tolist()}
    if len(rates) < 3 or not (usual := median(rates.values())):
        return
    for at, ratio in ((at, rate / usual) for at, rate in rates.items()):
        if 1 / UNUSUAL <= ratio <= UNUSUAL:
            continue
        first = min(int(np.searchsorted(series.end, edges[at], side="right")), len(series) - 1)
        unit = series.source_of(first).unit
        facts = {"id": point.row.id, "parameter": point.parameter, "month": f"{day_of(edges[at]):%Y-%m}"}
        slips = {other: way.factor for other, way in usual_units(unit).items() if abs(np.log10(float(way.factor))) == 3}
        if likely := next((other for other, factor in slips.items() if 1 / UNUSUAL <= ratio * factor <= UNUSUAL), None):
            findings.tell(
                "unit-suspect", series.place(first), times=_brief(ratio, 2), unit=unit, likely=likely, **facts
            )
        else:
            findings.tell("unusual-month", series.place(first), times=_brief(ratio, 2), **facts)


def _check_spikes(point: MonitoringPoint, placed: MeterReadings, findings: Findings) -> None:
    """One wild reading among many can leave its month looking ordinary."""
    if len(series := placed.series) < 50:
        return
    rates = placed.amounts / placed.lengths
    running = rates[rates > 0]
    high = np.partition(running, rank := len(running) * 95 // 100)[rank] if len(running) >= 50 else np.inf
    if len(spikes := np.flatnonzero(rates > SPIKE * high)):
        worst = int(spikes[rates[spikes].argmax()])
        facts = {"id": point.row.id, "parameter": point.parameter, "count": f"{len(spikes):,}"}
        dates = show_span(int(series.start[worst]), int(series.end[worst]))
        findings.tell("spike", series.place(worst), times=_brief(rates[worst] / high, 3), dates=dates, **facts)


def _check_invoice(check: CrossCheck, period: Period, findings: Findings) -> None:
    meters = [series for row in check.rows for series in period.readings.points.get((row, check.parameter), ())]
    metered = sum(
        float(MeterReadings(each, each.end - each.start, each.amounts()).between(check.span)[0]) for each in meters
    )
    invoiced = float(check.total.converted)
    percent = round(100 * (metered / invoiced - 1), 9)
    findings.tell(
        "invoice-differs" if abs(percent) > check.invoice.tolerance else "invoice-agrees",
        check.invoice.at("total"),
        id=some(row.id for row in check.rows),
        parameter=check.parameter,
        dates=show_span(*check.span),
        metered=_brief(metered, 7),
        invoiced=_brief(invoiced, 7),
        unit=check.total.wanted,
        percent=f"{percent:+.2f}".replace("-", "−"),
        tolerance=brief(check.invoice.tolerance),
    )


def check_readings(metering: Metering, findings: Findings) -> None:
    period, project = metering.period, metering.project
    metering.prorated.tell(findings)
    for point in metering.points.values():
        spec = project.methodology.monitored[point.parameter][1]
        facts = {"id": point.row.id, "parameter": point.parameter}
        if point.gaps and period.readings.whole:
            _check_gaps(point, period, findings)
        for meter in point.meters:
            if spec.capacity:
                _check_capacity(point, meter.readings, spec.capacity, findings)
            _check_months(point, meter.readings, findings)
            _check_spikes(point, meter.readings, findings)
            if not meter.calibrations and project.option(point.parameter) == "C":
                name = f"{point.row.id} ({meter.name})" if meter.name else point.row.id
                findings.tell("calibration-missing", point.row.place, point=name, **facts)
            for calibration in meter.calibrations if spec.certified else ():
                if not calibration.certificate:
                    findings.tell("certificate-missing", calibration.place, **facts)
    for (row, parameter), meters in metering.placed.items():
        if meters and (row, parameter) not in metering.points and not findings.errors:
            findings.tell("readings-unused", meters[0].series.place(0), id=row.id, parameter=parameter)
    for check in period.cross_checks if not findings.errors else ():
        _check_invoice(check, period, findings)
