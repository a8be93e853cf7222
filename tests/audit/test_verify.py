"""Verifying one archive, with each test named for the damage that it does."""

import io
import json
import shutil
import unicodedata
import zipfile

import bagit
import pytest

import jcm_report
from sealing import R1, remake_manifests, replace_in, seal
from support import COMPRESSORS, READINGS, ROOT, errors_of, project_yaml, read_tree, run, write

RELEASED = sorted((ROOT / "tests/fixtures").glob("format-*/**/*.zip"))
CLAIM = '<data value="110" data-step="claimable">110</data>'


def test_undamaged(original, sealed, bag):
    assert bagit.Bag(str(bag)).validate()
    assert bagit.Bag(str(bag)).version_info == (1, 0)
    assert (bag / "data/files" / READINGS).read_text() == COMPRESSORS[READINGS]
    for archive in (sealed / R1, bag):
        verified = jcm_report.verify(archive, signers=original / "key.signers")
        assert verified.ok
        assert (verified.signature, verified.signer) == ("valid", "plant@example.org")
        assert verified.remark is None


def test_report_says_what_it_compared_and_what_it_did_not(sealed, bag):
    steps = json.loads((bag / "data/results.json").read_text())["steps"]
    formulas = (bag / "data/trace.html").read_text().count('class="math"')
    said = run("verify", sealed / R1).stdout
    assert f"formula and operands of {len(steps)} steps" in said
    assert f"{formulas} lines of formulas" in said
    assert "Not compared: the PDFs" in said


def test_flipped_bit_in_the_zip(sealed, content):
    data = bytearray((sealed / R1).read_bytes())
    data[zipfile.ZipFile(sealed / R1).getinfo("data/report.pdf").header_offset + 500] ^= 1
    (sealed / R1).write_bytes(data)
    assert jcm_report.verify(sealed / R1).checksums == {"data/report.pdf": "changed"}
    (error,) = errors_of(jcm_report.build(content, content.parent / "site", pdf=False).findings)
    assert "data/report.pdf" in error.message


def test_removed_added_and_changed_files_are_named(bag):
    write(bag, {"data/trace.pdf": None, "data/extra.txt": "x", "data/.htaccess": "x", "bag-info.txt": "x"})
    done = run("verify", bag)
    assert done.returncode == 1
    for line in ("missing: data/trace.pdf", "unexpected: data/extra.txt", "unexpected: data/.htaccess"):
        assert line in done.stdout
    assert "changed: bag-info.txt" in done.stdout


def test_litter_is_named_apart_and_fails_nothing(bag):
    litter = [".DS_Store", "data/.~lock.workbook.xlsx#", "data/files/Thumbs.db", "data/~$workbook.xlsx"]
    write(bag, dict.fromkeys(litter, "x"))
    verified = jcm_report.verify(bag)
    assert (verified.ok, verified.checksums, verified.litter) == (True, {}, litter)
    assert "litter: data/~$workbook.xlsx" in run("verify", bag).stdout


def test_names_that_a_mac_has_decomposed(project, tmp_path):
    write(project, {"evidence/ガス料金.txt": "Invented", "evidence/Prüfung/a.txt": "Invented"})
    with zipfile.ZipFile(seal(project / "periods/p1").archive) as zipped:
        files = {unicodedata.normalize("NFD", name): zipped.read(name) for name in zipped.namelist()}
    assert "data/files/evidence/ガス料金.txt" not in files
    assert jcm_report.verify(write(tmp_path / "bag", files)).ok
    write(tmp_path / "bag", {unicodedata.normalize("NFD", "data/files/evidence/ガス料金.txt"): "Altered"})
    assert jcm_report.verify(tmp_path / "bag").checksums == {"data/files/evidence/ガス料金.txt": "changed"}


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        (f"files/{READINGS}", "2024-03,C1,80", "2024-03,C1,90"),
        ("files/project.yaml", "Invented", "Altered"),
        ("results.json", '"claimable": 110', '"claimable": 111'),
        ("results.json", '"value": "5.65"', '"value": "5.75"'),
        ("results.json", '"formula": "RE - PE"', '"formula": "RE + PE"'),
        ("results.json", '"filled": "960 * 0.5"', '"filled": "960 / 2"'),
        ("seal.json", '"claimable": 110', '"claimable": 111'),
        ("methodology/TH_AM002-02.0.yaml", "160: 5.65", "160: 5.75"),
        ("index.html", ">110<", ">111<"),
        ("index.html", ' data-step="claimable">110<', ">111<"),
        ("index.html", CLAIM, f"9{CLAIM}"),
        ("index.html", CLAIM, f"<b>9</b>\u200b{CLAIM}"),
        ("index.html", CLAIM, f"{CLAIM},000"),
        ("index.html", CLAIM, f"{CLAIM}<span>0</span>"),
        ("index.html", CLAIM, f"−{CLAIM}"),
        ("index.html", CLAIM, f"<span hidden>{CLAIM}</span> 910"),
        ("index.html", '<data value="110"', '<data value="910"'),
        ("trace.html", ">960</a>", ">990</a>"),
        ("trace.html", ">960</a>", ">960</a>0"),
        ("trace.html", "</a> × <a", "</a> + <a"),
        ("trace.html", ">EF<sub>grid</sub></a>", ">EF<sub>captive</sub></a>"),
        ("workbook.xlsx", "<v>110.4</v>", "<v>111.4</v>"),
    ],
)
def test_changed_figure_or_formula_under_remade_manifests(original, bag, file, old, new):
    path = bag / "data" / file
    if path.suffix == ".xlsx":
        with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as book, zipfile.ZipFile(path, "w") as altered:
            for name in book.namelist():
                altered.writestr(name, book.read(name).replace(old.encode(), new.encode()))
    else:
        replace_in(path, old, new)
    remake_manifests(bag)
    verified = jcm_report.verify(bag, signers=original / "key.signers")
    assert (verified.checksums, verified.signature) == ({}, "invalid")
    assert verified.recalculation


