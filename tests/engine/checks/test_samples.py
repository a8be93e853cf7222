"""The readings that `new` writes must not pass for real ones."""

import pytest

import jcm_report
from engine_cases import by_month
from support import READINGS, Outcome

DAYS_OF_2024 = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]


@pytest.mark.parametrize("methodology", ["TH_AM002", "TH_AM002-01.0", "TH_AM004", "TH_AM006", "solar", "chiller"])
def test_each_sample_file_is_told_of_once_the_project_is_no_example(content, methodology):
    folder = jcm_report.new(methodology, content / "projects/p").folder
    (period,) = (folder / "periods").iterdir()
    assert "sample-readings" not in Outcome(period).codes

    settings = folder / "project.yaml"
    settings.write_text(settings.read_text().replace("\nexample: yes", ""))

    told = {finding.file for finding in Outcome(period).findings if finding.code == "sample-readings"}
    assert told == {file.relative_to(folder).as_posix() for file in (period / "readings").iterdir()}


def test_samples_are_known_under_another_id_and_year_among_real_readings(calc):
    sample = [f"{400 * days / 365:.3f}" for days in DAYS_OF_2024]  # the example's C2 uses 400 MWh in 365 days
    figures = {"C1": [35, 31, 36, 33, *sample[4:]], "C2": [40] * 12}

    finding = calc({READINGS: by_month(figures)}).finding("sample-readings")

    assert (finding.line, finding.facts["id"], finding.facts["count"]) == (6, "C1", "8")


def test_steady_load_and_a_chance_likeness_are_no_samples(calc):
    steady = [f"{410 * days / 365:.3f}" for days in DAYS_OF_2024]
    figures = {"C1": steady, "C2": ["33.973", *[35] * 11]}  # January is the sample's
    assert "sample-readings" not in calc({READINGS: by_month(figures)}).codes
