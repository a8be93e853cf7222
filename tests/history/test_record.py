"""What was issued stays issued. Each test starts from the day on which 110 t were issued for 2024."""

import csv
import json
import re
import shutil
import zipfile

import pytest

import jcm_report
from sealing import CHANGED, R1, seal, totals, without_printing, year_of
from support import (
    CALIBRATIONS,
    COMPRESSORS,
    GRID,
    PERIOD,
    READINGS,
    Outcome,
    compressors,
    errors_of,
    project_yaml,
    run,
    write,
)

VERIFICATION = "periods/p1/verification.yaml"
CALIBRATED = CALIBRATIONS + "C1,EC_PJ,M1,2023-12-01,2026-11-30,1,0.1\nC2,EC_PJ,M2,2023-12-01,2026-11-30,1,0.1\n"
ROUTINE = {"calibrations.csv": CALIBRATED + "C1,EC_PJ,M1,2026-11-20,2029-11-19,1,0.2\n", "evidence/new.txt": "Invented"}
# 110.4 × 0.6 / 0.5 = 132.48
HIGHER_FACTOR = {"project.yaml": project_yaml(GRID.replace("0.5", "0.6"))}
# C1 is lowered by 12%: 110.4 − 0.12 × 62.4 = 102.912
LATE_ERROR = {"calibrations.csv": CALIBRATED + "C1,EC_PJ,M1,2025-06-01,2028-05-31,1,12\n"}
POSITIVE = "entity: Invented Assurance\nopinion: positive\n"
STATED = "verified: {2024: 110}\nissued: {date: 2025-09-01, tonnes: 110}\n"


def first_year(project):
    """Gives the digest of its inputs."""
    write(project, COMPRESSORS | {"calibrations.csv": CALIBRATED})
    return Outcome(project / "periods/p1").results["inputs_digest"]


@pytest.fixture(scope="module")
def issued_once(tmp_path_factory):
    project = tmp_path_factory.mktemp("issued") / "content/projects/plant"
    digest = first_year(project)
    seal(write(project, {VERIFICATION: f"{POSITIVE}inputs_digest: {digest}\n{STATED}"}) / "periods/p1")
    return project


@pytest.fixture
def issued(issued_once, content):
    return shutil.copytree(issued_once, content / "projects/plant")


@pytest.fixture
def digest(project):
    return first_year(project)


def calc(project, period="p1"):
    return Outcome(project / "periods" / period)


def warnings(outcome):
    return {finding.code for finding in outcome.findings if finding.severity != "note"}


def visible(page):
    return " ".join(re.sub(r"<[^>]+>", " ", page.read_text()).split())


def test_routine_changes_leave_it_as_it_is(issued, build):
    before = calc(issued).results
    outcome = calc(write(issued, ROUTINE | year_of(2025, "p2")))
    assert warnings(outcome) == set()
    assert "calibrations.csv, evidence/new.txt" in outcome.finding("shared-files-changed").message
    for field in ("state", "revision", "record", "inputs_digest"):
        assert outcome.results[field] == before[field]
    assert outcome.results["record"] == {"revision": 1, "state": "issued", "claimable": 110}
    # 2025: (81.2025 × 0.13 + 40.2025 × 0.2) × 12 × 0.5 = 111.58
    assert totals(build()) == (110, 110, 221)


def test_it_then_shows_its_revisions_own_documents(issued, build):
    digest = calc(issued).results["inputs_digest"]
    write(issued, ROUTINE)
    period = build(pdf=True) / "projects/plant/p1"
    for name in ("report.pdf", "trace.pdf", "verification.pdf", "workbook.xlsx"):
        assert (period / name).read_bytes() == zipfile.ZipFile(issued / R1).read(f"data/{name}")
    assert digest in visible(period / "index.html")
    assert "20 Nov 2026" not in visible(period / "index.html")
    assert jcm_report.share(issued / "periods/p1").revision == 1


