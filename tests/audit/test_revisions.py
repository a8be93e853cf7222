"""No command relies on, or hands out, a revision that is missing, forged or out of its chain."""

import pytest

import jcm_report
from jcm_report.audit import revisions
from sealing import CHANGED, R1, R2, forging, replace_in, seal, sealed_json, year_of
from support import errors_of, write

LIST = "archive/revisions.txt"


def refusals(project, period="p1"):
    """The file that `check`, `build`, `share` and `seal` each blame first."""
    content = project.parents[1]
    outcomes = [
        jcm_report.check(content, jobs=1),
        jcm_report.build(content, content.parent / "site", pdf=False, jobs=1).findings,
        jcm_report.share(project / "periods" / period).findings,
        jcm_report.seal(project / "periods" / period, reason="Again").findings,
    ]
    return [next((error.file for error in errors_of(findings)), None) for findings in outcomes]


def test_latest_revision_goes_missing(sealed):
    seal(write(sealed, CHANGED) / "periods/p1", reason="March was mistyped")
    (sealed / R2).unlink()
    assert refusals(sealed) == [R2] * 4
    assert not (sealed / R2).exists()


def test_list_starts_from_the_archives_that_are_there(sealed):
    (sealed / LIST).unlink()
    seal(write(sealed, year_of(2025, "p2")) / "periods/p2")
    listed = [line.split() for line in (sealed / LIST).read_text().splitlines()[1:]]
    assert listed == [
        [jcm_report.verify(sealed / R1).digest, "signed", "p1-r1.zip"],
        [jcm_report.verify(sealed / "archive/p2-r1.zip").digest, "unsigned", "p2-r1.zip"],
    ]


def test_list_with_windows_line_ends_or_a_merge_conflict(sealed, content):
    text = (sealed / LIST).read_text()
    write(sealed, {LIST: text.replace("\n", "\r\n").encode("utf-8-sig")})
    assert errors_of(jcm_report.check(content)) == []
    write(sealed, {LIST: f"{text}<<<<<<< HEAD\n"})
    assert errors_of(jcm_report.check(content))[0].place == (LIST, 3)


@pytest.mark.parametrize("with_list", [True, False])
def test_forged_figure(project, with_list):
    with forging(seal(project / "periods/p1").archive) as bag:
        replace_in(bag / "data/index.html", ">110<", ">910<")
    if not with_list:
        (project / LIST).unlink()
    assert refusals(project) == [R1] * 4


def test_signature_that_no_longer_fits(sealed):
    (sealed / LIST).unlink()
    with forging(sealed / R1) as bag:
        replace_in(bag / "data/plan.html", "Invented", "Altered")
    assert refusals(sealed) == [R1] * 4
    assert "does not fit" in jcm_report.verify(sealed / R1).signature_reason


def test_stripped_signature(sealed):
    with forging(sealed / R1, manifests=False) as bag:
        (bag / "tagmanifest-sha256.txt.sig").unlink()
    assert refusals(sealed) == [R1] * 4


@pytest.mark.parametrize("damage", ["altered", "removed"])
def test_period_before_is_checked_by_its_digest(project, damage):
    first = seal(project / "periods/p1")
    second = seal(write(project, year_of(2025, "p2")) / "periods/p2")
    assert sealed_json(second.archive)["previous_period"] == {"archive": R1, "digest": first.digest}
    (project / LIST).unlink()
    if damage == "removed":
        first.archive.unlink()
    else:
        with forging(first.archive) as bag:
            replace_in(bag / "data/plan.html", "Invented", "Altered")
        assert jcm_report.verify(first.archive).ok
    assert refusals(project, "p2") == [R1] * 4


def test_each_archive_is_verified_once(sealed, content, build, tmp_path, monkeypatch):
    monkeypatch.setenv("JCM_REPORT_CACHE", str(tmp_path / "cache"))
    verified = []
    real = revisions.bag_faults
    monkeypatch.setattr(revisions, "bag_faults", lambda bag: verified.append(bag.label) or real(bag))
    jcm_report.check(content, jobs=1)
    seal(write(sealed, year_of(2025, "p2")) / "periods/p2")
    build()
    jcm_report.share(sealed / "periods/p1")
    assert verified == [R1]
    build(cache=False)
    assert verified == [R1, R1, "archive/p2-r1.zip"]


def test_without_ssh_keygen_a_signature_is_said_to_be_unchecked(sealed, content, tmp_path, monkeypatch):
    monkeypatch.setenv("JCM_REPORT_CACHE", str(tmp_path / "cache"))
    with monkeypatch.context() as patch:
        patch.setenv("PATH", str(tmp_path))
        assert "signature-unchecked" in {finding.code for finding in jcm_report.check(content, jobs=1)}
    assert "signature-unchecked" not in {finding.code for finding in jcm_report.check(content, jobs=1)}
