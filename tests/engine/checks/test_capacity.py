"""Readings against the rated power."""

from engine_cases import PLAIN_READINGS
from support import READINGS, monthly


def test_capacity(calc):
    def january(amount):  # 75 kW × 744 h = 55.8 MWh
        return calc({READINGS: PLAIN_READINGS.replace("2024-01,C2,40", f"2024-01,C2,{amount}")})

    assert "above-capacity" not in january(83.7).codes
    assert january(83.8).finding("above-capacity").severity == "warning"
    assert january(558).errors == []
    assert january(559).refused(READINGS, 14, "kWh")


def test_meters_of_one_unit_are_added(calc):
    def each_meter(amount):  # 75 kW × 696 h of February = 52.2 MWh
        return calc({READINGS: monthly({"C1,": 80, "C2,a": amount, "C2,b": amount}, "month,id,meter,EC_PJ [MWh]")})

    assert "meters-above-capacity" not in each_meter(39.15).codes
    assert each_meter(52.2).finding("meters-above-capacity").facts["times"] == "2"