def test_routine_changes_are_sealed_only_with_a_reason(issued):
    done = run("seal", write(issued, ROUTINE) / "periods/p1")
    assert (done.returncode, "--reason" in done.stdout) == (0, True)
    assert [path.name for path in issued.glob("archive/*.zip")] == ["p1-r1.zip"]
    seal(issued / "periods/p1", reason="The new certificate is added")
    outcome = calc(issued)
    assert (outcome.results["state"], outcome.results["revision"], outcome.findings) == ("issued", 2, [])


@pytest.mark.parametrize(
    "edit",
    [
        {"periods/p1/notes.md": "A note"},
        {READINGS: COMPRESSORS[READINGS] + "\n"},
        HIGHER_FACTOR,
        {"compressors.csv": compressors(c1="160,2,5,0.7,293,no,,yes,2")},  # a criterion becomes unknown
    ],
)
def test_period_that_has_moved_on_restates_nothing(issued, build, edit):
    outcome = calc(write(issued, edit))
    assert (outcome.results["state"], outcome.results["revision"]) == ("draft", None)
    assert "changed-since-seal" in warnings(outcome)
    assert outcome.results["record"] == {"revision": 1, "state": "issued", "claimable": 110}
    assert totals(build()) == (110, 110, 110)


def test_page_shows_the_record_beside_the_draft(issued, build):
    write(issued, HIGHER_FACTOR)
    site = build()
    page = visible(site / "projects/plant/p1/index.html")
    assert "Emission reductions 110.40 132.48 +22.08" in page
    assert "Claimable 110 132 +22" in page
    assert "132" not in visible(site / "projects/plant/index.html")
    assert "132" not in visible(site / "index.html")


def test_issued_report_leads_with_what_was_issued(project, digest, build):
    write(project, {VERIFICATION: f"{POSITIVE}verified: {{2024: 110}}\nissued: {{date: 2025-09-01, tonnes: 20}}\n"})
    site = build()
    page = visible(site / "projects/plant/p1/index.html")
    assert page.index("Issued 20 tCO₂") < page.index("Claimable 110 tCO₂")
    assert totals(site) == (20, 110, 110)


def test_issued_verified_and_not_yet_verified_stand_apart(issued, build):
    write(issued, year_of(2025, "p2") | year_of(2026, "p3", end="06-30"))
    write(issued, {"periods/p2/verification.yaml": f"{POSITIVE}verified: {{2025: 111}}\n"})
    site = build()
    # Half of 2026 gives 55 t.
    for page in ("index.html", "projects/plant/index.html"):
        assert "2024 110 0 0 110 110 2025 0 111 0 111 221 2026 0 0 55 55 276" in visible(site / page)
    (row,) = csv.DictReader((site / "projects.csv").read_text("utf-8-sig").splitlines())
    assert [row[key] for key in ("issued", "verified", "not_yet_verified", "claimable")] == ["110", "221", "55", "276"]
    years = json.loads((site / "projects.json").read_text())["projects"][0]["years"]
    assert years[1] == {"year": 2025, "claimable": 111, "issued": 0, "verified": 111, "not_yet_verified": 0}


def test_record_stands_after_its_folder_is_gone(issued, build):
    shutil.rmtree(issued / "periods/p1")
    write(issued, year_of(2025, "p2"))
    site = build()
    assert totals(site) == (110, 110, 221)
    assert 'href="r1/index.html"' in (site / "projects/plant/p1/index.html").read_text()
    assert warnings(calc(issued, "p2")) == set()


def test_period_that_is_gone_leaves_no_gap_between_its_neighbours(issued):
    shutil.rmtree(issued / "periods/p1")
    write(issued, year_of(2023, "p0") | year_of(2025, "p2"))
    assert "between-periods" not in calc(issued, "p2").codes


