"""A logger that repeats one value, and a generator's meter at zero."""

import pytest

from engine_cases import HOUSE_READINGS, by_month, logged, varied
from support import MEASURED, project_yaml

HOURS = 24 * 60


def with_standstill(figures, value, readings, hours=1):
    changed = [*figures[:20], *[value] * readings, *figures[20 + readings :]]
    return logged({"C1": changed, "C2": varied(9, len(figures))}, hours)


@pytest.mark.parametrize(
    "files",
    [
        with_standstill(varied(1, HOURS, places=2), "44.37", 30),
        with_standstill(varied(1, HOURS, 30, 70, places=0), 57, 24 * 8),
        with_standstill(varied(1, 90, 900, 1100, places=1), "987.6", 9, hours=24),
        logged({"C1": ["44.37"] * HOURS, "C2": varied(9, HOURS)}),
    ],
    ids=["fine", "coarse", "daily", "throughout"],
)
def test_frozen_logger(calc, files):
    assert calc(files).finding("logger-frozen").facts["id"] == "C1"


@pytest.mark.parametrize(
    "files",
    [
        with_standstill(varied(1, HOURS), 0, 24 * 20),
        with_standstill(varied(1, HOURS), "1.234", 24 * 20),
        with_standstill(varied(1, HOURS, 30, 70, places=0), 70, 24 * 3),
        with_standstill(varied(1, HOURS, 11, 13, places=0), 12, 24 * 30),
        with_standstill(["12.25", "12.5"] * (HOURS // 2), "12.25", 24 * 30),
        logged({"C1": ["12.5"] * HOURS, "C2": [12] * HOURS}),
    ],
    ids=["idle", "standby", "full load", "fan", "fan in quarters", "fan throughout"],
)
def test_steady_machine_is_no_frozen_logger(calc, files):
    assert "logger-frozen" not in calc(files).codes


def power_house(months):
    readings = by_month({"F1": months}, "month,id,FC_PJ [t],EG_PJ [MWh]")
    return {"project.yaml": project_yaml(MEASURED), HOUSE_READINGS: readings}


def test_generator_at_zero_while_fuel_burns(calc):
    found = calc(power_house(["200,800"] * 9 + ["200,0"] * 3)).finding("meter-at-zero")
    assert (found.facts["dates"], found.facts["percent"], found.line) == ("2024-10-01 – 2024-12-31", "25", 11)


def test_idle_generator_burns_next_to_nothing(calc):
    assert "meter-at-zero" not in calc(power_house(["200,800"] * 9 + ["0,0", "0,0", "3,0"])).codes
