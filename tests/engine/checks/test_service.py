"""Readings that run across their row's first or last day in service."""

from engine_cases import PLAIN_READINGS, warnings
from support import READINGS, compressors, monthly

LATE_UNIT = {"compressors.csv": compressors(c2="75,2,5,0.7,293,no,yes,yes,2,2024-03-22", more=",from")}


def with_march(amount):
    later = monthly({"C2": 31}, months=range(4, 13))
    return LATE_UNIT | {READINGS: monthly({"C1": 80}), "periods/p1/readings/new.csv": f"{later}2024-03,C2,{amount}\n"}


def test_whole_month_for_ten_days_is_a_warning(calc):
    found = calc(with_march(31)).finding("mostly-out-of-service")
    assert found.facts["dates"] == "2024-03-01 – 2024-03-31"
    assert found.facts["in_service"] == "2024-03-22 – 2024-03-31"


def test_figure_for_the_days_in_service_is_right(calc):
    assert warnings(calc(with_march(10))) == set()


def test_trace_has_the_dates_as_read(calc):
    steps = {step["id"]: step for step in calc(LATE_UNIT | {READINGS: PLAIN_READINGS}).results["steps"]}
    assert steps["compressors.C2.EC_PJ.reading.2024-03-22"]["dates"] == "2024-03-01 – 2024-03-31"


def test_capacity_is_that_of_the_days_in_service(calc):  # 75 kW × 10 days = 18 MWh
    assert "above-capacity" not in calc(with_march(27)).codes
    assert calc(with_march(36)).finding("above-capacity").facts["times"] == "2"
