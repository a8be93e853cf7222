"""TH_AM006. Expected values are worked by hand."""

from decimal import Decimal

import pytest

from engine_cases import statuses
from support import (
    CLEANROOM,
    READINGS,
    monthly,
)


@pytest.mark.parametrize(
    ("room", "ratio"),
    [
        ("6,600,,", "2.5"),
        ("ISO 7,600,,", "1.25"),
        ('"10,000",600,,', "1.25"),
        ("1000,600,,20", "2"),
        ("6,600,40,10", "4"),
    ],
)
def test_cleanroom(calc, room, ratio):
    outcome = calc({"cleanrooms.csv": f"id,V_cr,class,P_d_PJ,AFR_PJ,AFR_outdoor\nR1,4500,{room}\n"}, CLEANROOM)
    assert outcome["RE"] == 240 * Decimal(ratio)


@pytest.mark.parametrize(
    ("velocity", "status"), [("0.5", "not met"), ("0.51", "met"), ("1.0", "met"), ("1.01", "not met")]
)
def test_velocity(calc, velocity, status):
    assert statuses(calc({"units.csv": CLEANROOM["units.csv"].replace("0.8", velocity)}, CLEANROOM))[0] == status


def test_cleanroom_with_less_airflow_than_its_units(calc):
    outcome = calc({"cleanrooms.csv": "id,V_cr,class,P_d_PJ,AFR_PJ\nR1,4500,6,600,8\n"}, CLEANROOM)
    assert "airflow-differs" in outcome.codes


def test_kwh_taken_as_mwh_throughout_is_not_silent(calc):
    assert "above-air-power" in calc({READINGS: monthly({"U1": 40_000})}, CLEANROOM).codes


def units(*rows):
    lines = [f"{row},0.8,yes,HEPA,yes,6,yes\n" for row in rows]
    header = "id,AFR_PJ,from,until,velocity,cooling_coil,filter,supply_fan,design_class,cooling_only\n"
    return {"units.csv": header + "".join(lines)}


@pytest.mark.parametrize(
    ("others", "airflow", "asks"),
    [
        (["U2,30,,2023-06-30"], 80, True),
        (["U2,30,,2022-06-30", "U3,30,2022-07-01,2023-06-30"], 80, True),
        (["U2,30,,2022-06-30", "U3,40,2022-07-01,2023-06-30"], 90, True),
        (["U2,30,,2022-07-01", "U3,30,2022-07-01,2023-06-30"], 110, True),
        (["U2,30,2025-01-01,"], 50, False),
    ],
)
def test_airflow_is_the_most_that_units_ever_supplied_together(calc, others, airflow, asks):
    outcome = calc(units("U1,50,,", *others), CLEANROOM)
    assert outcome["cleanrooms.R1.AFR_PJ"] == airflow
    assert ("design-value-missing" in outcome.codes) == asks


def test_a_design_airflow_is_quiet_when_a_unit_is_replaced(calc):
    files = units("U0,80,,2023-12-31", "U1,80,2024-01-01,")
    outcome = calc(files | {"cleanrooms.csv": "id,V_cr,class,P_d_PJ,AFR_PJ\nR1,4500,6,600,80\n"}, CLEANROOM)
    assert outcome["ER"] == 360
    assert not outcome.codes & {"design-value-missing", "airflow-differs"}


@pytest.mark.parametrize(("room", "unit", "warns"), [(6, 7, True), (1000, 7, True), (7, 6, False), (1000, 6, False)])
def test_room_stricter_than_its_units(calc, room, unit, warns):
    files = {
        "cleanrooms.csv": f"id,V_cr,class,P_d_PJ\nR1,4500,{room},600\n",
        "units.csv": CLEANROOM["units.csv"].replace("yes,6,", f"yes,{unit},"),
    }
    assert ("room-class-stricter" in calc(files, CLEANROOM).codes) == warns
