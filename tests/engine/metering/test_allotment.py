"""One meter for several units. One MWh is 0.065 t at C1's rate, and 0.1 t at C2's."""

from decimal import Decimal

import pytest

import jcm_report
from engine_cases import WORSE_UNIT, calibrated, corrected, warnings
from jcm_report.history.reports import open_project
from sealing import seal
from support import (
    CLEANROOM,
    COMPRESSORS,
    LOOMS,
    PANEL,
    PERIOD,
    READINGS,
    TWO_METHODOLOGIES,
    YEAR,
    Outcome,
    changed,
    compressors,
    monthly,
    project_yaml,
    several_yaml,
    write,
)

SHARED = "shared_meters: [{id: PANEL, feeds: [C1, C2]}]\n"
OWN = "periods/p1/readings/own.csv"
FIRST_HALF = {READINGS: monthly({"PANEL": 120}, months=range(1, 7))}
C1_LEAVES = {"compressors.csv": compressors(c1="160,2,5,0.7,293,no,yes,yes,2,2024-09-30", more=",until")}
OWN_METHODOLOGY = """
code: EX_PUMPS
version: 1
title: Invented pumps
tables:
  pumps:
    title: Pumps
    row: pump
    inputs: {{gain: {{about: Gain, unit: "-"}}}}
    monitored: {{EC: {{about: Electricity, unit: MWh}}}}
totals:
  RE: {{about: Reference, formula: "{formula}", unit: tCO2}}
  PE: {{about: Project, formula: sum(pumps.EC), unit: tCO2}}
  ER: {{about: Reductions, formula: RE - PE, unit: tCO2}}
examples:
  idle:
    start: 2024-01-01
    end: 2024-12-31
    tables: {{pumps: [{{id: P1, gain: 2}}]}}
    readings: {{EC: {{P1: 0}}}}
    expect: {{ER: 0}}
"""


def test_all_counts_at_the_lowest_rate(calc):
    outcome = calc(PANEL)
    assert outcome["compressors.PANEL.unit_rate.EC_PJ.C1"] == Decimal("0.065")
    assert outcome["compressors.PANEL.unit_rate.EC_PJ.C2"] == Decimal("0.1")
    assert outcome["compressors.PANEL.unit_taken.EC_PJ"] == 1
    assert (outcome["PE"], outcome["ER"], outcome.results["claimable"]) == (720, Decimal("93.6"), 93)
    assert warnings(outcome) == set()


def test_units_of_one_rate_take_it_once(calc):
    assert calc(PANEL | {"compressors.csv": compressors(c2="160,2,5,0.7,293,no,yes,yes,2")})["PE"] == 720


def test_rate_is_chosen_anew_when_a_unit_leaves(calc):
    outcome = calc(PANEL | C1_LEAVES)
    assert outcome["ER"] == 9 * 120 * Decimal("0.065") + 3 * 120 * Decimal("0.1")
    assert outcome.finding("above-capacity").facts["rated"] == "75 kW"


def test_unit_with_no_value_for_a_rate_while_another_serves_alone(calc):
    table = compressors(c1="90,2,5,0.7,293,no,yes,yes,2,2024-04-01", more=",from")
    outcome = calc(PANEL | {"compressors.csv": table})
    assert (outcome.errors, outcome.results["claimable"]) == ([], 0)


def test_rate_is_chosen_anew_when_a_value_changes(calc):
    outcome = calc(PANEL | changed("2024-07-01, id: C2, set: {SP_PJ: 6}", base=PANEL))  # C2 then saves nothing
    assert outcome["ER"] == 6 * 120 * Decimal("0.065")


def test_capacity_is_that_of_the_units_together(calc):  # 235 kW × 696 h of February × 1.5 = 245.34 MWh
    assert warnings(calc(PANEL | {READINGS: monthly({"PANEL": 245})})) == set()
    assert calc(PANEL | {READINGS: monthly({"PANEL": 246})}).finding("above-capacity").facts["rated"] == "235 kW"


def test_calibration_moves_it_against_the_claim(calc):
    lapsed = PANEL | calibrated("PANEL,EC_PJ,M,2020-01-01,2020-12-31,1,0")
    assert calc(lapsed)["compressors.PANEL.EC_PJ"] == Decimal("1425.6")
    assert calc(lapsed | WORSE_UNIT)["ER"] == Decimal("1454.4") * Decimal("-0.1")


