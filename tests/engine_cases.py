"""Variations on the projects in support.py, for the tests of the engine."""

import random
from datetime import datetime, timedelta

from support import CALIBRATIONS, COMPRESSORS, PERIOD, POWER_HOUSE, READINGS, YEAR, compressors, monthly

PLAIN_READINGS = COMPRESSORS[READINGS]
(HOUSE_READINGS,) = POWER_HOUSE  # the name of its one file
# C2 uses 25% more than its reference.
WORSE_UNIT = {"compressors.csv": compressors(c2="75,2,7.5,0.7,293,no,yes,yes,2")}


def calibrated(*rows):
    return {"calibrations.csv": CALIBRATIONS + "".join(f"{row}\n" for row in rows)}


def statuses(outcome):
    return [criterion["status"] for criterion in outcome.results["eligibility"]["criteria"]]


def varied(seed, count=12, low=40, high=50, places=3):
    """Figures that no other seed repeats."""
    draws = random.Random(seed)
    return [f"{draws.uniform(low, high):.{places}f}" for _ in range(count)]


def by_month(figures, header="month,id,EC_PJ [MWh]", year=2024):
    rows = [f"{year}-{month:02},{id},{each}\n" for id in figures for month, each in enumerate(figures[id], start=1)]
    return f"{header}\n{''.join(rows)}"


def logged(figures, hours=1, settings="stamp: start"):
    """A logger's file with a column of kWh for each id, from the start of 2024."""
    rows = [
        f"{datetime(2024, 1, 1) + timedelta(hours=hours * at):%Y-%m-%d %H:%M},{','.join(map(str, cells))}\n"
        for at, cells in enumerate(zip(*figures.values(), strict=True))
    ]
    header = ",".join(["time", *(f"{id} [kWh]" for id in figures)])
    return {READINGS: f"{header}\n{''.join(rows)}", PERIOD: f"{YEAR}readings: [{{file: power.csv, {settings}}}]"}


def register(totals, settings="", serials=None, corrections=None):
    """C1's register in MWh, read on the first of each month from January 2024."""
    serials = serials or ["A1"] * len(totals)
    rows = [f"{2024 + at // 12}-{at % 12 + 1:02}-01,{serials[at]},{total}\n" for at, total in enumerate(totals)]
    description = "file: register.csv, time: Date, kind: register, columns: {Total: {id: C1, unit: MWh}}"
    files = {
        READINGS: monthly({"C2": 40}),
        "periods/p1/readings/register.csv": f"Date,Serial No.,Total\n{''.join(rows)}",
        PERIOD: f"{YEAR}readings: [{{{description}, {settings}}}]",
    }
    return files | corrected(*corrections) if corrections else files


def corrected(*rows):
    return {
        "periods/p1/corrections.csv": "id,time,until,action,value,reason\n" + "".join(f"{row},Why\n" for row in rows)
    }


def replaced_on(last_day, first_day):
    """C2 takes the place of C1."""
    rating = "160,2,5,0.7,293,no,yes,yes,2"
    table = compressors(c1=f"{rating},,{last_day}", c2=f"{rating},{first_day},", more=",from,until")
    return {"compressors.csv": table}


def warnings(outcome):
    """But for the one that every project without calibrations gets."""
    return {each.code for each in outcome.findings if each.severity != "note"} - {"calibration-missing"}
