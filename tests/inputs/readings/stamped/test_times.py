"""The time that each reading covers."""

import pytest

from inputs.samples import QUARTERS, export, kwh
from jcm_report import editions
from support import CLEANROOM, PERIOD, READINGS, YEAR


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


@pytest.mark.parametrize("mark", ["-", " - ", "～", " to "])
@pytest.mark.parametrize("stamp", ["start", "end"])
def test_range_gives_both_ends_whatever_the_stamp(calc, mark, stamp):
    rows = [(f"15 {hour:02}:00{mark}{(hour + 6) % 24:02}:00", hour + 1) for hour in (0, 6, 12, 18)]
    outcome = calc(base=export(rows, f"stamp: {stamp}"))
    assert kwh(outcome) == 1 + 7 + 13 + 19
    assert not outcome.codes & {"gap", "other-zone"}


def test_ranges_that_stop_a_minute_short_leave_no_gap(calc):
    rows = [(f"15 {hour:02}:00-{hour + 5:02}:59", 10) for hour in (0, 6, 12, 18)]
    assert kwh(calc(base=export(rows, "kind: power", column="{unit: kW}", header="kW"))) == 240


ZONED = {
    "UTC": [("14T17:00:00Z", 100), ("15T05:00:00Z", 130), ("15T17:00:00Z", 190), ("16T05:00:00Z", 290)],
    "west": [("14 12:00-05:00", 100), ("15 00:00-05:00", 130), ("15 12:00-05:00", 190), ("16 00:00-05:00", 290)],
    "Japan": [("15 02:00 JST", 100), ("15 14:00 JST", 130), ("16 02:00 JST", 190), ("16 14:00 JST", 290)],
}
IN_BANGKOK = {"project.yaml": CLEANROOM["project.yaml"] + "timezone: Asia/Bangkok\n"}


@pytest.mark.parametrize("zone", ZONED)
def test_zones_are_converted_or_else_a_warning(calc, zone):
    files = export(ZONED[zone], "kind: register")
    assert "other-zone" in calc(base=files).codes
    outcome = calc(IN_BANGKOK, base=files)
    assert kwh(outcome) == 90
    assert "other-zone" not in outcome.codes


@pytest.mark.parametrize("ending", ["", "000", ".0"])
def test_unix_time(calc, ending):
    midnight = 1710435600  # of 15 March 2024 in Bangkok
    text = f"time,kWh\n{midnight}{ending},100\n{midnight + 86400}{ending},190\n"
    assert kwh(calc(IN_BANGKOK | {READINGS: text}, base=export([], "kind: register"))) == 90


def test_unknown_timezone_is_refused(calc):
    project = CLEANROOM["project.yaml"] + "timezone: Bangkok\n"
    assert calc({"project.yaml": project}, base=CLEANROOM).refused("project.yaml", ..., "Asia/Bangkok")


def test_first_edition_takes_a_range_for_a_zone(calc):
    rows = [(f"15 {hour:02}:00-{hour + 6:02}:00", hour + 1) for hour in (0, 6, 12, 18)]
    with editions.under(editions.FIRST):
        assert kwh(calc(base=export(rows, "stamp: end"))) == 7 + 13 + 19
