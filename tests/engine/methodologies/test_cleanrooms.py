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
