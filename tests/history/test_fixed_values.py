"""p1 is sealed, a file is edited, and p2 is held against p1's record."""

import shutil

import pytest

import jcm_report
from jcm_report.history import archives
from sealing import seal, year_of
from support import CLEANROOM, COMPRESSORS, LOOMS, Outcome, changed, compressors, monthly, project_yaml, write

CODE = "fixed-value-changed"
RERATED = "2024-04-01, id: C1, set: {SP_PJ: 5.2}"
TESTS_HEADER, FIRST_TEST, SECOND_TEST = LOOMS["air_tests.csv"].splitlines()
LOOMS_NEXT_YEAR = year_of(2025, "p2") | {
    "periods/p2/readings/power.csv": monthly({"L1": 400_000}, "month,id,AP_PJ [m]", year=2025)
}


@pytest.fixture
def drifts(made_once, project):
    """The warnings of p2, once a copy of a project with p1 sealed has had these edits."""

    def after(edits, name="plain", files=COMPRESSORS, next_year=None):
        sealed = made_once(f"fixed-values-{name}", lambda folder: seal(write(folder / "plant", files) / "periods/p1"))
        shutil.rmtree(project)
        shutil.copytree(sealed / "plant", project)
        outcome = Outcome(write(project, (next_year or year_of(2025, "p2")) | edits) / "periods/p2")
        assert outcome.errors == []
        return [finding for finding in outcome.findings if finding.code == CODE]

    return after


def test_the_warning_names_both_values_and_the_period_at_the_line(drifts):
    (found,) = drifts({"compressors.csv": compressors(c2="75,2,5.1,0.7,293,no,yes,yes,2")})

    assert (found.file, found.line, found.severity) == ("compressors.csv", 3, "warning")
    assert "SP_PJ of C2: this period has 5.1 kW·min/m³ where revision 1 of the period p1 has 5 kW" in found.message


@pytest.mark.parametrize(
    ("c1", "more", "parameter"),
    [
        ("160,2,5,0.7,293,yes,yes,yes,2,", ",P_s_PJ", "inverter"),
        ("160,2,5,0.7,293,no,yes,yes,2,0.098", ",P_s_PJ", "P_s_PJ"),  # the record has its default
        ("160,2,,0.7,293,no,yes,yes,2,40", ",FAD", "SP_PJ"),  # worked out instead, as 4
    ],
)
def test_any_kind_of_input_drifts(drifts, c1, more, parameter):
    (found,) = drifts({"compressors.csv": compressors(c1, "75,2,5,0.7,293,no,yes,yes,2,", more)})
    assert (found.facts["id"], found.facts["parameter"]) == ("C1", parameter)


@pytest.mark.parametrize(
    "edits",
    [
        {"project.yaml": project_yaml("supply: GRID, EF_grid: 500 gCO2/kWh")},
        {"compressors.csv": compressors("160,2,5.0,0.7,19.85 degC,No,yes,yes,2")},
        {"compressors.csv": compressors("160,2,5,0.7,293,no,yes,yes,2,32", "75,2,5,0.7,293,no,yes,yes,2,", ",FAD")},
        {"compressors.csv": compressors() + "C3,55,2,5,0.7,293,no,yes,yes,2\n"},
        changed("2025-01-01, id: F1, set: {EF_grid: 0.4}"),
        changed("2025-06-01, id: F1, set: {EF_grid: 0.4}"),
        changed("2024-06-01, id: F1, set: {EF_grid: 0.4}"),
    ],
)
def test_no_false_alarm(drifts, edits):
    assert drifts(edits) == []


def test_a_change_explains_only_the_time_after_it(drifts):
    edits = changed("2025-06-01, id: F1, set: {EF_grid: 0.4}", factory="supply: grid, EF_grid: 0.6")
    (found,) = drifts(edits)
    assert found.facts["new"] == "0.6 tCO2/MWh"


@pytest.mark.parametrize(
    ("edits", "new"),
    [
        ({}, []),
        (changed(RERATED, "2025-03-01, id: C1, set: {SP_PJ: 5.4}"), []),
        (changed(RERATED.replace("5.2", "5.3")), ["5.3 kW·min/m³"]),
        (changed("2024-05-01, id: C1, set: {SP_PJ: 5.3}"), ["5.3 kW·min/m³"]),
        ({"project.yaml": project_yaml()}, ["5 kW·min/m³"]),
    ],
)
def test_a_change_that_the_record_had(drifts, edits, new):
    found = drifts(edits, "rerated", COMPRESSORS | changed(RERATED))
    assert [finding.facts["new"] for finding in found] == new


@pytest.mark.parametrize(
    ("lines", "count"),
    [
        ([TESTS_HEADER, SECOND_TEST, FIRST_TEST], 0),
        ([f"{TESTS_HEADER},from", f"{FIRST_TEST},", f"{SECOND_TEST},", "poplin,28,160,2.2,2.9,2025-01-01"], 0),
        ([TESTS_HEADER, FIRST_TEST, SECOND_TEST, FIRST_TEST], 1),
        ([TESTS_HEADER, FIRST_TEST.replace("2.3", "2.2"), SECOND_TEST.replace("2.5", "2.4")], 1),
    ],
)
def test_rows_without_ids_are_compared_as_a_whole(drifts, lines, count):
    found = drifts({"air_tests.csv": "\n".join(lines)}, "looms", LOOMS, LOOMS_NEXT_YEAR)
    assert [(each.facts["id"], each.facts["parameter"]) for each in found] == [("poplin", "air_tests")] * count


def test_a_value_that_two_methodologies_share_is_one_warning(drifts):
    both = CLEANROOM["project.yaml"].replace("TH_AM006\nversion: 1", "[TH_AM002-02.0, TH_AM006]")
    files = CLEANROOM | COMPRESSORS | {"project.yaml": both, "periods/p1/readings/units.csv": monthly({"U1": 41})}
    edits = {
        "project.yaml": both.replace("value: 0.5", "value: 0.6"),
        "units.csv": files["units.csv"].replace("80", "81"),
    }

    found = drifts(edits, "both", files)
    assert [finding.facts["parameter"] for finding in found] == ["EF_grid", "AFR_PJ"]


def test_it_can_be_answered(drifts):
    answer = f"answers: [{{code: {CODE}, id: F1, parameter: EF_grid, answer: A slip.}}]"
    (found,) = drifts({"project.yaml": project_yaml("supply: grid, EF_grid: 0.6", more=answer)})
    assert found.answer == "A slip."


def test_a_constant_of_an_own_methodology(project, content):
    own = "code: OWN\nversion: 1\ninclude: [TH_AM002-02.0]\nconstants:\n  k: {value: 1.4}\n"
    write(content, {"methodologies/own.yaml": own})
    write(project, {"project.yaml": project_yaml(methodology="OWN", version="1")} | year_of(2025, "p2"))
    seal(project / "periods/p1")
    write(content, {"methodologies/own.yaml": own.replace("1.4", "1.3")})

    found = Outcome(project / "periods/p2").finding(CODE)
    assert (found.file, found.line, found.facts["old"]) == ("../../methodologies/own.yaml", 5, "1.4")


def test_a_record_is_read_once_for_all_later_periods(drifts, project, monkeypatch):
    drifts(year_of(2026, "p3"))
    read = []
    original = archives.recorded_values_in
    monkeypatch.setattr(archives, "recorded_values_in", lambda snapshot: read.append(snapshot) or original(snapshot))

    jcm_report.check(project, jobs=1)
    assert len(read) == 1
