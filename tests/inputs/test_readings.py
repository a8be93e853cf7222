import io
import re
from datetime import datetime, timedelta
from decimal import Decimal

import pytest
import xlsxwriter

from support import CALIBRATIONS, CLEANROOM, COMPRESSORS, ER, PERIOD, READINGS, YEAR, monthly

PLAIN = COMPRESSORS[READINGS]
OTHER = "periods/p1/readings/more.csv"
CORRECTIONS = "periods/p1/corrections.csv"
DAY = "start: 2024-03-15\nend: 2024-03-15\n"


def export(rows, settings="stamp: start", more=None, column="{id: U1, parameter: EC_PJ, unit: kWh}"):
    """One day of one unit, from (time, value) pairs."""
    text = "time,kWh\n" + "".join(f"2024-03-{time},{value}\n" for time, value in rows)
    period = f"{DAY}readings:\n  - {{file: '*.csv', {settings}, columns: {{kWh: {column}}}}}\n"
    return CLEANROOM | {READINGS: text, PERIOD: period} | (more or {})


def kwh(outcome):
    return outcome["units.U1.EC_PJ"] * 1000


def workbook(**sheets):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        for name, rows in sheets.items():
            sheet, percent = book.add_worksheet(name), book.add_format({"num_format": "0.0%"})
            for at, row in enumerate(rows):
                for column, cell in enumerate(row):
                    if isinstance(cell, tuple):
                        sheet.write(at, column, cell[0], percent)
                    else:
                        sheet.write(at, column, cell)
    return output.getvalue()


ROWS = [line.split(",") for line in PLAIN.splitlines()]
QUARTERS = [(f"15 {hour:02}:00", 10) for hour in (0, 6, 12, 18)]
REGISTER = [("15 00:00", 100), ("15 08:00", 130), ("15 16:00", 150), ("16 00:00", 190)]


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


def test_dates_that_fit_both_orders_need_the_setting(calc):
    files = {READINGS: "date,id,EC_PJ [MWh]\n03/04/2024,C1,2\n05/06/2024,C1,2\n"}
    assert calc(files).refused(READINGS, 2, "date_order")
    outcome = calc(files | {PERIOD: f"{YEAR}readings: [{{file: power.csv, date_order: MDY}}]"})
    assert outcome["compressors.C1.EC_PJ.reading.2024-03-04"] == 2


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


def test_litter_is_passed_over(calc):
    litter = {f"periods/p1/readings/{name}": b"\x00\x01" for name in ("~$power.xlsx", ".DS_Store", "Thumbs.db")}
    assert calc(litter).codes == calc().codes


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
    assert (outcome["ER"], "gap" in outcome.codes) == (ER, False)


def test_total_beside_its_own_meters_is_refused(calc):
    assert calc({OTHER: monthly({"C1,a": 50}, "month,id,meter,EC_PJ [MWh]")}).refused(READINGS, 2, "twice")


def test_wide_column_for_an_unknown_id_is_refused(calc):
    text = "month,C1 [MWh],C3 [MWh],Total [MWh]\n2024-01,80,40,120\n"
    assert calc({READINGS: text}).refused(READINGS, 1, "C3")
    assert calc({READINGS: text.replace("C3", "C2")})["PE"] == 60


def test_the_block_that_an_error_prints_works(calc):
    text = "Logger 7\nDate,Time,Usage_kWh\n" + "".join(f"2024/03/15,{hour}:00,5\n" for hour in range(1, 25))
    (error,) = calc({READINGS: text, PERIOD: DAY}, CLEANROOM).errors
    assert '"Usage_kWh"' in error.message
    assert kwh(calc({READINGS: text, PERIOD: DAY + error.message.partition("\n")[2]}, CLEANROOM)) == 120


def test_midnight_that_runs_backwards_names_the_setting(calc):
    rows = [*QUARTERS[1:], ("15 00:00", 10)]
    assert calc(base=export(rows, "stamp: end")).refused(READINGS, 5, "midnight: same-day")
    outcome = calc(base=export(rows, "stamp: end, midnight: same-day"))
    assert (kwh(outcome), "gap" in outcome.codes) == (40, False)


def test_export_needs_its_stamp(calc):
    assert calc(base=export(QUARTERS, "kind: amount")).refused(READINGS, 1, "stamp")


def test_stamps_a_second_late_do_not_overlap(calc):
    outcome = calc(base=export([(f"{time}:0{at % 3}", value) for at, (time, value) in enumerate(QUARTERS)]))
    assert (kwh(outcome), "gap" in outcome.codes) == (40, False)


def test_rate_taken_for_an_amount_names_the_setting(calc):
    assert calc(base=export(QUARTERS, column="{id: U1, unit: kW}")).refused(PERIOD, 4, "kind: power")


