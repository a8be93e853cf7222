"""Tables of equipment and calibrations, in files and in project.yaml."""

import csv
from decimal import Decimal

import pytest

from inputs.samples import Percent, workbook
from jcm_report.parsing.tables import delimited
from support import CALIBRATIONS, COMPRESSORS, ER, GRID, LOOMS, READINGS, compressors, project_yaml

TABLE = "compressors.csv"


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


def with_ids(c1, c2):
    return {name: text.replace("C1", c1).replace("C2", c2) for name, text in COMPRESSORS.items()}


@pytest.mark.parametrize("large_from", [0, delimited.LARGE])
def test_ids_stay_text(calc, monkeypatch, large_from):
    monkeypatch.setattr(delimited, "LARGE", large_from)
    assert calc(with_ids(c1="7", c2="007"))["ER"] == ER
    files = with_ids(c1="NA", c2="007")
    assert calc(files)["compressors.007.EC_PJ"] == 480
    assert calc(files | {READINGS: files[READINGS].replace("007", "7")}).refused(READINGS, 14, '"7"')


def test_conversion_is_a_step(calc):
    text = compressors("160,2,5,7,19.85,no,yes,yes,2", "75,2,5,7,19.85,no,yes,yes,2")
    outcome = calc({TABLE: text.replace("P_d_PJ", "P_d_PJ [barG]").replace("T_s_PJ", "T_s_PJ (degC)")})
    assert outcome["ER"] == ER
    assert outcome["compressors.C1.T_s_PJ.given"] == Decimal("19.85")
    assert outcome["compressors.C1.T_s_PJ"] == 293


def test_table_with_title_own_column_total_and_footnote(calc):
    text = "Compressor list\n\n" + compressors(more=",Maker") + "Total,235\nValues are from the quotation\n"
    outcome = calc({TABLE: text})
    assert outcome["ER"] == ER
    assert {"columns-ignored", "total-row", "line-skipped"} <= outcome.codes


def test_row_that_opens_with_blanks_is_not_taken_for_units(calc):
    assert calc({TABLE: "from,until,name,id\n,,Turbo,A1\n"}, base=LOOMS)["ER"] == Decimal("172.5")


def test_table_may_be_a_list_in_project_yaml_but_not_both(calc):
    rows = list(csv.DictReader(compressors().splitlines()))
    files = {"project.yaml": project_yaml(GRID, f"compressors: {rows}\n")}
    assert calc(files | {TABLE: None})["ER"] == ER
    assert calc(files).refused("project.yaml", 7, "both")


def test_table_takes_settings_under_files(calc):
    files = {TABLE: compressors(c2="75,2,5,0.7,293,no,yes,yes,2,01/07/2024", more=",from")}
    assert calc(files).refused(TABLE, 3, "date_order", "files:")
    setting = project_yaml(more="files: [{file: compressors.csv, date_order: dmy}]")
    assert calc(files | {"project.yaml": setting})["compressors.C2.EC_PJ"] == 240


def test_cell_formatted_as_percent_is_read_as_shown(calc):
    row = ["C2", "EC_PJ", "M", "2022-01-01", "2022-12-31", Percent(0.002), 0]
    outcome = calc({"calibrations.xlsx": workbook(Data=[CALIBRATIONS.strip().split(","), row])})
    assert outcome["compressors.C2.EC_PJ"] == 480 * Decimal("0.998")
