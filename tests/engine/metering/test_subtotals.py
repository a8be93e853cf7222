"""Which readings count in a period, and how much of each."""

from support import CLEANROOM, READINGS, compressors


def test_bill_across_the_edge_is_prorated_by_time(calc):
    bills = "start,end,id,EC_PJ [MWh]\n2023-12-17,2024-01-15,U1,30\n2024-01-16,2025-01-09,U1,360\n"
    outcome = calc({READINGS: bills}, CLEANROOM)
    assert outcome["units.U1.EC_PJ"] == 15 + 351
    assert "prorated" in outcome.codes
    assert "gap" not in outcome.codes


def test_reading_across_its_own_start_counts_in_full(calc):
    outcome = calc({"compressors.csv": compressors(c2="75,2,5,0.7,293,no,yes,yes,2,2024-03-18", more=",from")})
    assert outcome["compressors.C2.EC_PJ"] == 400
    assert outcome.finding("out-of-service").line == 14
    assert not outcome.codes & {"gap", "prorated"}
