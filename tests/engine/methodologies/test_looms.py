"""TH_AM004. Expected values are worked by hand."""

from decimal import Decimal

import pytest

from engine_cases import statuses
from support import (
    LOOMS,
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
    files = {"loom_types.csv": types, "fabrics.csv": LOOMS["fabrics.csv"] + "voile,28,163\n"}
    outcome = calc(files | {"air_tests.csv": LOOMS["air_tests.csv"] + "voile,28,163,,3\nvoile,28,163,2.4,\n"}, LOOMS)
    assert outcome.finding("test-closer-to-another-fabric").line == 3
    assert "2015" in outcome.finding("reference-loom").message
