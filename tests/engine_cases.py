"""Variations on the projects in support.py, for the tests of the engine."""

from support import CALIBRATIONS, COMPRESSORS, POWER_HOUSE, READINGS, compressors

PLAIN_READINGS = COMPRESSORS[READINGS]
(HOUSE_READINGS,) = POWER_HOUSE  # the name of its one file
# C2 uses 25% more than its reference.
WORSE_UNIT = {"compressors.csv": compressors(c2="75,2,7.5,0.7,293,no,yes,yes,2")}


def calibrated(*rows):
    return {"calibrations.csv": CALIBRATIONS + "".join(f"{row}\n" for row in rows)}


def statuses(outcome):
    return [criterion["status"] for criterion in outcome.results["eligibility"]["criteria"]]
