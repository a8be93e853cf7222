"""Readings from a meter that is out of calibration move in the direction that lowers the reductions."""

from decimal import Decimal

import pytest

from engine_cases import WORSE_UNIT, calibrated
from support import (
    MEASURED,
    POWER_HOUSE,
    READINGS,
    monthly,
    project_yaml,
)


@pytest.mark.parametrize(
    ("rows", "moved", "codes"),
    [
        (["2023-01-01,2024-06-30,1,0", "2024-07-01,2025-06-30,1,-5"], "0", set()),
        (["2023-01-01,2024-09-30,0.2,0"], "0.24", {"calibration-lapsed"}),
        (["2023-01-01,2024-03-31,1,0", "2024-07-01,2025-06-30,2,0.5"], "2.4", {"calibration-lapsed"}),
        (["2023-01-01,2024-03-31,1,0", "2024-07-01,2025-06-30,2,-3"], "3.6", {"calibration-lapsed"}),
        (["2024-04-16,2025-06-30,1,"], "1.4", {"calibration-lapsed"}),
        (["2023-01-01,2025-12-31,1,0", "2024-04-01,2025-06-30,1,6"], "7.2", {"meter-error"}),
        (["2024-01-01,2024-01-31,9,0", "2024-03-01,2025-06-30,9,6"], "6", {"meter-error", "calibration-lapsed"}),
        (["2023-01-01,2025-12-31,1,0", "2025-02-01,2026-06-30,1,10"], "48", {"meter-error"}),
    ],
)
def test_meter_rules(calc, rows, moved, codes):
    files = calibrated(*(f"C2,EC_PJ,M,{row}" for row in rows))
    outcome = calc(files)
    assert outcome["compressors.C2.EC_PJ"] == 480 - Decimal(moved)
    assert outcome.codes & {"meter-error", "calibration-lapsed"} == codes
    assert calc(files | WORSE_UNIT)["compressors.C2.EC_PJ"] == 480 + Decimal(moved)


@pytest.mark.parametrize("supply", ["captive,", "both, EF_grid: 0.69,"])
def test_generation_is_raised_and_fuel_lowered(calc, supply):
    files = calibrated("F1,EG_PJ,G,2020-01-01,2020-12-31,5,0", "F1,FC_PJ,F,2020-01-01,2020-12-31,1,0")
    outcome = calc(files | POWER_HOUSE | {"project.yaml": project_yaml(MEASURED.replace("captive,", supply))})
    assert outcome["factories.F1.EG_PJ"] == 10_080
    assert outcome["factories.F1.FC_PJ"] == 2_376
    assert outcome["factories.F1.EF_elec"] == Decimal("0.66")


def test_each_meter_has_its_own_calibration(calc):
    files = calibrated("C1,EC_PJ,a,2020-01-01,2020-12-31,1,0", "C1,EC_PJ,b,2024-01-01,2024-12-31,1,0")
    text = monthly({"C1,a": 50, "C1,b": 30, "C2,": 40}, "month,id,meter,EC_PJ [MWh]")
    assert calc(files | {READINGS: text})["compressors.C1.EC_PJ"] == 954


def test_own_tolerance(calc):
    files = calibrated("C2,EC_PJ,M,2023-01-01,2025-12-31,1,0", "C2,EC_PJ,M,2025-01-01,2025-12-31,1,2.5")
    assert calc(files | {"project.yaml": project_yaml(more="meter_tolerance: 2 %")})["compressors.C2.EC_PJ"] == 468


def test_error_reaches_back_to_the_same_meters_calibration(calc):
    rows = ["old,2024-01-01,2024-12-31,1,0", "new,2024-06-21,2025-06-30,1,0", "old,2024-07-01,2025-06-30,1,10"]
    assert calc(calibrated(*(f"C2,EC_PJ,{row}" for row in rows)))["compressors.C2.EC_PJ"] == 456
