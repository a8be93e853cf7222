"""Totals, remarks and second headers."""

import pytest

from inputs.samples import PLAIN, kwh
from support import CLEANROOM, ER, READINGS


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (PLAIN + "Total,,1440\n", "total-row"),
        (PLAIN + "合計,C2,480\n", "total-row"),
        (PLAIN + ",,1440\n", "total-row"),
        (PLAIN + "Total,,1500\n", "total-differs"),
        (PLAIN + "Average,,60\nChecked by QA\n", "line-skipped"),
        (PLAIN.replace("2024-03,C1", "POWER OFF,2024/02/29,23:10\n2024-03,C1"), "line-skipped"),
        (PLAIN + PLAIN, "duplicate"),
        (PLAIN + "2023-12,C1,80\n", "outside-period"),
        (PLAIN.replace("[MWh]", "[MWh],remark").replace("C1,80", 'C1,80,"two\nlines"'), "columns-ignored"),
        (PLAIN.replace(" [MWh]", "\n,,MWh"), "calibration-missing"),
        (PLAIN.replace("EC_PJ [MWh]", '"EC_PJ\n[MWh]"'), "calibration-missing"),
        ('The 6" line\n' + PLAIN, "calibration-missing"),
    ],
)
def test_what_is_no_reading_is_not_counted(calc, text, code):
    outcome = calc({READINGS: text})
    assert outcome["ER"] == ER
    assert code in outcome.codes


@pytest.mark.parametrize("second", ["month,C2 [MWh],C1 [MWh]", ",kWh,kWh", "Month,C3,C4"])
def test_second_header_that_differs_is_refused(calc, second):
    text = f"month,C1 [MWh],C2 [MWh]\n2024-01,80,40\n{second}\n2024-02,40,80\n"
    assert calc({READINGS: text}).refused(READINGS, 3, "second header")


def test_totals_beyond_the_limit_are_named_and_the_last_row_is_still_checked(calc, monkeypatch):
    monkeypatch.setattr("jcm_report.inputs.readings.stamped.stray_rows._MOST_ROWS_SUMMED", 0)
    text = "month,id,EC_PJ [MWh]\n2024-01,U1,5\nTotal,,5\n2024-02,U1,7\n"
    outcome = calc({READINGS: text + ",,12\n"}, base=CLEANROOM)
    assert kwh(outcome) == 12_000
    assert outcome.finding("line-skipped").line == 3
    assert outcome.finding("total-row").line == 5
    assert calc({READINGS: text + ",,9\n"}, base=CLEANROOM).refused(READINGS, 5)
