"""The solar and chiller patterns, from `new` to the pages."""

import io
from datetime import datetime, timedelta

import openpyxl
import pytest

import jcm_report
from pattern_cases import CHILLER, CHILLERS, DECLARED, SOLAR, cold, roof
from sealing import seal
from support import COMPRESSORS, PERIOD, READINGS, Outcome, monthly, read_tree, write

BARE = {"calibration-missing", "source-missing"}
ENTERED = "The participants entered the code, values and criteria of EX_PV"


@pytest.fixture
def calc_own(content):
    def calculate(files, solar=SOLAR, chiller=CHILLER):
        write(content, {"methodologies/solar.yaml": solar, "methodologies/chiller.yaml": chiller})
        return Outcome(write(content / "projects/p", files) / "periods/p1")

    return calculate


def alarms(outcome):
    return {finding.code for finding in outcome.findings if finding.severity != "note"} - BARE


def test_the_worked_solar_case_year_by_year(calc_own):
    """A university's 667.2 kWp roof, from the design document of a Thai T-VER project as a public copy gives it."""
    outputs = [963_915, 960_059, 956_219, 952_394, 948_584, 944_790, 941_011]
    lines = [f"{year}-01-01,{year}-12-31,PV1,{kWh},5801.68\n" for year, kWh in enumerate(outputs, start=2026)]
    files = roof("rated_power: 667.2, own_use_metered: yes") | {
        PERIOD: "start: 2026-01-01\nend: 2032-12-31",
        READINGS: "start,end,id,EG [kWh],EC_own [kWh]\n" + "".join(lines),
    }
    outcome = calc_own(files)
    assert [year["whole_tonnes"] for year in outcome.results["years"]] == [448, 446, 444, 443, 441, 439, 437]
    assert outcome["claimable"] == 3098
    assert int(outcome["ER"]) == 3102
    assert alarms(outcome) <= {"period-not-ended"}


def test_own_use_that_is_not_metered_is_nil_in_every_year(calc_own):
    readings = "start,end,id,EG [MWh]\n2023-01-01,2023-12-31,PV1,1000\n2024-01-01,2024-12-31,PV1,1500\n"
    outcome = calc_own(roof() | {PERIOD: "start: 2023-01-01\nend: 2024-12-31", READINGS: readings})
    assert outcome["PE"] == 0
    assert outcome["claimable"] == 468 + 702
    assert alarms(outcome) == set()


def hourly(*, shift=0, peak=700):
    """Two clear days. A meter counts the inverter's standby use at night as output."""
    lines = []
    for hour in range(48):
        start = datetime(2024, 3, 1) + timedelta(hours=hour)
        output = max(0.2, peak * (1 - abs((hour + shift) % 24 - 12) / 6))
        lines.append(f"{start},{start + timedelta(hours=1)},PV1,{output:.1f}\n")
    return {PERIOD: "start: 2024-03-01\nend: 2024-03-02", READINGS: "start,end,id,EG [kWh]\n" + "".join(lines)}


@pytest.mark.parametrize(
    ("files", "codes"),
    [
        (hourly(), set()),
        (hourly(shift=7), {"output-at-night"}),
        (hourly(peak=1300), {"above-sunlight", "unusual-result"}),
        ({READINGS: monthly({"PV1": 200}, "month,id,EG [MWh]")}, {"unusual-result"}),
        ({READINGS: monthly({"PV1": 300}, "month,id,EG [MWh]")}, {"above-sunlight", "unusual-result"}),
        ({READINGS: monthly({"PV1": 12}, "month,id,EG [MWh]")}, {"unusual-result"}),
    ],
)
def test_solar_output(calc_own, files, codes):
    assert alarms(calc_own(roof() | files)) == codes


def test_a_solar_factor_in_grams(calc_own):
    assert "EF_RE" in calc_own(roof(), solar=SOLAR.replace("0.4682", "468.2")).finding("unusual-result").message


def test_a_pattern_brings_no_factor_and_needs_a_rated_power(calc_own):
    without_factor = SOLAR.replace("constants: {EF_RE: {value: 0.4682}}", "")
    assert "value" in calc_own(roof(), solar=without_factor).errors[0].message
    assert calc_own(roof("own_use_metered: no")).refused("project.yaml", 2, "rated_power")


@pytest.mark.parametrize(
    ("declaration", "status", "claimable", "codes"),
    [
        (DECLARED, "met", 674, set()),
        ("eligibility: {1: {met: yes}}", "met", 674, {"declared-without-evidence"}),
        ("eligibility: {1: {met: no}}", "not met", 0, {"not-eligible"}),
        ("eligibility: {1: {statement: They are.}}", "unknown", 674, {"eligibility-unknown"}),
        ("", "unknown", 674, {"eligibility-unknown"}),
    ],
)
def test_a_declared_criterion(calc_own, declaration, status, claimable, codes):
    outcome = calc_own(roof(more=declaration))
    assert outcome.results["eligibility"]["status"] == status
    assert outcome["claimable"] == claimable  # 1,440 MWh × 0.4682
    assert alarms(outcome) == codes


def test_no_declaration_overrules_a_test(calc):
    settings = COMPRESSORS["project.yaml"] + "eligibility: {1: {met: yes}}"
    assert calc({"project.yaml": settings}).refused("project.yaml", 7, "Remove `met`")


