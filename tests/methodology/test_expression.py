"""The formula language, on any text at all."""

import contextlib

from hypothesis import given, settings

from generated_text import ANY_TEXT
from jcm_report.methodology.expression import FormulaError, parse_formula


@settings(max_examples=1500)
@given(ANY_TEXT)
def test_any_text_gives_a_formula_or_its_error(text):
    with contextlib.suppress(FormulaError):
        assert parse_formula(text) is not None
