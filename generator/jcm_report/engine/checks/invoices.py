"""Do the readings agree with the invoices that period.yaml lists?"""

from collections import ChainMap

from jcm_report.engine.checks.figures import COMPARED_DIGITS, shown
from jcm_report.engine.metering.readings import as_they_stand
from jcm_report.engine.steps.arithmetic import MEANINGFUL_PLACES
from jcm_report.findings import Findings
from jcm_report.inputs.period import CrossCheck, Period
from jcm_report.inputs.rows import Point
from jcm_report.parsing.dates import show_span
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import some


def check_invoice(check: CrossCheck, period: Period, findings: Findings) -> None:
    metered = _metered(check, period)
    invoiced = float(check.total.converted)
    percent = round(100 * (metered / invoiced - 1), MEANINGFUL_PLACES)
    start, end = check.span
    findings.tell(
        "invoice-differs" if abs(percent) > check.invoice.tolerance else "invoice-agrees",
        check.invoice.at("total"),
        id=some(row.id for row in check.rows),
        parameter=check.parameter,
        dates=show_span(start, end),
        metered=shown(metered, COMPARED_DIGITS),
        invoiced=shown(invoiced, COMPARED_DIGITS),
        unit=check.total.wanted,
        percent=f"{percent:+.2f}".replace("-", "−"),
        tolerance=brief(check.invoice.tolerance),
    )


def _metered(check: CrossCheck, period: Period) -> float:
    """All readings of the invoice's dates count, even those outside the period or the row's service."""
    amounts = []
    points = ChainMap(*(component.readings.points for component in period.components))
    for row in check.rows:
        for series in points.get(Point(row, check.parameter), ()):
            (amount,) = as_they_stand(series).amounts_between(check.span)
            amounts.append(float(amount))
    return sum(amounts)