def test_corrections_invoices_and_gaps_use_its_id(calc):
    invoices = "invoices: [{parameter: EC_PJ, total: 1340 MWh}, {parameter: EC_PJ, id: panel, total: 1000 MWh}]"
    files = corrected("PANEL,2024-03,,replace,140", "PANEL,2024-04,,leave out,") | {PERIOD: YEAR + invoices}
    outcome = calc(PANEL | files)
    assert outcome.finding("correction-raises").facts["tonnes"] == "1.3"
    assert outcome.finding("gap").facts["id"] == outcome.finding("invoice-differs").facts["id"] == "PANEL"
    assert "invoice-agrees" in outcome.codes
    assert calc(PANEL | files | WORSE_UNIT).refused(READINGS, ..., "PANEL", "no reading")


def test_estimate_counts_at_the_lowest_rate(project):
    settings = project_yaml(more=SHARED + "plan: {EC_PJ: {estimate: {PANEL: 1095 MWh}}}")
    reports = open_project(write(project, PANEL | {"project.yaml": settings}))
    assert reports.plan.made.calculation.totals.ER.value == Decimal("71.175")
    assert reports.calculate("p1").made.estimate == 3 * 366 * Decimal("0.065")


def test_one_way_after_the_other(calc):
    outcome = calc(PANEL | FIRST_HALF | {OWN: monthly({"C1": 80, "C2": 40}, months=range(7, 13))})
    assert outcome["ER"] == Decimal("46.8") + Decimal("55.2")
    assert warnings(outcome) == set()


def test_unit_with_no_meter_after_the_shared_one_has_a_gap(calc):
    outcome = calc(PANEL | FIRST_HALF | {OWN: monthly({"C1": 80}, months=range(7, 13))})
    assert outcome.finding("gap").facts["dates"] == "2024-07-01 – 2024-12-31"


def test_period_without_it_is_as_if_there_were_none(calc):
    assert calc({"project.yaml": PANEL["project.yaml"]}).results["steps"] == calc().results["steps"]


def test_both_ways_at_once_is_refused(calc):
    assert calc(PANEL | {OWN: monthly({"C2": 40}, months=[5])}).refused(OWN, 2, "C2", "PANEL", "2024-05-01")
    two = project_yaml(more="shared_meters: [{id: PANEL, feeds: [C1, C2]}, {id: SUB, feeds: C2}]")
    assert calc(PANEL | {"project.yaml": two, OWN: monthly({"SUB": 40})}).refused(READINGS, 2, "SUB", "twice")


@pytest.mark.parametrize(
    ("settings", "word"),
    [
        ("shared_meters: [{id: c1, feeds: [C1, C2]}]", "already"),
        ("shared_meters: [{id: PANEL, feeds: [C1, C3]}]", "C3"),
        ("shared_meters: [{id: PANEL, feeds: [C1, c1]}]", "twice"),
        ("shared_meters: [{id: PANEL, feeds: []}]", "feeds"),
        ("shared_meters: [{id: PANEL, feeds: [C1, U1]}]", "different methodologies"),
        ("shared_meters: [{id: PANEL, parameter: FC_PJ, feeds: [F1]}]", "own readings"),
        ("shared_meters: [{id: PANEL, feeds: [C1], from: 2024-02-01, until: 2024-01-01}]", "before"),
        (SHARED + "plan: {EC_PJ: {estimate: {PANEL: 9, C1: 5}}}", "estimate of its own"),
    ],
)
def test_mistakes(calc, settings, word):
    assert calc({"project.yaml": several_yaml(more=settings)}, TWO_METHODOLOGIES).refused("project.yaml", ..., word)


def test_it_belongs_to_the_methodology_of_its_units(calc):
    files = {"project.yaml": several_yaml(more=SHARED), READINGS: monthly({"PANEL": 120, "U1": 40})}
    assert calc(files | calibrated("PANEL,,M,2024-01-01,2024-12-31,1,0"), TWO_METHODOLOGIES)["ER"] == Decimal("453.6")


