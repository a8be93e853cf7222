"""A folder means the same on Linux, Windows and macOS, and what is made from it can be copied to each."""

import hashlib
import re
import zipfile
from html import unescape
from unicodedata import normalize
from urllib.parse import quote, unquote

import pytest

import jcm_report
from jcm_report.inputs.project import content_of
from sealing import seal, sealed_json
from support import COMPRESSORS, PERIOD, READINGS, ROOT, VERIFICATION, YEAR, Outcome, monthly, read_tree, write

NOTES = "periods/p1/notes.md"
AWKWARD = ["CON.txt", "aux", "nul .tar.zip", "com1/a.txt", "dot./a.txt", "end ", 'a<>:"|?*.txt', "long/" * 60 + "a.txt"]
TWINS = ["Bill.txt", "bill.txt", "Scan/a.txt", "scan/b.txt", "ガ.txt", normalize("NFD", "ガ.txt")]


def renamed(rename):
    return {rename(name.replace("power", "ガス")): text for name, text in COMPRESSORS.items()}


def fixed_names_in_capitals(name):
    return re.sub(r"project\.yaml|period\.yaml|readings", lambda found: found[0].upper(), name)


@pytest.mark.parametrize("rename", [fixed_names_in_capitals, lambda name: normalize("NFD", name)])
def test_spelling_on_the_disk_changes_no_result_and_no_digest(calc, rename):
    plain = calc(base=renamed(str)).results
    other = calc(base=renamed(rename)).results
    assert other["ER"] == plain["ER"]
    assert other | {"project": ""} == plain | {"project": ""}


@pytest.mark.parametrize("written", ["ÉTÉ.TXT", normalize("NFD", "été.txt"), "Evidence\\Été.txt"])
def test_cited_file_is_found_and_sealed_once(project, written):
    answer = f"answers: [{{code: calibration-missing, answer: Soon., evidence: ['{written}']}}]"
    write(project, {PERIOD: YEAR + answer, "periods/p1/evidence/été.txt": "Proof"})
    sealed = seal(project / "periods/p1")
    assert "evidence-missing" not in {finding.code for finding in sealed.findings}
    assert [file for file in sealed_json(sealed.archive)["files"] if "t" in file[-1]] == ["periods/p1/evidence/été.txt"]


def test_another_periods_file_stays_closed_in_any_case(calc):
    files = {"periods/p0/secret.txt": "", NOTES: "[a](PERIODS/P0/secret.txt)"}
    assert "link-dropped" in calc(files).codes


def assert_fit_for_windows(paths):
    for path in paths:
        assert len(path) < 200
        for name in path.split("/"):
            assert not re.search(r'(?i)[<>:"|?*\\]|[. ]$|^(con|aux|nul|prn|com\d|lpt\d) *(\.|$)', name), path
    with_folders = {path.rsplit("/", depth)[0] for path in paths for depth in range(path.count("/") + 1)}
    assert len({normalize("NFC", path).lower() for path in with_folders}) == len(with_folders)


def test_site_and_archive_keep_every_file_under_a_name_that_travels(project, build):
    names = [*AWKWARD, *TWINS]
    write(project, {f"evidence/{name}": f"Text {number}" for number, name in enumerate(names)})
    write(project, {NOTES: " ".join(f"[a]({quote(name)})" for name in names)})
    sealed = seal(project / "periods/p1")
    with zipfile.ZipFile(sealed.archive) as zipped:
        assert_fit_for_windows(zipped.namelist())
    site = build()
    assert_fit_for_windows(read_tree(site))
    for folder in (site / "projects/plant/p1", site / "projects/plant/p1/r1"):
        links = re.findall(r'href="([^"]*)"[^>]*>a</a>', "".join(p.read_text() for p in folder.glob("*.html")))
        texts = {(folder / unquote(unescape(link))).read_text() for link in links}
        assert texts == {f"Text {number}" for number in range(len(names))}
    told = {(each.code, each.severity, each.file) for each in sealed.findings if each.code.startswith("name")}
    assert ("name-altered", "note", "evidence/CON.txt") in told
    assert {file for code, _, file in told if code == "names-alike"} == {
        "evidence/bill.txt",
        "evidence/scan",
        "evidence/ガ.txt",
    }


