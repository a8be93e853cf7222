"""The same readings in two periods, or in two projects."""

import pytest

import jcm_report
from engine_cases import by_month, varied
from support import COMPRESSORS, PERIOD, READINGS, project_yaml, read_tree, write

FIGURES = {"C1": varied(1), "C2": varied(2)}
MEASURED_YEAR = COMPRESSORS | {READINGS: by_month(FIGURES)}
NEXT_YEAR = "start: 2025-01-01\nend: 2025-12-31\n"
COPIED_YEAR = {
    "periods/p2/period.yaml": NEXT_YEAR,
    "periods/p2/readings/power.csv": by_month({"C1": FIGURES["C1"], "C2": varied(3)}, year=2025),
}
ANSWER = "answers: [{code: same-readings, answer: We looked into it.}]\n"


def same_readings(findings):
    assert "answer-unmatched" not in {finding.code for finding in findings}
    return [finding for finding in findings if finding.code == "same-readings"]


def test_copied_year_is_seen_by_check_and_by_each_build(project, content, tmp_path):
    write(project, MEASURED_YEAR | COPIED_YEAR)
    (found,) = same_readings(jcm_report.check(content, jobs=1))
    assert (found.file, found.facts["id"]) == ("periods/p2/readings/power.csv", "C1")
    assert found.facts["other_place"] == f"{READINGS}:2"
    for note in ("Afresh.", "The first period comes from the cache."):
        write(project, {"periods/p2/notes.md": note})
        assert same_readings(jcm_report.build(content, tmp_path / "site", pdf=False, jobs=1).findings) == [found]
    assert "Same readings twice" in (tmp_path / "site/projects/plant/index.html").read_text()


@pytest.mark.parametrize(
    "answered", [{"periods/p2/period.yaml": NEXT_YEAR + ANSWER}, {"project.yaml": project_yaml(more=ANSWER)}]
)
def test_it_can_be_answered(project, content, answered):
    write(project, MEASURED_YEAR | COPIED_YEAR | answered)
    (found,) = same_readings(jcm_report.check(content, jobs=1))
    assert found.answer == "We looked into it."
    assert same_readings(jcm_report.calc(project / "periods/p2").findings) == []


def test_one_file_in_two_periods_that_each_use_their_part(project, content):
    halves = {
        PERIOD: "start: 2024-01-01\nend: 2024-06-15\n",
        "periods/p2/period.yaml": "start: 2024-06-16\nend: 2024-12-31\n",
        "periods/p2/readings/power.csv": MEASURED_YEAR[READINGS],
    }
    write(project, MEASURED_YEAR | halves)
    assert same_readings(jcm_report.check(content, jobs=1)) == []


def test_no_page_tells_of_an_unpublished_project(project, content, tmp_path):
    write(project, MEASURED_YEAR | {"project.yaml": project_yaml(more=ANSWER)})
    write(project.with_name("unpublished"), MEASURED_YEAR | {"project.yaml": project_yaml(more="publish: none")})
    for _ in ("afresh", "from the cache"):
        found = same_readings(jcm_report.build(content, tmp_path / "site", pdf=False, jobs=1).findings)
        assert {(each.project, each.is_open) for each in found} == {("plant", False), ("unpublished", True)}
    pages = read_tree(tmp_path / "site").values()
    assert not any(b"unpublished" in page or b"Same readings" in page for page in pages)


def test_projects_that_are_published_in_full_show_it_while_it_lasts(project, build):
    write(project, MEASURED_YEAR)
    other = write(project.with_name("other"), MEASURED_YEAR)
    write(project.with_name("brief"), MEASURED_YEAR | {"project.yaml": project_yaml(more="publish: summary")})
    site = build()
    page = (site / "projects/plant/index.html").read_text()
    assert f"projects/other/{READINGS}:2" in page
    assert "projects/brief/periods" not in page + (site / "projects/other/index.html").read_text()
    assert "Same readings" not in (site / "projects/brief/index.html").read_text()
    write(other, {"project.yaml": project_yaml(more="publish: none")})
    assert not any(b"Same readings" in file for file in read_tree(build()).values())


def test_new_projects_are_no_copies(content):
    for name in ("one", "other"):
        jcm_report.new("TH_AM002", content / "projects" / name)
    assert same_readings(jcm_report.check(content, jobs=1)) == []
