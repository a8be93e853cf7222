"""Which files and sheets of a readings folder are read."""

from inputs.samples import ROWS, workbook
from support import ER, PERIOD, READINGS, YEAR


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
