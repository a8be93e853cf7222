"""What `add` writes and prints, and what it leaves alone."""

import errno
import os
import pty
import re
import subprocess

import pytest

import jcm_report
from inputs.samples import ONE_DAY
from jcm_report.system import files as writing
from support import COMMAND, PERIOD, read_tree, run, write

FLAGS = {"id": "C1", "columns": "E", "unit": "kWh", "settings": {"stamp": "start"}}
MARCH = "start: 2024-03-01\nend: 2024-04-30\n"


def day_file(day="15/03/2024", meter="M-1", amounts=(20, 10)):
    return f"Meter:,{meter}\nPrinted:,{day} 23:00\nTime,E,F\n{day} 00:00,{amounts[0]},1\n{day} 12:00,{amounts[1]},0\n"


@pytest.mark.parametrize(
    "rest",
    [
        "",
        "readings:  # none yet\n# The end",
        "readings: []  # none yet\n",
        "readings: [{file: old.csv}]\n",
        "readings:\n- file: old.csv   # ของเดิม\n\n# Answers\nanswers: []\n",
    ],
)
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_period_file_keeps_its_comments(plant, rest, encoding, line_end):
    before = f"# Mine\n{ONE_DAY}{rest}".replace("\n", line_end)
    write(plant.project, {PERIOD: before.encode(encoding)})
    plant.add(day_file(), **FLAGS)
    after = (plant.project / PERIOD).read_bytes().decode(encoding)
    assert plant.kwh() == 30
    assert after.count(line_end) == after.count("\n")
    assert [line for line in before.splitlines() if line not in after.splitlines() and "[" not in line] == []
    assert after.count("#") == before.count("#")


@pytest.mark.parametrize(
    ("text", "flags"),
    [(day_file(), {}), (day_file(day="15/03/2019"), FLAGS)],
    ids=["a question is open", "the dates are of another year"],
)
def test_refused_export_is_named_where_it_lies(plant, text, flags):
    export = plant.download(text)
    added = jcm_report.add(plant.period, export, **flags)
    assert added.files == []
    assert {finding.file for finding in added.findings} == {str(export)}


def test_second_column_for_one_meter_is_one_error_that_names_both(plant):
    write(plant.project, {PERIOD: MARCH})
    text = "Time,E,F\n" + "".join(f"2024-03-{day} {hour}:00,20,3\n" for day in range(10, 30) for hour in range(24))
    plant.add(text, **FLAGS)
    message = plant.refusal(text, **FLAGS | {"columns": "F"})
    assert message.count('is read from two columns, "E" and "F"') == 1


@pytest.mark.parametrize(("first", "is_told"), [("15/03/2024 08:00", True), ("14/03/2024 08:00", False)])
def test_summary_tells_of_a_register_that_opens_late(plant, first, is_told):
    text = f"Time,E\n{first},100\n16/03/2024 08:00,150\n"
    (added,) = plant.add(text, **FLAGS | {"settings": {"kind": "register"}}).files
    assert ("add that one too" in "\n".join(added.summary)) == is_told


def test_voltage_is_not_offered_as_a_reading(plant):
    text = "Time,Voltage (V),A (kWh),B (kWh)\n15/03/2024 00:00,381,20,3\n15/03/2024 12:00,379,10,4\n"
    message = plant.refusal(text, id="C1")
    assert '"A (kWh)", "B (kWh)"' in message
    assert "Voltage" not in message


def test_summary(plant):
    write(plant.project, {PERIOD: MARCH})
    (added,) = plant.add(day_file(), **FLAGS).files
    assert [" ".join(line.split()) for line in added.summary] == [
        "EC_PJ of C1: 2 readings, as amounts in kWh",
        "First 2024-03-15 00:00 – 2024-03-15 12:00: 20 kWh (line 4)",
        "Last 2024-03-15 12:00 – 2024-03-16 00:00: 10 kWh (line 5)",
        "Interval 12 h",
        "2024-03 0.030 MWh",
        "In the period 0.030 MWh",
        "Gaps 2024-03-01 – 2024-03-14, 2024-03-16 – 2024-04-30",
    ]


@pytest.mark.parametrize(
    ("times", "stamp", "advised"),
    [
        (("15/03/2024 12:00", "16/03/2024 00:00"), "start", ["end"]),
        (("15/03/2024 12:00", "16/03/2024 00:00"), "end", []),
        (("15/03/2024 00:00", "15/03/2024 12:00"), "end", ["start"]),
        (("15/03/2024 00:00", "15/03/2024 12:00"), "start", []),
    ],
)
def test_summary_tells_of_readings_that_lie_one_interval_off(plant, times, stamp, advised):
    text = f"Time,E\n{times[0]},20\n{times[1]},10\n"
    (added,) = plant.add(text, **FLAGS | {"settings": {"stamp": stamp}}).files
    assert re.findall(r"`stamp: (\w+)`", "\n".join(added.summary)) == advised


def test_next_file_needs_no_flag_and_takes_a_name_of_its_own(plant):
    write(plant.project, {PERIOD: MARCH})
    plant.add(day_file(), **FLAGS)
    (added,) = plant.add(day_file("02/04/2024", amounts=(1, 4))).files
    assert added.path.name == "meter (2).csv"
    assert plant.kwh() == 35


def test_next_period_follows_the_one_before(plant):
    plant.add(day_file(), **FLAGS)
    plant.period = write(plant.project / "periods/p2", {"period.yaml": "start: 2024-03-16\nend: 2024-03-16\n"})
    plant.add(day_file("16/03/2024"))
    assert plant.kwh() == 30


