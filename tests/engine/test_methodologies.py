"""Expected values are worked by hand, or by the documents' equations written out here in floats."""

from decimal import Decimal

import pytest

from support import CLEANROOM, ER, LOOMS, MEASURED, PERIOD, POWER_HOUSE, READINGS, compressors, monthly, project_yaml

DEFAULT = "supply: captive, captive_method: default, captive_renewable: no, captive_capacity: 15"
EFFICIENCY = "captive_method: efficiency, eta_elec: 36 %, fuel: diesel"


def statuses(outcome):
    return [criterion["status"] for criterion in outcome.results["eligibility"]["criteria"]]


def test_results(calc):
    outcome = calc()
    assert (outcome["RE"], outcome["PE"], outcome["ER"], outcome["claimable"]) == (720 + ER, 720, ER, 110)


@pytest.mark.parametrize(
    ("power", "reference"), [(55, 5.73), (75, 6), (110, 5.67), (132, 5.84), (145, 6.14), (160, 5.65), (200, 5.49)]
)
def test_specific_power(calc, power, reference):
    outcome = calc(
        {"compressors.csv": compressors(f"{power},3,,0.75,308,no,yes,yes,2,{power / 5.4},0.098", more=",FAD,P_s_PJ")}
    )
    exponent = 0.4 / (3 * 1.4)
    corrected = 5.4 * 293 / 308 * ((0.801 / 0.101) ** exponent - 1) / ((0.851 / 0.098) ** exponent - 1)
    assert float(outcome["compressors.C1.RE"]) == pytest.approx(960 * reference / corrected * 0.5)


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
    litres = {next(iter(POWER_HOUSE)): monthly({"F1": "200000,800"}, "month,id,FC_PJ [L],EG_PJ [MWh]")}
    outcome = calc(litres | {"project.yaml": project_yaml(MEASURED.replace("40", "36 MJ/L"))})
    assert outcome["factories.F1.EF_elec"] == Decimal("0.63")
    assert calc(litres | {"project.yaml": project_yaml(MEASURED)}).refused(next(iter(litres)), 1, "NCV_fuel")


@pytest.mark.parametrize(
    ("row", "wanted", "claimable"),
    [
        ("160,2,5,0.7,293,yes,yes,yes,2", ["not met", "met"], 0),
        ("160,1,5,0.7,293,no,yes,yes,2", ["not met", "met"], 0),
        ("160,2,5,0.7,293,no,yes,yes,1", ["met", "not met"], 0),
        ("160,2,5,0.7,293,no,,yes,2", ["unknown", "met"], 110),
        ("160,2,5,0.7,293,no,,no,", ["not met", "unknown"], 0),
    ],
)
def test_criteria(calc, row, wanted, claimable):
    outcome = calc({"compressors.csv": compressors(row)})
    assert (statuses(outcome), outcome["claimable"]) == (wanted, claimable)
    assert outcome.results["provisional"] == bool(claimable)


def test_motor_with_no_reference_gives_no_figures_and_no_error(calc):
    results = calc({"compressors.csv": compressors("90,2,5,0.7,293,no,yes,yes,2")}).results
    assert (results["ER"], results["years"], results["claimable"]) == (None, [], 0)


def test_looms(calc):
    outcome = calc(base=LOOMS)
    assert (outcome["loom_types.L1.RR"], outcome["PE"], outcome["ER"]) == (20, 690, Decimal("172.5"))


def test_least_squares_line_and_its_better_end(calc):
    # Mean 3000, 280; slope 0.11; intercept −50. The low end gives 170 / 2000.
    curve = "compressor,air_flow,shaft_power\nA1,2000,180\nA1,3000,260\nA1,4000,400\n"
    assert calc({"curve_points.csv": curve}, LOOMS)["factories.F1.SEC"] == Decimal("0.085")


def test_sec_changes_on_the_day_that_a_compressor_comes(calc):
    files = {"compressors.csv": "id,from\nA1,\nA2,2024-06-16\n"}
    files["curve_points.csv"] = LOOMS["curve_points.csv"] + "A2,2000,200\nA2,4000,320\n"
    outcome = calc(files, LOOMS)
    assert outcome["PE"] == Decimal("2.3") * Decimal("0.0005") * (275_000 + Decimal("0.08") * 3_250_000)
    assert "prorated" in outcome.codes


