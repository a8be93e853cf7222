"""Which files and sheets of a readings folder are read."""

import pytest

from inputs.samples import ROWS, workbook
from support import ER, PERIOD, READINGS, YEAR, compressors


def test_litter_is_passed_over(calc):
    litter = {f"periods/p1/readings/{name}": b"\x00\x01" for name in ("~$power.xlsx", ".DS_Store", "Thumbs.db")}
    assert calc(litter).codes == calc().codes


def test_sheet_is_chosen_only_where_that_is_clear(calc):
    file = "periods/p1/readings/power.xlsx"
    notes = [["Read on the first"]]
    assert calc({READINGS: None, file: workbook(Notes=notes, Data=ROWS)})["ER"] == ER
    files = {READINGS: None, file: workbook(Old=ROWS[:5], Data=ROWS)}
    assert calc(files).refused(file, None, "sheet")
    assert calc(files | {PERIOD: f"{YEAR}readings: [{{file: power.xlsx, sheet: data}}]"})["ER"] == ER


FEEDER = "month,Feeder [MWh]\n" + "".join(f"2024-{month:02},40\n" for month in range(1, 13))


def feeder_read_as(*descriptions):
    items = "".join(f"- {{time: month, {description}}}\n" for description in descriptions)
    return {READINGS: FEEDER, PERIOD: f"{YEAR}readings:\n{items}"}


@pytest.mark.parametrize(
    "descriptions",
    [
        ["file: power.csv, columns: {Feeder: {id: C1}}", "file: power.csv, columns: {Feeder: {id: C2}}"],
        ["file: 'p*.csv', columns: {Feeder: {id: C1}}", "file: '*.csv', columns: {feeder: {id: C2}}"],
        ["file: power.csv, columns: {Feeder: {id: C1}, 'Feeder [MWh]': {id: C2}}"],
        ["file: power.csv, columns: {Feeder: {id: C1, meter: a}, 'Feeder [MWh]': {id: C1, meter: b}}"],
    ],
)
def test_column_that_is_read_twice_is_refused(calc, descriptions):
    assert calc(feeder_read_as(*descriptions)).refused(READINGS, 2, "Feeder", "twice")


def test_column_that_is_also_added_to_another_is_refused(calc):
    files = feeder_read_as(
        "file: power.csv, columns: {Night: {id: C1, plus: Feeder}}", "file: power.csv, columns: {Feeder: {id: C2}}"
    )
    files[READINGS] = FEEDER.replace("[MWh]", "[MWh],Night [MWh]").replace(",40", ",40,10")
    assert calc(files).refused(READINGS, 2, "Feeder", "twice")


def test_column_may_pass_from_a_unit_to_its_replacement(calc):
    def replaced(until, since):
        rating = "75,2,5,0.7,293,no,yes,yes,2"
        table = compressors(c1=f"{rating},,{until}", c2=f"{rating},{since},", more=",from,until")
        files = feeder_read_as("file: power.csv, columns: {Feeder: {id: C1}, 'Feeder [MWh]': {id: C2}}")
        return calc(files | {"compressors.csv": table})

    assert replaced("2024-06-30", "2024-07-01")["PE"] == 240
    assert replaced("2024-06-15", "2024-06-16").refused(READINGS, 7, "divide")