def test_missing_register_reading_is_no_gap(calc):
    outcome = calc(base=export([REGISTER[0], ("15 08:00", "----"), *REGISTER[2:]], "kind: register"))
    assert (kwh(outcome), "gap" in outcome.codes) == (90, False)


@pytest.mark.parametrize("overlap", [0, 1])
def test_register_runs_on_across_downloads(calc, overlap):
    later = {OTHER: export(REGISTER[2 - overlap :])[READINGS]}
    assert kwh(calc(base=export(REGISTER[:2], "kind: register", later))) == 90


@pytest.mark.parametrize("settings", ["kind: register", "kind: register, rollover: 100000"])
def test_falling_register_is_refused(calc, settings):
    rows = [*REGISTER[:2], ("15 16:00", 129), REGISTER[3]]
    assert calc(base=export(rows, settings)).refused(READINGS, 4, "rollover")


def test_spike_is_replaced_and_both_values_are_steps(calc):
    corrections = "id,time,action,value,reason\nU1,2024-03-15 12:00,replace,11,Spike\n"
    outcome = calc(base=export([*QUARTERS[:2], ("15 12:00", 99999), QUARTERS[3]], more={CORRECTIONS: corrections}))
    assert kwh(outcome) == 41
    steps = {(step["value"], step.get("file"), step.get("reason")) for step in outcome.results["steps"]}
    assert {("99999", READINGS, "Spike"), ("11", CORRECTIONS, None)} <= steps


def test_unreadable_cell_and_line_can_be_left_out(calc):
    corrections = "file,line,action,reason\npower.csv,4-5,leave out,Garbled\n"
    outcome = calc(base=export([*QUARTERS[:2], ("15 12:00", "Err7"), ("1x", 3)], more={CORRECTIONS: corrections}))
    assert (kwh(outcome), "gap" in outcome.codes) == (20, True)


@pytest.mark.parametrize(("value", "total"), [("", 70), ("18", 88)])
def test_replaced_register(calc, value, total):
    corrections = f"id,time,action,value,reason\nU1,2024-03-15 16:00,new register,{value},New meter\n"
    rows = [*REGISTER[:2], ("15 16:00", 2), ("16 00:00", 42)]
    outcome = calc(base=export(rows, "kind: register", {CORRECTIONS: corrections}))
    assert (kwh(outcome), "gap" in outcome.codes) == (total, not value)


@pytest.mark.parametrize(
    ("row", "word"), [("C1,2025-01,leave out,,Why", "no reading"), ("C1,2024-01,leave out,,", "reason")]
)
def test_faulty_correction_is_refused(calc, row, word):
    assert calc({CORRECTIONS: f"id,time,action,value,reason\n{row}\n"}).refused(CORRECTIONS, 2, word)


def test_sheet_is_chosen_only_where_that_is_clear(calc):
    file, notes = "periods/p1/readings/power.xlsx", [["Read on the first"]]
    assert calc({READINGS: None, file: workbook(Notes=notes, Data=ROWS)})["ER"] == ER
    files = {READINGS: None, file: workbook(Old=ROWS[:5], Data=ROWS)}
    assert calc(files).refused(file, None, "sheet")
    assert calc(files | {PERIOD: f"{YEAR}readings: [{{file: power.xlsx, sheet: data}}]"})["ER"] == ER


def test_formula_with_no_stored_value_is_refused(calc):
    import openpyxl

    book, output, file = openpyxl.Workbook(), io.BytesIO(), "periods/p1/readings/power.xlsx"
    for row in (*ROWS[:3], ["2024-03", "C1", "=C2"]):
        book.active.append(row)
    book.save(output)
    assert calc({READINGS: None, file: output.getvalue()}).refused(file, 4, "formula")


def test_cell_formatted_as_percent_is_read_as_shown(calc):
    row = ["C2", "EC_PJ", "M", "2022-01-01", "2022-12-31", (0.002,), 0]
    outcome = calc({"calibrations.xlsx": workbook(Data=[CALIBRATIONS.strip().split(","), row])})
    assert outcome["compressors.C2.EC_PJ"] == 480 * Decimal("0.998")


def test_sums_are_exact_beyond_64_bits(calc):
    outcome = calc({READINGS: monthly({"C1": "80.0000000000000000000001", "C2": 40})})
    step = next(step for step in outcome.results["steps"] if step["id"] == "compressors.C1.EC_PJ")
    assert step["value"] == "960.0000000000000000000012"


