"""The same readings under two units or meters of one period."""

import random
from decimal import Decimal

import pytest

from engine_cases import HOUSE_READINGS, by_month, logged, replaced_on, varied, warnings
from support import ER, MEASURED, PERIOD, READINGS, TWO_METHODOLOGIES, YEAR, monthly, several_yaml

FIGURES = varied(1)
DAYS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
HOURS = 24 * 366


@pytest.mark.parametrize(
    ("copy", "line"),
    [
        (FIGURES, 14),
        ([*FIGURES[3:], *varied(2, 3)], 14),
        ([*varied(2, 6), *FIGURES[1:7]], 20),
    ],
    ids=["whole", "shifted", "half"],
)
def test_copied_months(calc, copy, line):
    found = calc({READINGS: by_month({"C1": FIGURES, "C2": copy})}).finding("same-readings")
    assert (found.facts["id"], found.facts["other"], found.line) == ("C2", "C1", line)


def test_copy_in_another_unit_under_a_second_meter(calc):
    in_kwh = [Decimal(figure) * 1000 for figure in FIGURES]
    files = {
        READINGS: by_month({"C1,a": FIGURES, "C2,": [40] * 12}, "month,id,meter,EC_PJ [MWh]"),
        "periods/p1/readings/second.csv": by_month({"C1,b": in_kwh}, "month,id,meter,EC_PJ [kWh]"),
    }
    assert calc(files).finding("same-readings").facts["point"] == "C1 (b)"


def test_copy_under_another_methodology_but_not_the_factory_that_both_have(calc):
    house = [f"{fuel},{made}" for fuel, made in zip(varied(3, 12, 190, 210), varied(4, 12, 780, 820), strict=True)]
    files = {
        "project.yaml": several_yaml(MEASURED),
        READINGS: by_month({"C1": FIGURES, "C2": varied(2), "U1": FIGURES}),
        HOUSE_READINGS: by_month({"F1": house}, "month,id,FC_PJ [t],EG_PJ [MWh]"),
    }
    outcome = calc(files, TWO_METHODOLOGIES)
    assert outcome.errors == []
    assert outcome.finding("same-readings").facts["id"] == "U1"


def test_one_month_copied_within_a_logged_year(calc):
    first = varied(1, HOURS, places=1)
    second = varied(2, HOURS, places=1)
    second[5000:5720] = first[1001:1721]
    found = calc(logged({"C1": first, "C2": second})).finding("same-readings")
    assert found.facts["dates"][:7] in ("2024-07", "2024-08")
    assert found.facts["other_dates"].startswith("2024-02")


@pytest.mark.parametrize(
    "figures",
    [
        ["45.678"] * 12,
        [40, 45, 50, 45, 40, 35, 45, 50, 55, 40, 45, 50],
        [41, 43, 42, 44, 40, 39, 42, 45, 43, 41, 44, 42],
        [f"{1.23456 * days:.3f}" for days in DAYS],
    ],
    ids=["flat", "round", "whole", "steady load"],
)
def test_equal_months_that_tell_nothing(calc, figures):
    assert warnings(calc({READINGS: by_month({"C1": figures, "C2": figures})})) == set()


def test_equal_machines_side_by_side(calc):
    draws = random.Random(1)
    first = [0 if hour // 24 % 7 > 4 else draws.randint(40, 70) for hour in range(HOURS)]
    second = [figure and figure + draws.choice([-1, 0, 0, 0, 0, 1]) for figure in first]
    assert warnings(calc(logged({"C1": first, "C2": second}))) == set()


def test_fans_at_one_speed_on_coarse_meters(calc):
    figures = [int(12.02 * (hour + 1)) - int(12.02 * hour) for hour in range(HOURS)]
    assert warnings(calc(logged({"C1": figures, "C2": figures}))) == set()


@pytest.mark.parametrize(("june", "codes"), [(80, {"same-readings"}), (79, {"mostly-out-of-service"}), (40, set())])
def test_month_of_a_replacement(calc, june, codes):
    lines = monthly({"C1": 80}, months=range(1, 6)) + f"2024-06,C1,{40 if june == 40 else 80}\n2024-06,C2,{june}\n"
    files = {READINGS: lines, "periods/p1/readings/new.csv": monthly({"C2": 80}, months=range(7, 13))}
    outcome = calc(files | replaced_on("2024-06-15", "2024-06-16"))
    assert warnings(outcome) == codes


def test_month_under_a_meter_and_its_replacement(calc):
    header = "month,id,meter,EC_PJ [MWh]"
    files = {
        READINGS: monthly({"C1,old": 80}, header, months=range(1, 7)),
        "periods/p1/readings/new.csv": monthly({"C1,new": 80}, header, months=range(6, 13)),
        "periods/p1/readings/other.csv": monthly({"C2": 40}),
    }
    assert calc(files).finding("same-readings").facts["dates"] == "2024-06-01 – 2024-06-30"


def test_answer_needs_no_warning_in_sight(calc):
    outcome = calc({PERIOD: f"{YEAR}answers: [{{code: same-readings, answer: Another project shares the feeder.}}]"})
    assert warnings(outcome) == set()
    assert outcome["ER"] == ER
