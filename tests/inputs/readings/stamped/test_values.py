"""Cells that cannot be read are reported on their lines."""

import io
from datetime import datetime, timedelta

import openpyxl
import pytest

from inputs.samples import PLAIN, ROWS
from support import CLEANROOM, ER, PERIOD, READINGS, YEAR, monthly


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("2024-03,C1,80", "2024-03,C1,8O", ["8O", "not a number"]),
        ("2024-03,C1,80", "2024-03,C1,1_000", ["not a number"]),
        ("2024-03,C1,80", "2024-03,C1,10³", ["not a number"]),
        ("2024-03,C1,80", "2024-03,C1,80 kWh", ["unit"]),
        ("2024-03,C1,80", "2024-03,C1,-80", ["below zero"]),
        ("2024-03,C1,80", "2024-03,C1,1,200", ["too many"]),
        ("2024-03,C1,80", "2024-03,C11,80", ["C11", 'Did you mean "C1"']),
        ("2024-03,C1,80", "2024-13,C1,80", ["2024-13"]),
        ("2024-03,C1,80", ",C1,80", ["blank"]),
        ("2024-03,C1,80", "2024-02,C1,81", ["C1", "twice"]),
        ("2024-03,C1,80", '2024-03,C1,"80', ["quote"]),
    ],
)
def test_mistake_is_reported_on_its_line(calc, old, new, words):
    assert calc({READINGS: PLAIN.replace(old, new)}).refused(READINGS, 4, *words)


@pytest.mark.parametrize("header", ["month,id,EC_PJ [MWh],", "month,id,EC_PJ [MWh],remark"])
def test_split_number_does_not_hide_in_a_spare_column(calc, header):
    text = monthly({"C1": "80,", "C2": "40,"}, header).replace("2024-03,C1,80,", "2024-03,C1,1,200,")
    assert calc({READINGS: text}).refused(READINGS, 4, "too many")


def test_one_decimal_comma_does_not_make_thousands_of_the_rest(calc):
    text = monthly({"C1": "80.000", "C2": "40.000"}).replace("2024-03,C1,80.000", '2024-03,C1,"80,5"')
    assert calc({READINGS: text}).refused(READINGS, ..., "decimal")


def test_semicolon_file_asks_for_its_decimal_mark_and_takes_it(calc):
    files = {READINGS: monthly({"C1": "80#000", "C2": "40#000"}).replace(",", ";").replace("#", ",")}
    assert calc(files).refused(READINGS, 2, "decimal")
    assert calc(files | {PERIOD: f'{YEAR}readings: [{{file: power.csv, decimal: ","}}]'})["ER"] == ER


def test_formula_with_no_stored_value_is_refused(calc):
    file = "periods/p1/readings/power.xlsx"
    book = openpyxl.Workbook()
    for row in (*ROWS[:3], ["2024-03", "C1", "=C2"]):
        book.active.append(row)
    output = io.BytesIO()
    book.save(output)
    assert calc({READINGS: None, file: output.getvalue()}).refused(file, 4, "formula")


def test_bad_cell_on_line_three_million_is_reported_by_its_line(calc):
    times = [f"{datetime(2024, 1, 1) + timedelta(minutes=15 * at):%Y-%m-%d %H:%M}" for at in range(30_000)]
    block = "".join(f"{time},U1,@,{at % 9973}.5\n" for at, time in enumerate(times))
    text = "time,id,meter,EC_PJ [Wh]\n" + "".join(block.replace("@", f"m{meter}") for meter in range(100))
    head, line_3_000_000, last, _ = text.rsplit("\n", 3)
    labels, _, _ = line_3_000_000.rpartition(",")
    text = f"{head}\n{labels},8O.2\n{last}\n"
    outcome = calc({READINGS: text, PERIOD: f"{YEAR}readings: [{{file: power.csv, stamp: start}}]"}, base=CLEANROOM)
    assert outcome.refused(READINGS, 3_000_000, "8O.2")
    assert len(outcome.errors) == 1
