"""Usual ranges and cross-checks: the slip that each warning names, and right values that get none."""

import pytest

from engine_cases import HOUSE_READINGS
from support import CLEANROOM, LOOMS, MEASURED, PERIOD, READINGS, Outcome, compressors, monthly, project_yaml, write

GAS = "supply: captive, captive_method: efficiency, fuel: natural gas"
OWN = """
code: EX_PUMP
version: 1
title: Invented pumps
tables:
  pumps:
    title: Pumps
    row: pump
    inputs:
      saving: {about: Saving, unit: "%", usual: [5, 40]}
    monitored:
      EC: {about: Electricity, unit: MWh}
constants:
  EF: {about: Factor, value: 0.5, unit: tCO2/MWh}
totals:
  PE: {about: Project, formula: sum(pumps.EC) * EF, unit: tCO2}
  RE: {about: Reference, formula: sum(pumps.EC / (1 - pumps.saving / 100)) * EF, unit: tCO2}
  ER: {about: Reductions, formula: RE - PE, unit: tCO2}
  ratio: {about: The ratio, formula: RE / PE, unit: "-", for_checks: yes, usual: {high: 2}}
examples:
  one:
    start: 2024-01-01
    end: 2024-12-31
    tables: {pumps: [{id: P1, saving: 20}]}
    readings: {EC: {P1: 80}}
    expect: {ER: 10}
"""


def unusual(outcome):
    assert not outcome.errors
    return [each for each in outcome.findings if each.code.startswith("unusual") or each.code == "above-air-power"]


def room(values):
    return {"cleanrooms.csv": f"id,V_cr,class,P_d_PJ\nR1,{values}\n"}


@pytest.mark.parametrize(
    ("factory", "code", "words"),
    [
        (f"{GAS}, eta_elec: 40, EF_fuel: 0.202", "unusual-unit", "fit in tCO2/MWh"),
        (f"{GAS}, eta_elec: 40, EF_fuel: 0.0741", "unusual-value", "0.05–0.068 tCO2/GJ"),
        (f"{GAS}, eta_elec: 82", "unusual-value", "cogeneration"),
        (f"{GAS}, eta_elec: 5.2", "unusual-decimal", "may be 52 %"),
        (f"{GAS}, eta_elec: 40, NCV_fuel: 3.66 MJ/Nm3", "unusual-decimal", "may be 36.6 MJ/Nm3"),
        ("supply: grid, EF_grid: 57 gCO2/kWh", "unusual-decimal", "may be 570 gCO2/kWh"),
    ],
)
def test_the_likely_slip_is_named(calc, factory, code, words):
    (finding,) = unusual(calc({"project.yaml": project_yaml(factory)}))
    assert (finding.code, finding.line) == (code, 6)
    assert words in finding.message


@pytest.mark.parametrize(
    "factory",
    [
        f"{GAS}, eta_elec: 26, EF_fuel: 0.0561, NCV_fuel: 1.02 MJ/scf",
        f"{GAS}, eta_elec: 58, EF_fuel: 64200 kgCO2/TJ, NCV_fuel: 36",
        "supply: captive, captive_method: efficiency, eta_elec: 33, fuel: lignite, EF_fuel: 0.101, NCV_fuel: 10.5",
        "supply: captive, captive_method: efficiency, eta_elec: 38, fuel: diesel, NCV_fuel: 36.42 MJ/L",
        "supply: grid, EF_grid: 0.5986",
    ],
)
def test_right_values_are_quiet(calc, factory):
    assert unusual(calc({"project.yaml": project_yaml(factory)})) == []


def test_pressure_in_millimetres_of_water(calc):
    assert "fit in mmAq" in calc(room("4500,6,61"), CLEANROOM).finding("unusual-unit").message


@pytest.mark.parametrize(("generated", "words"), [(80, "3.6 %"), (8000, "360 %")])
def test_measured_efficiency(calc, generated, words):
    # 3.6 × 80 MWh / (200 t × 40 GJ/t) = 3.6%. At that, the factor would be 7, which is also an error.
    house = monthly({"F1": f"200,{generated}"}, "month,id,FC_PJ [t],EG_PJ [MWh]")
    outcome = calc({"project.yaml": project_yaml(MEASURED), HOUSE_READINGS: house})
    assert words in outcome.finding("unusual-result").message