@pytest.mark.parametrize("fate", ["deleted", "renamed", "shortened"])
def test_issued_days_cannot_be_claimed_again(issued, fate):
    if fate == "renamed":
        (issued / "periods/p1").rename(issued / "periods/p2")
    else:
        write(issued, year_of(2024, "p2", start="07-01") | {PERIOD: "start: 2024-01-01\nend: 2024-06-30\n"})
    if fate == "deleted":
        shutil.rmtree(issued / "periods/p1")
    assert calc(issued, "p2").refused("periods/p2/period.yaml", 1, "Revision 1 of p1 is issued", "claimed twice")


def test_period_that_was_only_sealed_frees_its_days_and_adds_nothing(project, digest, build):
    seal(project / "periods/p1")
    (project / "periods/p1").rename(project / "periods/p2")
    assert totals(build()) == (0, 0, 110)


def test_records_from_two_copies_of_a_project(issued, tmp_path, content):
    other = write(tmp_path / "copy/plant", COMPRESSORS | {VERIFICATION: POSITIVE + STATED})
    (other / "periods/p1").rename(other / "periods/p2")
    shutil.copy(seal(other / "periods/p2").archive, issued / "archive")
    shutil.rmtree(issued / "periods")
    assert [error.code for error in errors_of(jcm_report.check(content))] == ["periods-overlap"]


def test_late_meter_error_is_a_deficit_and_deducts_nothing(issued, build):
    write(issued, LATE_ERROR | year_of(2025, "p2"))
    assert calc(issued).finding("over-issued").facts == {"issued": "110", "now": "102", "excess": "8"}
    assert "earlier-deficit" not in calc(issued, "p2").codes
    seal(issued / "periods/p1", reason="The meter was found 12% out")
    outcome = calc(issued)
    assert (outcome.results["state"], outcome.results["record"]["revision"]) == ("sealed", 1)
    assert "102" in calc(issued, "p2").finding("earlier-deficit").message
    assert totals(build()) == (110, 110, 110 + calc(issued, "p2").results["claimable"])


def test_earlier_period_below_zero(project, digest):
    seal(write(project, {"compressors.csv": compressors(c1="160,2,7,0.7,293,no,yes,yes,2")}) / "periods/p1")
    # (960 × (5.65 / 7 − 1) + 96) × 0.5 = −44.571
    assert "-44.571" in calc(write(project, year_of(2025, "p2")), "p2").finding("earlier-deficit").message


def test_verification_holds_across_a_routine_row(project, digest):
    seal(project / "periods/p1")
    write(project, ROUTINE | {VERIFICATION: f"{POSITIVE}inputs_digest: {digest}\n"})
    assert "changed-since-verification" not in calc(project).codes
    seal(project / "periods/p1", reason="Verified")
    assert (calc(project).results["state"], warnings(calc(project))) == ("verified", set())


@pytest.mark.parametrize("tie", ["digest", "seal"])
def test_resealing_other_figures_does_not_move_what_was_issued(project, digest, build, tie):
    named = f"inputs_digest: {digest}\n" if tie == "digest" else ""
    seal(write(project, {VERIFICATION: f"{POSITIVE}{named}issued: {{date: 2025-09-01}}\n"}) / "periods/p1")
    assert warnings(calc(project)) == set()
    seal(write(project, HIGHER_FACTOR) / "periods/p1", reason="Another factor")
    assert calc(project).results["state"] == "sealed"
    assert "changed-since-verification" in calc(project).codes
    assert totals(build()) == (110, 110, 110)


def test_opinion_tied_to_nothing(project, digest, build):
    assert warnings(calc(write(project, {VERIFICATION: POSITIVE}))) == {"verification-unbound"}
    assert totals(build()) == (0, 0, 110)
    assert "verification-unbound" not in {finding.code for finding in seal(project / "periods/p1").findings}
    assert totals(build()) == (0, 110, 110)


def test_sealed_draft_is_counted_as_it_is_now(project, digest, build):
    seal(project / "periods/p1")
    write(project, CHANGED)
    assert totals(build()) == (0, 0, 111)


