"""Signatures, and files of allowed signers as people write them."""

from datetime import date

import pytest

import jcm_report
from sealing import R1
from support import run, write


@pytest.fixture
def key(original):
    return " ".join((original / "key.pub").read_text().split()[:2])


@pytest.fixture
def verify_with(sealed, tmp_path):
    def verify(signers, **options):
        write(tmp_path, {"signers": signers})
        return jcm_report.verify(sealed / R1, signers=tmp_path / "signers", **options)

    return verify


def test_wrong_key_stripped_signature_and_no_signers(original, bag):
    def outcome(*flags):
        done = run("verify", bag, *flags)
        return done.returncode, done.stdout.splitlines()[1].split(":")[1].strip()

    assert outcome() == (0, "not checked")
    assert outcome("--signers", original / "other.signers") == (1, "FAILED")
    write(bag, {"tagmanifest-sha256.txt.sig": None})
    assert outcome() == (0, "unsigned")
    assert outcome("--signers", original / "key.signers") == (1, "unsigned")


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig"])
def test_signers_file_from_windows(verify_with, key, encoding):
    verified = verify_with(f"# Trusted\r\nplant@example.org {key}\r\n".encode(encoding))
    assert (verified.ok, verified.signer) == (True, "plant@example.org")


def test_one_key_under_two_names(verify_with, key):
    verified = verify_with(f'git@example.org namespaces="git" {key}\nplant@example.org {key}\n')
    assert (verified.ok, verified.signer) == (True, "plant@example.org")


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ('plant namespaces="git" {key}', "signers:2: key is not permitted"),
        ('plant valid-before="20200101" {key}', "signers:2: key has expired"),
        ("{key} plant", "signers:2: invalid key"),
    ],
)
def test_reason_for_a_refusal_is_passed_on(verify_with, key, line, reason):
    verified = verify_with(f"# Trusted\n{line.format(key=key)}\n")
    assert not verified.ok
    assert reason in verified.signature_reason


def test_retired_key(verify_with, key, sealed, tmp_path):
    signers = f'plant valid-after="20150101",valid-before="20200101" {key}\n'
    assert verify_with(signers, signed_on=date(2019, 6, 1)).ok
    assert not verify_with(signers, signed_on=date(2021, 6, 1)).ok
    assert "--signed-on" in run("verify", sealed / R1, "--signers", tmp_path / "signers").stdout
    assert run("verify", sealed / R1, "--signers", tmp_path / "signers", "--signed-on", "2019-06-01").returncode == 0