def test_bad_cell_on_line_three_million_is_reported_by_its_line(calc):
    times = [f"{datetime(2024, 1, 1) + timedelta(minutes=15 * at):%Y-%m-%d %H:%M}" for at in range(30_000)]
    block = "".join(f"{time},U1,@,{at % 9973}.5\n" for at, time in enumerate(times))
    text = "time,id,meter,EC_PJ [Wh]\n" + "".join(block.replace("@", f"m{meter}") for meter in range(100))
    head, line_3_000_000, last, _ = text.rsplit("\n", 3)
    text = f"{head}\n{re.sub('[^,]*$', '8O.2', line_3_000_000, count=1)}\n{last}\n"
    outcome = calc({READINGS: text, PERIOD: f"{YEAR}readings: [{{file: power.csv, stamp: start}}]"}, CLEANROOM)
    assert outcome.refused(READINGS, 3_000_000, "8O.2")
    assert len(outcome.errors) == 1


@pytest.mark.parametrize("unit", ["kW", "kvarh", "MWh"])
def test_header_that_contradicts_the_unit_set_is_refused(calc, unit):
    files = export(QUARTERS)
    assert calc(base=files | {READINGS: files[READINGS].replace("kWh", f"kWh [{unit}]")}).refused(PERIOD, 4, unit)


@pytest.mark.parametrize("second", ["month,C2 [MWh],C1 [MWh]", ",kWh,kWh", "Month,C3,C4"])
def test_second_header_that_differs_is_refused(calc, second):
    text = f"month,C1 [MWh],C2 [MWh]\n2024-01,80,40\n{second}\n2024-02,40,80\n"
    assert calc({READINGS: text}).refused(READINGS, 3, "second header")


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace("month", "เดือน"),
        PLAIN.replace("month", "年,月").replace("2024-", "2024,"),
        PLAIN.replace("month", "year,month").replace("2024-01", "2567,Jan").replace("2024-", "2024,"),
        monthly({"C1": "80,MWh", "C2": "40,MWh"}, "month,id,EC_PJ,unit"),
        PLAIN.replace("MWh", "千kWh"),
        monthly({"C1": "80,08:00", "C2": "40,08:10"}, "month,id,EC_PJ [MWh],time"),
        PLAIN.replace("2024-03,C1", "POWER OFF,2024/02/29,23:10,5\n2024-03,C1"),
        workbook(Data=[ROWS[0], *([float(row[0].replace("-", ".")), *row[1:]] for row in ROWS[1:])]),
    ],
    ids=range(8),
)
def test_other_ordinary_layouts(calc, text):
    assert calc({READINGS: text})["ER"] == ER


def test_unit_column_that_contradicts_the_header_is_refused(calc):
    text = monthly({"C1": "80,MWh", "C2": "40,kWh"}, "month,id,EC_PJ [MWh],unit")
    assert calc({READINGS: text}).refused(READINGS, 14, "kWh")


def test_multiplier_is_a_step(calc):
    outcome = calc(base=export(REGISTER, "kind: register", column="{id: U1, unit: kWh, multiplier: 40}"))
    assert (outcome["units.U1.EC_PJ.raw.sum"], kwh(outcome)) == (90, 3600)


@pytest.mark.parametrize(("action", "total", "code"), [("exclude", 30, "gap"), ("leave out", 90, "register-bridged")])
def test_stretch_of_a_register(calc, action, total, code):
    corrections = f"id,time,until,action,reason\nU1,2024-03-15 08:00,2024-03-15 16:00,{action},Wired wrongly\n"
    outcome = calc(base=export(REGISTER, "kind: register", {CORRECTIONS: corrections}))
    assert (kwh(outcome), code in outcome.codes) == (total, True)


def test_block_for_mean_power_takes_every_column_that_is_an_id(calc):
    text = "When,C1 [kW],C2 [kW]\n" + "".join(f"2024-03-15 {hour}:00,100,50\n" for hour in range(1, 25))
    (error,) = calc({READINGS: text, PERIOD: DAY}).errors
    assert calc({READINGS: text, PERIOD: DAY + error.message.partition("\n")[2]})["PE"] == Decimal("1.8")


def test_days_beside_a_helper_column_of_months(calc):
    text = "date,month,id,EC_PJ [MWh]\n" + "".join(f"2024-01-{day:02},2024-01,U1,1\n" for day in range(1, 32))
    assert kwh(calc({READINGS: text}, CLEANROOM)) == 31_000


def test_totals_beyond_the_limit_are_named_and_the_last_row_is_still_checked(calc, monkeypatch):
    monkeypatch.setattr("jcm_report.inputs.readings.stamped.stray_rows._MOST_ROWS_SUMMED", 0)
    text = "month,id,EC_PJ [MWh]\n2024-01,U1,5\nTotal,,5\n2024-02,U1,7\n"
    outcome = calc({READINGS: text + ",,12\n"}, CLEANROOM)
    assert (kwh(outcome), outcome.finding("line-skipped").line, outcome.finding("total-row").line) == (12_000, 3, 5)
    assert calc({READINGS: text + ",,9\n"}, CLEANROOM).refused(READINGS, 5)
