"""Periodical checks against those that are planned."""

import pytest

from support import PERIOD, READINGS, monthly, project_yaml

LAST_QUARTER = {PERIOD: "start: 2024-10-01\nend: 2024-12-31\n"}
LONG_RUNNING = {"project.yaml": project_yaml(more="operating_from: 2020-01-01")}


def checks_of_c2(*rows):
    """C1 has enough in any year."""
    of_c1 = [f"C1,{year}-{month}-01,," for year in (2024, 2025) for month in ("03", "09")]
    lines = [*of_c1, *(f"C2,{row}" for row in rows)]
    return {"periodical_checks.csv": "\n".join(["id,date,by,maker_or_agent", *lines])}


def test_checks_count_only_where_a_list_is_kept(calc):
    assert "check-missing" not in calc().codes
    found = calc(checks_of_c2("2024-02-01,,", "2023-12-20,,")).finding("check-missing")
    assert found.facts == {"id": "C2", "due": "2", "recorded": "1", "dates": "2024-01-01 – 2024-12-31"}


@pytest.mark.parametrize(("earlier", "is_missed"), [("2024-02-01", False), ("2023-12-20", False), ("2023-06-01", True)])
def test_short_period_is_held_to_a_rolling_year(calc, earlier, is_missed):
    outcome = calc(LAST_QUARTER | LONG_RUNNING | checks_of_c2(f"{earlier},,", "2024-07-01,,"))
    assert ("check-missing" in outcome.codes) == is_missed


def test_nothing_is_due_before_operation_starts(calc):
    files = {"project.yaml": project_yaml(more="operating_from: 2024-10-01")}
    assert "check-missing" not in calc(files | LAST_QUARTER | checks_of_c2()).codes


def test_each_year_of_a_long_period_has_its_own(calc):
    files = {
        PERIOD: "start: 2024-01-01\nend: 2025-12-31\n",
        READINGS.replace("power", "next"): monthly({"C1": 80, "C2": 40}, year=2025),
    }
    outcome = calc(files | checks_of_c2(*(f"2024-0{month}-01,," for month in (2, 4, 6, 8))))
    assert outcome.finding("check-missing").facts["dates"] == "2025-01-01 – 2025-12-31"


@pytest.mark.parametrize(
    ("cells", "counts"),
    [
        ("Invented Air Service Ltd,", True),
        ("The maker's own engineer,", True),
        ("In-house,", False),
        ("Plant maintenance team,", False),
        ("自社,", False),
        ("Invented Air Service Ltd,no", False),
        ("Our contractor,yes", True),
    ],
)
def test_only_the_maker_or_its_agent_counts(calc, cells, counts):
    outcome = calc(checks_of_c2("2024-02-01,,", f"2024-08-01,{cells}"))
    assert ("check-missing" not in outcome.codes) == counts


def test_maker_or_agent_is_yes_or_no(calc):
    assert calc(checks_of_c2("2024-02-01,,perhaps")).refused("periodical_checks.csv", 6, "neither yes nor no")
