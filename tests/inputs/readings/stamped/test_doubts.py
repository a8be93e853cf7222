"""What could be read, but perhaps not as it was meant, is a warning."""

import pytest

from inputs.samples import ONE_DAY, kwh, workbook
from support import CLEANROOM, PERIOD, READINGS

JANUARY = "start: 2024-01-01\nend: 2024-01-31\n"


def register(rows, settings=""):
    description = f"{{file: power.csv, time: When, kind: register, columns: {{E: {{unit: kWh}}}}, {settings}}}"
    return CLEANROOM | {READINGS: f"When,E\n{rows}", PERIOD: f"{JANUARY}readings: [{description}]"}


def test_register_labelled_by_month_needs_its_end(calc):
    rows = "2023-12,100\n2024-01,130\n2024-02,180\n"
    assert "stamp: end" in calc(base=register(rows)).finding("register-by-month").message
    for stamp, used in (("end", 30), ("start", 50)):
        outcome = calc(base=register(rows, f"stamp: {stamp}"))
        assert kwh(outcome) == used
        assert "register-by-month" not in outcome.codes


def test_register_read_on_named_days_is_not_doubted(calc):
    assert "register-by-month" not in calc(base=register("2024-01-01,130\n2024-02-01,180\n")).codes


@pytest.mark.parametrize(
    ("second_row", "is_doubted"), [(["", "On Peak", "Off Peak"], True), (["2023-12", 1, 1], False)]
)
def test_figures_beside_a_heading(calc, second_row, is_doubted):
    book = workbook(Data=[["month", "U1 [kWh]"], second_row, ["2024-01", 5, 7]])
    assert ("heading-merged" in calc({READINGS: book, PERIOD: JANUARY}, base=CLEANROOM).codes) == is_doubted


def test_figures_under_merged_cells(calc):
    page = "<table><tr><td>month<td colspan=2>U1 [kWh]</tr>\n<tr><td>2024-01<td>5<td>7</tr></table>"
    assert "column C" in calc({READINGS: page, PERIOD: JANUARY}, base=CLEANROOM).finding("heading-merged").message


@pytest.mark.parametrize(
    ("first", "second", "is_doubted"),
    [("day", "night", True), ("day", "Day", False), ("1", "2", False), ("2024-04-01", "2024-04-02", False)],
)
def test_rows_that_differ_in_another_column(calc, first, second, is_doubted):
    text = f"date,own,U1 [kWh]\n2024-03-15,{first},9\n2024-03-15,{second},9\n"
    assert ("rows-alike" in calc({READINGS: text, PERIOD: ONE_DAY}, base=CLEANROOM).codes) == is_doubted
