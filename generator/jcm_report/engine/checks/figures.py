"""How the checks' messages show numbers."""

from jcm_report.engine.metering.readings import as_decimal
from jcm_report.parsing.numbers import brief

# Significant digits
ROUGH_DIGITS = 2  # a percentage, or how far a month is from the usual
RATIO_DIGITS = 3  # how far one reading is from a limit
AMOUNT_DIGITS = 5  # tonnes
COMPARED_DIGITS = 7  # two totals that should be the same


def shown(value: float, digits: int) -> str:
    return brief(as_decimal(value), digits)