@pytest.mark.parametrize(("amount", "alarms"), [(80, 0), (80_000, 1)])
def test_checks_of_one_unit_do_not_take_it_for_that_units_use(calc, amount, alarms):
    ids = [f"U{number}" for number in range(1, 9)]
    header, _ = CLEANROOM["units.csv"].splitlines()
    files = {
        "project.yaml": CLEANROOM["project.yaml"] + f"shared_meters: [{{id: PANEL, feeds: [{', '.join(ids)}]}}]",
        "units.csv": "\n".join([header, *(f"{id},10,0.8,yes,HEPA,yes,6,yes" for id in ids)]),
        READINGS: monthly({"PANEL": amount}),
    }
    assert [finding.code for finding in calc(files, CLEANROOM).findings].count("above-air-power") == alarms


def test_looms_whose_rate_follows_their_factorys_compressors(calc):
    files = {
        "project.yaml": LOOMS["project.yaml"] + "shared_meters: [{id: HALL, feeds: [L1, L2]}]",
        "loom_types.csv": LOOMS["loom_types.csv"] + "L2,yes,yes\n",
        "fabrics.csv": "id,loom_type,weft_density,width\npoplin,L1,28,160\ntwill,L2,40,160\n",
        "air_tests.csv": LOOMS["air_tests.csv"] + "twill,40,160,2.3,3.9\ntwill,40,162,2.5,4.1\n",
        READINGS: monthly({"HALL": 500_000}, "month,id,AP_PJ [m]"),
    }
    assert calc(files, LOOMS)["ER"] == Decimal("172.5")


def test_unit_with_no_reference_value_leaves_no_claim(calc):
    outcome = calc(PANEL | {"compressors.csv": compressors("90,2,5,0.7,293,no,yes,yes,2")})
    assert (outcome.errors, outcome.results["claimable"]) == ([], 0)


@pytest.mark.parametrize(
    ("formula", "reductions"),
    [
        ("sum(pumps.EC * pumps.gain / 2 + pumps.EC)", 120),
        ("sum(min(pumps.EC, 100) * pumps.gain)", 80),
    ],
    ids=["in proportion", "capped"],
)
def test_own_methodology(content, formula, reductions):
    pumps = "pumps: [{id: P1, gain: 3}, {id: P2, gain: 2}]\nshared_meters: [{id: M, feeds: [P1, P2]}]"
    files = {
        "methodologies/pumps.yaml": OWN_METHODOLOGY.format(formula=formula),
        "projects/plant/project.yaml": f"methodology: EX_PUMPS\n{pumps}",
        f"projects/plant/{PERIOD}": YEAR,
        f"projects/plant/{READINGS}": monthly({"M": 10}, "month,id,EC [MWh]"),
    }
    period = write(content, files) / "projects/plant/periods/p1"
    assert Outcome(period)["ER"] == reductions
    assert Outcome(period)["pumps.M.unit_taken.EC"] == 2
    assert jcm_report.verify(seal(period).archive).ok


@pytest.mark.parametrize(("dates", "ids"), [("", {"PANEL"}), (", until: 2024-12-31", {"C1", "C2"})])
def test_next_period_lists_what_is_metered(project, dates, ids):
    write(project, PANEL | {"project.yaml": project_yaml(more=SHARED.replace("]}", f"]{dates}}}"))})
    lines = (jcm_report.new_period(project).folder / "readings/EC_PJ.csv").read_text().splitlines()
    assert {line.split(",")[1] for line in lines[1:]} == ids


def test_pages_give_no_unit_the_meters_use(project, build):
    write(project, COMPRESSORS | PANEL)
    period = build() / "projects/plant/p1"
    report = (period / "index.html").read_text()
    assert "together, on PANEL" in report
    assert "Shared meter of C1, C2" in report
    assert 'data-step="compressors.C1.EC_PJ"' not in report
    assert "<b>C1 is taken.</b>" in (period / "trace.html").read_text()


def test_it_seals_and_verifies(project):
    write(project, PANEL | C1_LEAVES | calibrated("PANEL,EC_PJ,M,2024-02-10,2024-10-20,1,0"))
    assert jcm_report.verify(seal(project / "periods/p1").archive).ok
