"""Sealing and verifying, with each test named for the damage that it does."""

import hashlib
import io
import json
import shutil
import subprocess
import zipfile

import bagit
import pypdf
import pytest

import jcm_report
from support import (
    COMMAND,
    COMPRESSORS,
    FULL,
    KILL,
    READINGS,
    ROOT,
    VERIFICATION,
    YEAR,
    Outcome,
    errors_of,
    monthly,
    read_tree,
    run,
    sabotaged,
    write,
)

CHANGED = {READINGS: COMPRESSORS[READINGS].replace("2024-03,C1,80", "2024-03,C1,100")}
R1 = "archive/p1-r1.zip"


def keygen(path):
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", path], check=True)
    return write(path.parent, {f"{path.name}.signers": f"plant@example.org {path.with_suffix('.pub').read_text()}"})


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sealed")
    write(folder / "content", {"site.yaml": "base_url: https://example.org/jcm"})
    project = write(folder / "content/projects/plant", COMPRESSORS | {"evidence/100% ใบรับรอง.html": "Proof"})
    keygen(folder / "key")
    keygen(folder / "other")
    assert jcm_report.seal(project / "periods/p1", key=folder / "key").written
    return folder


@pytest.fixture
def sealed(original, content):
    return shutil.copytree(original / "content", content) / "projects/plant"


@pytest.fixture
def bag(sealed, tmp_path):
    shutil.unpack_archive(sealed / R1, tmp_path / "bag")
    return tmp_path / "bag"


def remake_manifests(bag):
    def listing(names):
        return "".join(f"{hashlib.sha256((bag / name).read_bytes()).hexdigest()}  {name}\n" for name in names)

    write(bag, {"manifest-sha256.txt": listing(f"data/{name}" for name in read_tree(bag / "data"))})
    write(bag, {"tagmanifest-sha256.txt": listing(["bagit.txt", "bag-info.txt", "README.txt", "manifest-sha256.txt"])})


def test_undamaged(original, sealed, bag):
    assert bagit.Bag(str(bag)).validate() and bagit.Bag(str(bag)).version_info == (1, 0)
    assert (bag / "data/files" / READINGS).read_text() == COMPRESSORS[READINGS]
    for archive in (sealed / R1, bag):
        verified = jcm_report.verify(archive, signers=original / "key.signers")
        assert (verified.ok, verified.signature, verified.signer, verified.remark) == (
            True,
            "valid",
            "plant@example.org",
            None,
        )
    assert Outcome(sealed / "periods/p1").results["state"] == "sealed"


def test_sealed_pdf_prints_its_link_code_and_digest(sealed, bag):
    page = pypdf.PdfReader(bag / "data/report.pdf").pages[0]
    assert "https://example.org/jcm/projects/plant/p1/r1/" in page.extract_text()
    assert Outcome(sealed / "periods/p1").results["inputs_digest"] in page.extract_text()
    assert "QR code" in str(
        [each.get("/Alt") for each in map(page.pdf.get_object, page.pdf.xref_objStm) if isinstance(each, dict)]
    )


def test_same_content_seals_to_the_same_bytes(original, sealed):
    (sealed / R1).unlink()
    assert run("seal", sealed / "periods/p1", "--key", original / "key", TZ="Asia/Bangkok").returncode == 0
    assert (sealed / R1).read_bytes() == (original / "content/projects/plant" / R1).read_bytes()


def test_flipped_bit_in_the_zip(sealed, content):
    data = bytearray((sealed / R1).read_bytes())
    data[zipfile.ZipFile(sealed / R1).getinfo("data/report.pdf").header_offset + 500] ^= 1
    (sealed / R1).write_bytes(data)
    assert jcm_report.verify(sealed / R1).checksums == {"data/report.pdf": "changed"}
    assert (
        "data/report.pdf"
        in errors_of(jcm_report.build(content, content.parent / "site", pdf=False).findings)[0].message
    )


