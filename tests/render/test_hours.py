"""The pictures of readings by day and hour."""

import base64
import io
import re
from datetime import datetime, timedelta

from PIL import Image

from support import PERIOD, READINGS, TWO_METHODOLOGIES, project_yaml, text_of, write

REPORT = "projects/plant/p1/index.html"
RED = (0xE0, 0x2D, 0x1B)
YELLOW = (0xFF, 0xC2, 0x0A)
PURPLE = (0xA6, 0x26, 0xD4)
ABOVE_THE_HOURS = 3  # rows
JANUARY = {PERIOD: "start: 2024-01-01\nend: 2024-01-31\n"}


def hourly(id, *, days=range(31), changed=None, meter=""):
    """Lively readings. `changed` has other values, or None for no reading, by (day from 0, hour)."""
    lines = []
    for day in days:
        for hour in range(24):
            lively = f"{20 + 2 * hour}.{(day * 37 + hour * 11 + sum(map(ord, id + meter))) % 97:02}"
            value = (changed or {}).get((day, hour), lively)
            if value is not None:
                time = datetime(2024, 1, 1) + timedelta(days=day, hours=hour)
                lines.append(f"{time:%Y-%m-%d %H:%M},{time + timedelta(hours=1):%Y-%m-%d %H:%M},{id},{meter},{value}\n")
    return "".join(lines)


def readings(*meters):
    return {READINGS: "start,end,id,meter,EC_PJ [kWh]\n" + "".join(meters)}


def pictures(site):
    found = re.findall('src="data:image/png;base64,([^"]*)"', (site / REPORT).read_text())
    return [Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB") for data in found]


def hours_in(picture, colour):
    cells = ((day, hour) for day in range(picture.width) for hour in range(24))
    return {(day, hour) for day, hour in cells if picture.getpixel((day, hour + ABOVE_THE_HOURS)) == colour}


def test_gap_frozen_stretch_and_correction_lie_at_their_hours(project, build):
    gap = {(4, 22), (4, 23), (5, 0)}
    frozen = {(day, hour) for day in (10, 11) for hour in range(24)}
    changed = dict.fromkeys(gap) | dict.fromkeys(frozen, "41.37")
    correction = "id,time,action,value,reason\nC1,2024-01-21 07:00,replace,30 kWh,Misread\n"
    files = JANUARY | readings(hourly("C1", changed=changed), hourly("C2"))
    write(project, files | {"periods/p1/corrections.csv": correction})
    site = build()
    marked, plain = pictures(site)
    assert marked.size == (31, 24 + ABOVE_THE_HOURS)
    assert [hours_in(marked, colour) for colour in (RED, YELLOW, PURPLE)] == [gap, frozen, {(20, 7)}]
    assert [marked.getpixel((day, 0)) for day in (4, 10, 20, 21)] == [RED, YELLOW, PURPLE, (255, 255, 255)]
    assert not any(hours_in(plain, colour) for colour in (RED, YELLOW, PURPLE))
    assert sum(plain.getpixel((0, 26))) < sum(plain.getpixel((0, 3)))  # more is darker
    text = text_of(site / REPORT)
    assert "1 gap: 5 Jan 2024 22:00 – 6 Jan 2024 01:00. 1 frozen stretch: 11 Jan – 12 Jan 2024." in text
    assert "No gap, frozen stretch or correction." in text


def test_gap_between_two_meters_shows_on_both(project, build):
    old = hourly("C1", days=range(10), meter="old")
    new = hourly("C1", days=range(11, 31), meter="new")
    write(project, JANUARY | readings(old, new, hourly("C2")))
    *of_c1, _ = pictures(build())
    assert [hours_in(picture, RED) for picture in of_c1] == [{(10, hour) for hour in range(24)}] * 2


def test_shared_meter_has_one_picture(project, build):
    shared = "shared_meters:\n  - {id: PANEL, parameter: EC_PJ, feeds: [C1, C2]}\n"
    files = JANUARY | readings(hourly("PANEL", changed={(3, 9): None}))
    write(project, files | {"project.yaml": project_yaml(more=shared)})
    (picture,) = pictures(build())
    assert hours_in(picture, RED) == {(3, 9)}


def test_monthly_readings_get_no_picture(project, build):
    assert "by day and hour" not in text_of(build() / REPORT)


def test_each_methodology_shows_its_own_meters(project, build):
    write(project, TWO_METHODOLOGIES | JANUARY | readings(hourly("C1"), hourly("C2"), hourly("U1")))
    page = (build() / REPORT).read_text()
    assert re.findall(r'id="(\w+)\.by-hour"|alt="Readings of (\w+)', page) == [
        ("TH_AM002", ""),
        ("", "C1"),
        ("", "C2"),
        ("TH_AM006", ""),
        ("", "U1"),
    ]
