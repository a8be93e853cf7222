"""A user's own methodology: its mistakes are reported by line, and the engine treats it like any other."""

from decimal import Decimal

import openpyxl
import pytest

import jcm_report
from boilers import BOILERS, FILE, PLANT
from jcm_report.engine.examples import run_examples
from jcm_report.findings import Findings, Place
from jcm_report.methodology.library import bundled_library
from support import CALIBRATIONS, READINGS, Outcome, errors_of, monthly, write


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


def test_reductions_need_not_use_the_project_emissions(content, build):
    write(content, {FILE: BOILERS.replace("RE - PE", "RE").replace("{ER: 10}", "{ER: 100}")})
    write_plant(content)
    book = openpyxl.load_workbook(build() / "projects/plant/p1/workbook.xlsx", data_only=True)
    ((sheet, cell),) = book.defined_names["PE_p"].destinations
    assert book[sheet][cell].value == 1080


def test_rows_that_emit_nothing_may_be_added_up(content):
    write(content, {FILE: BOILERS.replace("fuel * EF", "0").replace("{ER: 10}", "{ER: 100}")})
    outcome = Outcome(write_plant(content) / "periods/p1")
    assert (outcome["PE"], outcome["ER"]) == (0, 1200)


@pytest.mark.parametrize(
    ("readings", "project_emissions"), [(PLANT[READINGS], 1080), (monthly({"B1": 800}, "month,id,heat [GJ]"), 1152)]
)
def test_given_says_whether_there_are_readings(content, readings, project_emissions):
    write(content, {FILE: BOILERS.replace("fuel * EF", "(fuel if given(fuel) else 1.2 * heat) * EF")})
    outcome = Outcome(write_plant(content, {READINGS: readings}) / "periods/p1")
    assert outcome["PE"] == project_emissions
    assert "gap" not in outcome.codes


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Fuel, unit: GJ", "Fuel, unit: GJ, capacity: lit"),
        ("Fuel, unit: GJ", "Fuel, unit: GJ, unit_per: lit"),
        ("totals:", "periodical_checks: {table: boilers, per_year: lit}\ntotals:"),
    ],
)
def test_keys_that_name_an_input_need_a_number(content, old, new):
    with_input = BOILERS.replace("    monitored:", "      lit: {about: Lit, type: yes/no}\n    monitored:")
    assert "lit gives yes or no where a number is needed" in only_error(content, with_input.replace(old, new)).message


def test_condition_that_needs_the_readings_of_a_whole_period_is_warned_of(content):
    criteria = "criteria: {1: {about: Small, conditions: [{table: boilers, about: Fuel, test: fuel < 5000}]}}\n"
    whole = BOILERS.replace("Fuel, unit: GJ", "Fuel, unit: GJ, whole_period: yes")
    write(content, {FILE: whole.replace("formula: fuel * EF", "formula: fuel * EF * days / 366") + criteria})
    (warning,) = jcm_report.check(content)
    assert (warning.code, warning.line) == ("condition-on-readings", 29)


@pytest.mark.parametrize("table", ["shared_meters", "registered"])
def test_table_may_have_the_name_of_a_later_key(content, table):
    write(content, {FILE: BOILERS.replace("boilers", table)})
    project = write_plant(content, {"project.yaml": PLANT["project.yaml"].replace("boilers", table)})
    assert Outcome(project / "periods/p1")["ER"] == 120


def test_readings_where_nothing_is_monitored_are_refused(content):
    unmonitored = BOILERS[: BOILERS.index("    monitored:")] + BOILERS[BOILERS.index("    rules:") :]
    by_the_day = unmonitored.replace("heat /", "days /").replace("fuel *", "days *").replace("{ER: 10}", "{}")
    write(content, {FILE: by_the_day})
    assert Outcome(write_plant(content) / "periods/p1").refused(READINGS, 1, "monitors nothing")


def test_values_that_are_decided_without_a_blank_reach_the_workbook(content, build):
    inputs = "      lit: {about: Lit, type: yes/no, otherwise: yield > 1 or blank}\n"
    inputs += "      blank: {about: Blank, type: yes/no}\n"
    text = BOILERS.replace("    monitored:", f"{inputs}    monitored:").replace("fuel * EF", "fuel * EF if lit else 0")
    write(content, {FILE: text.replace("RE - PE", "RE - PE if EF > 1 else 10")})  # the plan has no RE, but an ER
    write_plant(content)
    book = openpyxl.load_workbook(build() / "projects/plant/p1/workbook.xlsx")
    (formula,) = [cell.value for cell in book["MRS(calc_process)"]["F"] if str(cell.value).startswith("=OR(")]
    assert formula.endswith(" > 1)")
