"""What each column is taken to mean."""

import pytest

from inputs.samples import PLAIN, QUARTERS, ROWS, export, kwh, workbook
from support import CLEANROOM, ER, PERIOD, READINGS, monthly

ORDINARY_LAYOUTS = {
    "Thai header": PLAIN.replace("month", "เดือน"),
    "Japanese year and month": PLAIN.replace("month", "年,月").replace("2024-", "2024,"),
    "Buddhist year": PLAIN.replace("month", "year,month").replace("2024-01", "2567,Jan").replace("2024-", "2024,"),
    "unit column": monthly({"C1": "80,MWh", "C2": "40,MWh"}, "month,id,EC_PJ,unit"),
    "thousands of kWh": PLAIN.replace("MWh", "千kWh"),
    "time of reading": monthly({"C1": "80,08:00", "C2": "40,08:10"}, "month,id,EC_PJ [MWh],time"),
    "remark of a logger": PLAIN.replace("2024-03,C1", "POWER OFF,2024/02/29,23:10,5\n2024-03,C1"),
    "months as numbers": workbook(
        Data=[ROWS[0], *([float(month.replace("-", ".")), id, amount] for month, id, amount in ROWS[1:])]
    ),
}


@pytest.mark.parametrize("layout", ORDINARY_LAYOUTS)
def test_other_ordinary_layouts(calc, layout):
    assert calc({READINGS: ORDINARY_LAYOUTS[layout]})["ER"] == ER


def test_days_beside_a_helper_column_of_months(calc):
    text = "date,month,id,EC_PJ [MWh]\n" + "".join(f"2024-01-{day:02},2024-01,U1,1\n" for day in range(1, 32))
    assert kwh(calc({READINGS: text}, base=CLEANROOM)) == 31_000


def test_wide_column_for_an_unknown_id_is_refused(calc):
    text = "month,C1 [MWh],C3 [MWh],Total [MWh]\n2024-01,80,40,120\n"
    assert calc({READINGS: text}).refused(READINGS, 1, "C3")
    assert calc({READINGS: text.replace("C3", "C2")})["PE"] == 60


@pytest.mark.parametrize("unit", ["kW", "kvarh", "MWh"])
def test_header_that_contradicts_the_unit_set_is_refused(calc, unit):
    files = export(QUARTERS)
    assert calc(base=files | {READINGS: files[READINGS].replace("kWh", f"kWh [{unit}]")}).refused(PERIOD, 4, unit)


def test_unit_column_that_contradicts_the_header_is_refused(calc):
    text = monthly({"C1": "80,MWh", "C2": "40,kWh"}, "month,id,EC_PJ [MWh],unit")
    assert calc({READINGS: text}).refused(READINGS, 14, "kWh")
