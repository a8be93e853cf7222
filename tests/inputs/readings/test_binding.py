"""Readings in the methodology's units."""

from inputs.samples import QUARTERS, REGISTER, export, kwh
from support import PERIOD


def test_rate_taken_for_an_amount_names_the_setting(calc):
    assert calc(base=export(QUARTERS, column="{id: U1, unit: kW}")).refused(PERIOD, 4, "kind: power")


def test_multiplier_is_a_step(calc):
    outcome = calc(base=export(REGISTER, "kind: register", column="{id: U1, unit: kWh, multiplier: 40}"))
    assert outcome["units.U1.EC_PJ.raw.sum"] == 90
    assert kwh(outcome) == 3600
