"""Formulas whose values cannot give their stated unit."""

import re

import pytest

import jcm_report
from jcm_report.findings import Findings
from jcm_report.methodology.dimensions import check_dimensions
from jcm_report.methodology.library import Library, bundled_library
from support import ROOT, write

FILE = """
code: EX
version: 1
title: Invented
constants:
  EF: {{about: x, value: 0.5, unit: tCO2/MWh}}
  thousand: {{about: x, value: 1000, unit: "-"}}
  GWP: {{about: x, value: 28, unit: "-"}}
tables:
  plants:
    title: Plants
    row: plant
    inputs:
      small: {{about: x, unit: kWh}}
      power: {{about: x, unit: kW}}
      loss: {{about: x, unit: "%"}}
      heat: {{about: x, unit: GJ}}
      gas: {{about: x, unit: t}}
      water: {{about: x, unit: m³}}
      made: {{about: x, unit: pieces}}
    monitored:
      EC: {{about: x, unit: MWh}}
    rules:
      tried: {{about: x, formula: "{formula}", unit: "{unit}"}}
totals:
  RE: {{about: x, formula: sum(plants.EC) * EF, unit: tCO2}}
  PE: {{about: x, formula: 0, unit: tCO2}}
  ER: {{about: x, formula: RE - PE, unit: tCO2}}
examples:
  one: {{start: 2024-01-01, end: 2024-12-31, tables: {{}}, readings: {{}}, expect: {{}}}}
"""
TUTORIAL = re.search(r"solar.yaml\n(.*?)```", (ROOT / "docs/own-methodologies.md").read_text(), re.DOTALL)[1]


def findings_of(text):
    entry = Library({"own.yaml": text.encode()}, bundled_library()).load("own.yaml")
    assert entry.methodology, entry.findings
    return entry.findings


@pytest.mark.parametrize(
    ("formula", "unit"),
    [
        ("small * EF / 1000", "tCO2"),
        ("small * EF * 0.001", "tCO2"),
        ("small * EF / thousand", "tCO2"),
        ("EC * EF * 0.1", "tCO2"),
        ("EC * 0.32", "tCO2"),
        ("EC * 3.6 + heat", "GJ"),
        ("power * 24 * days", "kWh"),
        ("power * 8760 / 1000", "MWh"),
        ("EC * (1 - loss / 100)", "MWh"),
        ("EC * (100 - loss) / 100", "MWh"),
        ("(1 - small / 1000 / EC) * 100", "%"),
        ("gas * GWP", "tCO2e"),
        ("gas * 44 / 12", "tCO2"),
        ("water * 1000", "kg"),
        ("made * EF", "tCO2"),
        ("max(0, EC - 5)", "MWh"),
        ("EC if loss > 5 else 0", "MWh"),
        ("power ** 2 / power", "kW"),
        ("power ** 0.7", "t"),
        ("12", "kW"),
    ],
)
def test_no_false_alarm(formula, unit):
    assert findings_of(FILE.format(formula=formula, unit=unit)) == ()


@pytest.mark.parametrize(
    ("formula", "unit", "code", "words"),
    [
        ("small * EF", "tCO2", "formula-scale", '"/ 1000"'),
        ("EC * loss", "MWh", "formula-scale", '"/ 100"'),
        ("EC", "GJ", "formula-scale", '"* 3.6"'),
        ("power * days", "kWh", "formula-scale", '"* 24"'),
        ("small * EF * 1000", "tCO2", "formula-scale", "tried"),
        ("EC / (1 - loss)", "MWh", "formula-scale", "100"),
        ("EC / EF", "tCO2", "formula-unit", "cannot give tCO2"),
        ("EC / 1000", "tCO2", "formula-unit", "tried"),
        ("power * EF", "tCO2", "formula-unit", "tried"),
        ("EC + small", "MWh", "formula-mixes-units", "tried"),
        ("min(EC, power)", "MWh", "formula-mixes-units", "tried"),
    ],
)
def test_wrong_units(formula, unit, code, words):
    (finding,) = findings_of(FILE.format(formula=formula, unit=unit))
    assert (finding.code, finding.line) == (code, 24)
    assert words in finding.message


def test_the_bundled_files_and_the_tutorial_are_sound():
    findings = Findings(findings_of(TUTORIAL))
    for entry in bundled_library().entries():
        check_dimensions(entry.methodology.definition, findings)
    assert list(findings) == []


def test_the_warning_reaches_check_build_and_calc(content, tmp_path):
    write(content, {"methodologies/solar.yaml": TUTORIAL.replace("unit: tCO2/MWh", "unit: tCO2/kWh")})
    project = jcm_report.new("EX_SOLAR", content / "projects/roof").folder
    runs = [
        jcm_report.check(content, jobs=1),
        jcm_report.build(content, tmp_path / "site", pdf=False, jobs=1),
        jcm_report.calc(project / "periods/2025"),
    ]
    for run in runs:
        assert [finding.code for finding in getattr(run, "findings", run)].count("formula-scale") == 1
