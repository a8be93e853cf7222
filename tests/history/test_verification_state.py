"""What verification.yaml does to a period's state, and the warnings about it."""

import pytest

from engine_cases import PLAIN_READINGS
from sealing import seal
from support import READINGS, VERIFICATION, YEAR, Outcome, write

VERIFIED = "periods/p1/verification.yaml"


@pytest.mark.parametrize(
    ("text", "code", "state"),
    [
        (VERIFICATION, None, "verified"),
        (VERIFICATION + "issued: {date: 2025-06-01, tonnes: 110}\nallocation: {A: 60, B: 50}", None, "issued"),
        (VERIFICATION.replace("opinion: positive\n", ""), None, "draft"),
        (VERIFICATION.replace("positive", "adverse"), "opinion-unfavourable", "draft"),
        (VERIFICATION.replace("110", "109"), "verified-differs", "verified"),
        (VERIFICATION + "allocation: {A: 60, B: 60}", "allocation-differs", "verified"),
        (VERIFICATION + "issued: {date: 2025-06-01, tonnes: 100}", "issued-differs", "issued"),
        (VERIFICATION + "requests: [{id: '1', type: CAR, request: x, status: open}]", "request-open", "verified"),
        (VERIFICATION + "requests: [{id: '1', type: FAR, request: x, status: open}]", None, "verified"),
        (VERIFICATION.replace("2024", "2567") + "date: 2024-06-01", "dates-out-of-order", "verified"),
        (VERIFICATION + "inputs_digest: 0123456789ab", "changed-since-verification", "draft"),
    ],
)
def test_verification(calc, text, code, state):
    outcome = calc({VERIFIED: text})
    assert outcome.codes - {"calibration-missing"} == {code} - {None}
    assert outcome.results["state"] == state


def test_digest_covers_the_inputs_and_not_the_verification(calc):
    files = {VERIFIED: f"{VERIFICATION}inputs_digest: {calc().results['inputs_digest']}"}
    assert calc(files).results["state"] == "verified"
    assert "changed-since-verification" in calc(files | {READINGS: PLAIN_READINGS + "\n"}).codes


def test_open_far_shows_in_the_next_period_until_it_is_closed(calc):
    request = "requests: [{id: FAR-1, type: FAR, request: Calibrate in time, status: open}]"
    files = {
        "periods/p0/period.yaml": YEAR.replace("2024", "2023"),
        "periods/p0/verification.yaml": VERIFICATION + request,
    }
    assert "Calibrate in time" in calc(files).finding("far-open").message
    assert "far-open" not in calc(files | {VERIFIED: VERIFICATION + request.replace("open", "closed")}).codes


def test_archives_digest_in_place_of_the_inputs_is_named_as_such(project):
    period = project / "periods/p1"
    of_inputs = Outcome(period).results["inputs_digest"]
    of_archive = seal(period).digest
    write(period, {"verification.yaml": f"{VERIFICATION}inputs_digest: {of_inputs}\n"})
    assert "digest-of-archive" not in Outcome(period).codes
    write(period, {"verification.yaml": f"{VERIFICATION}inputs_digest: {of_archive}\n"})
    assert "p1-r1.zip" in Outcome(period).finding("digest-of-archive").message


@pytest.mark.parametrize(("key", "example"), [("verified", "{2025: "), ("issued", "{date: ")])
def test_bare_tonnes_get_an_example(calc, key, example):
    file = "periods/p1/verification.yaml"
    assert calc({file: f"entity: Invented Assurance\n{key}: 110\n"}).refused(file, 2, example)