def test_ratio_of_reference_to_project_emissions(calc):
    (finding,) = unusual(calc({"compressors.csv": compressors(c2="75,2,4.4,0.7,293,no,yes,yes,2")}))
    assert "1.36 for C2" in finding.message  # 6 / 4.4


def test_fans_that_use_too_little(calc):
    (finding,) = unusual(calc({READINGS: monthly({"U1": 40}, "month,id,EC_PJ [kWh]")}, CLEANROOM))
    assert "MWh taken as kWh" in finding.message


def test_a_unit_that_stands_by_is_quiet(calc):
    units = CLEANROOM["units.csv"] + "U2,80,0.8,yes,HEPA,yes,6,yes\n"
    assert unusual(calc({"units.csv": units, READINGS: monthly({"U1": 40, "U2": 0.3})}, CLEANROOM)) == []


def test_one_quiet_day_in_another_year_is_no_alarm(calc):
    readings = "start,end,id,EC_PJ [MWh]\n2024-01-01,2024-12-31,U1,480\n2025-01-01,2025-01-01,U1,0.001\n"
    assert unusual(calc({PERIOD: "start: 2024-01-01\nend: 2025-01-01", READINGS: readings}, CLEANROOM)) == []


def test_more_air_than_the_compressors_supply(calc):
    # 2.3 × 60,000,000 m / (4,000 Nm³/h × 8,784 h)
    (finding,) = unusual(calc({READINGS: monthly({"L1": 5_000_000}, "month,id,AP_PJ [m]")}, LOOMS))
    assert "3.93 for F1" in finding.message


def test_a_test_unlike_its_fellows(calc):
    (finding,) = unusual(calc({"air_tests.csv": LOOMS["air_tests.csv"].replace("3.1", "5.1")}, LOOMS))
    assert finding.facts["parameter"] == "spread_RE"


def test_cross_checks_stay_out_of_the_trace(calc):
    symbols = {step["symbol"] for step in calc(base=LOOMS).results["steps"]}
    assert "RR" in symbols
    assert not symbols & {"RR_lowest", "air_load", "SEC_best_point", "days"}


def pumps(content, saving, methodology=OWN):
    files = {
        "methodologies/pumps.yaml": methodology,
        "projects/p/project.yaml": f"methodology: EX_PUMP\npumps: [{{id: P1, saving: {saving}}}]",
        f"projects/p/{PERIOD}": "start: 2024-01-01\nend: 2024-12-31",
        f"projects/p/{READINGS}": monthly({"P1": 8}, "month,id,EC [MWh]"),
    }
    return Outcome(write(content, files) / "projects/p/periods/p1")


def test_ranges_of_an_own_methodology(content):
    assert unusual(pumps(content, 20)) == []
    assert "write 20 %" in pumps(content, 0.2).finding("unusual-fraction").message
    assert "The ratio comes to 5 for the project" in pumps(content, 80).finding("unusual-result").message


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[5, 40]", "[40, 5]", "`low` the lower"),
        ("[5, 40]", "[5, many]", "many"),
        ("[5, 40]", "5", "block"),
        ("[5, 40]", "{source: Ours}", "needs `low`"),
        ("[5, 40]", "{low: 5, unit: kg}", "not kept in kg"),
        ("[5, 40]", "{low: 5, when: savng > 1}", "savng"),
        ("sum(pumps.EC) * EF, unit", "peak(pumps.EC) * EF, unit", "fixed in advance"),
        ("* EF, unit: tCO2}\n  RE", "* EF, unit: tCO2, for_checks: yes}\n  RE", "only for checks"),
        ("row: pump", "row: pump\n    fixed_in_advance: yes", "neither dated nor monitored"),
    ],
)
def test_mistakes_in_the_file(content, old, new, words):
    assert pumps(content, 20, OWN.replace(old, new)).refused("../../methodologies/pumps.yaml", ..., words)


def test_the_page_gives_each_range_with_its_origin(project, build):
    page = next((build() / "methodologies").rglob("TH_AM006*.html")).read_text()
    equations, ranges = page.split('id="usual"')
    assert "150–1,500 Pa" in ranges
    assert "Our judgement: a fan at its design point" in ranges
    assert "electricity over" not in equations


def test_a_slip_in_a_recorded_change(calc):
    change = "changes: [{date: 2024-07-01, id: R1, set: {P_d_PJ: 61}, reason: New fans}]"
    outcome = calc({"project.yaml": CLEANROOM["project.yaml"] + change}, CLEANROOM)
    assert outcome.finding("unusual-unit").place == ("project.yaml", 7)
