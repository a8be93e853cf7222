"""A change cuts a period at its date. C1 saves 13% of 80 MWh a month and C2 20% of 40: 18.4 MWh together."""

from decimal import Decimal

import pytest

from engine_cases import HOUSE_READINGS, statuses
from support import CLEANROOM, ER, GRID, LOOMS, MEASURED, PERIOD, READINGS, changed, compressors, monthly

HIGH_GRID = "supply: grid, EF_grid: {value: 0.6, source: Invented}"
FIRST_CHANGE = 8  # its line in project.yaml


def steps_of(outcome, row, name):
    return [step for step in outcome.results["steps"] if step["row"] == row and step["symbol"] == name]


def sums_of(outcome, name):
    return [(step.get("dates"), step["value"]) for step in steps_of(outcome, "F1", name) if step["kind"] == "sum"]


def warnings_of(outcome):
    return {finding.code for finding in outcome.findings if finding.severity != "note"} - {"calibration-missing"}


def house(amounts, months=range(1, 13), fuel="t"):
    return {HOUSE_READINGS: monthly({"F1": amounts}, f"month,id,FC_PJ [{fuel}],EG_PJ [MWh]", months=months)}


def test_each_value_is_a_step_with_its_dates_and_the_rest_stay_one(calc):
    outcome = calc(changed("2024-04-01, id: F1, set: {EF_grid: 400 gCO2/kWh}"))

    assert outcome["ER"] == Decimal("18.4") * (3 * Decimal("0.5") + 9 * Decimal("0.4"))
    steps = [(step["id"], step["dates"], step.get("change")) for step in steps_of(outcome, "F1", "EF_grid")]
    assert steps == [
        ("factories.F1.EF_grid.2024-01-01", "2024-01-01 – 2024-03-31", None),
        ("factories.F1.EF_grid.given.2024-04-01", "2024-04-01 – 2024-12-31", "2024-04-01"),
        ("factories.F1.EF_grid.2024-04-01", "2024-04-01 – 2024-12-31", "2024-04-01"),
    ]
    assert [step["id"] for step in steps_of(outcome, "F1", "supply")] == ["factories.F1.supply"]
    assert [step["id"] for step in steps_of(outcome, "C1", "SP_PJ_sc")] == ["compressors.C1.SP_PJ_sc"]


def test_a_reading_that_straddles_is_shared_by_time(calc):
    outcome = calc(changed("2024-04-16, id: C1, set: {SP_PJ: 5.65}"))  # from then on, C1 saves nothing
    assert outcome["ER"] == (Decimal("3.5") * 80 * Decimal("0.13") + 96) / 2


def test_earlier_time_is_untouched(calc):
    assert calc(changed("2025-01-01, id: F1, set: {EF_grid: 0.4}")).results["steps"] == calc().results["steps"]


def test_a_later_period_cites_the_change(calc):
    outcome = calc(changed("2024-01-01, id: F1, set: {EF_grid: 0.25}"))
    (step,) = steps_of(outcome, "F1", "EF_grid")

    assert outcome["ER"] == ER / 2
    assert (step["id"], step["line"], step["change"]) == ("factories.F1.EF_grid", FIRST_CHANGE, "2024-01-01")


def test_the_order_of_the_list_does_not_matter(calc):
    outcome = calc(changed("2024-10-01, id: F1, set: {EF_grid: 1}", "2024-04-01, id: F1, set: {EF_grid: 0.25}"))
    assert outcome["ER"] == Decimal("18.4") * 6


def test_null_blanks_an_input(calc):
    outcome = calc(changed("2024-07-01, id: C1, set: {SP_PJ: null, FAD: 40}"))  # 160 / 40 = 4
    assert outcome["RE"] == (480 * Decimal("1.13") + 480 * Decimal("1.4125") + 576) / 2


def test_what_a_change_does_not_reach_stays_one_step(calc):
    outcome = calc(changed("2024-07-01, id: F1, set: {eta_elec: 40}"))
    assert [step["id"] for step in steps_of(outcome, "F1", "EF_elec")] == ["factories.F1.EF_elec"]


def test_a_change_reaches_the_rows_above_and_below(calc):
    outcome = calc(changed("2024-07-01, id: U1, set: {AFR_PJ: 100}", base=CLEANROOM), base=CLEANROOM)
    assert outcome["RE"] == 120 * Decimal("2.5") + 120 * 2


@pytest.mark.parametrize(
    ("method", "factor"),
    [
        ("captive_method: default, captive_capacity: 6 MW, captive_renewable: no", "0.46"),
        ("captive_method: efficiency, eta_elec: 36", "0.543"),
        ("captive_method: measured", "0.50499"),  # 200 × 46.5 × 0.0543 / 1000
    ],
)
def test_a_gas_engine_from_april(calc, method, factor):
    files = changed(f"2024-04-01, id: F1, set: {{supply: both, fuel: natural gas, {method}}}", factory=HIGH_GRID)
    if "measured" in method:
        files |= house("200,1000", months=range(4, 13))
    outcome = calc(files)

    assert outcome["ER"] == Decimal("18.4") * (3 * Decimal("0.6") + 9 * Decimal(factor))
    assert warnings_of(outcome) == set()


def test_a_gap_counts_only_where_the_readings_are_used(calc):
    files = changed(f"2024-04-01, id: F1, set: {{{MEASURED}}}") | house("200,800", months=range(5, 13))
    assert calc(files).refused(HOUSE_READINGS, ..., "EG_PJ", "2024-04-01 – 2024-04-30")


