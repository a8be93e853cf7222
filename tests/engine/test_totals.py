"""Totals and whole tonnes. Expected values are worked by hand."""

from support import CLEANROOM, ER, READINGS, monthly


def test_results(calc):
    outcome = calc()
    assert outcome["RE"] == 720 + ER
    assert outcome["PE"] == 720
    assert outcome["ER"] == ER
    assert outcome["claimable"] == 110


def test_a_third_does_not_cost_a_tonne(calc):
    files = {"cleanrooms.csv": "id,V_cr,class,P_d_PJ\nR1,4800,6,1200\n", READINGS: monthly({"U1": 50})}
    assert calc(files, CLEANROOM)["claimable"] == 100  # 600 × (4/3 − 1) × 0.5
