"""A user's own methodology: its mistakes are reported by line, and the engine treats it like any other."""

from decimal import Decimal

import pytest

import jcm_report
from jcm_report.engine.examples import run_examples
from jcm_report.findings import Findings, Place
from jcm_report.methodology.library import bundled_library
from support import CALIBRATIONS, PERIOD, READINGS, YEAR, Outcome, errors_of, monthly, write

# More heat is better, and more fuel is worse.
BOILERS = """\
code: EX_HEAT
version: 1
title: Invented boilers
constants:
  EF: {about: Factor, value: 0.1, unit: tCO2/GJ}
tables:
  boilers:
    title: Boilers
    row: boiler
    inputs:
      yield: {about: Reference efficiency, unit: "%"}
    monitored:
      heat: {about: Heat, unit: GJ}
      fuel: {about: Fuel, unit: GJ}
    rules:
      RE: {about: Reference, unit: tCO2, formula: heat / (yield / 100) * EF}
      PE: {about: Project, unit: tCO2, formula: fuel * EF}
totals:
  RE: {about: Reference, unit: tCO2, formula: sum(boilers.RE)}
  PE: {about: Project, unit: tCO2, formula: sum(boilers.PE)}
  ER: {about: Reductions, unit: tCO2, formula: RE - PE}
examples:
  one:
    start: 2024-01-01
    end: 2024-12-31
    tables: {boilers: [{id: B1, yield: 80}]}
    readings: {heat: {B1: 800}, fuel: {B1: 900}}
    expect: {ER: 10}
"""
FILE = "methodologies/heat.yaml"
PLANT = {
    "project.yaml": "methodology: EX_HEAT\nboilers: [{id: B1, yield: 80}]\n",
    PERIOD: YEAR,
    READINGS: monthly({"B1": "800,900"}, "month,id,heat [GJ],fuel [GJ]"),
}


def only_error(content, methodology):
    write(content, {FILE: methodology})
    (error,) = errors_of(jcm_report.check(content))
    return error


def write_plant(content, files=None):
    return write(content / "projects/plant", PLANT | (files or {}))


def test_bundled_files_pass_their_own_examples():
    findings = Findings()
    for entry in bundled_library().entries():
        findings.extend(entry.findings)
        run_examples(entry.methodology, findings)
    assert list(findings) == []
    assert len(bundled_library().index) == 4


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("fuel * EF", "fuell * EF", 17, 'Did you mean "fuel"'),
        ("fuel * EF", "PE * EF", 17, "PE → PE"),
        ("fuel * EF", "fuel * (EF", 17, "brackets"),
        ("fuel * EF", "fuel ^ 2", 17, "**"),
        ("fuel * EF", "fuel * 1e99", 17, "beyond"),
        ("fuel * EF", "fuel > EF", 17, "yes or no"),
        ("fuel * EF", "__import__('os').getcwd()", 17, "not part of"),
        ("fuel * EF", "fuel" + " + 1" * 50, 17, "nests"),
        ("fuel * EF", "fuel" + " + 1" * 600, 17, "characters"),
        ("fuel * EF", "fuel ** 9 ** 9 ** 9", 26, "too large"),
        ("{about: Heat, unit: GJ}", "{about: Heat}", 13, "no unit"),
        ("sum(boilers.PE)", "boilers.PE", 20, "inside sum"),
        ("sum(boilers.PE)", "sum(boiler.PE)", 20, 'Did you mean "boilers"'),
        ("sum(boilers.PE)", "5", 20, "each"),
        ("row: boiler", "row: boiler\n    parent: boilers", 10, "parent"),
        ("{ER: 10}", "{ER: 11}", 28, "gives 10"),
        ("code: EX_HEAT", "code: TH_AM004", 1, "already"),
        ("title: Invented boilers", "title: x\ninclude: [electricty]", 4, 'Did you mean "electricity"'),
    ],
)
def test_mistake(content, old, new, line, words):
    error = only_error(content, BOILERS.replace(old, new))
    assert error.place == Place(FILE, line)
    assert words in error.message


def test_directions_and_gaps_follow_from_the_formulas(content):
    lapsed = CALIBRATIONS + "B1,heat,H,2020-01-01,2020-12-31,1,0\nB1,fuel,F,2020-01-01,2020-12-31,2,0\n"
    write(content, {FILE: BOILERS})
    project = write_plant(content, {"calibrations.csv": lapsed})
    outcome = Outcome(project / "periods/p1")
    assert outcome["RE"] == 1188
    assert outcome["PE"] == Decimal("1101.6")
    write(project, {READINGS: PLANT[READINGS].replace("05,B1,800,900", "05,B1,800,")})
    assert Outcome(project / "periods/p1").refused(READINGS, ..., "fuel", "raise")


def test_failing_example_stops_the_projects_that_use_the_file(content):
    write(content, {FILE: BOILERS.replace("{ER: 10}", "{ER: 11}")})
    project = write_plant(content)
    assert Outcome(project / "periods/p1").refused(f"../../{FILE}", 28)
    assert len(errors_of(jcm_report.check(content))) == 1


def test_days_are_those_in_service(content):
    by_the_day = BOILERS.replace("fuel * EF", "days * EF").replace("{ER: 10}", "{PE: 36.6}")
    write(content, {FILE: by_the_day})
    last_ten_days = PLANT["project.yaml"].replace("80", "80, from: 2024-12-22")
    project = write_plant(content, {"project.yaml": last_ten_days})
    assert Outcome(project / "periods/p1")["PE"] == 1


def test_lookup_in_the_reductions_is_refused(content):
    lookups = 'lookups: {K: {about: Share, key: Class, unit: "-", values: {1: 1}}}\n'
    error = only_error(content, BOILERS.replace("RE - PE", '"(RE - PE) * K[1]"') + lookups)
    assert error.place == Place(FILE, 21)
    assert "only RE, PE and constants" in error.message


def test_rated_power_of_nothing_is_refused(content):
    rated = BOILERS.replace("    monitored:", "      rated: {about: Rated power, unit: kW}\n    monitored:")
    rated = rated.replace("Fuel, unit: GJ", "Fuel, unit: GJ, capacity: rated")
    rated = rated.replace("yield: 80", "yield: 80, rated: 900")
    write(content, {FILE: rated})
    project = write_plant(content, {"project.yaml": PLANT["project.yaml"].replace("80", "80, rated: 0")})
    assert Outcome(project / "periods/p1").refused("project.yaml", 2, "rated of B1", "above 0")
