"""Calibrations that are missing, or that show less than they should."""

import pytest

from engine_cases import calibrated, register, warnings
from support import MEASURED, POWER_HOUSE, READINGS, monthly, project_yaml

OLD = "C1,EC_PJ,A1,2023-12-01,2025-11-30,1,0"
REPLACED_IN_JUNE = register([*range(500, 901, 80), *range(0, 481, 80)], corrections=["C1,2024-07-01,,new register,80"])


def test_calibration_is_missed_only_under_option_c(calc):
    outcome = calc(POWER_HOUSE | {"project.yaml": project_yaml(MEASURED, "plan: {EC_PJ: {option: Option b}}")})
    assert outcome.finding("calibration-missing").facts["parameter"] == "EG_PJ"


@pytest.mark.parametrize(("plan", "is_weaker"), [("EC_PJ: {option: B}", True), ("FC_PJ: {option: C}", False)])
def test_option_against_the_methodologys(calc, plan, is_weaker):
    outcome = calc(POWER_HOUSE | {"project.yaml": project_yaml(MEASURED, f"plan: {{{plan}}}")})
    assert warnings(outcome) == ({"option-weaker"} if is_weaker else set())


@pytest.mark.parametrize(("tolerance", "codes"), [("5", set()), ("5.1", {"tolerance-raised"})])
def test_tolerance(calc, tolerance, codes):
    assert warnings(calc({"project.yaml": project_yaml(more=f"meter_tolerance: {tolerance} %")})) == codes


@pytest.mark.parametrize(
    ("rows", "codes"),
    [
        ([OLD, "C1,EC_PJ,A1,2025-01-20,2026-01-19,1,-1"], set()),
        ([OLD, "C1,EC_PJ,A1,2025-01-20,2026-01-19,1,-1.1"], {"meter-beyond-class"}),
        ([OLD, "C1,EC_PJ,A1,2025-01-20,2026-01-19,1,6"], {"meter-error"}),
        (["C1,EC_PJ,A1,2023-12-01,2025-11-30,1,3"], set()),
        (["C1,EC_PJ,A1,2024-04-01,2025-11-30,1,3"], {"calibration-lapsed"}),
    ],
)
def test_meter_against_its_own_class(calc, rows, codes):
    assert warnings(calc(calibrated(*rows))) == codes


@pytest.mark.parametrize(
    ("more", "is_inherited"),
    [
        ([], True),
        (["C1,EC_PJ,B7,2024-11-01,2026-10-31,1,0"], True),
        (["C1,EC_PJ,B7,2024-02-01,2026-01-31,1,0"], False),
        (["C1,EC_PJ,A1,2024-06-10,2026-06-09,1,0"], False),
    ],
)
def test_new_register_needs_its_own_calibration(calc, more, is_inherited):
    outcome = calc(REPLACED_IN_JUNE | calibrated(OLD, *more))
    assert warnings(outcome) == {"correction-raises"} | ({"calibration-inherited"} if is_inherited else set())


def test_meter_that_takes_over_under_a_calibration_with_no_name(calc):
    header = "month,id,meter,EC_PJ [MWh]"
    files = {
        READINGS: monthly({"C1,old": 80}, header, months=range(1, 7)),
        "periods/p1/readings/new.csv": monthly({"C1,new": 80}, header, months=range(7, 13)),
        "periods/p1/readings/other.csv": monthly({"C2": 40}),
    }
    outcome = calc(files | calibrated(OLD.replace("A1", "")))
    assert outcome.finding("calibration-inherited").facts["since"] == "2024-07-01"
