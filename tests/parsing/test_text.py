"""Words as people type them."""

import pytest

from jcm_report.parsing.text import parse_yes_no


@pytest.mark.parametrize(
    ("yes", "no"), [("Yes", "NO"), ("TRUE", "false"), ("ใช่", "ไม่ใช่"), ("はい", "いいえ"), ("○", "×")]
)
def test_yes_and_no(yes, no):
    assert parse_yes_no(yes) is True
    assert parse_yes_no(no) is False
