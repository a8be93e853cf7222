"""project.yaml, and the files around it."""

import pytest

import jcm_report
from support import ER, PERIOD, READINGS, YEAR, compressors, monthly, project_yaml, write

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


def test_all_errors_come_in_one_go(calc):
    files = {"project.yaml": project_yaml(more="titel: x\n"), TABLE: compressors("160,2,5,0.7,30,no,yes,yes,2", "75")}
    outcome = calc(files | {READINGS: monthly({"C1": 80, "C2": 40}).replace("2024-02,C1,80", "2024-02,C1,x")})
    assert {error.place for error in outcome.errors} == {("project.yaml", 7), (TABLE, 2), (TABLE, 3), (READINGS, 3)}


def test_every_sample_text_that_is_left_is_quoted(calc):
    more = "participants: Sample Company (Japan)\nlocation: Sample value, replace it"
    finding = calc({"project.yaml": project_yaml(more=more)}).finding("sample-left")
    assert '"Sample Company", "Sample value, replace it"' in finding.message


@pytest.mark.parametrize(
    ("file", "code"),
    [("site.yml", "file-misnamed"), ("Site.yaml.txt", "file-misnamed"), ("projects/site.yaml", "file-misplaced")],
)
def test_site_settings_that_are_not_read_are_a_warning(content, project, file, code):
    write(content, {file: "base_url: https://example.org/\n", "site.png": ""})
    warnings = [each for each in jcm_report.check(content, jobs=1) if each.code.startswith("file-")]
    assert [(each.file, each.code) for each in warnings] == [(file, code)]


def test_misnamed_calibrations_are_not_passed_over_in_silence(calc):
    assert calc({"calibration.csv": "id\n"}).finding("file-misnamed").file == "calibration.csv"


@pytest.mark.parametrize(
    ("files", "code"),
    [
        ({"corrections.csv": "id\n"}, "file-misplaced"),
        ({"site.yaml": "base_url: https://example.org/\n"}, "file-misplaced"),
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


def test_comma_in_a_companys_name_makes_no_second_participant(content, project, build):
    names = "participants: [Example Air Co., Ltd. (Japan), Limited Editions, Example Chips, Inc.]"
    write(project, {"project.yaml": project_yaml(more=names)})
    page = (build() / "projects/plant/index.html").read_text(encoding="utf-8")
    assert "Example Air Co., Ltd. (Japan)<br>Limited Editions<br>Example Chips, Inc." in page


def test_error_elsewhere_leaves_a_warning_answered(calc):
    outcome = calc(
        {
            PERIOD: f"{YEAR}answers: [{{code: gap, answer: The meter failed.}}]\n",
            READINGS: monthly({"C1": 80, "C2": 40}).replace("2024-02,C1,80\n", ""),
            "periods/p1/verification.yaml": "entity: Invented Assurance\nopinion: perhaps\n",
        }
    )
    assert outcome.errors
    assert outcome.finding("gap").answer == "The meter failed."


def test_calibration_that_cannot_be_read_is_not_also_a_lapse(calc):
    header = "id,parameter,date,valid_until,permissible_error\n"
    first = "C1,EC_PJ,2023-06-01,2024-05-31,1\n"
    assert "calibration-lapsed" in calc({"calibrations.csv": header + first}).codes
    outcome = calc({"calibrations.csv": f"{header}{first}C1,EC_PJ,2024-06-01,2024-05-31,1\n"})
    assert outcome.refused("calibrations.csv", 3, "valid_until")
    assert "calibration-lapsed" not in outcome.codes


def test_table_that_stands_twice_is_not_also_misnamed(calc):
    outcome = calc({"calibrations.csv": "id\n", "calibrations.xlsx": ""})
    assert outcome.refused("calibrations.xlsx", None, "the same table")
    assert "file-misnamed" not in outcome.codes
