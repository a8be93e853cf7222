"""Dates and times: known forms, and any text at all."""

from datetime import date

import pytest
from hypothesis import given, settings

from generated_text import ANY_TEXT
from jcm_report.parsing.date_order import settle_order
from jcm_report.parsing.dates import Stamp, meanings, parse_time


@pytest.mark.parametrize(
    "text",
    [
        "2020-02-29",
        "2020/2/29",
        "29.02.2020",
        "02/29/2020",
        "20200229",
        "29 Feb 2020",
        "February 29th, 2020",
        "Sat, 29 Feb 2020",
        "29/02/2563",
        "29 ก.พ. 2563",
        "๒๙ กุมภาพันธ์ พ.ศ. ๒๕๖๓",
        "2020年2月29日",
        "43890",
        "令和2年2月29日",
        "R2.2.29",
        "２０２０／２／２９",
        "2020年2月29日(土)",
        "2563-02-29",
    ],
)
def test_leap_day(text):
    assert set(meanings(text).values()) == {Stamp(date(2020, 2, 29))}


@pytest.mark.parametrize(
    "text", ["2019-05", "05/2019", "May-19", "May 2019", "พ.ค. 2562", "พ.ค.-62", "令和元年5月", "201905"]
)
def test_month(text):
    assert set(meanings(text).values()) == {Stamp(date(2019, 5, 1), monthly=True)}


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("2024-01-31T13:15:00+07:00", 795),
        ("2024-01-31T13:15:00.000Z", 795),
        ("31/01/2567 13.15", 795),
        ("31.01.2024 13.15", 795),
        ("1/31/2024 1:15:00 PM", 795),
        ("1/31/2024 12:15 AM", 15),
        ("2024年1月31日 午後1時15分", 795),
        ("31 ม.ค. 2567 13.15 น.", 795),
        ("2024-01-31 24:00", 1440),
        ("202401311315", 795),
    ],
)
def test_time(text, minutes):
    assert {(stamp.day, stamp.seconds) for stamp in meanings(text).values()} == {(date(2024, 1, 31), minutes * 60)}


@pytest.mark.parametrize("text", ["2024-02-30", "29/02/2564", "2024-01-01 24:15", "2024-13", "soon", "12"])
def test_no_such_date(text):
    assert meanings(text) == {}


@pytest.mark.parametrize(
    ("texts", "options", "orders"),
    [
        (["03/04/2024", "13/04/2024"], {}, ["dmy"]),
        (["03/04/2024", "05/06/2024"], {"series": True}, ["dmy", "mdy"]),
        (["01/01/2024", "01/02/2024", "01/03/2024"], {"series": True, "months": True}, ["dmy"]),
        (["01/01/2024", "02/01/2024", "03/01/2024"], {"series": True, "months": True}, ["mdy"]),
        (["01/01/2024", "01/02/2024", "01/03/2024"], {"series": True}, ["dmy", "mdy"]),
        ([f"03/0{day}/2024 {hour}:00" for day in (1, 2) for hour in range(24)], {"series": True}, ["mdy"]),
        (["01/12/23", "30/11/25"], {}, ["dmy"]),
        (["23/12/01", "25/11/30"], {}, ["ymd"]),
        (["24/03/15"], {}, ["dmy", "ymd"]),
    ],
)
def test_order_is_settled_by_the_whole_file(texts, options, orders):
    assert settle_order(map(meanings, texts), **options) == orders


@settings(max_examples=1500)
@given(ANY_TEXT)
def test_any_text_gives_a_likely_date_and_time_or_none(text):
    assert all(1950 <= stamp.day.year <= 2100 for stamp in meanings(text).values())
    seconds = parse_time(text)
    assert seconds is None or 0 <= seconds <= 24 * 60 * 60
