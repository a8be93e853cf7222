import html
import re

from support import CLEANROOM, MEASURED, POWER_HOUSE, READINGS, changed, compressors, monthly, write

ESTIMATES = "plan: {EC_PJ: {estimate: {C1: 1000, C2: 500}}}\n"


def text_of(page):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page.read_text())).split())


def test_the_plan_lists_all_changes_and_a_report_those_so_far(project, build):
    files = changed(
        "2024-04-01, id: F1, set: {EF_grid: 400 gCO2/kWh}, approval: Decision 7, evidence: letter.txt",
        "2025-02-01, id: C1, set: {SP_PJ: 5.65, checks_per_year: 3}",
    )
    files["project.yaml"] += ESTIMATES
    table = compressors(
        "160,2,5,0.7,293,no,yes,yes,2,2023-06-01", "75,2,5,0.7,293,no,yes,yes,2,2024-07-01", more=",from"
    )
    readings = monthly({"C1": 80}) + monthly({"C2": 40}, header="", months=range(7, 13)).lstrip()
    write(project, files | {"compressors.csv": table, READINGS: readings, "evidence/letter.txt": "Invented"})

    site = build() / "projects/plant"
    plan = text_of(site / "plan.html")
    report = text_of(site / "p1/index.html")

    for page in (plan, report):
        assert "0.5 tCO₂/MWh → 400 gCO₂/kWh Invented Approval: Decision 7 Evidence: letter.txt" in page
        assert "1 Jul 2024 C2 Air compressors: first day in service" in page
        assert "C1 Air compressors: first day" not in page
    assert "→ 5.65" in plan
    assert "→ 5.65" not in report
    assert "values in force on 1 Feb 2025" in plan
    assert "reductions of 40" in plan  # C1 saves nothing by then: 500 × 0.2 × 0.4
    assert "Set by the change of 1 Apr 2024." in text_of(site / "p1/trace.html")
    assert "C1 until 31 Jan 2025 2 " in text_of(site / "eligibility.html")
    assert "C1 from 1 Feb 2025 3 " in text_of(site / "eligibility.html")


def test_a_change_that_two_methodologies_share_is_listed_once(project, build):
    both = CLEANROOM["project.yaml"].replace("TH_AM006\nversion: 1", "[TH_AM002-02.0, TH_AM006]")
    changes = ("2024-04-01, id: F1, set: {EF_grid: 0.4}", "2024-05-01, id: U1, set: {AFR_PJ: 90}", "2024-06-01")
    tables = {name: CLEANROOM[name] for name in ("cleanrooms.csv", "units.csv")}
    write(project, tables | changed(*changes, base={"project.yaml": both}))
    write(project, {"periods/p1/readings/units.csv": monthly({"U1": 41})})

    site = build() / "projects/plant"
    for page in (text_of(site / "plan.html"), text_of(site / "p1/index.html")):
        assert [page.count(text) for text in ("→ 0.4 ", "→ 90 ", "No value in the calculation")] == [1, 1, 1]


def test_the_tables_give_the_dates_of_what_holds_for_part_of_the_period(project, build):
    write(project, POWER_HOUSE | changed(f"2024-04-01, id: F1, set: {{{MEASURED}}}"))
    report = text_of(build() / "projects/plant/p1/index.html")

    assert "1 Apr – 31 Dec 2024 (2) FC PJ,p Fuel burnt for captive generation 1,800" in report
    assert "Net calorific value of the fuel By factory" in report
    assert "1 Jan – 31 Mar 2024: grid 1 Apr – 31 Dec 2024: captive" in report


def test_with_nothing_to_list_there_is_no_section(project, build):
    write(project, changed("2025-01-01"))
    assert "Changes since registration" not in text_of(build() / "projects/plant/p1/index.html")
