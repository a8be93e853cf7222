"""How many digits a number shows. Nothing that is rounded here goes back into a calculation."""

from decimal import ROUND_FLOOR, Decimal

from jcm_report.engine.steps.arithmetic import without_noise
from jcm_report.engine.steps.step import Step, evaluate
from jcm_report.methodology.expression import Value
from jcm_report.parsing.numbers import ARITHMETIC, EXACT, fixed, rounded

DIGITS = 7  # significant digits of a calculated value
_SHORT = 10  # a value with no more digits than this is shown whole
_WHOLE_DIGITS = 5  # with more than these before the point, DIGITS would leave fewer than two decimals


def at_digits(step: Step, digits: int = DIGITS) -> Value | None:
    """What a user wrote is never rounded, and a large value keeps two decimals."""
    if step.formula is None or not isinstance(step.value, Decimal):
        return step.value
    value = step.value.normalize(EXACT)
    if len(value.as_tuple().digits) <= max(_SHORT, digits):
        return value
    before_point = value.adjusted() + 1
    return rounded(value, digits + max(0, before_point - _WHOLE_DIGITS))


def operand_digits(step: Step) -> int:
    """The fewest digits with which a calculator, given the operands as shown, arrives at the result as shown."""
    shown = at_digits(step)
    if step.formula is None or not isinstance(shown, Decimal):
        return DIGITS
    places_shown = -int(shown.as_tuple().exponent)
    places_significant = DIGITS - 1 - shown.adjusted()
    places = max(0, places_shown, places_significant)
    for digits in range(DIGITS, ARITHMETIC.prec):
        operands = {used: at_digits(used, digits) for used in step.uses}
        if all(value == used.value for used, value in operands.items()):
            return digits
        try:
            redone = evaluate(step.formula, operands.get)
        except ArithmeticError:
            continue
        if isinstance(redone, Decimal) and fixed(redone, places) == shown:
            return digits
    return ARITHMETIC.prec


def grouped(value: Decimal | int) -> str:
    """With commas between thousands, and a true minus sign that zero never has."""
    number = Decimal(value)
    if not number:
        number = abs(number)
    return f"{number:,f}".replace("-", "−")


def tonnes(value: Decimal, places: int = 2) -> str:
    """With more places where rounding would seem to reach the next whole tonne."""
    whole = without_noise(value).to_integral_value(ROUND_FLOOR)
    while fixed(value, places).to_integral_value(ROUND_FLOOR) != whole:
        places += 1
    return grouped(fixed(value, places))
