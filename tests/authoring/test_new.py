import json

import pytest

import jcm_report
from support import CALIBRATIONS, Outcome, compressors, read_tree, run, write


@pytest.mark.parametrize(
    ("methodology", "claimable"),
    [("TH_AM002", 98), ("th_am002-01.0", 98), ("TH_AM004", 172), ("TH_AM006", 375)],
)
def test_new_project_builds_as_it_is(content, build, methodology, claimable):
    jcm_report.new(methodology, content / "projects/new")

    assert jcm_report.check(content) == []
    results = json.loads((build() / "projects/new/2025/results.json").read_text())
    assert results["claimable"] == claimable


@pytest.mark.parametrize("methodology", ["TH_AM002", "th_am002-01.0", "TH_AM004", "TH_AM006"])
def test_new_project_is_never_written_over(content, methodology):
    folder = jcm_report.new(methodology, content / "projects/new").folder
    before = read_tree(folder)

    again = jcm_report.new(methodology, folder)

    assert again.findings[0].code == "exists"
    assert read_tree(folder) == before


def test_new_period_has_blanks_for_the_right_equipment_and_months(project):
    # C2 goes out of service in February, and the other has an id that Excel would take for a number.
    table = compressors(c2="75,2,5,0.7,293,no,yes,yes,2,2025-02-10", more=",until").replace("C1", "007")
    write(project, {"compressors.csv": table, "calibrations.csv": CALIBRATIONS})
    readings = "periods/2025/readings/EC_PJ.csv"

    assert run("new", "--period", project).returncode == 0

    header, *blanks = (project / readings).read_text("utf-8-sig").splitlines()
    assert header == "month,id,EC_PJ [MWh]"
    assert len(blanks) == 12 + 2
    assert blanks[-1] == "2025-02,C2,"

    filled_in = [f"{line}10" for line in blanks]
    write(project, {readings: "\n".join([header, *filled_in])})
    assert Outcome(project / "periods/2025")["PE"] == 70  # 14 × 10 MWh × 0.5 tCO2/MWh