def test_removed_added_and_changed_files_are_named(bag):
    write(bag, {"data/trace.pdf": None, "data/extra.txt": "x", "bag-info.txt": "x"})
    done = run("verify", bag)
    assert done.returncode == 1
    assert all(
        line in done.stdout
        for line in ("missing: data/trace.pdf", "unexpected: data/extra.txt", "changed: bag-info.txt")
    )


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        (f"files/{READINGS}", "2024-03,C1,80", "2024-03,C1,90"),
        ("files/project.yaml", "Invented", "Altered"),
        ("results.json", '"claimable": 110', '"claimable": 111'),
        ("results.json", '"value": "5.65"', '"value": "5.75"'),
        ("seal.json", '"claimable": 110', '"claimable": 111'),
        ("methodology/TH_AM002-02.0.yaml", "160: 5.65", "160: 5.75"),
        ("index.html", ">110<", ">111<"),
        ("index.html", ' data-step="claimable">110<', ">111<"),
        ("trace.html", ">960</a>", ">990</a>"),
        ("workbook.xlsx", "<v>110.4</v>", "<v>111.4</v>"),
    ],
)
def test_changed_figure_under_remade_manifests(original, bag, file, old, new):
    path = bag / "data" / file
    if path.suffix == ".xlsx":
        with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as book, zipfile.ZipFile(path, "w") as altered:
            for name in book.namelist():
                altered.writestr(name, book.read(name).replace(old.encode(), new.encode()))
    else:
        path.write_text(path.read_text().replace(old, new))
    remake_manifests(bag)
    verified = jcm_report.verify(bag, signers=original / "key.signers")
    assert (verified.checksums, verified.signature, bool(verified.recalculation)) == ({}, "invalid", True)
    assert not jcm_report.verify(bag).ok


@pytest.mark.parametrize("file", ["seal.json", "results.json", "workbook.xlsx", "methodology/electricity.yaml"])
@pytest.mark.parametrize("rubbish", ["", "[]", '{"steps": 3, "format": 1}'])
def test_rubbish_in_place_of_a_file(bag, file, rubbish):
    remake_manifests(write(bag, {f"data/{file}": rubbish}))
    assert jcm_report.verify(bag).recalculation


def test_wrong_key_stripped_signature_and_no_signers(original, bag):
    def outcome(*flags):
        done = run("verify", bag, *flags)
        return done.returncode, done.stdout.splitlines()[1].split(":")[1].strip()

    assert outcome() == (0, "not checked")
    assert outcome("--signers", original / "other.signers") == (1, "FAILED")
    write(bag, {"tagmanifest-sha256.txt.sig": None})
    assert outcome() == (0, "unsigned")
    assert outcome("--signers", original / "key.signers") == (1, "unsigned")


@pytest.mark.parametrize("name", ["../outside.txt", "/outside.txt", "data/../../x", "C:/x", "data\\..\\x", "bomb"])
def test_unsafe_path_or_expansion(sealed, name):
    with zipfile.ZipFile(sealed / R1, "a", zipfile.ZIP_DEFLATED) as archive, archive.open(name, "w") as member:
        for _ in range(400 if name == "bomb" else 1):
            member.write(bytes(2**20))
    verified = jcm_report.verify(sealed / R1)
    assert (verified.ok, verified.findings[0].code) == (False, "too-large" if name == "bomb" else "bad-archive")


def test_path_out_of_the_folder_in_the_record(bag, tmp_path):
    record = json.loads((bag / "data/seal.json").read_text())
    record["stored"][str(tmp_path / "escaped")] = "files/project.yaml"
    remake_manifests(write(bag, {"data/seal.json": json.dumps(record)}))
    assert "not safe" in jcm_report.verify(bag).recalculation[0]
    assert not (tmp_path / "escaped").exists()


