"""Do the participants' corrections raise the claim?"""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from jcm_report.engine.checks.figures import AMOUNT_DIGITS
from jcm_report.engine.metering.pricing import Prices
from jcm_report.findings import Findings, Place
from jcm_report.inputs.readings.corrections import Correction
from jcm_report.inputs.rows import Point
from jcm_report.parsing.numbers import brief

# The report shows a price to the kilogram. One that rounds to none raises nothing.
LEAST_PRICE = Decimal("0.0005")


class _Rise(NamedTuple):
    place: Place
    tonnes: Decimal


def check_corrections(corrections: list[Correction], prices: Prices, findings: Findings) -> None:
    """One warning for each monitoring point. A correction that lowers the claim makes up for none that raises it."""
    rises: dict[Point, list[_Rise]] = defaultdict(list)
    for correction in corrections:
        for corrected in correction.met:
            price = prices.get(corrected)
            if price is not None and price >= LEAST_PRICE:
                rises[Point(corrected.row, corrected.parameter)].append(_Rise(correction.place, price))
    for point, of_point in rises.items():
        findings.tell(
            "correction-raises",
            of_point[0].place,
            id=point.row.id,
            parameter=point.parameter,
            count=f"{len(of_point):,}",
            tonnes=brief(sum((rise.tonnes for rise in of_point), Decimal(0)), AMOUNT_DIGITS),
        )