def test_a_generator_that_pauses(calc):
    pause = "2024-04-01, id: F1, set: {supply: grid, EF_grid: 0.5, captive_method: null}"
    again = "2024-10-01, id: F1, set: {supply: captive, captive_method: measured}"
    outcome = calc(changed(pause, again, factory=MEASURED) | house("200,800", months=(1, 2, 3, 10, 11, 12)))

    assert sums_of(outcome, "FC_PJ") == [("2024-01-01 – 2024-03-31", "600"), ("2024-10-01 – 2024-12-31", "600")]
    assert "gap" not in outcome.codes


@pytest.mark.parametrize(
    "change",
    ["id: C1, set: {SP_PJ: 5.2}", "id: F1, set: {supply: both, EF_grid: 0.6}", "id: F1, set: {NCV_fuel: 40.0}"],
)
def test_whole_period_readings_stay_whole(calc, change):
    outcome = calc(changed(f"2024-04-01, {change}", factory=MEASURED) | house("200,800"))
    assert sums_of(outcome, "FC_PJ") == [(None, "2400")]


def test_whole_period_readings_are_cut_with_a_value_that_they_are_combined_with(calc):
    outcome = calc(changed("2024-04-01, id: F1, set: {NCV_fuel: 20}", factory=MEASURED) | house("200,800"))

    assert [value for _, value in sums_of(outcome, "EG_PJ")] == ["2400", "7200"]
    assert outcome["ER"] == Decimal("18.4") * (3 * Decimal("0.7") + 9 * Decimal("0.35"))


GAS_BY_VOLUME = "supply: captive, captive_method: measured, EF_fuel: 0.05, NCV_fuel: 0.04 GJ/Nm3"


def test_a_change_gives_fuel_its_unit(calc):
    files = changed(f"2024-04-01, id: F1, set: {{{GAS_BY_VOLUME}}}") | house("200000,1000", range(4, 13), "Nm3")
    assert calc(files)["ER"] == Decimal("18.4") * (3 * Decimal("0.5") + 9 * Decimal("0.4"))


def test_an_earlier_period_keeps_its_unit_of_fuel(calc):
    files = changed(f"2025-01-01, id: F1, set: {{{GAS_BY_VOLUME}}}", factory=MEASURED) | house("200,800")
    assert calc(files)["ER"] == Decimal("220.8") * Decimal("0.7")


def test_two_units_of_fuel_in_one_period_are_refused(calc):
    files = changed(f"2024-04-01, id: F1, set: {{{GAS_BY_VOLUME}}}", factory=MEASURED)
    outcome = calc(files | house("200000,1000", fuel="Nm3"))
    assert outcome.refused("project.yaml", FIRST_CHANGE, "start a new period on 2024-04-01")


def test_a_criterion_that_fails_in_one_stretch_is_not_met(calc):
    outcome = calc(changed("2024-12-01, id: C1, set: {inverter: yes}"))

    assert statuses(outcome) == ["not met", "met"]
    assert outcome["claimable"] == 0
    assert outcome.finding("not-eligible").line == FIRST_CHANGE


def test_a_value_from_before_a_row_came_is_not_judged(calc):
    table = compressors("160,2,5,0.7,293,no,yes,yes,2,", "75,2,5,0.7,293,yes,yes,yes,2,2024-07-01", more=",from")
    readings = monthly({"C1": 80}) + monthly({"C2": 40}, header="", months=range(7, 13)).lstrip()
    files = changed("2024-06-01, id: C2, set: {inverter: no}") | {"compressors.csv": table, READINGS: readings}
    assert statuses(calc(files)) == ["met", "met"]


def test_a_methodology_check_is_made_in_each_stretch(calc):
    engine = "supply: both, captive_method: default, fuel: diesel, captive_capacity: 20, captive_renewable: no"
    assert calc(changed(f"2024-04-01, id: F1, set: {{{engine}}}")).refused("project.yaml", FIRST_CHANGE, "15 MW")


def test_the_rated_power_follows(calc):
    readings = monthly({"C1": 80}) + monthly({"C2": 100}, header="").lstrip()  # 135 kW
    files = changed("2024-04-01, id: C2, set: {motor_power: 160}") | {READINGS: readings}
    facts = calc(files).finding("above-capacity").facts
    assert (facts["count"], facts["rated"]) == ("3", "75 kW")


def test_planned_checks_follow(calc):
    files = changed("2024-07-01, id: C1, set: {checks_per_year: 6}")
    files["periodical_checks.csv"] = "id,date\nC2,2024-02-01\nC2,2024-08-01\n"
    assert calc(files).finding("check-missing").facts["due"] == "4"


def test_a_value_is_one_step_across_a_year_end(calc):
    files = changed("2024-10-01, id: F1, set: {EF_grid: 1}", base=LOOMS, factory=GRID) | {
        PERIOD: "start: 2024-07-01\nend: 2025-06-30\n",
        READINGS: monthly({"L1": 500_000}, "month,id,AP_PJ [m]", months=range(7, 13))
        + monthly({"L1": 500_000}, "", year=2025, months=range(1, 7)).lstrip(),
    }
    outcome = calc(files, base=LOOMS)

    assert outcome["PE"] == 115 * (3 * Decimal("0.5") + 9)
    assert [step["dates"] for step in steps_of(outcome, "F1", "EF_grid")][1] == "2024-10-01 – 2025-06-30"
