"""Equipment that comes and goes."""

from decimal import Decimal

from support import (
    CLEANROOM,
    LOOMS,
)


def test_sec_changes_on_the_day_that_a_compressor_comes(calc):
    files = {"compressors.csv": "id,from\nA1,\nA2,2024-06-16\n"}
    files["curve_points.csv"] = LOOMS["curve_points.csv"] + "A2,2000,200\nA2,4000,320\n"
    outcome = calc(files, LOOMS)
    assert outcome["PE"] == Decimal("2.3") * Decimal("0.0005") * (275_000 + Decimal("0.08") * 3_250_000)
    assert "prorated" in outcome.codes


def test_unit_of_a_later_year_plays_no_part(calc):
    units = (
        CLEANROOM["units.csv"].replace("cooling_only", "cooling_only,from") + "U2,50,3,no,other,no,5,no,2026-01-01\n"
    )
    assert calc({"units.csv": units}, CLEANROOM)["claimable"] == 360
