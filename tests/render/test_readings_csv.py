"""Every reading is published as it was understood, and is given to Python as a table."""

import csv
import gzip
import io

import pytest

import jcm_report
from inputs.samples import REGISTER, export
from jcm_report.render import readings_csv
from support import ER, READINGS, write

PERIOD_FOLDER = "projects/plant/p1"


def test_readings_csv(content, build):
    write(
        content / "projects/plant", export(REGISTER, "kind: register", column="{unit: kWh, meter: =A1, multiplier: 2}")
    )
    folder = build() / PERIOD_FOLDER
    rows = list(csv.DictReader(io.StringIO((folder / "readings.csv").read_text("utf-8-sig"))))
    assert [row["value"] for row in rows] == ["30", "20", "40"]
    assert rows[0] == {
        "id": "U1",
        "parameter": "EC_PJ",
        "meter": "'=A1",
        "start": "2024-03-15 00:00:00",
        "end": "2024-03-15 08:00:00",
        "value": "30",
        "amount": "0.06",
        "amount_unit": "MWh",
        "unit": "kWh",
        "kind": "register rise",
        "multiplier": "2",
        "file": READINGS,
        "sheet": "",
        "column": "kWh",
        "line": "3",
    }
    assert 'href="readings.csv"' in (folder / "index.html").read_text()


def test_many_readings_are_compressed(project, build, monkeypatch):
    monkeypatch.setattr(readings_csv, "_MOST_UNCOMPRESSED", 23)
    folder = build(cache=False) / PERIOD_FOLDER
    assert len(gzip.decompress((folder / "readings.csv.gz").read_bytes()).splitlines()) == 1 + 24
    assert 'href="readings.csv.gz"' in (folder / "index.html").read_text()


def test_pandas_tables(project):
    readings = jcm_report.readings(project / "periods/p1")
    assert readings.groupby("id")["amount"].sum().to_dict() == {"C1": 960, "C2": 480}
    assert str(readings["end"].max()) == "2025-01-01 00:00:00"
    steps = jcm_report.steps(project / "periods/p1").set_index("id")
    assert steps.loc["compressors.C1.EC_PJ", "value"] == 960
    assert float(ER) in steps["value"].round(9).tolist()


@pytest.mark.parametrize("table_of", [jcm_report.readings, jcm_report.steps])
def test_table_of_a_period_with_an_error_is_empty_and_says_so(project, table_of):
    write(project, {READINGS: "month,id,EC_PJ [MWh]\n2024-01,C9,1\n"})
    with pytest.warns(UserWarning, match="C9"):
        table = table_of(project / "periods/p1")
    assert table.empty
    assert table.attrs["findings"][0].code == "unknown-id"