def test_projects_and_periods_that_cannot_travel_get_a_warning(project, content):
    write(content / "projects/Plant", COMPRESSORS)
    write(content / "projects/aux", {name.replace("p1", "p1."): text for name, text in COMPRESSORS.items()})
    told = {(each.code, each.file) for each in jcm_report.check(content, jobs=1) if each.code.startswith("name")}
    assert told == {
        ("names-alike", "projects/plant"),
        ("name-not-portable", "projects/aux"),
        ("name-not-portable", "periods/p1."),
    }


def test_sealed_period_stays_sealed_when_a_mac_decomposes_its_names(content):
    files = {name.replace("p1", "がつ"): text for name, text in renamed(str).items()}
    project = write(content / "projects/plant", files)
    seal(project / "periods/がつ")
    copy = write(content / "projects/copy", {normalize("NFD", name): data for name, data in read_tree(project).items()})
    outcome = Outcome(copy / normalize("NFD", "periods/がつ"))
    assert (outcome.results["state"], outcome.results["period"]) == ("sealed", "がつ")


def test_first_editions_archive_of_decomposed_and_reserved_names(tmp_path):
    archive = ROOT / "tests/fixtures/format-1-corrected/names-r1.zip"
    assert jcm_report.verify(archive).ok
    period = normalize("NFD", "がつ")
    with zipfile.ZipFile(archive) as zipped:
        files = {file: zipped.read(f"data/{stored}") for file, stored in sealed_json(archive)["stored"].items()}
    project = write(tmp_path / "plant", files | {f"archive/{period}-r1.zip": archive.read_bytes()})
    assert Outcome(project / "periods" / period).results["state"] == "sealed"


def test_verification_holds_by_the_digest_of_names_as_the_disk_has_them(calc):
    files = renamed(lambda name: normalize("NFD", name))
    lines = [f"{hashlib.sha256(text.encode()).hexdigest()}  {name}\n" for name, text in sorted(files.items())]
    digest = hashlib.sha256("".join(lines).encode()).hexdigest()
    outcome = calc({"periods/p1/verification.yaml": f"{VERIFICATION}inputs_digest: {digest}\n"}, base=files)
    assert outcome.results["state"] == "verified"


def test_folder_named_projects_in_another_case_needs_a_further_sign(tmp_path):
    assert content_of(tmp_path / "Projects/plant") is None
    assert content_of(write(tmp_path, {"Site.yaml": ""}) / "Projects/plant").root == tmp_path


def test_litter_plays_no_part(calc):
    litter = {f"periods/p1/readings/{name}": "x" for name in ("~$power.xlsx", "Thumbs.db", "Desktop.ini", "Icon\r")}
    assert calc(litter).findings == calc().findings


@pytest.mark.parametrize(("name", "code"), [("CON", "bad-output"), ("a:b/c", "bad-output"), ("PLANT", "exists")])
def test_new_refuses_a_name_that_cannot_travel(project, name, code):
    assert [finding.code for finding in jcm_report.new("TH_AM002", project.parent / name).findings] == [code]
    assert [path.name for path in project.parent.iterdir()] == ["plant"]


@pytest.mark.parametrize(("name", "code"), [("2025.", "bad-output"), ("P1", "exists")])
def test_new_period_does_too(project, name, code):
    assert [finding.code for finding in jcm_report.new_period(project, name=name).findings] == [code]


@pytest.mark.parametrize(("name", "kept_as"), [("con.csv", "_con.csv"), ("log 10:30.csv", "log 10_30.csv")])
def test_add_gives_an_export_a_name_that_travels(project, tmp_path, name, kept_as):
    write(project, {READINGS: None})
    write(tmp_path, {name: monthly({"C1": 80, "C2": 40})})
    (added,) = jcm_report.add(project / "periods/p1", tmp_path / name).files
    assert added.path == project / "periods/p1/readings" / kept_as
    assert added.path.read_bytes() == (tmp_path / name).read_bytes()
