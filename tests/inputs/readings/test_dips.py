"""Registers that dip or reset, and faults that cannot touch the period."""

import pytest

from inputs.samples import QUARTERS, export, kwh
from jcm_report import editions
from support import READINGS


def hourly(changed, opening=950_000):
    """10 kWh an hour through 15 March."""
    return [(f"15 {hour:02}:00", changed.get(hour, opening + 10 * hour)) for hour in range(25)]


@pytest.mark.parametrize("rollover", ["", ", rollover: 1000000"])
@pytest.mark.parametrize("changed", [{5: 0}, dict.fromkeys(range(5, 15), 0), {5: 950_039}, {5: 95_005}])
def test_dip_that_is_undone_is_left_out(calc, changed, rollover):
    outcome = calc(base=export(hourly(changed), f"kind: register{rollover}"))
    assert kwh(outcome) == 240
    assert outcome.finding("register-dips").line == 7


def test_first_edition_takes_a_zero_for_a_rollover(calc):
    rows = [("15 00:00", 950), ("15 01:00", 951), ("15 02:00", 952), ("15 03:00", 0), ("16 00:00", 974)]
    files = export(rows, "kind: register, rollover: 1000")
    assert kwh(calc(base=files)) == 24
    with editions.under(editions.FIRST):
        assert kwh(calc(base=files)) == 1024


def test_zero_before_the_first_reading_is_a_gap(calc):
    outcome = calc(base=export(hourly({0: 0}), "kind: register"))
    assert kwh(outcome) == 230
    assert {"gap", "register-dips"} <= outcome.codes


def test_new_register_that_climbs_back_is_no_dip(calc):
    rows = hourly({hour: 10 * (hour - 5) + 1 for hour in range(5, 25)}, opening=50)
    assert calc(base=export(rows, "kind: register")).refused(READINGS, 7, "falls")


def test_register_that_turns_over_between_few_readings_has_no_dip(calc):
    rows = [("15 00:00", 0), ("15 06:00", 60), ("15 12:00", 20), ("15 18:00", 80), ("16 00:00", 40)]
    assert kwh(calc(base=export(rows, "kind: register, rollover: 100"))) == 240


def test_counter_that_closes_each_day_at_midnight(calc):
    rows = [("14 12:00", 50), ("15 00:00", 90), ("15 12:00", 100), ("16 00:00", 130), ("16 12:00", 20)]
    outcome = calc(base=export(rows, "kind: register, resets: daily"))
    assert kwh(outcome) == 130
    assert "gap" not in outcome.codes


def test_counter_that_is_zero_at_midnight_loses_the_last_interval(calc):
    rows = [("14 12:00", 50), ("15 00:00", 0), ("15 12:00", 100), ("15 23:00", 130), ("16 00:00", 0)]
    outcome = calc(base=export(rows, "kind: register, resets: daily"))
    assert kwh(outcome) == 130
    assert "gap" in outcome.codes


def test_faulty_amounts_outside_the_period_are_noted(calc):
    outcome = calc(base=export([("14 18:00", -1), *QUARTERS, ("17 00:00", 2), ("17 00:00", 3), ("17 06:00", "err")]))
    assert kwh(outcome) == 40
    assert "fault-outside-period" in outcome.codes


@pytest.mark.parametrize("later", [[("16 02:00", "err")], [("16 01:00", 950_250), ("16 02:00", 5)]])
def test_faults_beyond_a_registers_closing_reading_are_noted(calc, later):
    assert kwh(calc(base=export(hourly({}) + later, "kind: register"))) == 240


def test_faults_that_bear_on_the_closing_reading_are_errors(calc):
    assert calc(base=export([*hourly({}), ("16 01:00", 950_100)], "kind: register")).refused(READINGS, 27, "falls")
    rows = [*hourly({})[:-1], ("16 01:00", "err"), ("16 02:00", 950_260)]
    assert calc(base=export(rows, "kind: register")).refused(READINGS, 26, "err")
