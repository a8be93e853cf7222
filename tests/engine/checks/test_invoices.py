"""Readings against invoices."""

import pytest

from support import (
    ER,
    PERIOD,
    YEAR,
)


@pytest.mark.parametrize(("total", "code"), [("1450000 kWh", "invoice-agrees"), ("1400 MWh", "invoice-differs")])
def test_invoice(calc, total, code):
    outcome = calc({PERIOD: f"{YEAR}invoices: [{{parameter: EC_PJ, total: {total}}}]"})
    assert outcome.finding(code).facts["metered"] == "1,440"
    assert outcome["ER"] == ER
