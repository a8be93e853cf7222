from decimal import Decimal

import pytest

from jcm_report.parsing.tables import delimited
from support import COLUMNS, COMPRESSORS, ER, GRID, LOOMS, PERIOD, READINGS, compressors, monthly, project_yaml

TABLE = "compressors.csv"
BLOCK = "methodology: TH_AM002\nversion: 02.0\nfactories:\n  - id: F1\n    supply: grid\n    EF_grid: 0.5\n"


@pytest.mark.parametrize(
    "text",
    [
        BLOCK.replace("02.0", "2"),
        BLOCK.replace("0.5", "0,5"),
        BLOCK.replace("0.5", "500 gCO2/kWh"),
        BLOCK.replace("EF_grid: 0.5", "ef_grid [kgCO2/MWh]: 500"),
        BLOCK.replace("supply: grid", "Supply: GRID").replace("TH_AM002", "th_am002"),
        BLOCK.replace("    supply", "\t\tsupply"),
        BLOCK.replace("supply: ", "supply：").replace("\n", "\r\n"),
        BLOCK.encode("utf-16"),
        f"title: โรงงานตัวอย่าง\n{BLOCK}".encode("cp874"),
    ],
)
def test_yaml_as_people_type_it(calc, text):
    assert calc({"project.yaml": text})["ER"] == ER


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("EF_grid", "EF_gird", 6, ['Did you mean "EF_grid"']),
        ("factories", "factorys", 3, ['Did you mean "factories"']),
        ("TH_AM002", "TH_AM02", 1, ['Did you mean "TH_AM002"']),
        ("02.0", "3", 2, ["01.0", "02.0"]),
        ("0.5\n", "0.5\n    EF_grid: 0.6\n", 7, ["line 6"]),
        ("0.5", "{value: 0,5}", 6, ["comma"]),
        ("0.5", "485.7", 6, ["gCO2/kWh"]),
        ("0.5", "0.5 kW", 6, ["kW", "tCO2/MWh"]),
        ("0.5", "[0.5]", 6, ["single value"]),
        ("    EF_grid: 0.5\n", "", 4, ["EF_grid", "needed"]),
        ("supply: grid", "supply: gird", 5, ['Did you mean "grid"']),
        ("supply: grid", "supply: a: b", 5, ["not valid YAML"]),
        ("version", "format: 2\nversion", 2, ["upgrade"]),
    ],
)
def test_mistake_in_project_yaml_is_one_error_on_its_line(calc, old, new, line, words):
    outcome = calc({"project.yaml": BLOCK.replace(old, new)})
    assert outcome.refused("project.yaml", line, *words)
    assert len(outcome.errors) == 1 or "comma" in words


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (compressors("160,2,5,0.7,30,no,yes,yes,2"), 2, ["T_s_PJ", "°C"]),
        (compressors("160,2,5,7,293,no,yes,yes,2"), 2, ["P_d_PJ", "bar"]),
        (compressors("160,2.5,5,0.7,293,no,yes,yes,2"), 2, ["whole number"]),
        (compressors("160,2,5,0.7,293,maybe,yes,yes,2"), 2, ["yes nor no"]),
        (compressors("160,2,,0.7,293,no,yes,yes,2"), 2, ["FAD", "SP_PJ"]),
        (compressors().replace("C2", "c1"), 3, ["line 2"]),
        (compressors(more=",P_s_JP"), 1, ['Did you mean "P_s_PJ"']),
        (compressors(more=",untill"), 1, ['Did you mean "until"']),
    ],
)
def test_mistake_in_a_table(calc, text, line, words):
    assert calc({TABLE: text}).refused(TABLE, line, *words)


def test_all_errors_come_in_one_go(calc):
    files = {"project.yaml": project_yaml(more="titel: x\n"), TABLE: compressors("160,2,5,0.7,30,no,yes,yes,2", "75")}
    outcome = calc(files | {READINGS: monthly({"C1": 80, "C2": 40}).replace("2024-02,C1,80", "2024-02,C1,x")})
    assert {error.place for error in outcome.errors} == {("project.yaml", 7), (TABLE, 2), (TABLE, 3), (READINGS, 3)}


