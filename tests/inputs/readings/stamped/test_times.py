"""The time that each reading covers."""

from inputs.samples import QUARTERS, export, kwh
from support import PERIOD, READINGS, YEAR


def test_dates_that_fit_both_orders_need_the_setting(calc):
    files = {READINGS: "date,id,EC_PJ [MWh]\n03/04/2024,C1,2\n05/06/2024,C1,2\n"}
    assert calc(files).refused(READINGS, 2, "date_order")
    outcome = calc(files | {PERIOD: f"{YEAR}readings: [{{file: power.csv, date_order: MDY}}]"})
    assert outcome["compressors.C1.EC_PJ.reading.2024-03-04"] == 2


def test_midnight_that_runs_backwards_names_the_setting(calc):
    rows = [*QUARTERS[1:], ("15 00:00", 10)]
    assert calc(base=export(rows, "stamp: end")).refused(READINGS, 5, "midnight: same-day")
    outcome = calc(base=export(rows, "stamp: end, midnight: same-day"))
    assert kwh(outcome) == 40
    assert "gap" not in outcome.codes


def test_export_needs_its_stamp(calc):
    assert calc(base=export(QUARTERS, "kind: amount")).refused(READINGS, 1, "stamp")


def test_stamps_a_second_late_do_not_overlap(calc):
    rows = [("15 00:00:00", 10), ("15 06:00:01", 10), ("15 12:00:02", 10), ("15 18:00:00", 10)]
    outcome = calc(base=export(rows))
    assert kwh(outcome) == 40
    assert "gap" not in outcome.codes
