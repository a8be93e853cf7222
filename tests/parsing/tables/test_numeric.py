"""Numbers in cells: known forms, and any text at all."""

from decimal import Decimal

import pytest
from hypothesis import given, settings

from generated_text import ANY_TEXT
from jcm_report.parsing.tables.numeric import read_cell


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("1,234.5", ".", "1234.5"),
        ("1.234,5", ",", "1234.5"),
        ("1 234,5", ",", "1234.5"),
        ("1\u202f234", ".", "1234"),
        ("1'234.5", ".", "1234.5"),
        ("9.95E+05", ".", "995000"),
        ("1,5e3", ",", "1500"),
        ("๘๗.๑๗๙", ".", "87.179"),
        ("１２３．５", ".", "123.5"),
        ("−0.4", ".", "-0.4"),
        ("(12)", ".", "-12"),
        ("0,4857", None, "0.4857"),
        ("0,319", None, "0.319"),
        ("1,200", None, "1200"),
    ],
)
def test_number(text, mark, value):
    assert read_cell(text, mark) == (Decimal(value), "")


@pytest.mark.parametrize("text", ["12,5.0", "NaN", "Infinity", "1,23,456", "1e999", "9" * 50, "1.2.3", "#DIV/0!"])
def test_not_a_number(text):
    assert isinstance(read_cell(text, ".").value, str)


@pytest.mark.parametrize("text", ["", "-", "----", "N/A", "#N/A", "n/a", "－"])
def test_no_reading(text):
    assert read_cell(text, ".") == (None, "")


@settings(max_examples=1500)
@given(ANY_TEXT)
def test_any_text_gives_a_finite_number_or_none(text):
    value = read_cell(text, mark=None).value
    assert not isinstance(value, Decimal) or value.is_finite()
