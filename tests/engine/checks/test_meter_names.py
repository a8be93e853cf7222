"""Meters' names in readings and in calibrations."""

import pytest

from engine_cases import HOUSE_READINGS, calibrated, warnings
from support import MEASURED, READINGS, monthly, project_yaml

HEADER = "month,id,meter,EC_PJ [MWh]"
VALID = "2023-12-01,2025-11-30,1,0"


@pytest.mark.parametrize(
    ("other", "is_one"), [("PM101", True), ("pm 0101", True), ("PM-102", False), ("PM-1-01", False)]
)
def test_two_spellings_in_readings(calc, other, is_one):
    outcome = calc({READINGS: monthly({"C1,PM-101": 30, f"C1,{other}": 40, "C2,PM101": 40}, HEADER)})
    assert warnings(outcome) == ({"meter-spelt-twice"} if is_one else set())


def test_calibration_under_another_spelling(calc):
    outcome = calc({READINGS: monthly({"C1,PM-101": 80, "C2,": 40}, HEADER)} | calibrated(f"C1,EC_PJ,PM101,{VALID}"))
    assert warnings(outcome) == {"meter-spelt-twice"}
    assert outcome.finding("meter-spelt-twice").place == ("calibrations.csv", 2)


@pytest.mark.parametrize(
    ("dates", "is_missed"),
    [
        (VALID, True),
        ("2022-01-01,2023-12-31,1,0", False),
        ("2022-06-01,2025-05-31,1,0", False),
        ("2024-12-20,2026-12-19,1,0", False),
    ],
    ids=["beside it", "run out", "replaced", "not yet fitted"],
)
def test_calibrated_meter_with_no_readings(calc, dates, is_missed):
    files = calibrated(f"C1,EC_PJ,a,{VALID}", f"C1,EC_PJ,b,{dates}")
    outcome = calc(files | {READINGS: monthly({"C1,a": 80, "C2,": 40}, HEADER)})
    assert warnings(outcome) == ({"meter-unread"} if is_missed else set())


def test_generators_meter_is_not_assumed_to_be_replaced(calc):
    files = {
        "project.yaml": project_yaml(MEASURED),
        HOUSE_READINGS: monthly({"F1,a": "200,800"}, "month,id,meter,FC_PJ [t],EG_PJ [MWh]"),
    }
    outcome = calc(files | calibrated(f"F1,EG_PJ,a,{VALID}", "F1,EG_PJ,b,2022-06-01,2025-05-31,1,0"))
    assert outcome.finding("meter-unread").line == 3
