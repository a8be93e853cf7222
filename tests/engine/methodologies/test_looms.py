"""TH_AM004. Expected values are worked by hand."""

from decimal import Decimal

import pytest

from engine_cases import statuses
from support import (
    LOOMS,
    READINGS,
    monthly,
)


def test_looms(calc):
    outcome = calc(base=LOOMS)
    assert outcome["loom_types.L1.RR"] == 20
    assert outcome["PE"] == 690
    assert outcome["ER"] == Decimal("172.5")


def test_least_squares_line_and_its_better_end(calc):
    # Mean 3000, 280; slope 0.11; intercept −50. The low end gives 170 / 2000.
    curve = "compressor,air_flow,shaft_power\nA1,2000,180\nA1,3000,260\nA1,4000,400\n"
    assert calc({"curve_points.csv": curve}, LOOMS)["factories.F1.SEC"] == Decimal("0.085")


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
    files = {"loom_types.csv": types, "fabrics.csv": LOOMS["fabrics.csv"] + "voile,28,169\n"}
    tests = LOOMS["air_tests.csv"].replace("162", "166") + "voile,28,169,,3\nvoile,28,169,2.4,\n"
    outcome = calc(files | {"air_tests.csv": tests}, LOOMS)
    assert outcome.finding("test-closer-to-another-fabric").line == 3
    assert "2015" in outcome.finding("reference-loom").message


TESTS = "fabric,weft_density,width,SAC_PJ,SAC_RE,until\n"


@pytest.mark.parametrize(("fabric_until", "test_until"), [("2023-12-31", ""), ("", "2019-01-31")])
def test_a_fabric_or_test_that_has_ended_still_counts(calc, fabric_until, test_until):
    files = {
        "loom_types.csv": "id,from\nL1,2020-01-01\n",
        "fabrics.csv": f"id,weft_density,width,until\npoplin,28,160,{fabric_until}\ntwill,36,170,\n",
        "air_tests.csv": f"{TESTS}poplin,28,160,2,2.5,{test_until}\ntwill,36,170,3.5,5,\n",
    }
    outcome = calc(files, LOOMS)
    assert outcome["loom_types.L1.SAC_PJ"] == 2
    assert outcome["loom_types.L1.RR"] == 25


@pytest.mark.parametrize(("width", "is_refused"), [(161, True), (168, True), (169, False)])
def test_fabrics_within_five_percent_are_one_type(calc, width, is_refused):
    files = {
        "fabrics.csv": LOOMS["fabrics.csv"] + f"blue,28,{width}\n",
        "air_tests.csv": LOOMS["air_tests.csv"] + f"blue,28,{width},2.4,3\n",
    }
    assert [error.line for error in calc(files, LOOMS).errors] == ([2, 3] if is_refused else [])


@pytest.mark.parametrize(("width", "code"), [(163, "second-test-needed"), (190, "single-test")])
def test_one_fabric_type_on_two_loom_types(calc, width, code):
    files = {
        "loom_types.csv": LOOMS["loom_types.csv"] + "L2,yes,yes\n",
        "fabrics.csv": f"id,loom_type,weft_density,width\npoplin,L1,28,160\nother,L2,28,{width}\n",
        "air_tests.csv": LOOMS["air_tests.csv"] + f"other,28,{width},2.4,3\n",
        READINGS: monthly({"L1": 500_000, "L2": 100_000}, "month,id,AP_PJ [m]"),
    }
    assert calc(files, LOOMS).finding(code).facts["id"] == "L2"


@pytest.mark.parametrize(
    ("name", "old", "new", "code", "words"),
    [
        ("air_tests.csv", "2.3,2.9", "2.3,2.6", "lowest-tests-fail", "11.53"),  # 1 − 2.3 / 2.6; the means give 15.8
        ("air_tests.csv", "2.5,3.1", "2.5,", "single-reference-test", "L1"),
        ("curve_points.csv", "A1,4000", "A1,3000,270\nA1,4000", "curve-point-better", "0.09 kWh"),
    ],
)
def test_open_points(calc, name, old, new, code, words):
    assert code not in calc(base=LOOMS).codes
    assert words in calc({name: LOOMS[name].replace(old, new)}, LOOMS).finding(code).message
