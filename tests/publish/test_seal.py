"""Sealing: what it writes, what it refuses, and what a failure leaves."""

import shutil
import subprocess
import zipfile

import pypdf
import pytest

import jcm_report
from jcm_report.archive.packing import BagPacker
from sealing import CHANGED, R1, seal, sealed_json, without_printing
from support import (
    COMMAND,
    COMPRESSORS,
    FULL,
    KILL,
    READINGS,
    VERIFICATION,
    Outcome,
    errors_of,
    monthly,
    project_yaml,
    read_tree,
    run,
    sabotaged,
    write,
)


def refusal(project, **options):
    with without_printing():
        (error,) = errors_of(jcm_report.seal(project / "periods/p1", **options).findings)
    assert not (project / "archive").exists()
    return error


def test_sealed_pdf_prints_its_link_code_and_digest(sealed, bag):
    page = pypdf.PdfReader(bag / "data/report.pdf").pages[0]
    objects = [page.pdf.get_object(number) for number in page.pdf.xref_objStm]
    assert "https://example.org/jcm/projects/plant/p1/r1/" in page.extract_text()
    assert Outcome(sealed / "periods/p1").results["inputs_digest"] in page.extract_text()
    assert "QR code" in str([each.get("/Alt") for each in objects if isinstance(each, dict)])


def test_archived_plan_is_the_plan(bag):
    page = (bag / "data/plan.html").read_text()
    assert "Parameters to be monitored" in page
    assert "110.40" not in page


def test_same_content_seals_to_the_same_bytes(original, sealed):
    shutil.rmtree(sealed / "archive")
    assert run("seal", sealed / "periods/p1", "--key", original / "key", TZ="Asia/Bangkok").returncode == 0
    assert read_tree(sealed / "archive") == read_tree(original / "content/projects/plant/archive")


def test_revisions(sealed, content, build):
    period = sealed / "periods/p1"
    first = read_tree(build() / "projects/plant/p1/r1")
    assert first["p1-r1.zip"] == (sealed / R1).read_bytes()
    assert "Nothing has changed" in run("seal", period, "--reason", "None").stdout

    outcome = Outcome(write(sealed, CHANGED) / "periods/p1")
    assert outcome.results["state"] == "draft"
    assert outcome.finding("changed-since-seal").facts["files"] == READINGS
    assert errors_of(jcm_report.seal(period).findings)[0].code == "reason-needed"
    second = seal(period, reason="March was <b>mistyped</b>")
    write(sealed, {"periods/p1/verification.yaml": VERIFICATION.replace("110", "111")})
    third = seal(period, reason="Verified")

    difference = jcm_report.diff(sealed / R1, second.archive).difference
    assert [(each.before, each.after, each.line) for each in difference.inputs] == [("80", "100", 4)]
    assert {"compressors.C1.RE", "ER", "claimable"} <= {each.id for each in difference.steps}
    assert "ER: 110.4 -> 111.7 (+1.3)" in run("diff", sealed / R1, period).stdout
    assert jcm_report.diff(second.archive, third.archive).difference.steps == []
    assert sealed_json(third.archive)["previous_revision"]["digest"] == second.digest

    write(content, {"site.yaml": "title: Another look\ncolour: '#123456'"})
    assert "March was &lt;b&gt;mistyped" in (build() / "projects/plant/p1/index.html").read_text()
    shutil.rmtree(period)
    assert read_tree(build() / "projects/plant/p1/r1") == first
    second.archive.unlink()
    assert errors_of(jcm_report.check(content))[0].file == "archive/p1-r2.zip"


def test_errors_and_a_bad_key_seal_nothing(project, tmp_path):
    assert refusal(project, key=tmp_path / "absent").code == "bad-signature"
    assert refusal(write(project, {READINGS: monthly({"C1": "x"}, months=[1])})).code == "bad-value"


@pytest.mark.parametrize("name", ["ก" * 81 + ".html", "ก" * 83 + ":.pdf", "ก" * 85, "ก" * 84 + "%/a.txt"])
def test_name_that_would_grow_too_long_for_a_file_system(project, build, name):
    write(project, {f"evidence/{name}": "Invented proof"})
    assert jcm_report.verify(seal(project / "periods/p1").archive).ok
    published = read_tree(build() / "projects/plant")
    assert list(published.values()).count(b"Invented proof") == 2  # in the project's files, and in the revision's


