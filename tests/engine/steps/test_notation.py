"""A formula with its numbers filled in, as results.json has it, comes to the value that is shown."""

from hypothesis import given, settings

from jcm_report.engine.steps.digits import at_digits
from jcm_report.engine.steps.notation import in_numbers
from printed_formulas import STEPS, agrees


@settings(max_examples=600)
@given(STEPS)
def test_filled_formula_has_the_shown_value(step):
    assert agrees(in_numbers(step), at_digits(step))
