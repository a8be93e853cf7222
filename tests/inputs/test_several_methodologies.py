"""Compressors and a cleanroom in one project. By hand: 110.4 and 360 tonnes, of 720 and 240 emitted."""

import csv
from decimal import Decimal

import pytest

import jcm_report
from support import (
    CALIBRATIONS,
    COMPRESSORS,
    GRID,
    LOOMS,
    MEASURED,
    PERIOD,
    POWER_HOUSE,
    READINGS,
    TWO_METHODOLOGIES,
    VERIFICATION,
    YEAR,
    compressors,
    errors_of,
    monthly,
    run,
    several_yaml,
    write,
)

CORRECTIONS = "periods/p1/corrections.csv"


@pytest.fixture
def two(calc):
    return lambda files=None: calc(files, base=TWO_METHODOLOGIES)


def claims(outcome):
    assert not outcome.errors
    return {each["methodology"]: each["claimable"] for each in outcome.results["methodologies"]}


def test_the_results_are_added(two):
    outcome = two()
    assert (outcome["RE"], outcome["PE"], outcome["ER"]) == (Decimal("1430.4"), 960, Decimal("470.4"))
    assert claims(outcome) == {"TH_AM002": 110, "TH_AM006": 360}
    criteria = outcome.results["eligibility"]["criteria"]
    assert [criterion["methodology"] for criterion in criteria] == ["TH_AM002"] * 2 + ["TH_AM006"] * 4
    ids = [step["id"] for step in outcome.results["steps"]]
    assert len(set(ids)) == len(ids)


def test_each_methodology_is_rounded_down_by_itself(two):
    outcome = two({READINGS: monthly({"C1": 80, "C2": 40, "U1": "40.1"})})
    assert outcome["ER"] == Decimal("471.3")  # 110.4 + 360.9
    assert outcome.results["claimable"] == 470


def test_a_criterion_takes_away_only_its_own_methodology(two):
    outcome = two({"compressors.csv": compressors("160,2,5,0.7,293,yes,yes,yes,2")})
    assert claims(outcome) == {"TH_AM002": 0, "TH_AM006": 360}
    assert outcome.results["claimable"] == 360
    assert "under TH_AM002" in outcome.finding("not-eligible").message


def test_an_entity_may_verify_the_sound_methodology_alone(two):
    def codes(tonnes):
        verification = {"periods/p1/verification.yaml": VERIFICATION.replace("110", str(tonnes))}
        return two(verification | {"compressors.csv": compressors("160,2,5,0.7,293,yes,yes,yes,2")}).codes

    warnings = {"verified-differs", "verified-ineligible"}
    assert warnings.isdisjoint(codes(360))
    assert warnings <= codes(470)


def test_one_logger_file_serves_both(two):
    rows = "".join(f"2024-{month:02},80,40,40\n" for month in range(1, 13))
    assert two({READINGS: f"month,C1 [MWh],C2 [MWh],U1 [MWh]\n{rows}"})["ER"] == Decimal("470.4")


def test_an_unknown_id_is_looked_for_under_both(two):
    outcome = two({READINGS: monthly({"C1": 80, "C2": 40, "U11": 40})})
    assert outcome.refused(READINGS, ..., "compressors and units", "U1")


def test_an_id_under_both_would_count_twice(two):
    units = TWO_METHODOLOGIES["units.csv"].replace("U1", "C1")
    outcome = two({"units.csv": units, READINGS: monthly({"C1": 80, "C2": 40})})
    assert outcome.refused("compressors.csv", 2, "TH_AM002 and TH_AM006", "twice")


def test_a_correction_and_a_calibration_reach_their_own_unit(two):
    correction = "id,time,action,value,reason\nU1,2024-03,replace,20 MWh,Misread\n"
    calibration = CALIBRATIONS + "U1,EC_PJ,M,2023-12-01,2025-01-01,1,0\n"
    outcome = two({CORRECTIONS: correction, "calibrations.csv": calibration})
    assert claims(outcome) == {"TH_AM002": 110, "TH_AM006": 345}
    assert {each.facts["id"] for each in outcome.findings if each.code == "calibration-missing"} == {"C1", "C2"}


def test_a_correction_by_line_need_meet_only_one_of_them(two):
    outcome = two({CORRECTIONS: "file,line,action,reason\npower.csv,26,leave out,Doubtful\n"})
    assert claims(outcome) == {"TH_AM002": 110, "TH_AM006": 330}


def test_a_factory_s_fuel_counts_for_both(two):
    outcome = two(POWER_HOUSE | {"project.yaml": several_yaml(MEASURED)})
    assert outcome["ER"] == Decimal("470.4") * Decimal("0.7") / Decimal("0.5")


def test_one_invoice_covers_both(two):
    def codes(total):
        return two({PERIOD: f"{YEAR}invoices:\n  - {{parameter: EC_PJ, total: {total} MWh}}\n"}).codes

    assert "invoice-agrees" in codes(1920)
    assert "invoice-agrees" not in codes(1440)


def test_changes_reach_the_methodologies_that_have_the_row(two):
    changes = """changes:
  - {date: 2024-01-01, id: F1, set: {EF_grid: 1, semiconductor_plant: yes}, reason: A new factor}
  - {date: 2024-01-01, id: C2, set: {SP_PJ: 6}, reason: Rated again}
"""
    outcome = two({"project.yaml": several_yaml(more=changes)})
    assert claims(outcome) == {"TH_AM002": 124, "TH_AM006": 720}  # C2 saves nothing, and C1 13% of 960


@pytest.mark.parametrize("version", ["TH_AM002-01.0", "{TH_AM002: '01.0'}", "'01.0'"])
def test_a_period_names_the_methodology_whose_version_differs(two, version):
    outcome = two({PERIOD: f"{YEAR}version: {version}\n"})
    assert [each["version"] for each in outcome.results["methodologies"]] == ["01.0", "01.0"]


def test_two_methodologies_have_one_table_name(calc):
    table = compressors() + "A1,,,,,,,,,\n"
    files = LOOMS | {"compressors.csv": table, "periods/p1/readings/air.csv": COMPRESSORS[READINGS]}
    outcome = calc({"project.yaml": several_yaml(GRID, names="TH_AM002-02.0, TH_AM004", cleanroom=False)}, base=files)
    assert claims(outcome) == {"TH_AM002": 110, "TH_AM004": 172}


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (several_yaml(names="TH_AM002-02.0, TH_AM002-01.0"), "named twice"),
        (several_yaml(more="version: 2\n"), "Put each version in its name"),
        (several_yaml(more="eligibility:\n  1: {statement: Yes}\n"), "under its methodology's code"),
    ],
)
def test_what_cannot_say_which_methodology_it_means_is_refused(two, settings, words):
    assert two({"project.yaml": settings}).refused("project.yaml", ..., words)


def test_the_next_period_has_blank_readings_for_both(content):
    project = write(content / "projects/plant", TWO_METHODOLOGIES)
    assert run("new", "--period", project).returncode == 0
    with (project / "periods/2025/readings/EC_PJ.csv").open(encoding="utf-8-sig") as file:
        assert {row["id"] for row in csv.DictReader(file)} == {"C1", "C2", "U1"}
    assert errors_of(jcm_report.calc(project / "periods/p1").findings) == []
