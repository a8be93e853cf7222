"""Time without a reading."""

import pytest

from engine_cases import HOUSE_READINGS, PLAIN_READINGS, WORSE_UNIT
from support import ER, MEASURED, POWER_HOUSE, READINGS, compressors, monthly, project_yaml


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


@pytest.mark.parametrize(
    ("months", "first_day", "ending"),
    [
        ([], "", "give its row a `from` or an `until`."),
        (range(4, 13), "", "later, give its row a `from`."),
        (range(4, 13), "2024-02-01", "counts as zero."),
        (range(1, 10), "", "counts as zero."),
    ],
)
def test_gap_points_to_blank_dates_of_service_only_where_they_explain_it(calc, months, first_day, ending):
    ratings = "5,0.7,293,no,yes,yes,2"
    table = compressors(c1=f"160,2,{ratings},", c2=f"75,2,{ratings},{first_day}", more=",from")
    readings = monthly({"C1": 80}) + "".join(f"2024-{month:02},C2,40\n" for month in months)
    assert calc({"compressors.csv": table, READINGS: readings}).finding("gap").message.endswith(ending)