@pytest.mark.parametrize("large_from", [0, delimited.LARGE])
def test_ids_stay_text(calc, monkeypatch, large_from):
    monkeypatch.setattr(delimited, "LARGE", large_from)
    assert calc({name: text.replace("C1", "7").replace("C2", "007") for name, text in COMPRESSORS.items()})["ER"] == ER
    files = {name: text.replace("C1", "NA").replace("C2", "007") for name, text in COMPRESSORS.items()}
    assert calc(files)["compressors.007.EC_PJ"] == 480
    assert calc(files | {READINGS: files[READINGS].replace("007", "7")}).refused(READINGS, 14, '"7"')


def test_conversion_is_a_step(calc):
    text = compressors("160,2,5,7,19.85,no,yes,yes,2", "75,2,5,7,19.85,no,yes,yes,2")
    outcome = calc({TABLE: text.replace("P_d_PJ", "P_d_PJ [barG]").replace("T_s_PJ", "T_s_PJ (degC)")})
    assert outcome["ER"] == ER
    assert (outcome["compressors.C1.T_s_PJ.given"], outcome["compressors.C1.T_s_PJ"]) == (Decimal("19.85"), 293)


def test_table_with_title_own_column_total_and_footnote(calc):
    text = "Compressor list\n\n" + compressors(more=",Maker") + "Total,235\nValues are from the quotation\n"
    outcome = calc({TABLE: text})
    assert outcome["ER"] == ER
    assert {"columns-ignored", "total-row", "line-skipped"} <= outcome.codes


def test_row_that_opens_with_blanks_is_not_taken_for_units(calc):
    assert calc({TABLE: "from,until,name,id\n,,Turbo,A1\n"}, LOOMS)["ER"] == Decimal("172.5")


def test_table_may_be_a_list_in_project_yaml_but_not_both(calc):
    rows = [dict(zip(COLUMNS.split(","), line.split(","), strict=True)) for line in compressors().split()[1:]]
    files = {"project.yaml": project_yaml(GRID, f"compressors: {rows}\n")}
    assert calc(files | {TABLE: None})["ER"] == ER
    assert calc(files).refused("project.yaml", 7, "both")


def test_table_takes_settings_under_files(calc):
    files = {TABLE: compressors(c2="75,2,5,0.7,293,no,yes,yes,2,01/07/2024", more=",from")}
    assert calc(files).refused(TABLE, 3, "date_order", "files:")
    setting = project_yaml(more="files: [{file: compressors.csv, date_order: dmy}]")
    assert calc(files | {"project.yaml": setting})["compressors.C2.EC_PJ"] == 240


def test_misnamed_calibrations_are_not_passed_over_in_silence(calc):
    assert calc({"calibration.csv": "id\n"}).finding("file-misnamed").file == "calibration.csv"


@pytest.mark.parametrize(
    ("dates", "line"), [("2024-01-01 2024-02-30", 2), ("2024-06-01 2024-01-01", 2), ("01/02/2024 01/03/2024", 1)]
)
def test_bad_period_dates(calc, dates, line):
    assert calc({PERIOD: "start: {}\nend: {}\n".format(*dates.split())}).refused(PERIOD, line)


def test_period_dates_settle_each_other(calc):
    assert calc({PERIOD: "start: 01/02/2567\nend: 31/12/2567\n"}).results["start"] == "2024-02-01"


@pytest.mark.parametrize(
    ("files", "code"),
    [
        ({"corrections.csv": "id\n"}, "file-misplaced"),
        ({"periods/p1/calibrations.xlsx": ""}, "file-misplaced"),
        ({TABLE: compressors(more=",to")}, "column-suspect"),
        ({TABLE: compressors(more=",P_s [MPa]")}, "column-suspect"),
        ({"project.yaml": project_yaml(more="location: Plant #2")}, "text-cut"),
        ({"project.yaml": project_yaml(more="participants: Sample Company (Japan)")}, "sample-left"),
        ({READINGS: monthly({"C1": 0.08, "C2": 40})}, "below-capacity"),
        ({READINGS: "date,id,EC_PJ [MWh]\n2024-01-01,C1,2\n2024-02-01,C1,2\n2024-03-01,C1,2\n"}, "monthly-dates"),
        ({TABLE: compressors("160,2,3,0.7,293,no,yes,yes,2")}, "specific-power-low"),
    ],
)
def test_slip_that_would_change_a_result_is_a_warning(calc, files, code):
    assert calc(files).finding(code).severity == "warning"
    assert code not in calc().codes
