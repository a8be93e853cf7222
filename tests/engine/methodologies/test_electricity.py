"""The emission factor of electricity, by each way of supply. Expected values are worked by hand."""

from decimal import Decimal

import pytest

from engine_cases import HOUSE_READINGS
from support import (
    MEASURED,
    POWER_HOUSE,
    monthly,
    project_yaml,
)

DEFAULT = "supply: captive, captive_method: default, captive_renewable: no, captive_capacity: 15"
EFFICIENCY = "captive_method: efficiency, eta_elec: 36 %, fuel: diesel"


@pytest.mark.parametrize(
    ("factory", "version", "factor"),
    [
        (f"supply: captive, {EFFICIENCY}", 2, "0.726"),
        (f"supply: captive, {EFFICIENCY.replace('diesel', 'LPG')}", 2, "0.616"),
        (f"supply: captive, {EFFICIENCY.replace('diesel', 'coal')}, EF_fuel: 0.09", 2, "0.9"),
        (f"supply: both, EF_grid: 0.5, {EFFICIENCY}", 2, "0.5"),
        (f"supply: both, EF_grid: 0.8, {EFFICIENCY}", 2, "0.726"),
        (f"{DEFAULT}, fuel: diesel", 2, "0.8"),
        (f"{DEFAULT}, fuel: diesel, EF_default: 0.75", 2, "0.75"),
        (f"{DEFAULT}, fuel: natural gas, EF_default: 0.75", 2, "0.46"),
        ("supply: captive, captive_method: default", 1, "0.8"),
        (MEASURED, 2, "0.7"),
        ("supply: captive, captive_method: measured, fuel: residual fuel oil", 2, "0.751225"),
    ],
)
def test_electricity(calc, factory, version, factor):
    outcome = calc({"project.yaml": project_yaml(factory, version=version)} | POWER_HOUSE)
    assert outcome["factories.F1.EF_elec"] == Decimal(factor)
    assert outcome["PE"] == 1440 * Decimal(factor)


@pytest.mark.parametrize(
    ("factory", "word"),
    [
        (DEFAULT.replace("15", "15.1") + ", fuel: diesel", "15 MW"),
        (DEFAULT.replace("no", "yes") + ", fuel: diesel", "renewable"),
        (DEFAULT.replace(", captive_capacity: 15", ", fuel: diesel"), "captive_capacity"),
        (DEFAULT + ", fuel: LPG", "LPG"),
        ("supply: captive, " + EFFICIENCY.replace("diesel", "deisel"), 'Did you mean "diesel"'),
        ("supply: captive, " + EFFICIENCY.replace("36 %", "0.36"), "36 %"),
    ],
)
def test_electricity_refused(calc, factory, word):
    assert calc({"project.yaml": project_yaml(factory)}).refused("project.yaml", 6, word)


def test_fuel_is_measured_in_what_its_calorific_value_is_per(calc):
    litres = {HOUSE_READINGS: monthly({"F1": "200000,800"}, "month,id,FC_PJ [L],EG_PJ [MWh]")}
    outcome = calc(litres | {"project.yaml": project_yaml(MEASURED.replace("40", "36 MJ/L"))})
    assert outcome["factories.F1.EF_elec"] == Decimal("0.63")
    assert calc(litres | {"project.yaml": project_yaml(MEASURED)}).refused(HOUSE_READINGS, 1, "NCV_fuel")


@pytest.mark.parametrize(
    ("factory", "factor", "codes"),
    [
        ("supply: grid, captive_renewable: yes", "0.5", {"renewable-takes-grid"}),
        ("supply: both, captive_renewable: yes", "0.5", {"renewable-takes-grid"}),
        ("supply: grid, captive_renewable: yes, captive_method: default", "0.5", {"renewable-takes-grid"}),
        (f"supply: both, captive_renewable: yes, {EFFICIENCY}", "0.5", {"renewable-takes-grid"}),
        (f"supply: both, captive_renewable: yes, {EFFICIENCY.replace('36', '60')}", "0.4356", set()),
        ("supply: grid, captive_renewable: no", "0.5", set()),
        ("supply: grid, captive_method: default", "0.5", {"captive-not-used"}),
    ],
)
def test_renewable_captive_power(calc, factory, factor, codes):
    outcome = calc({"project.yaml": project_yaml(f"EF_grid: 0.5, {factory}")})
    assert outcome["factories.F1.EF_elec"] == Decimal(factor)
    assert outcome.codes & {"renewable-takes-grid", "captive-not-used"} == codes


@pytest.mark.parametrize("factory", ["supply: both", "supply: captive, captive_renewable: yes"])
def test_no_other_factory_goes_without_a_method(calc, factory):
    outcome = calc({"project.yaml": project_yaml(f"EF_grid: 0.5, {factory}")})
    assert outcome.refused("project.yaml", 6, "captive_method")