@pytest.mark.parametrize("opinion", ["adverse", "disclaimer"])
@pytest.mark.parametrize("sealing", [False, True])
def test_unfavourable_opinion_is_never_verified_or_issued(project, digest, build, opinion, sealing):
    write(project, {VERIFICATION: POSITIVE.replace("positive", opinion) + STATED})
    if sealing:
        seal(project / "periods/p1")
    outcome = calc(project)
    assert outcome.results["state"] == ("sealed" if sealing else "draft")
    assert warnings(outcome) == {"opinion-unfavourable"}
    site = build()
    assert totals(site) == (0, 0, 0)
    assert "count in no total" in visible(site / "projects/plant/p1/index.html")
    assert "were issued" not in visible(site / "projects/plant/p1/verification.html")


def test_adverse_opinion_that_the_first_release_sealed_as_issued(project, digest, build, monkeypatch):
    write(project, {VERIFICATION: POSITIVE.replace("positive", "adverse") + STATED})
    with monkeypatch.context() as patch, without_printing():
        patch.setattr("jcm_report.render.views.result.ResultView.issuance", None)
        patch.setattr("jcm_report.history.revisions.PeriodVersion.state", "issued")
        archive = jcm_report.seal(project / "periods/p1").archive
    assert calc(project).results["record"]["state"] == calc(project).results["state"] == "sealed"
    site = build()
    assert totals(site) == (0, 0, 0)
    assert (site / "projects/plant/p1/workbook.xlsx").read_bytes() != zipfile.ZipFile(archive).read(
        "data/workbook.xlsx"
    )


@pytest.mark.parametrize(
    ("bounds", "line"),
    [
        ("operating_from: 2024-01-02", 1),
        ("crediting_period: {start: 2024-01-02, end: 2033-12-31}", 1),
        ("crediting_period: {start: 2015-01-01, end: 2024-12-30}", 2),
    ],
)
def test_period_outside_what_is_credited(project, bounds, line):
    outcome = calc(write(project, {"project.yaml": project_yaml(more=bounds)}))
    assert outcome.finding("outside-crediting-period").place == (PERIOD, line)
    assert "ER" not in outcome.results


def test_bounds_that_fit_exactly_and_a_later_registration(issued):
    bounds = (
        "registered: 2025-01-15\noperating_from: 2024-01-01\ncrediting_period: {start: 2024-01-01, end: 2024-12-31}"
    )
    outcome = calc(write(issued, {"project.yaml": project_yaml(more=bounds)}))
    assert (outcome.results["state"], warnings(outcome)) == ("issued", set())


def test_issuance_before_registration(issued):
    outcome = calc(write(issued, {"project.yaml": project_yaml(more="registered: 2026-01-15")}))
    assert "registered" in outcome.finding("dates-out-of-order").message


def test_crediting_period_that_ends_before_it_starts(project):
    bounds = "crediting_period: {start: 2034-01-01, end: 2024-12-31}"
    assert calc(write(project, {"project.yaml": project_yaml(more=bounds)})).refused("project.yaml", 7, "before")


def test_period_under_its_own_version(project, build):
    """Version 01.0 gives a gas engine 0.8, and version 02.0 gives it 0.46."""
    gas = "supply: captive, captive_method: default, fuel: natural gas, captive_capacity: 6, captive_renewable: no"
    write(project, {"project.yaml": project_yaml(gas), PERIOD: COMPRESSORS[PERIOD] + 'version: "01.0"\n'})
    write(project, year_of(2025, "p2"))
    assert (calc(project).results["version"], calc(project)["PE"]) == ("01.0", 1440 * 8 / 10)
    assert calc(project, "p2").results["version"] == "02.0"
    assert jcm_report.verify(seal(project / "periods/p1").archive).ok
    assert "TH_AM002-01.0.html" in (build() / "projects/plant/p1/index.html").read_text()
    write(project, {PERIOD: COMPRESSORS[PERIOD] + "version: 7\n"})
    assert calc(project).refused(PERIOD, 3, "has no version 07.0")
