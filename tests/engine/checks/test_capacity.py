"""Readings against the rated power."""

from engine_cases import PLAIN_READINGS
from support import READINGS


def test_capacity(calc):
    def january(amount):  # 75 kW × 744 h = 55.8 MWh
        return calc({READINGS: PLAIN_READINGS.replace("2024-01,C2,40", f"2024-01,C2,{amount}")})

    assert "above-capacity" not in january(83.7).codes
    assert january(83.8).finding("above-capacity").severity == "warning"
    assert january(558).errors == []
    assert january(559).refused(READINGS, 14, "kWh")
