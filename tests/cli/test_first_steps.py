"""What a newcomer is told after the slips that newcomers make."""

import subprocess

import pytest

import jcm_report
from sealing import seal
from support import CALIBRATIONS, PERIOD, YEAR, Outcome, write


@pytest.mark.parametrize("inside", [".", "projects/plant/periods/p1"])
def test_a_command_from_within_the_content_names_it(project, content, inside, monkeypatch):
    monkeypatch.chdir(content / inside)
    (error,) = jcm_report.check()
    assert f"within one, {content}." in error.message


def test_a_period_that_is_not_there_yet(project):
    (error,) = jcm_report.calc(project / "periods/2025").findings
    assert "jcm-report new --period" in error.message


def test_an_ambiguous_calibration_is_not_called_missing(calc):
    outcome = calc({"calibrations.csv": f"{CALIBRATIONS}C1,EC_PJ,M1,05/01/2566,04/01/2568,1,0.2\n"})
    assert outcome.refused("calibrations.csv", 2, "like 2025-01-31")
    assert "calibration-missing" not in outcome.codes


@pytest.mark.parametrize(("text", "is_told"), [(YEAR.replace("\n", "\r\n"), True), (f"{YEAR}# More\r\n", False)])
def test_changed_line_endings_are_named(project, text, is_told):
    seal(project / "periods/p1")
    codes = Outcome(write(project, {PERIOD: text}) / "periods/p1").codes
    assert "changed-since-seal" in codes
    assert ("line-endings-changed" in codes) == is_told


def test_git_leaves_a_new_projects_line_endings_alone(content):
    project = jcm_report.new("TH_AM002", content / "projects/plant").folder
    subprocess.run(["git", "init", "-q", content], check=True)
    said = subprocess.check_output(["git", "-C", project, "check-attr", "text", "periods/2025/period.yaml"], text=True)
    assert said.endswith("text: unset\n")
