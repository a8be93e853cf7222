"""Several files and meters for one monitoring point."""

from inputs.samples import OTHER
from support import ER, READINGS, monthly


def test_same_reading_in_another_unit_counts_once(calc):
    assert calc({OTHER: "month,id,EC_PJ [kWh]\n2024-03,C1,80000\n"})["ER"] == ER


def test_meters_of_one_unit_are_added_and_each_may_have_gaps(calc):
    text = monthly({"C1,a": 50, "C1,b": 30, "C2,": 40}, "month,id,meter,EC_PJ [MWh]")
    assert calc({READINGS: text})["ER"] == ER
    assert "2024-12-01" in calc({READINGS: text.replace("2024-12,C1,b,30\n", "")}).finding("gap").message


def test_meter_that_takes_over_leaves_no_gap(calc):
    header = "month,id,meter,EC_PJ [MWh]"
    files = {READINGS: monthly({"C1,old": 80, "C2,": 40}, header, months=range(1, 7))}
    outcome = calc(files | {OTHER: monthly({"C1,new": 80, "C2,": 40}, header, months=range(7, 13))})
    assert outcome["ER"] == ER
    assert "gap" not in outcome.codes


def test_total_beside_its_own_meters_is_refused(calc):
    assert calc({OTHER: monthly({"C1,a": 50}, "month,id,meter,EC_PJ [MWh]")}).refused(READINGS, 2, "twice")


def test_sums_are_exact_beyond_64_bits(calc):
    outcome = calc({READINGS: monthly({"C1": "80.0000000000000000000001", "C2": 40})})
    step = next(step for step in outcome.results["steps"] if step["id"] == "compressors.C1.EC_PJ")
    assert step["value"] == "960.0000000000000000000012"