def test_revisions(sealed, content, build):
    period, first = sealed / "periods/p1", read_tree(build() / "projects/plant/p1/r1")
    assert first["p1-r1.zip"] == (sealed / R1).read_bytes()
    assert "Nothing has changed" in run("seal", period).stdout
    outcome = Outcome(write(sealed, CHANGED) / "periods/p1")
    assert (outcome.results["state"], outcome.finding("changed-since-seal").facts["files"]) == ("draft", READINGS)
    assert errors_of(jcm_report.seal(period).findings)[0].code == "reason-needed"
    second = jcm_report.seal(period, reason="March was <b>mistyped</b>")
    write(sealed, {"periods/p1/verification.yaml": VERIFICATION.replace("110", "111")})
    third = jcm_report.seal(period, reason="Verified")

    difference = jcm_report.diff(sealed / R1, second.archive).difference
    assert [(each.before, each.after, each.line) for each in difference.inputs] == [("80", "100", 4)]
    assert {"compressors.C1.RE", "ER", "claimable"} <= {each.id for each in difference.steps}
    assert "ER: 110.4 -> 111.7 (+1.3)" in run("diff", sealed / R1, period).stdout
    assert jcm_report.diff(second.archive, third.archive).difference.steps == []
    assert (
        json.loads(zipfile.ZipFile(third.archive).read("data/seal.json"))["previous_revision"]["digest"]
        == second.digest
    )

    write(content, {"site.yaml": "title: Another look\ncolour: '#123456'"})
    assert "March was &lt;b&gt;mistyped" in (build() / "projects/plant/p1/index.html").read_text()
    shutil.rmtree(period)
    assert read_tree(build() / "projects/plant/p1/r1") == first
    second.archive.unlink()
    assert errors_of(jcm_report.check(content))[0].file == "archive/p1-r2.zip"


def test_next_period_records_the_digest_of_the_one_before(sealed):
    write(
        sealed,
        {
            "periods/p2/period.yaml": YEAR.replace("2024", "2025"),
            "periods/p2/readings/a.csv": monthly({"C1": 80}, year=2025),
        },
    )
    record = json.loads(zipfile.ZipFile(jcm_report.seal(sealed / "periods/p2").archive).read("data/seal.json"))
    assert record["previous_period"] == {"archive": R1, "digest": jcm_report.verify(sealed / R1).digest}
    assert "changed-since-seal" not in Outcome(sealed / "periods/p1").codes


def test_errors_and_a_bad_key_seal_nothing(project, tmp_path):
    assert (
        errors_of(jcm_report.seal(project / "periods/p1", key=tmp_path / "absent").findings)[0].code == "bad-signature"
    )
    assert jcm_report.seal(write(project, {READINGS: monthly({"C1": "x"})}) / "periods/p1").archive is None
    assert not (project / "archive").exists()


@pytest.mark.parametrize(("target", "action"), [("os.fsync", FULL), ("os.fsync", KILL), ("os.link", KILL)])
def test_full_disk_or_kill_during_seal(sealed, target, action):
    before = read_tree(write(sealed, CHANGED))
    done = sabotaged(target, action, "seal", sealed / "periods/p1", "--reason", "Corrected")
    assert done.returncode != 0 and "Traceback" not in done.stderr
    assert {name: data for name, data in read_tree(sealed).items() if "/." not in name} == before
    assert jcm_report.verify(jcm_report.seal(sealed / "periods/p1", reason="Corrected").archive).ok


def test_two_seals_at_once(project):
    commands = [[*COMMAND, "seal", project / "periods/p1", "--reason", reason] for reason in ("one", "two")]
    running = [
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) for command in commands
    ]
    (said,) = [output for output in (each.communicate()[0] for each in running) if "Sealed" in output]
    assert [path.name for path in (project / "archive").iterdir()] == ["p1-r1.zip"]
    assert (verified := jcm_report.verify(project / R1)).ok and verified.digest in said


@pytest.mark.parametrize("archive", sorted((ROOT / "tests/fixtures").glob("format-*/archive/*.zip")))
def test_archives_and_folders_of_every_release_still_open(archive, tmp_path):
    folder = archive.parents[1]
    verified = jcm_report.verify(archive, signers=folder / "allowed_signers")
    assert (verified.ok, verified.signature) == (True, "valid")
    assert errors_of(jcm_report.build(folder, tmp_path / "site", pdf=False).findings) == []
    assert Outcome(folder / "periods" / archive.name.rpartition("-r")[0]).results["state"] != "draft"


def test_archived_plan_is_the_plan(bag):
    page = (bag / "data/plan.html").read_text()
    assert "Parameters to be monitored" in page and "110.40" not in page


def test_theme_that_would_make_an_unverifiable_archive(project, content):
    write(content, {"site.yaml": "theme: look", "look/templates/trace.html": '<html lang="en">No steps'})
    assert errors_of(jcm_report.seal(project / "periods/p1").findings)[0].code == "bad-theme"