@pytest.mark.parametrize("file", ["seal.json", "results.json", "workbook.xlsx", "methodology/electricity.yaml"])
@pytest.mark.parametrize("rubbish", ["", "[]", '{"steps": 3, "format": 1}'])
def test_rubbish_in_place_of_a_file(bag, file, rubbish):
    remake_manifests(write(bag, {f"data/{file}": rubbish}))
    assert jcm_report.verify(bag).recalculation


@pytest.mark.parametrize("name", ["../outside.txt", "/outside.txt", "data/../../x", "C:/x", "data\\..\\x", "bomb"])
def test_unsafe_path_or_expansion(sealed, name):
    with zipfile.ZipFile(sealed / R1, "a", zipfile.ZIP_DEFLATED) as archive, archive.open(name, "w") as member:
        for _ in range(400 if name == "bomb" else 1):
            member.write(bytes(2**20))
    verified = jcm_report.verify(sealed / R1)
    assert not verified.ok
    assert verified.findings[0].code == ("too-large" if name == "bomb" else "bad-archive")


def test_path_out_of_the_folder_in_the_seal(bag, tmp_path):
    account = json.loads((bag / "data/seal.json").read_text())
    account["stored"][str(tmp_path / "escaped")] = "files/project.yaml"
    remake_manifests(write(bag, {"data/seal.json": json.dumps(account)}))
    assert "not safe" in jcm_report.verify(bag).recalculation[0]
    assert not (tmp_path / "escaped").exists()


def test_edition_of_a_later_release(bag):
    replace_in(bag / "data/seal.json", '"edition": 2', '"edition": 99')
    remake_manifests(bag)
    assert "Upgrade jcm-report" in jcm_report.verify(bag).recalculation[0]


def test_trace_in_a_theme_with_its_own_words(project, content):
    """The archive does not hold the theme's words, so any word may stand for `floor`."""
    write(content, {"site.yaml": "theme: look", "look/words.yaml": "formula: {floor: ปัดลง, round: ปัดเศษ}"})
    archive = seal(project / "periods/p1").archive
    assert "ปัดลง" in zipfile.ZipFile(archive).read("data/trace.html").decode()
    assert jcm_report.verify(archive).ok


def seal_with_other_bundled_file(project, monkeypatch, old, new):
    """As a release would whose TH_AM002 file differs from this one's."""
    from jcm_report.methodology import library

    files = read_tree(library.BUNDLED)
    assert old.encode() in files["TH_AM002-02.0.yaml"]
    files["TH_AM002-02.0.yaml"] = files["TH_AM002-02.0.yaml"].replace(old.encode(), new.encode())
    with monkeypatch.context() as patch:
        patch.setattr("jcm_report.history.reports.library_of", lambda content: library.Library(files, None))
        return seal(project / "periods/p1").archive


def test_other_methodology_is_remarked_on_though_the_reductions_agree(project, monkeypatch):
    write(project, {"compressors.csv": COMPRESSORS["compressors.csv"].replace("yes,yes,2", "yes,yes,1")})
    archive = seal_with_other_bundled_file(project, monkeypatch, "checks_per_year > 1", "checks_per_year > 0")
    verified = jcm_report.verify(archive)
    assert verified.ok
    assert "Under the archived methodology: 110 tCO2 claimable (ER 110.4), eligibility met." in verified.remark
    assert "Under this release's: 0 tCO2 claimable (ER 110.4), eligibility not met." in verified.remark


def test_other_methodology_is_remarked_on_though_nothing_differs(project, monkeypatch):
    archive = seal_with_other_bundled_file(project, monkeypatch, "format: 1", "format: 1 ")
    remark = jcm_report.verify(archive).remark
    assert "not this release's own: read TH_AM002-02.0.yaml" in remark
    assert remark.count("110 tCO2 claimable") == 2


def test_participants_own_methodology_is_remarked_on(project, content):
    write(content, {"methodologies/own.yaml": "code: EX_OWN\nversion: 1\ninclude: [TH_AM002-02.0]\n"})
    write(project, {"project.yaml": project_yaml(methodology="EX_OWN", version=1)})
    remark = jcm_report.verify(seal(project / "periods/p1").archive).remark
    assert "read own.yaml" in remark
    assert "110 tCO2 claimable" in remark
    assert "the participants' own" in remark


@pytest.mark.parametrize("archive", RELEASED, ids=lambda path: str(path.relative_to(ROOT)))
def test_archives_of_every_release_verify(archive, tmp_path):
    assert jcm_report.verify(archive).ok
    if archive.parent.name != "format-1-careless":  # no file system can hold one of its names
        shutil.unpack_archive(archive, tmp_path / "bag")
        assert jcm_report.verify(tmp_path / "bag").ok


@pytest.mark.parametrize("folder", [".", "periods/p1"])
def test_working_folder_is_not_called_a_damaged_archive(sealed, folder):
    verified = jcm_report.verify(sealed / folder)
    (error,) = verified.findings
    assert "archive/" in error.message
    assert (verified.ok, verified.checksums, verified.recalculation) == (False, {}, [])
