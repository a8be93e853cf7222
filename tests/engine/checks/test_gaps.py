"""Time without a reading."""

from engine_cases import HOUSE_READINGS, PLAIN_READINGS, WORSE_UNIT
from support import ER, MEASURED, POWER_HOUSE, READINGS, project_yaml


def test_gap_counts_as_zero_only_where_that_is_conservative(calc):
    gap = {READINGS: PLAIN_READINGS.replace("2024-05,C2,40\n", "")}
    assert calc(gap)["ER"] == ER - 4
    assert "2024-05-01 – 2024-05-31" in calc(gap).finding("gap").message
    assert calc(gap | WORSE_UNIT).refused(READINGS, ..., "C2", "raise")


def test_gap_in_generation_is_an_error_even_where_the_grid_is_lower(calc):
    text = POWER_HOUSE[HOUSE_READINGS]
    factory = MEASURED.replace("captive,", "both, EF_grid: 0.5,")
    files = {"project.yaml": project_yaml(factory)}
    assert calc(files | {HOUSE_READINGS: text.replace("05,F1,200,800", "05,F1,200,")}).refused(
        HOUSE_READINGS, ..., "EG_PJ"
    )
    assert "gap" in calc(files | {HOUSE_READINGS: text.replace("05,F1,200,800", "05,F1,,800")}).codes
