"""Nothing private is archived or published by accident."""

import pytest

import jcm_report
from sealing import keygen
from support import COMPRESSORS, Outcome, errors_of, project_yaml, write

BODY = "QUJD" * 16
OWN = "code: EX_OWN\nversion: 1\ninclude: [TH_AM002-02.0]\nsummary: A trade secret\n"


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("evidence/key.txt", f"-----BEGIN RSA PRIVATE KEY-----\n{BODY}\n"),
        ("evidence/key.txt", f"-----BEGIN ENCRYPTED PRIVATE KEY-----\r\n{BODY}\r\n".encode("utf-16")),
        ("evidence/key.asc", f"-----BEGIN PGP PRIVATE KEY BLOCK-----\nComment: Invented\n\n{BODY}\n"),
        ("periods/p1/evidence/key.ppk", "PuTTY-User-Key-File-3: ssh-ed25519\n"),
        ("evidence/Certificate.PFX", b"\x30\x82"),
        ("periods/p1/notes.md", f"We sign with\n\n-----BEGIN OPENSSH PRIVATE KEY-----\n{BODY}\n"),
    ],
)
def test_private_key_is_refused(calc, file, text):
    assert calc({file: text}).finding("private-key").file == file


def test_key_that_signs_is_not_sealed(project):
    (project / "evidence").mkdir()
    key = keygen(project / "evidence/signing")
    (error,) = errors_of(jcm_report.seal(project / "periods/p1", key=key).findings)
    assert (error.code, error.file) == ("private-key", "evidence/signing")
    assert not (project / "archive").exists()


def test_public_keys_certificates_and_talk_of_keys_are_evidence(project):
    (project / "evidence").mkdir()
    keygen(project / "evidence/signing").unlink()
    certificate = f"-----BEGIN CERTIFICATE-----\n{BODY}\n"
    write(project, {"evidence/a.pem": certificate, "evidence/b.txt": "Never send -----BEGIN PRIVATE KEY----- files."})
    assert Outcome(project / "periods/p1").errors == []


@pytest.mark.parametrize("target", ["../salaries.txt", "../periods", "../.git/config"])
def test_link_that_leads_out_of_evidence(project, target):
    write(project, {"salaries.txt": "Secret", ".git/config": "Secret", "evidence/proof.txt": "Invented"})
    (project / "evidence/link").symlink_to(target)
    errors = Outcome(project / "periods/p1").errors
    assert {error.code for error in errors} == {"link-out-of-evidence"}


def test_link_within_evidence(project):
    write(project, {"evidence/proof.txt": "Invented", "periods/p1/evidence/own.txt": "Invented"})
    (project / "periods/p1/evidence/proof.txt").symlink_to("../../../evidence/proof.txt")
    assert Outcome(project / "periods/p1").errors == []


@pytest.mark.parametrize("line", ["publish:", "Publish: ~", 'publish: ""', "publish: # none"])
def test_blank_publish_is_not_taken_for_full(calc, line):
    assert calc({"project.yaml": project_yaml(more=line)}).refused("project.yaml", 7, "publish", "summary")


def test_methodology_that_only_unpublished_projects_use(project, content, build):
    def published():
        site = build()
        return (site / "methodologies/EX_OWN-01.0.html").exists(), "EX_OWN" in (site / "index.html").read_text()

    write(content, {"methodologies/own.yaml": OWN})
    write(project, {"project.yaml": project_yaml(more="publish: none", methodology="EX_OWN", version=1)})
    assert published() == (False, False)
    assert published() == (False, False)  # from the cache
    write(content / "projects/other", COMPRESSORS | {"project.yaml": project_yaml(methodology="EX_OWN", version=1)})
    assert published() == (True, True)
