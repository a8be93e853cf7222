"""Each key of a description, on a file that needs it. All are about one day of the unit U1."""

import pytest

from inputs.samples import ONE_DAY, kwh
from support import CLEANROOM, PERIOD, READINGS

E = "columns: {E: {unit: kWh}}"


@pytest.fixture
def read(calc):
    def outcome_of(text, keys, period=ONE_DAY, file=READINGS):
        return calc({READINGS: None, file: text, PERIOD: f"{period}readings: [{{file: '*', {keys}}}]"}, base=CLEANROOM)

    return outcome_of


THIRTY = {
    "no heading": (
        "2024-03-15 00:00,10\n2024-03-15 12:00,20\n",
        "heading_rows: 0, time: column 1, stamp: start, columns: {column B: {unit: kWh}}",
    ),
    "repeated heading": ("date,E,E\n2024-03-15,7,30\n", "columns: {column C: {unit: kWh}}"),
    "merged heading": (
        "Title\ndate,U1,,Other\n,Peak,Night,Peak\n2024-03-15,10,20,99\n",
        "first_row: 4, heading_rows: 2, columns: {U1 Peak: {unit: kWh, plus: Night}}",
    ),
    "table among others": (
        "<table><tr><td>Title</table><table><tr><td>date<td>E<tr><td>2024-03-15<td>30</table>"
        "<table><tr><td>Charge<td>120</table>",
        f"table: 2, {E}",
    ),
    "rows picked": ("date,What,E\n2024-03-15,real,30\n2024-03-15,reactive,9\n", f"where: {{What: REAL}}, {E}"),
    "id and meter in columns": (
        "date,Room,Panel,E\n2024-03-15,U1,a,10\n2024-03-15,U1,b,20\n",
        f"id_column: Room, meter_column: Panel, {E}",
    ),
    "shifts, one of them twice": (
        "date,Shift,E\n2024-03-15,day,15\n,night,15\n,night,15\n2024-03-15,day,15\n",
        f"sum_over: Shift, fill_down: date, {E}",
    ),
    "times across": (
        "Day,0:00,12:00,Total\n2024-03-15,10,20,30\n",
        "across: ['0:00', '12:00'], time: [Day, heading], stamp: start, columns: {value: {unit: kWh}}",
    ),
    "slots": (
        "Day,Slot,E\n2024-03-15,1,10\n2024-03-15,2,20\n",
        f"time: [Day, Slot], first_slot: 1, interval: 12 h, {E}",
    ),
    "days of a month": (
        "March 2024\nDay,E\n14,5\n15,30\n",
        f"date: title, time: Day, first_slot: 1, interval: 1 day, {E}",
    ),
    "date in the title": (
        "Printed 20/03/2024\nReport for 15 Mar 2024\nTime,E\n0:00,10\n12:00,20\n",
        f"date: title, time: Time, stamp: start, {E}",
    ),
    "end on the next start": (
        "From,To,E\n2024-03-15,2024-03-16,30\n2024-03-16,2024-03-17,9\n",
        f"start: From, end: To, last_day: excluded, {E}",
    ),
    "one date and two times": (
        "Day,From,To,E\n2024-03-15,00:00,12:00,10\n2024-03-15,12:00,00:00,20\n",
        f"start: [Day, From], end: [Day, To], {E}",
    ),
    "previous and current": (
        "date,Was,E\n2024-03-15,990,20\n",
        "rollover: 1000, columns: {E: {unit: kWh, minus: Was}}",
    ),
    "two registers, one rolling over": (
        "time,E,F\n2024-03-15 00:00,995,500\n2024-03-15 12:00,5,505\n2024-03-16 00:00,15,510\n",
        "kind: register, rollover: 1000, columns: {E: {unit: kWh, plus: F}}",
    ),
    "two registers in rows, one reading missed": (
        "time,Tariff,E\n2024-03-15 00:00,a,100\n2024-03-15 00:00,b,500\n2024-03-15 12:00,a,110\n"
        "2024-03-16 00:00,a,120\n2024-03-16 00:00,b,510\n",
        f"kind: register, sum_over: Tariff, {E}",
    ),
    "zone": ("time,E\n2024-03-14 17:00,100\n2024-03-15 17:00,130\n", f"zone: UTC, kind: register, {E}"),
    "a unit in each cell": (
        "time,E\n2024-03-15 00:00,0.01 MWh\n2024-03-15 12:00,20 kWh\n",
        "stamp: start, columns: {E: {}}",
    ),
    "words for no reading": (
        "time,E\n2024-03-15 00:00,0\n2024-03-15 06:00,NaN\n2024-03-15 09:00,unavailable\n2024-03-15 12:00,-999.0\n"
        "2024-03-16 00:00,30\n",
        f"kind: register, no_reading: -999, {E}",
    ),
    "mean and maximum": ("date,E\n2024-03-15,30\nHighest kWh,30\nกิโลวัตต์ต่ำสุด,30\n", E),
}


