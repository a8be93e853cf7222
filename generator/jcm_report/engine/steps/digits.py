"""How many digits a number shows. Nothing that is rounded here goes back into a calculation."""

from decimal import Decimal

from jcm_report.engine.steps.arithmetic import evaluate
from jcm_report.engine.steps.step import Step
from jcm_report.methodology.expression import Value
from jcm_report.parsing.numbers import ARITHMETIC, EXACT, fixed, rounded

DIGITS = 7
_SHORT = 10  # a value with no more digits than this is shown whole


def at_digits(step: Step, digits: int = DIGITS) -> Value | None:
    """What a user wrote is never rounded, and a large value keeps two decimals."""
    if step.formula is None or not isinstance(step.value, Decimal):
        return step.value
    whole = step.value.normalize(EXACT)
    return (
        whole
        if len(whole.as_tuple().digits) <= max(_SHORT, digits)
        else rounded(whole, digits + max(0, whole.adjusted() - 4))
    )


def operand_digits(step: Step) -> int:
    """The fewest digits with which a calculator, given the operands as shown, arrives at the result as shown."""
    shown = at_digits(step)
    if step.formula is None or not isinstance(shown, Decimal):
        return DIGITS
    places = max(0, -int(shown.as_tuple().exponent), DIGITS - 1 - shown.adjusted())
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
    return f"{Decimal(value) if value else abs(Decimal(value)):,f}".replace("-", "−")


def tonnes(value: Decimal, places: int = 2) -> str:
    """With more places where rounding would seem to reach the next whole tonne."""
    whole = fixed(value, 9).to_integral_value("ROUND_FLOOR")
    while fixed(value, places).to_integral_value("ROUND_FLOOR") != whole:
        places += 1
    return grouped(fixed(value, places))