@pytest.mark.parametrize(
    ("row", "codes"),
    [
        ("500,295,6,5", set()),
        ("1758 kW,295,6,5", set()),
        (",295,3.2,2.9", set()),
        ("500,295,5,6", {"ratio-upside-down", "negative-reductions"}),
        (",295,0.64,0.58", {"unusual-decimal"}),
        (",295,7.5,5", {"unusual-result"}),
        ("500,1758,6,5", {"unusual-result"}),
        (",29.5,6,5", {"above-capacity"}),
    ],
)
def test_chiller_checks(calc_own, row, codes):
    assert alarms(calc_own(cold(CHILLERS.replace("500,295,6,5", row)))) == codes


def test_reference_cop_from_the_methodology_file(calc_own):
    by_size = "tables: {chillers: {inputs: {COP_RE: {otherwise: 4.8 if cooling_capacity > 400 else 4}}}}"
    assert calc_own(cold(CHILLERS.replace("6,5", "6,")), chiller=CHILLER + by_size)["ER"] == 150  # 600 × (6 / 4.8 − 1)


def test_chillers_take_no_default_from_other_documents(calc_own):
    factory = "supply: captive, captive_method: default, fuel: diesel, captive_renewable: no"
    assert calc_own(cold(factory=factory)).refused("project.yaml", 2, "EF_captive_default")
    assert calc_own(cold(factory=f"{factory}, EF_captive_default: 0.7"))["PE"] == 840


def test_chillers_beside_compressors(calc_own):
    settings = "methodology: [TH_AM002-02.0, EX_COLD]\nfactories: [{id: F1, supply: grid, EF_grid: 0.5}]"
    readings = monthly({"C1": 80, "C2": 41, "CH1": 100})
    outcome = calc_own(COMPRESSORS | {"project.yaml": settings, "chillers.csv": CHILLERS, READINGS: readings})
    assert outcome["claimable"] == 111 + 120
    assert alarms(outcome) == set()


@pytest.mark.parametrize(("pattern", "claimable"), [("solar", 696), ("Chiller", 150)])
def test_new_is_quiet_until_its_samples_are_taken_for_real(content, pattern, claimable):
    created = jcm_report.new(pattern, content / "projects/p")
    assert created.methodology_file == content / f"methodologies/{pattern.lower()}.yaml"
    assert jcm_report.check(content, jobs=1) == []
    assert Outcome(created.folder / "periods/2025")["claimable"] == claimable

    settings = created.folder / "project.yaml"
    settings.write_text(settings.read_text().replace("\nexample: yes", ""))
    left = {finding.file for finding in jcm_report.check(content, jobs=1) if finding.code == "sample-left"}
    assert f"../../methodologies/{pattern.lower()}.yaml" in left


def test_new_uses_the_file_that_follows_the_pattern(content):
    write(content, {"methodologies/ours.yaml": SOLAR})
    created = jcm_report.new("solar", content / "projects/p")
    assert read_tree(content / "methodologies") == {"ours.yaml": SOLAR.encode()}
    assert "methodology: EX_PV" in (created.folder / "project.yaml").read_text()

    write(content, {"methodologies/other.yaml": SOLAR.replace("EX_PV", "EX_PV2")})
    (finding,) = jcm_report.new("solar", content / "projects/q").findings
    assert "EX_PV2-01.0" in finding.message


def test_new_writes_over_nothing(content):
    write(content, {"methodologies/Solar.yml": CHILLER, "projects/taken/notes.txt": "Mine"})
    before = read_tree(content)
    assert jcm_report.new("solar", content / "projects/taken").findings[0].code == "exists"
    assert read_tree(content) == before

    assert jcm_report.new("solar", content / "projects/p").methodology_file.name == "solar-2.yaml"
    assert before.items() <= read_tree(content).items()


def test_new_outside_a_content_folder_makes_one(tmp_path):
    created = jcm_report.new("solar", tmp_path / "roof")
    assert created.folder == tmp_path / "roof/projects/roof"
    assert jcm_report.check(tmp_path / "roof", jobs=1) == []


def test_every_page_and_worksheet_says_who_entered_the_values(calc_own, build):
    calc_own(roof())
    site = build()
    pages = list((site / "projects/p").rglob("*.html"))
    assert len(pages) >= 7
    assert [page.name for page in pages if ENTERED not in page.read_text()] == []
    assert "The participants entered its code" in (site / "methodologies/EX_PV-01.0.html").read_text()
    assert "The methodology gives no rule" not in (site / "projects/p/p1/index.html").read_text()
    assert "participants’ own declaration" in (site / "projects/p/eligibility.html").read_text()

    (workbook,) = site.rglob("*.xlsx")
    for sheet in openpyxl.load_workbook(io.BytesIO(workbook.read_bytes())):
        assert any(ENTERED in str(cell) for row in sheet.iter_rows(max_row=5, values_only=True) for cell in row)


def test_an_archive_brings_the_pattern(calc_own, content):
    calc_own(roof())
    seal(content / "projects/p/periods/p1")
    assert jcm_report.verify(content / "projects/p/archive/p1-r1.zip").ok
