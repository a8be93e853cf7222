"""Units: known spellings, and any text at all."""

from fractions import Fraction

import pytest
from hypothesis import given, settings

from generated_text import ANY_TEXT
from jcm_report.parsing.units import conversion, find_conversion, is_unit


@pytest.mark.parametrize("text", ["m3", "m^3", "㎥", "m?", "M3", "m\ufffd"])
def test_cubic_metre(text):
    assert conversion(text, "m³").factor == 1


@pytest.mark.parametrize("text", ["kW*min/m3", "kW?min/m?", "kW・min/㎥", "kW/(m3/min)", "kW.min/m3"])
def test_specific_power(text):
    assert conversion(text, "kW·min/m³").factor == 1


@pytest.mark.parametrize(
    ("given_unit", "wanted", "factor"),
    [
        ("KWH", "MWh", Fraction(1, 1000)),
        ("GJ", "MWh", Fraction(10, 36)),
        ("kg-CO2/kWh", "tCO2/MWh", 1),
        ("tCO₂e/MWh", "tCO2/MWh", 1),
        ("kgCO2/TJ", "tCO2/GJ", Fraction(1, 10**6)),
        ("bar(g)", "MPa", Fraction(1, 10)),
        ("kgf/cm2", "MPa", Fraction("0.0980665")),
        ("Nm3/min", "Nm³/h", 60),
        ("picks/inch", "1/cm", Fraction(100, 254)),
        ("MJ/L", "GJ/m³", 1),
    ],
)
def test_unit(given_unit, wanted, factor):
    assert conversion(given_unit, wanted).factor == factor


@pytest.mark.parametrize("text", ["°C", "degC", "℃", "?C", "deg C"])
def test_celsius(text):
    assert conversion(text, "K").offset == Fraction("273.15")


@pytest.mark.parametrize(
    ("given_unit", "wanted"), [("kW", "MWh"), ("m3/h", "Nm³/h"), ("mWh", "MWh"), ("?", "K"), ("L", "t")]
)
def test_unit_of_another_kind(given_unit, wanted):
    assert find_conversion(given_unit, wanted) is None


def test_absolute_pressure_is_not_taken_for_gauge():
    with pytest.raises(ValueError, match="gauge"):
        conversion("bar(a)", "MPa", pressure="gauge")


@settings(max_examples=1500)
@given(ANY_TEXT)
def test_any_text_gives_a_conversion_or_none(text):
    found = find_conversion(text, "MWh")
    assert found is None or found.factor > 0
    assert is_unit(text) in (True, False)
