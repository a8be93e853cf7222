"""Readings against the same meter's others."""

import pytest

from engine_cases import PLAIN_READINGS
from support import CLEANROOM, READINGS


@pytest.mark.parametrize(("amount", "code", "word"), [(0.04, "unit-suspect", "GWh"), (5, "unusual-month", "2024-05")])
def test_month_far_from_its_series(calc, amount, code, word):
    finding = calc({READINGS: PLAIN_READINGS.replace("2024-05,C2,40", f"2024-05,C2,{amount}")}).finding(code)
    assert finding.line == 18
    assert word in finding.message


def test_thousandfold_month_names_the_unit(calc):
    text = CLEANROOM[READINGS].replace("2024-05,U1,40", "2024-05,U1,40000")
    assert "kWh" in calc({READINGS: text}, CLEANROOM).finding("unit-suspect").message


def test_spike(calc):
    days = "".join(f"2024-{month:02}-{day:02},U1,1\n" for month in (1, 2, 3) for day in range(1, 29))
    text = "date,id,EC_PJ [MWh]\n" + days.replace("2024-02-09,U1,1", "2024-02-09,U1,30")
    assert calc({READINGS: text}, CLEANROOM).finding("spike").line == 38