@pytest.mark.parametrize("name", THIRTY)
def test_layout(read, name):
    outcome = read(*THIRTY[name])
    assert kwh(outcome) == 30
    assert not outcome.codes & {"gap", "rows-alike", "total-differs", "heading-merged", "register-dips"}


def test_date_in_the_name(read):
    keys = f"date: file name, time: Time, stamp: start, {E}"
    assert kwh(read("Time,E\n0:00,10\n12:00,20\n", keys, file="periods/p1/readings/log_20240315.csv")) == 30


def test_two_dates_in_the_title_are_refused(read):
    outcome = read("2024-03-15,2024-03-16\nTime,E\n0:00,10\n", f"date: title, time: Time, stamp: start, {E}")
    assert outcome.refused(READINGS, ..., "several dates")


def test_rows_that_nothing_picks_are_refused(read):
    assert read("date,What,E\n2024-03-15,real,30\n", f"where: {{What: reel}}, {E}").refused(PERIOD, 3, '"real"')


def test_a_column_cannot_be_added_to_itself(read):
    assert read("date,E\n2024-03-15,30\n", "columns: {E: {unit: kWh, plus: column B}}").refused(PERIOD, 3, "twice")


def test_fault_in_an_added_column_is_quoted(read):
    assert read("date,E,F\n2024-03-15,30,err\n", "columns: {E: {unit: kWh, plus: F}}").refused(READINGS, 2, '"err"')


def test_number_with_no_unit_among_several_units_is_refused(read):
    text = "time,E\n2024-03-15 00:00,1 MWh\n2024-03-15 08:00,2 kWh\n2024-03-15 16:00,3\n"
    assert read(text, "stamp: start, columns: {E: {}}").refused(READINGS, 4, "no unit")


def test_fall_that_the_sum_of_registers_hides_is_refused(read):
    text = "time,E,F\n2024-03-15 00:00,9,500\n2024-03-16 00:00,1,530\n"
    assert read(text, "kind: register, columns: {E: {unit: kWh, plus: F}}").refused(READINGS, 3, "falls")


def test_fall_that_the_sum_of_rows_hides_is_refused(read):
    text = "time,T,E\n2024-03-15 00:00,a,9\n2024-03-15 00:00,b,50\n2024-03-16 00:00,a,1\n2024-03-16 00:00,b,80\n"
    assert read(text, f"kind: register, sum_over: T, {E}").refused(READINGS, 4, "falls")


def test_blank_tariff_is_doubted_where_it_is_seldom_blank(read):
    text = "date,E,F\n" + "".join(f"2024-03-{day},1,{'' if day == 15 else 2}\n" for day in range(10, 20))
    assert read(text, "columns: {E: {unit: kWh, plus: F}}").finding("part-blank").line == 7


def test_previous_reading_that_differs_is_doubted(read):
    text = "date,Was,E\n2024-03-14,0,100\n2024-03-15,10,130\n"
    assert read(text, "columns: {E: {unit: kWh, minus: Was}}").finding("readings-disjoint").line == 3


def power_at(minutes):
    return "time,P\n" + "".join(f"2024-03-15 {minute // 60}:{minute % 60:02},60\n" for minute in minutes)


VARYING = "kind: power, stamp: start, interval: varies, columns: {P: {unit: kW}}"
CHANGING = [*range(0, 720, 60), *range(720, 1440, 15)]


def test_interval_that_changes(read):
    outcome = read(power_at(CHANGING), VARYING)
    assert kwh(outcome) == 1440
    assert "gap" not in outcome.codes


@pytest.mark.parametrize(("missing", "minutes"), [([300], 60), ([900], 15), ([900, 915, 930], 45)])
def test_hole_is_a_gap_though_the_interval_changes(read, missing, minutes):
    outcome = read(power_at(minute for minute in CHANGING if minute not in missing), VARYING)
    assert kwh(outcome) == 1440 - minutes
    assert "gap" in outcome.codes


def test_power_logged_on_change_is_held_up_to_the_longest_step(read):
    text = power_at([0, 10, 130, 150, 600, 700, 1430, 1440])
    assert kwh(read(text, f"{VARYING}, longest: 13 h")) == 1440
    outcome = read(text, f"{VARYING}, longest: 8 h")
    assert kwh(outcome) == 1440 - 730 + 10
    assert "gap" in outcome.codes


def test_irregular_bills(read):
    bills = ["2023-12-31,9", "2024-01-29,1", "2024-03-03,2", "2024-03-31,3", "2024-04-30,4"]
    keys = f"time: Read, stamp: end, interval: varies, {E}"
    months = "start: 2024-01-01\nend: 2024-04-30\n"
    whole = read("\n".join(["Read,E", *bills]), keys, months)
    assert kwh(whole) == 10
    assert not whole.codes & {"gap", "length-assumed"}
    assert "gap" in read("\n".join(["Read,E", *bills[:2], *bills[3:]]), keys, months).codes
    assert "length-assumed" in read("\n".join(["Read,E", *bills[1:]]), keys, months).codes