def test_methodology_file_with_a_colon_in_its_name(project, content):
    write(content, {"methodologies/own: 1.yaml": "code: EX_OWN\nversion: 1\ninclude: [TH_AM002-02.0]\n"})
    error = refusal(write(project, {"project.yaml": project_yaml(methodology="EX_OWN", version=1)}))
    assert error.file == "../../methodologies/own: 1.yaml"
    assert "Rename" in error.message


def test_too_many_files(project, monkeypatch):
    monkeypatch.setattr("jcm_report.parsing.limits.SEALED_FILES", 10)
    error = refusal(write(project, {f"evidence/{number}.txt": "Invented" for number in range(7)}))
    assert "has 11 files" in error.message


def test_any_other_archive_that_would_not_open(project, monkeypatch):
    monkeypatch.setattr("jcm_report.parsing.limits.ARCHIVE_BYTES", 1000)
    assert "would not verify" in refusal(project).message


def test_pdfs_are_held_to_their_checksums_before_the_archive_is_written(project, monkeypatch):
    add = BagPacker.add

    def add_with_a_damaged_report(packer, files):
        add(packer, {name: b"Damaged" if name == "data/report.pdf" else data for name, data in files.items()})

    monkeypatch.setattr(BagPacker, "add", add_with_a_damaged_report)
    assert "data/report.pdf is changed" in refusal(project).message


def test_theme_that_would_make_an_unverifiable_archive(project, content):
    write(content, {"site.yaml": "theme: look", "look/templates/trace.html": '<html lang="en">No steps'})
    assert refusal(project).code == "bad-theme"


@pytest.mark.parametrize(("target", "action"), [("os.fsync", FULL), ("os.fsync", KILL), ("os.link", KILL)])
def test_full_disk_or_kill_during_seal(sealed, target, action):
    before = read_tree(write(sealed, CHANGED))
    done = sabotaged(target, action, "seal", sealed / "periods/p1", "--reason", "Corrected")
    assert done.returncode != 0
    assert "Traceback" not in done.stderr
    assert {name: data for name, data in read_tree(sealed).items() if "/." not in name} == before
    assert jcm_report.verify(seal(sealed / "periods/p1", reason="Corrected").archive).ok
    assert list(sealed.rglob("*.partial")) == []


def test_two_seals_at_once(project, content):
    commands = [[*COMMAND, "seal", project / "periods/p1", "--reason", reason] for reason in ("one", "two")]
    running = [
        subprocess.Popen(each, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) for each in commands
    ]
    outputs = [process.communicate()[0] for process in running]
    (said,) = [output for output in outputs if "Sealed" in output]
    assert sorted(path.name for path in (project / "archive").iterdir()) == ["p1-r1.zip", "revisions.txt"]
    assert jcm_report.verify(project / R1).digest in said
    assert errors_of(jcm_report.check(content)) == []


def test_period_that_has_not_ended_is_told_in_the_terminal_alone(project, content):
    write(project, {"periods/p1/period.yaml": "start: 2099-01-01\nend: 2099-01-31\n"})
    write(project, {READINGS: monthly({"C1": 80, "C2": 40}, year=2099, months=[1])})
    notice = "does not end until 2099-01-31"
    checked = run("check", content, "--json")
    assert notice in checked.stderr
    assert notice not in checked.stdout
    assert notice in run("seal", project / "periods/p1").stderr
    assert notice.encode() not in zipfile.ZipFile(project / R1).read("data/index.html")
    write(project, {"periods/p1/period.yaml": "start: 2024-01-01\nend: 2024-12-31\n"})
    assert "does not end" not in run("check", content).stderr


@pytest.mark.parametrize(("title", "needs_it"), [("Invented", False), ("架空の工場", True)])
def test_the_japanese_font_is_sealed_and_named_only_where_it_is_needed(project, monkeypatch, title, needs_it):
    monkeypatch.setattr("jcm_report.publish.printing.to_pdf", lambda printout, printer: b"%PDF")
    write(project, {"project.yaml": COMPRESSORS["project.yaml"].replace("title: Invented", f"title: {title}")})
    with zipfile.ZipFile(jcm_report.seal(project / "periods/p1").archive) as archive:
        assert ("data/assets/fonts/japanese.otf" in archive.namelist()) == needs_it
        assert (b"japanese.otf" in archive.read("data/assets/common.css")) == needs_it
        assert b"regular.ttf" in archive.read("data/assets/common.css")
