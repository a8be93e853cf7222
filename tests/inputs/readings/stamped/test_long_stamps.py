"""A large file's stamps are cut into days and clocks. They must come to what reading each of them whole gives."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest

import jcm_report
from jcm_report.inputs.readings.stamped import row_times
from jcm_report.parsing import arrays
from jcm_report.parsing.tables import calendar, delimited, large_columns, large_text
from support import CLEANROOM, PERIOD, READINGS, write

STEP = timedelta(minutes=30)
TIMES = [datetime(2024, 3, 1) + number * STEP for number in range(10 * 48)]
SETTINGS = "start: 2024-03-01\nend: 2024-03-10\nreadings: [{file: power.csv, stamp: start}]\n"


def unix(time):
    return int((time - timedelta(hours=7)).replace(tzinfo=UTC).timestamp())


FORMS = {
    "iso": lambda time: f"{time:%Y-%m-%d %H:%M}",
    "zone": lambda time: f"{time:%Y-%m-%dT%H:%M:%S}+07:00",
    "buddhist": lambda time: f"{time:%d/%m}/2567 {time:%H.%M}",
    "american": lambda time: f"{time.month}/{time.day}/2024 {time.hour % 12 or 12}:{time:%M %p}",
    "named month": lambda time: f"{time.day} {time:%b %Y %H:%M}",
    "japanese": lambda time: f"{time:%Y/%m/%d} {'午後' if time.hour >= 12 else '午前'} {time:%I:%M}",
    "bare midnight": lambda time: f"{time:%Y-%m-%d %H:%M}".removesuffix(" 00:00"),
    "24:00": lambda time: f"{time - STEP:%Y/%m/%d} 24:00" if f"{time:%H%M}" == "0000" else f"{time:%Y/%m/%d %H:%M}",
    "compact": lambda time: f"{time:%Y%m%d%H%M}",
    "unix": lambda time: str(unix(time)),
    "milliseconds": lambda time: f"{unix(time)}000",
}


def amount(number):
    return Decimal(20_000 + number * 37 % 4001).scaleb(-3)


def file_of(stamps, header="time", ending="\n"):
    lines = [f"{stamp},U1,{amount(number)}" for number, stamp in enumerate(stamps)]
    return ending.join([f"{header},id,EC_PJ [kWh]", *lines, ""])


@pytest.fixture(autouse=True)
def all_is_large(monkeypatch):
    monkeypatch.setattr(delimited, "LARGE", 0)
    monkeypatch.setattr(large_text, "_BLOCK_BYTES", 2000)
    monkeypatch.setattr(arrays, "BLOCK_ROWS", 100)


@pytest.fixture
def parsed(monkeypatch):
    """How many distinct cells each column of times was parsed as."""
    counts = []

    def counting(table, at):
        counts.append(len(table.columns[at].distinct().cells))
        return calendar.column_meanings(table, at)

    monkeypatch.setattr(row_times, "column_meanings", counting)
    return counts


@pytest.fixture
def read(tmp_path):
    def readings(file, settings=SETTINGS):
        return jcm_report.readings(write(tmp_path, CLEANROOM | {READINGS: file, PERIOD: settings}) / "periods/p1")

    return readings


@pytest.mark.parametrize("form", FORMS)
def test_each_day_is_parsed_and_not_each_stamp(read, parsed, form):
    table = read(file_of(map(FORMS[form], TIMES)))

    assert table["start"].tolist() == TIMES
    assert table["end"].tolist() == [time + STEP for time in TIMES]
    assert table["value"].tolist() == [float(amount(number)) for number in range(len(TIMES))]
    assert 0 < max(parsed) < 40


def test_starts_and_ends_in_two_columns(read, parsed):
    stamps = [f"{time:%Y-%m-%d %H:%M},{time + STEP:%Y-%m-%d %H:%M}" for time in TIMES]

    table = read(file_of(stamps, header="start,end"), settings=SETTINGS.partition("readings")[0])

    assert table["end"].tolist() == [time + STEP for time in TIMES]
    assert max(parsed) < 40


def test_the_end_of_a_range_is_not_taken_for_a_zone(read):
    table = read(file_of(f"{time:%Y-%m-%d %H:%M}-{time + STEP:%H:%M}" for time in TIMES))
    assert table["start"].tolist() == TIMES


def test_a_zone_that_changes_is_followed(read):
    stamps = [f"{time:%Y-%m-%d %H:%M}+07:00" for time in TIMES[:200]]
    stamps += [f"{time + timedelta(hours=2):%Y-%m-%d %H:%M}+09:00" for time in TIMES[200:]]
    assert read(file_of(stamps), SETTINGS.replace("stamp:", "zone: UTC, stamp:"))["start"].tolist() == TIMES


def test_a_stamp_of_another_form_is_read_whole(read):
    stamps = list(map(FORMS["named month"], TIMES))
    stamps[1] = "2024/03/01 (金) 午前 12:30"
    stamps[50] = "2024-03-02T01:00"
    assert read(file_of(stamps))["start"].tolist() == TIMES


@pytest.mark.parametrize("wrong", ["2024-03-03 25:00", "2024-02-30 02:00", "2024-03-03 soon"])
def test_a_wrong_stamp_is_quoted_with_its_line(calc, wrong):
    stamps = list(map(FORMS["iso"], TIMES))
    stamps[100] = wrong
    assert calc({READINGS: file_of(stamps), PERIOD: SETTINGS}, base=CLEANROOM).refused(READINGS, 102, wrong)


def test_a_total_below_the_stamps_is_checked(calc):
    total = sum(map(amount, range(len(TIMES))))
    file = file_of(map(FORMS["compact"], TIMES), ending="\r\n") + f"รวมทั้งหมด,,{total + 5}\r\n"

    outcome = calc({READINGS: file.encode("cp874"), PERIOD: SETTINGS}, base=CLEANROOM)

    assert outcome["units.U1.EC_PJ"] == total / 1000
    assert outcome.finding("total-differs").line == len(TIMES) + 2


def test_a_register_whose_figures_look_like_unix_time_is_still_read(calc):
    lines = [f"{time:%Y-%m-%d %H:%M},U1,{1_400_000_000 + 20_000 * number}\n" for number, time in enumerate(TIMES)]
    files = {
        READINGS: "time,id,EC_PJ [Wh]\n" + "".join(lines),
        PERIOD: SETTINGS.replace("stamp: start", "kind: register"),
    }
    assert calc(files, base=CLEANROOM)["units.U1.EC_PJ"] == Decimal("0.02") * (len(TIMES) - 1)


def test_a_column_of_serial_numbers_makes_no_text_for_each(read, monkeypatch):
    monkeypatch.setattr(large_columns, "_MOST_TEXTS", 100)
    stamps = [f"R{number:05},{time:%Y-%m-%d %H:%M}" for number, time in enumerate(TIMES)]
    assert read(file_of(stamps, header="record,time"))["start"].tolist() == TIMES