def test_what_does_not_vary_appears_once(calc):
    readings = monthly({"L1": 500_000}, "month,id,AP_PJ [m]", 2025, range(1, 7))
    outcome = calc({PERIOD: "start: 2024-07-01\nend: 2025-06-30\n", "periods/p1/readings/next.csv": readings}, LOOMS)
    assert [step["id"] for step in outcome.results["steps"] if step["symbol"] == "SEC"] == [
        "compressors.A1.SEC",
        "factories.F1.SEC",
    ]
    assert [year["whole_tonnes"] for year in outcome.results["years"]] == [86, 86]


@pytest.mark.parametrize(
    ("tests", "status"), [("1.7,2\npoplin,28,160,1.7,2", "met"), ("1.7,2\npoplin,28,160,1.71,2", "not met")]
)
def test_fifteen_percent_is_the_limit(calc, tests, status):
    text = f"fabric,weft_density,width,SAC_PJ,SAC_RE\npoplin,28,160,{tests}\n"
    assert statuses(calc({"air_tests.csv": text}, LOOMS)) == ["met", status]


@pytest.mark.parametrize(
    ("name", "old", "new", "file", "word"),
    [
        ("air_tests.csv", "28,162,2.5", "28,169,2.5", "air_tests.csv", "5%"),
        ("air_tests.csv", "28,162,2.5", "28,162,", "loom_types.csv", "single"),
        ("air_tests.csv", ",2.9\npoplin,28,162,2.5,3.1", ",\npoplin,28,162,2.5,", "fabrics.csv", "SAC_RE"),
        ("curve_points.csv", "A1,4000,400\n", "", "compressors.csv", "two different"),
        ("compressors.csv", "id\nA1", "id,until\nA1,2024-06-30", "project.yaml", "2024-07-01"),
    ],
)
def test_looms_refused(calc, name, old, new, file, word):
    assert calc({name: LOOMS[name].replace(old, new)}, LOOMS).refused(file, ..., word)


def test_loom_warnings(calc):
    types = "id,reference_loom,previous_model_year,existing_looms_year\nL1,existing looms,2015,2008\n"
    files = {"loom_types.csv": types, "fabrics.csv": LOOMS["fabrics.csv"] + "voile,28,163\n"}
    outcome = calc(files | {"air_tests.csv": LOOMS["air_tests.csv"] + "voile,28,163,,3\nvoile,28,163,2.4,\n"}, LOOMS)
    assert outcome.finding("test-closer-to-another-fabric").line == 3
    assert "2015" in outcome.finding("reference-loom").message


@pytest.mark.parametrize(
    ("room", "ratio"),
    [
        ("6,600,,", "2.5"),
        ("ISO 7,600,,", "1.25"),
        ('"10,000",600,,', "1.25"),
        ("1000,600,,20", "2"),
        ("6,600,40,10", "4"),
    ],
)
def test_cleanroom(calc, room, ratio):
    outcome = calc({"cleanrooms.csv": f"id,V_cr,class,P_d_PJ,AFR_PJ,AFR_outdoor\nR1,4500,{room}\n"}, CLEANROOM)
    assert outcome["RE"] == 240 * Decimal(ratio)


@pytest.mark.parametrize(
    ("velocity", "status"), [("0.5", "not met"), ("0.51", "met"), ("1.0", "met"), ("1.01", "not met")]
)
def test_velocity(calc, velocity, status):
    assert statuses(calc({"units.csv": CLEANROOM["units.csv"].replace("0.8", velocity)}, CLEANROOM))[0] == status


def test_unit_of_a_later_year_plays_no_part(calc):
    units = (
        CLEANROOM["units.csv"].replace("cooling_only", "cooling_only,from") + "U2,50,3,no,other,no,5,no,2026-01-01\n"
    )
    assert calc({"units.csv": units}, CLEANROOM)["claimable"] == 360


def test_a_third_does_not_cost_a_tonne(calc):
    files = {"cleanrooms.csv": "id,V_cr,class,P_d_PJ\nR1,4800,6,1200\n", READINGS: monthly({"U1": 50})}
    assert calc(files, CLEANROOM)["claimable"] == 100  # 600 × (4/3 − 1) × 0.5


def test_kwh_taken_as_mwh_throughout_is_not_silent(calc):
    assert "above-air-power" in calc({READINGS: monthly({"U1": 40_000})}, CLEANROOM).codes
