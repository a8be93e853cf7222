"""What each outcome of the criteria does to the claim."""

import pytest

from engine_cases import statuses
from support import compressors


@pytest.mark.parametrize(
    ("row", "wanted", "claimable"),
    [
        ("160,2,5,0.7,293,yes,yes,yes,2", ["not met", "met"], 0),
        ("160,1,5,0.7,293,no,yes,yes,2", ["not met", "met"], 0),
        ("160,2,5,0.7,293,no,yes,yes,1", ["met", "not met"], 0),
        ("160,2,5,0.7,293,no,,yes,2", ["unknown", "met"], 110),
        ("160,2,5,0.7,293,no,,no,", ["not met", "unknown"], 0),
    ],
)
def test_criteria(calc, row, wanted, claimable):
    outcome = calc({"compressors.csv": compressors(row)})
    assert statuses(outcome) == wanted
    assert outcome["claimable"] == claimable
    assert outcome.results["provisional"] == bool(claimable)


def test_motor_with_no_reference_gives_no_figures_and_no_error(calc):
    results = calc({"compressors.csv": compressors("90,2,5,0.7,293,no,yes,yes,2")}).results
    assert results["ER"] is None
    assert results["years"] == []
    assert results["claimable"] == 0
