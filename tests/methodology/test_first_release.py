"""An own methodology that was valid on the first release's bundled files still loads, and keeps its figures."""

import zipfile

import pytest
import yaml

import jcm_report
from jcm_report.methodology.first_release import first_files
from sealing import seal
from support import COMPRESSORS, ER, GRID, ROOT, TWO_METHODOLOGIES, Outcome, project_yaml, several_yaml, write

NOTE = "first-release-included"
WITHOUT_RENEWABLE = "{inputs: {captive_renewable: null}, checks: {default-renewable: null}}"


def write_own(content, factories, *, factory=GRID, more=""):
    """The examples that it includes would not fit every edit."""
    examples = "examples: {mine: {start: 2024-01-01, end: 2024-12-31, expect: {}, readings: {EC_PJ: {C1: 1}}, tables: "
    examples += "{factories: [{id: F1, supply: grid, EF_grid: 0.5}], compressors: [{id: C1, motor_power: 160, "
    examples += "SP_PJ: 5, stages: 2, P_d_PJ: 0.7, T_s_PJ: 293}]}}"
    examples += "".join(f", {name}: null" for name in included_examples()) + "}\n"
    head = "code: EX_OWN\nversion: 1\ninclude: [TH_AM002-02.0]\n"
    write(content, {"methodologies/own.yaml": f"{head}tables: {{factories: {factories}}}\n{examples}{more}"})
    settings = project_yaml(factory, methodology="EX_OWN", version=1)
    return write(content / "projects/plant", COMPRESSORS | {"project.yaml": settings}) / "periods/p1"


def included_examples():
    return yaml.safe_load(first_files()["TH_AM002-02.0.yaml"])["examples"]


@pytest.mark.parametrize(
    "factories",
    [
        WITHOUT_RENEWABLE,
        "{inputs: {captive_renewable: {type: text}}, checks: {default-renewable: null}}",
        "{inputs: {eta_measured: {about: Mine, unit: '%'}}}",
        "{monitored: {FC_PJ: null}, rules: {EF_measured: {formula: 0.7}}}",
    ],
)
def test_names_that_are_removed_redefined_or_since_taken(content, factories):
    outcome = Outcome(write_own(content, factories))
    assert outcome["ER"] == ER
    assert outcome.codes == {NOTE, "calibration-missing"}
    assert "that electricity.yaml has" in outcome.finding(NOTE).message


def test_constant_is_not_hidden_by_a_later_rule(content):
    constants = "constants: {eta_measured: {about: Mine, value: 2, unit: '-'}}\n"
    period = write_own(content, "{rules: {EF_elec: {formula: EF_grid * eta_measured}}}", more=constants)
    assert Outcome(period)["ER"] == 2 * ER


def test_own_captive_factor_still_counts_beside_renewable_power(content):
    factories = "{rules: {EF_captive: {formula: 0.25}}, checks: {default-too-large: null, default-renewable: null}}"
    period = write_own(content, factories, factory=GRID.replace("supply: grid", "supply: both, captive_renewable: yes"))
    assert Outcome(period)["ER"] == ER / 2


def test_later_cross_check_asks_for_no_readings(content):
    factory = "supply: captive, captive_method: measured, fuel: diesel"
    outcome = Outcome(write_own(content, "{rules: {EF_measured: {formula: 0.5}}}", factory=factory))
    assert outcome["ER"] == ER
    assert outcome.codes == {"calibration-missing"}


def test_file_that_fits_builds_on_todays(content):
    period = write_own(content, "{inputs: {EF_grid: {about: Reworded}}}", factory=GRID.replace("0.5", "1.9"))
    assert Outcome(period).codes == {"unusual-value", "calibration-missing"}


def test_archive_brings_the_file_that_was_built_on(content):
    archive = seal(write_own(content, WITHOUT_RENEWABLE)).archive
    assert jcm_report.verify(archive).ok
    with zipfile.ZipFile(archive) as zipped:
        assert zipped.read("data/methodology/electricity.yaml") == first_files()["electricity.yaml"]


def test_two_versions_of_one_file_cannot_meet_in_a_project(content):
    period = write_own(content, WITHOUT_RENEWABLE)
    write(period.parents[1], TWO_METHODOLOGIES | {"project.yaml": several_yaml(names="EX_OWN, TH_AM006")})
    assert Outcome(period).refused("project.yaml", 3, "different versions of electricity.yaml")


def test_kept_files_are_those_that_the_first_release_sealed():
    (archive, *_) = sorted((ROOT / "tests/fixtures/format-1/archive").glob("*.zip"))
    with zipfile.ZipFile(archive) as zipped:
        assert zipped.read("data/methodology/electricity.yaml") == first_files()["electricity.yaml"]
