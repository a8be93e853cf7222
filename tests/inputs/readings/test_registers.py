"""Running totals."""

import pytest

from inputs.samples import OTHER, REGISTER, export, kwh
from support import READINGS


def test_missing_register_reading_is_no_gap(calc):
    outcome = calc(base=export([REGISTER[0], ("15 08:00", "----"), *REGISTER[2:]], "kind: register"))
    assert kwh(outcome) == 90
    assert "gap" not in outcome.codes


@pytest.mark.parametrize("overlap", [0, 1])
def test_register_runs_on_across_downloads(calc, overlap):
    later = {OTHER: export(REGISTER[2 - overlap :])[READINGS]}
    assert kwh(calc(base=export(REGISTER[:2], "kind: register", more=later))) == 90


@pytest.mark.parametrize("settings", ["kind: register", "kind: register, rollover: 100000"])
def test_falling_register_is_refused(calc, settings):
    rows = [*REGISTER[:2], ("15 16:00", 128), ("16 00:00", 129)]
    assert calc(base=export(rows, settings)).refused(READINGS, 4, "rollover")


def test_fall_after_one_reading_that_is_too_high_points_at_that_reading(calc):
    rows = [REGISTER[0], ("15 08:00", 1300), *REGISTER[2:]]
    assert calc(base=export(rows, "kind: register")).refused(READINGS, 4, f"{READINGS}:3, may be the wrong one")