def test_another_meters_file_is_asked_its_id_and_unit(plant):
    write(plant.project, {PERIOD: MARCH})
    plant.add(day_file(), **FLAGS)
    assert "--id C2" in plant.refusal(day_file("16/03/2024", "M-2"))
    assert "--unit" in plant.refusal(day_file("16/03/2024", "M-2"), id="C2")
    plant.add(day_file("16/03/2024", "M-2"), id="C2", unit="kWh")
    assert [plant.kwh("C1"), plant.kwh("C2")] == [30, 30]


def test_name_of_another_unit_stops_the_id_being_taken_over(plant):
    write(plant.project, {PERIOD: MARCH})
    plant.add(day_file(), **FLAGS)
    assert "--id C2" in plant.refusal(day_file("16/03/2024"), "C2_march.csv")


def test_adding_again_corrects_a_column_or_reads_another(plant):
    plant.add(day_file(), **FLAGS | {"id": "C2"})
    plant.add(day_file(), **FLAGS)
    plant.add(day_file(), **FLAGS | {"id": "C2", "columns": "F"})
    assert [plant.kwh("C1"), plant.kwh("C2")] == [30, 1]
    assert [path.name for path in (plant.period / "readings").iterdir()] == ["meter.csv"]


def test_plain_file_gets_no_description(plant):
    plant.add("date,id,EC_PJ [kWh]\n2024-03-15,C1,30\n")
    assert (plant.project / PERIOD).read_text() == ONE_DAY


def test_file_with_another_ending_is_read(plant):
    plant.add(day_file(), "meter.dat", **FLAGS)
    assert plant.kwh() == 30


def test_file_that_contradicts_another_is_refused(plant):
    plant.add(day_file(), **FLAGS)
    assert "count twice" in plant.refusal(day_file(amounts=(21, 10)), "again.csv", **FLAGS)


def test_file_with_one_bad_cell_is_added_for_a_correction(plant):
    (error,) = [each for each in plant.add(day_file(amounts=(20, "err")), **FLAGS).findings if each.severity == "error"]
    assert error.line == 5


def test_full_disk_halfway_leaves_the_folder_as_it_was(plant, monkeypatch):
    write(plant.project, {PERIOD: MARCH})
    before = read_tree(plant.project)
    claim = writing._claim

    def fail_on_the_second(partial, path):
        if path.name == "b.csv":
            raise OSError(errno.ENOSPC, "No space left on device")
        claim(partial, path)

    monkeypatch.setattr(writing, "_claim", fail_on_the_second)
    files = [plant.download(day_file(), "a.csv"), plant.download(day_file("16/03/2024"), "b.csv")]
    added = jcm_report.add(plant.period, *files, **FLAGS)
    assert [finding.code for finding in added.findings if finding.severity == "error"] == ["cannot-write"]
    assert read_tree(plant.project) == before


def test_command_with_no_terminal_names_the_flag(plant):
    done = run("add", plant.period, plant.download(day_file()), "--id", "C1", "--column", "E", "--unit", "kWh")
    assert done.returncode == 1
    assert "--set stamp=end" in done.stderr
    assert "Nothing was changed." in done.stderr


def test_command_asks_in_a_terminal(plant):
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"9\n1\nc2\n1\n2\n")  # no such choice; then E, C2 by its name, kWh and the start
    command = [*COMMAND, "add", plant.period, plant.download(day_file())]
    assert subprocess.run(command, stdin=terminal, stdout=terminal, timeout=120).returncode == 0
    os.close(terminal)
    os.close(keyboard)
    assert plant.kwh("C2") == 30


def year_file(year, headings="Panel 1 (kWh),Panel 2 (kWh)"):
    return f"Report for {year + 543}\nTime,{headings}\n{year}-03-15 00:00,20,2\n{year}-03-15 12:00,10,1\n"


def go_to_next_year(plant):
    plant.period = write(plant.project / "periods/p2", {"period.yaml": "start: 2025-03-15\nend: 2025-03-15\n"})


def add_both_panels(plant):
    plant.add(year_file(2024), id="C1", columns="B", settings={"stamp": "start"})
    plant.add(year_file(2024), id="C2", columns="C", settings={"stamp": "start"})


def test_columns_that_are_added_one_by_one_all_hold_next_year(plant):
    add_both_panels(plant)
    assert "columns-ignored" not in {finding.code for finding in jcm_report.calc(plant.period).findings}
    go_to_next_year(plant)
    plant.add(year_file(2025))
    assert [plant.kwh("C1"), plant.kwh("C2")] == [30, 3]


def test_an_id_gets_its_own_column_of_last_year(plant):
    add_both_panels(plant)
    go_to_next_year(plant)
    plant.add(year_file(2025), id="C1")
    plant.add(year_file(2025), id="C2")
    assert [plant.kwh("C1"), plant.kwh("C2")] == [30, 3]


def test_another_id_is_not_given_a_column_that_has_a_twin(plant):
    plant.add(year_file(2024), id="C2", columns="C", settings={"stamp": "start"})
    go_to_next_year(plant)
    assert "--column" in plant.refusal(year_file(2025), id="C1")


@pytest.mark.parametrize("settings", [{"stamp": "start"}, {"stamp": "start", "interval": "12 h"}])
def test_correcting_one_column_keeps_the_others(plant, settings):
    add_both_panels(plant)
    plant.add(year_file(2024), id="C2", columns="C", settings=settings | {"multiplier": "2"})
    assert [plant.kwh("C1"), plant.kwh("C2")] == [30, 6]


def test_a_file_beside_the_period_points_at_its_dates(plant):
    write(plant.project, {PERIOD: "start: 2024-04-01\nend: 2024-04-30\n"})
    (added,) = plant.add(day_file(), **FLAGS).files
    assert "correct period.yaml" in added.summary[-2]
    assert "another period's export" in added.summary[-1]
